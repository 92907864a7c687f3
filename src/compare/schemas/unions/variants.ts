import { type Alternative, alternativesOf, mergeValues } from '../../../schema/alternatives.js';
import { JSON_TYPES, Kind, type Kinds, kindOf } from '../../../schema/kinds.js';
import type { Schema } from '../../../schema/schema.js';
import { claimOf } from '../../../schema/solve/formula.js';
import { type Both, both, eachVersion } from '../../../support/both.js';
import { remember, unique, uniqueBy } from '../../../support/collections.js';
import { canonical, type Json } from '../../../support/json.js';
import type { Context } from '../../context.js';
import type { Direction } from '../../edit.js';
import type { Visit } from '../graph/visit.js';
import type { TypedAlternative } from '../keywords/types.js';
import { followMovedFields } from '../moves/moved-fields.js';
import { fieldsIn } from '../moves/nested-values.js';
import { type Counterparts, compareCounterparts } from './counterparts.js';
import { matchVariants } from './matching.js';
import { followRenamedTags } from './renamed-tags.js';
import { reportUnpaired, type Unpaired } from './unpaired.js';

export interface Matched {
  pairs: Both<Alternative>[];
  /** The values of alternatives with no counterpart, where the other version's alternatives take them all the same. */
  covered: Record<Direction, Schema[]>;
}

/** Compares each alternative with its counterpart, and reports the variants that came or went. */
export function compareVariants(visit: Visit, typed: Both<TypedAlternative[]>): Matched {
  const { paired, removed, added } = pairAlternatives(visit, typed);
  const isOnlyPair = typed.every((list) => list.length === 1);
  for (const counterparts of paired) compareCounterparts(visit, counterparts, isOnlyPair);
  if (removed.size > 0 && added.size > 0) {
    const unpaired = both([removed, added], (all) => [...all.keys()]);
    followRenamedTags(
      visit,
      unpaired,
      typed[0].map(({ alternative }) => alternative),
    );
    if (paired.length === 0) followUnionIntoEnvelope(visit);
  }
  return {
    pairs: paired.map(({ alternatives }) => alternatives),
    covered: {
      narrows: reportUnpaired(visit, 'narrows', removed, typed[1]),
      widens: reportUnpaired(visit, 'widens', added, typed[0]),
    },
  };
}

/** No variant has a counterpart where the whole union went into an envelope, or came out of one. */
function followUnionIntoEnvelope(visit: Visit): void {
  const { schemas } = visit.pair;
  if (schemas.every((schema) => alternativesOf(schema).length > 1)) return;
  const objects = eachVersion((version) => {
    const [fields, other] = [fieldsIn(schemas[version]), fieldsIn(schemas[version ? 0 : 1])];
    return { fields, own: [...fields.keys()].filter((name) => !other.has(name)), schema: schemas[version] };
  });
  followMovedFields(visit, objects);
}

/** Pairs old and new alternatives one JSON type at a time, since one that takes several may have become several. */
function pairAlternatives(
  visit: Visit,
  typed: Both<TypedAlternative[]>,
): { paired: Counterparts[]; removed: Unpaired; added: Unpaired } {
  const byOld = new Map<Alternative, Map<Alternative, Counterparts>>();
  const present = typed[0].reduce((sum, one) => sum | one.kinds, 0);
  const [removed, added]: Both<Unpaired> = [new Map(), new Map()];
  for (const type of JSON_TYPES.filter((one) => present & Kind[one])) {
    const ofType = both(typed, (all) => all.filter(({ kinds }) => kinds & Kind[type]));
    if (!ofType[1].length) continue;
    const kinds = present & Kind[type];
    const sameType = both(ofType, (all) => mergeEnums(visit.context, all, kinds));
    const matches = matchVariants(visit, sameType);
    for (const alternatives of matches.kept) {
      const byNew = remember(byOld, alternatives[0], () => new Map());
      byNew.set(alternatives[1], acrossTypes(byNew.get(alternatives[1]), { alternatives, kinds, sameType }));
    }
    for (const old of matches.removed) removed.set(old, (removed.get(old) ?? 0) | kinds);
    for (const next of matches.added) added.set(next, (added.get(next) ?? 0) | kinds);
  }
  return { paired: [...byOld.values()].flatMap((byNew) => [...byNew.values()]), removed, added };
}

/** Two alternatives that are counterparts for several types are compared once. */
function acrossTypes(earlier: Counterparts | undefined, later: Counterparts): Counterparts {
  if (!earlier) return later;
  const sameType = eachVersion((index) => unique([...earlier.sameType[index], ...later.sameType[index]]));
  return { alternatives: earlier.alternatives, kinds: earlier.kinds | later.kinds, sameType };
}

/** A union of constants is one enum. */
function mergeEnums({ solver }: Context, typed: TypedAlternative[], kinds: Kinds): Alternative[] {
  const alternatives = typed.map(({ alternative }) => alternative);
  const enums = alternatives.filter(({ values, isInterdependent }) => values && !isInterdependent);
  if (enums.length < 2 || kinds & (Kind.array | Kind.object)) return alternatives;
  const validIn = ({ values = [], context }: Alternative): Json[] =>
    values.filter((value) => kindOf(value) & kinds && solver.meets(claimOf(context), value) !== false);
  const merged = mergeValues(enums, uniqueBy(enums.flatMap(validIn), canonical));
  return [merged, ...alternatives.filter((alternative) => !enums.includes(alternative))];
}
