import type { Cursor } from '../../../load/cursor.js';
import type { Alternative } from '../../../schema/alternatives.js';
import { partsWithoutSiblings } from '../../../schema/declared-fields.js';
import { discriminatorOf } from '../../../schema/discriminator.js';
import { Kind, type Kinds } from '../../../schema/kinds.js';
import { allOf, type Schema, schemaOf } from '../../../schema/schema.js';
import type { Verdict } from '../../../schema/solve/containment.js';
import { isInhabitedAs } from '../../../schema/solve/containment.js';
import { unique } from '../../../support/collections.js';
import { type Direction, HARMFUL } from '../../edit.js';
import { oriented } from '../graph/pair.js';
import type { Visit } from '../graph/visit.js';
import type { TypedAlternative } from '../keywords/types.js';
import { variantKey } from '../naming/describe-schema.js';
import { taggedSchema } from './discriminator-edits.js';
import { areDisjoint, mayTake } from './disjoint.js';

/** Alternatives without a counterpart, each with the kinds of value for which it has none. */
export type Unpaired = Map<Alternative, Kinds>;

interface UnpairedVariant {
  alternative: Alternative;
  values: Schema;
  /** Whether the other version refuses some of those values. */
  differs: Verdict;
  /** The same, for values made of the variant's own fields. */
  isRefused: Verdict;
}

/**
 * Reports the variants that went (`narrows`) or came (`widens`), given the other version's alternatives. Returns the
 * values of those that the other version takes all the same.
 */
export function reportUnpaired(
  visit: Visit,
  direction: Direction,
  unpaired: Unpaired,
  others: TypedAlternative[],
): Schema[] {
  if (unpaired.size === 0) return [];
  const { context, pair } = visit;
  const [whole, other] = oriented(pair.schemas, direction);
  const asSent = context.declared.withoutNew([whole], [other]);
  const judged = [...unpaired].map(([alternative, kinds]): UnpairedVariant => {
    const values = allOf(alternative.schema, schemaOf({ kinds }));
    // A discriminator sends a value to its own variant, whatever other variant would also take it.
    if (discriminatorOf(alternative) && others.some((one) => discriminatorOf(one.alternative)))
      return { alternative, values, differs: true, isRefused: true };
    const takers = others.flatMap((one) =>
      one.kinds & kinds && mayTake(one.alternative, alternative) ? one.alternative : [],
    );
    const outside = takers.map(({ schema }) => schema);
    const isRefusedAmong = (fields: Schema): Verdict => {
      const within = outside.length ? [values, fields] : [alternative.context, schemaOf({ kinds })];
      return isInhabitedAs(context.solver, { within, outside }, false);
    };
    const differs = isRefusedAmong(asSent);
    const isHarmful = differs && direction === HARMFUL[pair.side];
    if (!isHarmful || !takers.some((taker) => standsFor(taker, alternative, direction, others)))
      return { alternative, values, differs, isRefused: differs };
    // A value that needs a mistyped field of another variant shows no break.
    const ownFields = context.declared.withoutNew(partsWithoutSiblings(alternative), [other]);
    return { alternative, values, differs, isRefused: isRefusedAmong(ownFields) };
  });
  const refused = judged.filter(({ isRefused }) => isRefused);
  // A new variant is news even where it breaks nobody.
  const told = refused.length || direction === 'narrows' ? refused : judged.filter(({ differs }) => differs);
  reportVariants(visit, direction, told, others);
  return judged.filter(({ isRefused }) => !isRefused).map(({ values }) => allOf(values, asSent));
}

/** Whether `taker` is meant to take the variant's values: it declares their fields, or is the one object that they extend. */
function standsFor(
  taker: Alternative,
  variant: Alternative,
  direction: Direction,
  others: TypedAlternative[],
): boolean {
  const known = variant.fieldNames.filter((name) => taker.declares(name));
  const isOnlyObject = others.filter(({ kinds }) => kinds & Kind.object).length === 1;
  return known.length === variant.fieldNames.length || (direction === 'widens' && isOnlyObject && known.length > 0);
}

function reportVariants(
  visit: Visit,
  direction: Direction,
  refused: UnpairedVariant[],
  others: TypedAlternative[],
): void {
  const [first] = refused;
  if (!first) return;
  const isRemoval = direction === 'narrows';
  const keysOf = (some: Pick<TypedAlternative, 'alternative'>[]): string[] =>
    unique(some.map(({ alternative }) => variantKey(alternative)));
  const names = keysOf(refused).sort();
  visit.report({
    ...(isRemoval
      ? { kind: 'variant-removed', details: { removed: names }, after: keysOf(others) }
      : { kind: 'variant-added', details: { added: names } }),
    effect: {
      narrows: false,
      widens: false,
      [direction]: refused.some(({ isRefused }) => isRefused === true) || first.isRefused,
      reshapes: refused.some(({ alternative }) => dropsRequirement(alternative, others)),
    },
    [direction]: schemaOf({
      anyOf: refused.map(({ alternative, values }) => allOf(taggedSchema(alternative), values)),
    }),
    [isRemoval ? 'old' : 'new']: placeInUnion(first.alternative),
    alternatives: refused.map(({ alternative }) => alternative),
    near: visit.pair.schemas[1].at,
    owner: first.alternative.choices.at(-1)?.union.owner.at,
  });
}

function placeInUnion({ choices, at }: Alternative): Cursor | undefined {
  const choice = choices.at(-1);
  if (!choice) return at;
  const { owner, keyword, members } = choice.union;
  return owner.at?.get(keyword).items()[members.indexOf(choice.variant)] ?? at;
}

/** Whether a variant is the same object as before, less a field that every earlier variant required. */
function dropsRequirement(alternative: Alternative, earlier: TypedAlternative[]): boolean {
  const objects = earlier.filter(({ kinds }) => kinds & Kind.object).map((one) => one.alternative);
  const isPromised = (name: string): boolean => objects.every((old) => old.required.has(name));
  const isSameObject = objects.some(
    (old) => !areDisjoint(old, alternative) && old.fieldNames.every((name) => alternative.declares(name)),
  );
  return isSameObject && alternative.fieldNames.some((name) => isPromised(name) && !alternative.required.has(name));
}
