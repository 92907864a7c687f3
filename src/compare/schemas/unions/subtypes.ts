import type { Cursor } from '../../../load/cursor.js';
import { schemaNamedBy, subtypesBeside } from '../../../load/refs/named-references.js';
import type { Api } from '../../../model/api.js';
import { unionsOf } from '../../../schema/alternatives.js';
import { discriminatorIn, requiredTag, valuesFor } from '../../../schema/discriminator.js';
import { Kind } from '../../../schema/kinds.js';
import { conjuncts, inPlaceClosure, Schema } from '../../../schema/schema.js';
import { type Both, both, eachVersion } from '../../../support/both.js';
import { compact, isDefined, remember, split, unique, uniqueBy } from '../../../support/collections.js';
import { deepEqual } from '../../../support/json.js';
import { soleMatches } from '../../../support/unique-pairs.js';
import type { Visit } from '../graph/visit.js';
import { fieldsIn, isSameComponent } from '../moves/nested-values.js';
import { reportValues } from './discriminator-edits.js';

/** A value of a discriminator's field, with the schema that it selects. */
type Selection = [value: string, subtype: Cursor];

const knownSubtypes = new WeakMap<Api, Map<unknown, Cursor[]>>();

/** The named schemas that extend a schema through `allOf`, at any remove. */
function subtypesOf(api: Api, base: Cursor): Cursor[] {
  const direct = remember(knownSubtypes, api, () => {
    const found = new Map<unknown, Cursor[]>();
    for (const schema of api.components('schemas')) {
      for (const member of schema.resolve().get('allOf').items())
        remember(found, member.resolve().value, () => []).push(schema);
    }
    return found;
  });
  const all = new Set(direct.get(base.value));
  for (const schema of all) for (const subtype of direct.get(schema.resolve().value) ?? []) all.add(subtype);
  return [...all];
}

/** A discriminator without `oneOf` can select any schema that extends its parent, even one that nothing refers to. */
function selectionsOf(api: Api, discriminator: Cursor): Selection[] {
  const base = discriminator.parent as Cursor;
  const inherited = [...subtypesOf(api, base), ...subtypesBeside(discriminator, api.root)].flatMap((subtype) =>
    valuesFor(subtype.resolve(), subtype.key, discriminator).map((value): Selection => [value, subtype]),
  );
  const mapped = discriminator.entries('mapping').map((entry): Selection => [entry.key, entry.asReference()]);
  return uniqueBy([...inherited, ...mapped], ([value]) => value).filter(([, at]) => at.resolve().value !== base.value);
}

function hasVariants(schema: Schema): boolean {
  return unionsOf(conjuncts(schema)).length > 0;
}

/** The discriminator of a schema that is a parent of subtypes, or a nullable wrapper around one. */
function ownDiscriminator(schema: Schema): Cursor | undefined {
  const { core } = schema;
  const { allOf, nullable, kinds, ...others } = core.keywords;
  const wrapped = allOf?.length === 1 && nullable && Object.keys(others).length === 0 ? allOf[0] : undefined;
  return hasVariants(schema) ? undefined : (core.at?.find('discriminator') ?? wrapped?.core.at?.find('discriminator'));
}

/** Where both versions are a parent with subtypes, compares those one by one. */
export function linkSubtypes(visit: Visit): void {
  const { context, pair } = visit;
  const [old, next] = both(pair.schemas, ownDiscriminator);
  if (!old || !next) return;
  const { added, removed, kept } = split(
    selectionsOf(context.old, old),
    selectionsOf(context.next, next),
    ([value]) => value,
  );
  reportValues(
    visit,
    added.map(([value]) => value),
    removed.map(([value]) => value),
    { old, new: next },
  );
  const schemasOf = ([[, before], [, after]]: Both<Selection>): Both<Schema> =>
    context.schemasAt([before, after], pair.side);
  // A subtype under a new tag is compared all the same: the one of the same name, or else with the same fields of its own.
  const inherited = fieldsIn(pair.schemas[0]);
  const retagged = soleMatches([removed, added], (selections) => {
    const schemas = schemasOf(selections);
    const [before, after] = both(schemas, (one) => [...fieldsIn(one).keys()].filter((name) => !inherited.has(name)));
    return isSameComponent(schemas) || (before.length > 0 && deepEqual(before.sort(), after.sort()));
  });
  for (const schemas of [...kept, ...retagged].map(schemasOf)) {
    visit.link(schemas, { step: { to: 'related' }, parentSchemas: pair.schemas, tag: requiredTag(old) });
  }
}

/** A union's `mapping` or any `defaultMapping` may name a schema that is no variant, so that nothing else leads to it. */
export function linkUnlistedVariants({ context, pair, link, report }: Visit): void {
  const [old, next] = both(pair.schemas, ({ core }) => core.at?.find('discriminator'));
  if (!old || !next) return;
  const entriesOf = (discriminator: Cursor): Cursor[] => [
    ...(hasVariants(pair.schemas[0]) ? discriminator.entries('mapping') : []),
    ...[discriminator.find('defaultMapping')].filter(isDefined),
  ];
  const { kept } = split(entriesOf(old), entriesOf(next), schemaNamedBy);
  const listed = both(pair.schemas, (schema) => new Set(inPlaceClosure([schema]).map(({ at }) => at?.value)));
  for (const entries of kept) {
    const targets = both(entries, (entry) => entry.asReference());
    if (!targets[0].target || targets.some((at, version) => listed[version]?.has(at.resolve().value))) continue;
    if (!targets[1].target) {
      report({ kind: 'reference-broken', after: targets[1].brokenReference, new: targets[1] });
      continue;
    }
    link(context.schemasAt(targets, pair.side), { step: { to: 'related' }, parentSchemas: pair.schemas });
  }
}

const unions = new WeakMap<Schema, Schema>();

/** Where one version is a parent with subtypes and the other a union of objects, reads the parent as a union too. */
export function withSubtypesAsVariants({ context, pair }: Visit): Both<Schema> {
  const isUnion = (schema: Schema): boolean =>
    unionsOf(conjuncts(schema)).some(
      (union) => discriminatorIn(union.owner) ?? union.members.filter((member) => !isNull(member)).length > 1,
    );
  return eachVersion((version) => {
    const [schema, api] = [pair.schemas[version], context.apis[version]];
    const discriminator = ownDiscriminator(schema);
    if (!discriminator || !isUnion(pair.schemas[version ? 0 : 1])) return schema;
    const oneOf = unique(selectionsOf(api, discriminator).map(([, at]) => api.schema(at, pair.side)));
    const { nullable } = schema.core.keywords;
    const asUnion = (): Schema => new Schema(compact({ allOf: [schema], oneOf, nullable }), schema.at);
    return oneOf.length ? remember(unions, schema, asUnion) : schema;
  });
}

function isNull({ core }: Schema): boolean {
  return core.keywords.kinds === Kind.null;
}
