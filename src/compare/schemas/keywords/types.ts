import type { Cursor } from '../../../load/cursor.js';
import type { Alternative } from '../../../schema/alternatives.js';
import { ALL_KINDS, Kind, type Kinds, kindOf, SINGLE_KINDS } from '../../../schema/kinds.js';
import { anyOf, type Schema, schemaOf } from '../../../schema/schema.js';
import { isInhabited, isInhabitedAs } from '../../../schema/solve/containment.js';
import { claimOf } from '../../../schema/solve/formula.js';
import { type Both, both } from '../../../support/both.js';
import { isDefined } from '../../../support/collections.js';
import type { Json } from '../../../support/json.js';
import type { Direction } from '../../fact.js';
import { oriented, type Visit } from '../graph/pair.js';
import { describeKinds } from '../naming/describe-schema.js';

/** An alternative, with the kinds of value to compare it for. */
export interface Typed {
  alternative: Alternative;
  kinds: Kinds;
}

const AS_TEXT = new Map<Kinds, Schema>([
  [Kind.integer, schemaOf({ kinds: Kind.string, pattern: '^-?(0|[1-9][0-9]{0,18})$' })],
  [Kind.fraction, schemaOf({ kinds: Kind.string, pattern: '^-?[0-9]+\\.[0-9]+$' })],
  [Kind.boolean, schemaOf({ values: ['true', 'false'] })],
]);

const ANY_STRING = schemaOf({ kinds: Kind.string });
const DIGITS = schemaOf({ pattern: '^[0-9]+$' });
const COUNTING_NUMBER = schemaOf({ kinds: Kind.integer, minimum: { value: 0, exclusive: false } });

/** Reports the kinds of value that came or went, and returns the alternatives with the kinds that are left to compare. */
export function compareTypes(visit: Visit, alternatives: Both<Alternative[]>): Both<Typed[]> {
  const { pair } = visit;
  // `properties` without a `type` means an object, as long as the other version has such an object too.
  const meant = (alternative: Alternative): Kinds => {
    const isTypedContainer =
      alternative.all('kinds').length > 0 && alternative.all('properties').length + alternative.all('items').length > 0;
    return alternative.impliedKinds ?? (isTypedContainer ? alternative.kinds : 0);
  };
  const [oldMeant, newMeant] = both(alternatives, (all) =>
    all.reduce((kinds, alternative) => kinds | meant(alternative), 0),
  );
  const implied = (alternative: Alternative): Kinds | undefined =>
    (alternative.impliedKinds ?? 0) & oldMeant & newMeant ? alternative.impliedKinds : undefined;
  const typed = both(alternatives, (all) =>
    all.map((alternative) => ({
      alternative,
      kinds: (implied(alternative) ?? possibleKinds(visit, alternative)) & pair.kinds,
    })),
  );
  const isImplied = both(alternatives, (all) => all.some(implied));
  const nulls = nullability(visit, alternatives, isImplied);
  const [before, after] = both([0, 1], (index) =>
    (typed[index] ?? []).reduce((kinds, one) => kinds | one.kinds, nulls[index] ? Kind.null : 0),
  );

  const differing = (direction: Direction): Kinds => {
    const [own, other] = oriented([before, after], direction);
    return sumOf(
      SINGLE_KINDS.filter(
        (kind) => kind & own & ~other && isRealDifference(visit, direction, kind, oriented(typed, direction)[0]),
      ),
    );
  };
  const [lost, gained] = before === after ? [0, 0] : [differing('narrows'), differing('widens')];
  const placeOf = (...keys: string[]): Both<Cursor | undefined> =>
    both(pair.schemas, ({ at }) => keys.map((key) => at?.find(key)).find(isDefined) ?? at);
  const [old, next] = placeOf('type', 'anyOf', 'oneOf');
  if (lost | gained) {
    const isOnlyNull = (lost | gained) === Kind.null;
    const harmful = (direction: Direction, kinds: Kinds): Kinds =>
      kinds & ~sameBytes(visit, direction, kinds, oriented(alternatives, direction)[0]);
    const [narrows, widens] = [harmful('narrows', lost), harmful('widens', gained)];
    const nullMarks = placeOf('nullable', 'x-nullable', 'type', 'anyOf', 'oneOf');
    visit.report({
      kind: isOnlyNull ? 'nullable-changed' : 'type-changed',
      before: isOnlyNull ? nulls[0] : describeKinds(before, alternatives[0]),
      after: isOnlyNull ? nulls[1] : describeKinds(after, alternatives[1]),
      effect: { narrows: narrows !== 0, widens: widens !== 0, reshapes: true },
      narrows: narrows ? schemaOf({ kinds: narrows }) : undefined,
      widens: widens ? schemaOf({ kinds: widens }) : undefined,
      old: isOnlyNull ? nullMarks[0] : old,
      new: isOnlyNull ? nullMarks[1] : next,
    });
  } else if (isImplied[0] !== isImplied[1] && pair.kinds & oldMeant & newMeant) {
    const name = describeKinds(oldMeant & newMeant & (Kind.object | Kind.array), []);
    visit.report({ kind: 'type-spelled-out', [isImplied[0] ? 'after' : 'before']: name, old, new: next });
  }
  return both(typed, (all) =>
    all.map(({ alternative, kinds }) => ({ alternative, kinds: kinds & before & after })).filter(({ kinds }) => kinds),
  );
}

