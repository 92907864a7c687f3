import type { Cursor } from '../../../load/cursor.js';
import { type Alternative, kindsIn, unionsOf } from '../../../schema/alternatives.js';
import { contestedKinds, partByPart } from '../../../schema/contradictions.js';
import { conjuncts, type Schema, schemaOf } from '../../../schema/schema.js';
import { isInhabited } from '../../../schema/solve/containment.js';
import type { VersionIndex } from '../../../support/both.js';
import { BOTH_VERSIONS, type Both, both, eachVersion } from '../../../support/both.js';
import { remember } from '../../../support/collections.js';
import type { KeywordVisit, Visit } from '../graph/visit.js';
import { layersOf } from '../naming/describe-schema.js';

function noteImpossible({ context }: Visit, version: VersionIndex, at: Cursor | undefined): void {
  const api = context.apis[version];
  if (at) api.notice('Nothing satisfies this schema, so its parts are compared one by one', at);
}

export function reportImpossible({ pair, report }: Visit): void {
  const [old, next] = both(pair.schemas, (schema) => layersOf(schema)[0]);
  report({ kind: 'schema-impossible', old, new: next });
}

/** Deals with a version whose parts agree on no type or value. Returns whether that settles the pair. */
export function compareContradictions(visit: Visit): boolean {
  const { schemas, side } = visit.pair;
  const contested = both(schemas, contestedKinds);
  for (const version of BOTH_VERSIONS)
    if (contested[version]) noteImpossible(visit, version, layersOf(schemas[version])[0]);
  if (!contested[0]) {
    // For a request, the usual comparison finds that all values are lost.
    const isLost = side === 'response' && contested[1] !== 0 && !schemas[0].isNever;
    if (isLost) reportImpossible(visit);
    return isLost;
  }
  const hasEmptyList = (schema: Schema): boolean =>
    conjuncts(schema).some(({ keywords }) => keywords.values?.length === 0);
  if (side === 'request' && !contested[1] && hasEmptyList(schemas[0])) return false;
  // If the new version mends the contradiction, it shows which type was meant.
  const meant = (!contested[1] && contested[0] & kindsIn(schemas[1])) || contested[0];
  const parted = [
    partByPart(schemas[0], meant),
    contested[1] ? partByPart(schemas[1], contested[1]) : schemas[1],
  ] as const;
  if (parted.some(contestedKinds)) return false;
  visit.link(parted, { step: { to: 'related' }, parentSchemas: schemas });
  return true;
}

/** A variant whose parts agree on nothing drops out of its union, so its edits are compared here. */
export function compareContradictoryVariants(visit: Visit, alternatives: Both<Alternative[]>): void {
  const { pair } = visit;
  const unions = both(pair.parts, unionsOf);
  if (unions[0].length + unions[1].length === 0) return;
  const [old, next] = eachVersion((version) => {
    const living = new Set(alternatives[version].flatMap(({ parts }) => parts));
    const dead = unions[version].flatMap(({ members }) =>
      members.filter((one) => !living.has(one) && contestedKinds(one)),
    );
    for (const variant of dead) noteImpossible(visit, version, variant.at);
    return dead;
  });
  if (next.length > old.length && pair.side === 'response') reportImpossible(visit);
  for (const [index, variant] of old.length === next.length ? old.entries() : [])
    visit.link([variant, next[index] ?? variant], { step: { to: 'related' }, parentSchemas: pair.schemas });
}

const knownImpossible = new WeakMap<Alternative, boolean>();

/** Whether a version's limits contradict one another. Never true of a variant, since its union still takes other values. */
export function isImpossible(visit: KeywordVisit, version: VersionIndex): boolean {
  const alternative = visit.alternatives[version];
  return remember(knownImpossible, alternative, () => {
    const within = [alternative.context, schemaOf({ kinds: alternative.kinds })];
    const isEmpty = alternative.choices.length === 0 && isInhabited(visit.context.solver, { within }) === false;
    if (isEmpty) noteImpossible(visit, version, alternative.at);
    return isEmpty;
  });
}

/** Narrowing is harmless to those who receive, but not down to nothing: the server still sends something. */
export function reportImpossibleLimits(visit: KeywordVisit): void {
  const { side, edits } = visit.pair;
  if (
    side === 'response' &&
    edits.some(({ effect }) => effect?.narrows) &&
    isImpossible(visit, 1) &&
    !isImpossible(visit, 0)
  )
    reportImpossible(visit);
}
