import type { Cursor } from '../../../load/cursor.js';
import { alternativesOf } from '../../../schema/alternatives.js';
import { anyOf, conjuncts, not, type Schema } from '../../../schema/schema.js';
import { both, eachVersion } from '../../../support/both.js';
import { isDefined, sole, unique } from '../../../support/collections.js';
import { notCompared } from '../../change-id.js';
import { compareAsParts } from '../../http/form-fields.js';
import { compareNonValidating } from '../keywords/non-validating.js';
import { compareTypes } from '../keywords/types.js';
import { compareContradictions, compareContradictoryVariants } from '../malformed/impossible.js';
import { followRetyped } from '../moves/moved-values.js';
import { compareDiscriminators } from '../unions/discriminator-edits.js';
import { compareOverlap } from '../unions/overlap.js';
import { linkSubtypes, linkUnlistedVariants, withSubtypesAsVariants } from '../unions/subtypes.js';
import { compareVariants } from '../unions/variants.js';
import type { Pair } from './pair.js';
import type { Visit } from './visit.js';

/** Keys that, beside a reference, change what the referenced schema means. */
const OVERRIDES = [
  'default',
  'deprecated',
  'x-sunset',
  'xml',
  'discriminator',
  'x-extensible-enum',
  'x-ms-enum',
  'x-speakeasy-unknown-values',
];

/** Finds the edits between one old and one new schema, and links the pairs inside them. */
export function comparePair(visit: Visit): void {
  const { pair } = visit;
  const { schemas } = pair;
  if (schemas.every(isPlainWrapper)) {
    pair.parts = both(schemas, (schema) => [schema]);
    compareNonValidating(
      visit,
      both(schemas, (schema) => [schema.at, schema.core.at].filter(isDefined)),
    );
    visit.link(
      both(schemas, (schema) => schema.core),
      { step: { to: 'self' }, parentSchemas: schemas },
      pair.kinds,
    );
    return;
  }
  pair.parts = both(schemas, conjuncts);
  if (reportBrokenReference(visit)) return;
  if (compareAsParts(visit) || compareContradictions(visit)) return;
  const alternatives = both(withSubtypesAsVariants(visit), alternativesOf);
  pair.innerUnions = both(alternatives, (all) =>
    unique(all.flatMap(({ choices }) => choices.slice(1).map(({ union }) => union.owner))),
  );
  // A lone variant is just another way to wrap a schema, so its description and default are the schema's.
  const described = eachVersion((index) => sole(alternatives[index])?.parts ?? pair.parts[index]);
  compareContradictoryVariants(visit, alternatives);
  const comparable = compareTypes(visit, alternatives);
  // A whole new type, or a change to or from `{}`, is one edit: the default and limits that go with it are not listed.
  const isRetyped = pair.edits.some(({ kind }) => kind === 'type-changed');
  const isReplaced =
    isRetyped && (comparable[0].length === 0 || schemas.some((schema) => schema.isAny && pair.carrier === 'json'));
  if (isRetyped) followRetyped(visit, alternatives);
  if (!pair.skipsAnnotations)
    compareNonValidating(
      visit,
      both(described, (parts) => parts.map((part) => part.at).filter(isDefined)),
      isReplaced,
    );
  if (isReplaced) {
    if (comparable[0].length) coverAllConstraints(pair);
    return;
  }
  const matched = compareVariants(visit, comparable);
  compareDiscriminators(visit, alternatives, matched.pairs);
  compareOverlap(visit, alternatives, matched.covered);
  linkSubtypes(visit);
  linkUnlistedVariants(visit);
}

/** Here the type edit stands for the limits too, so another variant of the right type is not enough to absorb it. */
function coverAllConstraints({ edits, schemas }: Pair): void {
  for (const edit of edits.filter(({ kind }) => kind === 'type-changed')) {
    edit.narrows &&= anyOf([edit.narrows, not(schemas[1])]);
    edit.widens &&= anyOf([edit.widens, not(schemas[0])]);
  }
}

function isPlainWrapper(schema: Schema): boolean {
  if (schema.core === schema || OVERRIDES.some((key) => schema.at?.raw(key) !== undefined)) return false;
  return !isBroken(schema.at);
}

function isBroken(at: Cursor | undefined): boolean {
  return at !== undefined && !at.target && at.brokenReference !== undefined;
}

/** What stands behind a broken reference is unknown, so comparing it would only invent removals. */
function reportBrokenReference({ context, pair, report }: Visit): boolean {
  // Every broken reference has a notice, so without notices there is none.
  if (context.old.notices.length + context.next.notices.length === 0) return false;
  const [before, after] = both(pair.schemas, (schema) => {
    const parts = alternativesOf(schema).flatMap((alternative) => alternative.parts);
    return new Map(parts.flatMap(({ at }) => (at && isBroken(at) ? [[at.brokenReference, at] as const] : [])));
  });
  const fresh = [...after].filter(([reference]) => !before.has(reference));
  for (const [reference, at] of fresh) report({ kind: 'reference-broken', after: reference, new: at });
  const mended = fresh.length ? [] : [...before].filter(([reference]) => !after.has(reference));
  const why = 'that reference led nowhere in the old version';
  for (const [reference = '', at] of mended)
    report({ ...notCompared(['referenced schema', reference], why), old: at, near: pair.schemas[1].at });
  return fresh.length > 0 || before.size !== after.size;
}
