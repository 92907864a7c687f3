import { type Alternative, alternativesOf } from '../../../schema/alternatives.js';
import type { Schema } from '../../../schema/schema.js';
import { type Both, both } from '../../../support/both.js';
import type { Direction } from '../../edit.js';
import type { Visit } from '../graph/visit.js';
import type { TypedAlternative } from '../keywords/types.js';
import { followMovedFields } from '../moves/moved-fields.js';
import { fieldsIn } from '../moves/nested-values.js';
import { compareCounterparts } from './counterparts.js';
import { pairAlternatives } from './pairing.js';
import { followRenamedTags } from './renamed-tags.js';
import { reportUnpaired } from './unpaired.js';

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
  const objects = both([0, 1] as const, (version) => {
    const [fields, other] = [fieldsIn(schemas[version]), fieldsIn(schemas[version ? 0 : 1])];
    return { fields, own: [...fields.keys()].filter((name) => !other.has(name)), schema: schemas[version] };
  });
  followMovedFields(visit, objects);
}