function sumOf(kinds: Kinds[]): Kinds {
  return kinds.reduce((sum, kind) => sum | kind, 0);
}

/** `not` and `if` can rule out a type that `type` allows. */
function possibleKinds({ context }: Visit, alternative: Alternative): Kinds {
  if (!alternative.all('not').length && !alternative.all('if').length) return alternative.kinds;
  const isPossible = (kinds: Kinds): boolean =>
    isInhabited(context.solver, { within: [alternative.context, schemaOf({ kinds })] }) !== false;
  return sumOf(SINGLE_KINDS.filter((kind) => kind & alternative.kinds && isPossible(kind)));
}

function nullability(
  { context, pair }: Visit,
  alternatives: Both<Alternative[]>,
  isImplied: Both<boolean>,
): Both<boolean> {
  if (pair.kinds !== ALL_KINDS) return [false, false];
  const says = (index: 0 | 1): boolean =>
    [...pair.parts[index], ...alternatives[index].flatMap((alternative) => alternative.parts)].some(
      ({ keywords }) =>
        keywords.nullable ||
        (keywords.kinds ?? 0) & Kind.null ||
        keywords.anyOf?.some(isNullType) ||
        keywords.oneOf?.some(isNullType),
    );
  const accepts = both(
    [0, 1] as const,
    (index) => context.solver.meets(claimOf(pair.schemas[index], false), null) ?? says(index),
  );
  if (accepts[0] === accepts[1]) return accepts;
  const accepting = accepts[0] ? 0 : 1;
  const refusing = accepts[0] ? 1 : 0;
  // An untyped object takes null only by accident.
  if (isImplied[accepting] && !says(accepting)) return [false, false];
  // Converters turn `nullable` beside an enum into `type: [T, "null"]`, and leave null out of the enum in both.
  const isLooseEnum = pair.parts[accepting].some(
    ({ keywords }) => keywords.nullable && keywords.values?.includes(null) === false,
  );
  return isLooseEnum && says(refusing) ? [true, true] : accepts;
}

function isNullType(schema: Schema): boolean {
  return schema.core.keywords.kinds === Kind.null;
}

/** Whether one version really has values of this kind, and the other really refuses some of them. */
function isRealDifference({ context, pair }: Visit, direction: Direction, kind: Kinds, own: Typed[]): boolean {
  if (kind === Kind.null) return true;
  const ofKind = own.filter(({ kinds }) => kinds & kind).map(({ alternative }) => alternative.context);
  const region = {
    within: [anyOf(ofKind), schemaOf({ kinds: kind })],
    outside: [oriented(pair.schemas, direction)[1]],
  };
  return isInhabited(context.solver, region) !== false;
}

/** The kinds whose values the other version takes all the same, since in a URL or a form everything is text. */
function sameBytes(
  { context: { solver }, pair }: Visit,
  direction: Direction,
  kinds: Kinds,
  own: Alternative[],
): Kinds {
  if (pair.carrier === 'json') return 0;
  const [, other] = oriented(pair.schemas, direction);
  const takes = (value: Json): boolean => solver.meets(claimOf(other, false), value) === true;
  const isCovered = (kind: Kinds): boolean => {
    if (kind === Kind.null) return pair.carrier === 'parameter';
    const ofKind = own.filter((alternative) => alternative.kinds & kind);
    if (kind & (Kind.array | Kind.object)) return false;
    if (ofKind.every((alternative) => alternative.values)) {
      const values = ofKind
        .flatMap((alternative) => alternative.values ?? [])
        .filter((value) => kindOf(value) === kind);
      return values.every((value) => takes(typeof value === 'string' ? fromText(value) : String(value)));
    }
    const isWithin = (within: Schema[], outer: Schema): boolean =>
      isInhabitedAs(solver, { within, outside: [outer] }, false) === false;
    if (kind === Kind.string) {
      return (
        isWithin([anyOf(ofKind.map((alternative) => alternative.context)), ANY_STRING], DIGITS) &&
        isWithin([COUNTING_NUMBER], other)
      );
    }
    const text = AS_TEXT.get(kind);
    return text !== undefined && isWithin([text], other);
  };
  return sumOf(SINGLE_KINDS.filter((kind) => kind & kinds && isCovered(kind)));
}

function fromText(text: string): Json {
  if (text === 'true' || text === 'false') return text === 'true';
  return String(Number(text)) === text ? Number(text) : text;
}
