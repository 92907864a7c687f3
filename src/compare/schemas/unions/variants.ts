import type { Alternative } from '../../../schema/alternatives.js';
import type { Schema } from '../../../schema/schema.js';
import type { Both } from '../../../support/both.js';
import type { Direction } from '../../fact.js';
import type { Visit } from '../graph/pair.js';
import type { Typed } from '../keywords/types.js';

import { compareCounterparts } from './counterparts.js';
import { pairAlternatives } from './pairing.js';
import { reportUnpaired } from './unpaired.js';

export interface Matched {
  pairs: Both<Alternative>[];
  /** The values of alternatives with no counterpart, where the other version's alternatives take them all the same. */
  covered: Record<Direction, Schema[]>;
}

/** Compares each alternative with its counterpart, and reports the variants that came or went. */
export function compareVariants(visit: Visit, typed: Both<Typed[]>): Matched {
  const { paired, removed, added } = pairAlternatives(visit.context, typed);
  const isOnlyPair = typed.every((list) => list.length === 1);
  for (const counterparts of paired) compareCounterparts(visit, counterparts, isOnlyPair);
  return {
    pairs: paired.map(({ alternatives }) => alternatives),
    covered: {
      narrows: reportUnpaired(visit, 'narrows', removed, typed[1]),
      widens: reportUnpaired(visit, 'widens', added, typed[0]),
    },
  };
}
