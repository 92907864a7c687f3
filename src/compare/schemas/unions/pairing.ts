import { type Alternative, mergeValues } from '../../../schema/alternatives.js';
import { JSON_TYPES, Kind, type Kinds, kindOf } from '../../../schema/kinds.js';
import { claimOf } from '../../../schema/solve/formula.js';
import { type Both, both } from '../../../support/both.js';
import { remember, unique, uniqueBy } from '../../../support/collections.js';
import { canonical, type Json } from '../../../support/json.js';
import type { Context } from '../../context.js';
import type { Visit } from '../graph/visit.js';
import type { TypedAlternative } from '../keywords/types.js';
import { matchVariants } from './matching.js';

/** An old alternative and the new one that it became. */
export interface Counterparts {
  alternatives: Both<Alternative>;
  /** The kinds of value for which they are each other's. */
  kinds: Kinds;
  /** All the alternatives that take those kinds. */
  sameType: Both<readonly Alternative[]>;
}

/** Alternatives without a counterpart, each with the kinds of value for which it has none. */
export type Unpaired = Map<Alternative, Kinds>;

export interface Pairing {
  paired: Counterparts[];
  removed: Unpaired;
  added: Unpaired;
}

/** Pairs old and new alternatives one JSON type at a time, since one that takes several may have become several. */
export function pairAlternatives(visit: Visit, typed: Both<TypedAlternative[]>): Pairing {
  const byOld = new Map<Alternative, Map<Alternative, Counterparts>>();
  const [removed, added]: Both<Unpaired> = [new Map(), new Map()];
  for (const type of JSON_TYPES) {
    const ofType = both(typed, (all) => all.filter(({ kinds }) => kinds & Kind[type]));
    if (!ofType[0].length || !ofType[1].length) continue;
    const kinds = ofType[0].reduce((sum, one) => sum | one.kinds, 0) & Kind[type];
    const sameType = both(ofType, (all) => mergeEnums(visit.context, all, kinds));
    const matches = matchVariants(visit, sameType);
    for (const alternatives of matches.kept) {
      const byNew = remember(byOld, alternatives[0], () => new Map());
      byNew.set(alternatives[1], joined(byNew.get(alternatives[1]), { alternatives, kinds, sameType }));
    }
    for (const old of matches.removed) removed.set(old, (removed.get(old) ?? 0) | kinds);
    for (const next of matches.added) added.set(next, (added.get(next) ?? 0) | kinds);
  }
  return { paired: [...byOld.values()].flatMap((byNew) => [...byNew.values()]), removed, added };
}

/** Two alternatives that are counterparts for several types are compared once. */
function joined(earlier: Counterparts | undefined, later: Counterparts): Counterparts {
  if (!earlier) return later;
  const sameType = both([0, 1] as const, (index) => unique([...earlier.sameType[index], ...later.sameType[index]]));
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
