import type { Alternative } from '../../../schema/alternatives.js';
import { discriminatorOf, requiredTag } from '../../../schema/discriminator.js';
import type { Kinds } from '../../../schema/kinds.js';
import { conjuncts } from '../../../schema/schema.js';
import { type Both, both } from '../../../support/both.js';
import { remember } from '../../../support/collections.js';
import type { Direction } from '../../edit.js';
import type { EdgeDraft } from '../graph/pair.js';
import { oriented, type Precondition } from '../graph/pair.js';
import type { Visit } from '../graph/visit.js';
import { compareKeywords } from '../keywords/compare-keywords.js';
import { compareNonValidating } from '../keywords/non-validating.js';
import { layersOf } from '../naming/describe-schema.js';
import { taggedSchema } from './discriminator-edits.js';
import { mayTake } from './disjoint.js';

/** An old alternative and the new one that it became. */
export interface Counterparts {
  alternatives: Both<Alternative>;
  /** The kinds of value for which they are paired. */
  kinds: Kinds;
  /** All the alternatives that take those kinds. */
  sameType: Both<readonly Alternative[]>;
}

/** For a direction: the other version's alternatives, the counterpart aside, that may take the values at stake. */
type Overlapping = (direction: Direction) => Alternative[];

/** Compares two alternatives: directly if there is no union, and otherwise as a pair below the union's pair. */
export function compareCounterparts(visit: Visit, counterparts: Counterparts, isOnlyPair: boolean): void {
  const { alternatives, kinds, sameType } = counterparts;
  if (isOnlyPair && alternatives.every(({ choices }) => choices.length === 0)) {
    compareKeywords({ ...visit, alternatives, kinds });
    return;
  }
  const overlapping = overlappingOf(counterparts);
  const link = edgeToVariant(visit, counterparts, overlapping);
  // One object was split into variants, or variants were merged into one.
  const isRegrouped = (sameType[0].length === 1) !== (sameType[1].length === 1);
  const needsUnion = (): boolean =>
    (isRegrouped && mayBeAbsorbed(counterparts, overlapping)) || (isOnlyPair && alternatives.some(hasMovableKeyword));
  if (alternatives.every(standsAlone) && !needsUnion()) {
    visit.link(
      both(alternatives, ({ own }) => own),
      link,
      kinds,
    );
    return;
  }
  const branch = visit.branch(
    both(alternatives, ({ schema }) => schema),
    link,
  );
  if (!isOnlyPair && alternatives.every(({ choices }) => choices.length))
    compareNonValidating(
      branch,
      both(alternatives, ({ own }) => layersOf(own)),
    );
  compareKeywords({
    ...branch,
    alternatives,
    kinds,
    overlapping: isRegrouped ? [overlapping('widens'), overlapping('narrows')] : undefined,
  });
}

function overlappingOf({ alternatives, sameType }: Counterparts): Overlapping {
  const known = new Map<Direction, Alternative[]>();
  return (direction) =>
    remember(known, direction, () => {
      const [own, counterpart] = oriented(alternatives, direction);
      return oriented(sameType, direction)[1].filter((other) => other !== counterpart && mayTake(other, own));
    });
}

/** A discriminator sends each value to one variant, so under it no other can make up for an edit. */
function mayBeAbsorbed({ alternatives }: Counterparts, overlapping: Overlapping): boolean {
  return !discriminatorOf(alternatives[0]) && overlapping('narrows').length + overlapping('widens').length > 0;
}

/** An edit inside a variant matters only for values that no other variant takes. */
function edgeToVariant({ context, pair }: Visit, counterparts: Counterparts, overlapping: Overlapping): EdgeDraft {
  const { alternatives, sameType } = counterparts;
  const precondition = (direction: Direction): Precondition | undefined => {
    if (!mayBeAbsorbed(counterparts, overlapping)) return undefined;
    const [own] = oriented(alternatives, direction);
    const [whole, other] = oriented(pair.schemas, direction);
    return { within: [own.schema, context.declared.withoutNew([whole], [other])], overlapping: overlapping(direction) };
  };
  return {
    step: { to: 'self' },
    parentSchemas: both(alternatives, taggedSchema),
    tag: requiredTag(discriminatorOf(alternatives[0])),
    precondition: sameType.some((all) => all.length > 1) ? precondition : undefined,
  };
}

/** Whether the union adds no constraints to the variant. Then other unions with that variant can share its comparison. */
function standsAlone({ own, choices, parts }: Alternative): boolean {
  const ownParts = conjuncts(own);
  const isFrame = (key: string): boolean => ['allOf', 'anyOf', 'oneOf', 'nullable'].includes(key);
  const hasOwnUnion = ownParts.some(({ keywords }) => keywords.anyOf ?? keywords.oneOf);
  return (
    choices.length > 0 &&
    !hasOwnUnion &&
    parts.every((part) => ownParts.includes(part) || Object.keys(part.keywords).every(isFrame))
  );
}

/** A `default` may move between a lone variant and the schema around it, so the two must be read together. */
function hasMovableKeyword(alternative: Alternative): boolean {
  return alternative.written('default', 'deprecated', 'xml') !== undefined;
}
