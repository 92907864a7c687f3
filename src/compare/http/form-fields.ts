import { kindsIn } from '../../schema/alternatives.js';
import { Kind } from '../../schema/kinds.js';
import { schemaOf } from '../../schema/schema.js';
import { both } from '../../support/both.js';
import { storedTypes } from '../change-id.js';
import type { Visit } from '../schemas/graph/visit.js';
import { compareNonValidating } from '../schemas/keywords/non-validating.js';
import { layersOf, typeOfSchema } from '../schemas/naming/describe-schema.js';
import { isRawBytes, soleItem } from './text.js';

/** Compares two spellings of the same form parts, such as a value and a list of it. False if the pair is no such thing. */
export function compareAsParts(visit: Visit): boolean {
  const { schemas, carrier, side, parents } = visit.pair;
  if (carrier !== 'part') return false;
  if (schemas.every(isRawBytes)) {
    compareNonValidating(visit, both(schemas, layersOf));
    return true;
  }
  const isSent = side === 'request';
  const [single, list] = isSent ? schemas : [schemas[1], schemas[0]];
  const item = soleItem(single, list);
  // A form sends a field's list as one part for each item, but a list inside that list as JSON.
  if (!item || parents.some(({ step }) => step.to === 'item') || (!item.isAny && kindsIn(item) & Kind.array))
    return false;
  visit.report({
    ...storedTypes(...both(schemas, typeOfSchema)),
    effect: { narrows: !isSent, widens: isSent },
    [isSent ? 'widens' : 'narrows']: schemaOf({ kinds: Kind.array }),
    old: schemas[0].at,
    new: schemas[1].at,
  });
  visit.link(isSent ? [single, item] : [item, single], { step: { to: 'related' }, parentSchemas: schemas });
  return true;
}
