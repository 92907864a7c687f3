import type { Cursor } from '../../../load/cursor.js';
import type { Alternative } from '../../../schema/alternatives.js';
import { kindsOf } from '../../../schema/alternatives.js';
import { ALL_KINDS, CONTAINERS, Kind, type Kinds, SINGLE_KINDS } from '../../../schema/kinds.js';
import { anyOf, KEYWORDS_OF, type Schema, schemaOf } from '../../../schema/schema.js';
import { isInhabited } from '../../../schema/solve/containment.js';
import { claimOf } from '../../../schema/solve/formula.js';
import type { VersionIndex } from '../../../support/both.js';
import { BOTH_VERSIONS, type Both, both, eachVersion } from '../../../support/both.js';
import { isDefined } from '../../../support/collections.js';
import { storedType, storedTypes } from '../../change-id.js';
import type { Direction } from '../../edit.js';
import { oriented } from '../graph/pair.js';
import type { Visit } from '../graph/visit.js';
import { reportImpossible } from '../malformed/impossible.js';
import { typeOfKinds } from '../naming/describe-schema.js';
import { kindsWithSameBytes } from './text-values.js';

/** An alternative, with the kinds of value to compare it for. */
export interface TypedAlternative {
  alternative: Alternative;
  kinds: Kinds;
}

/** Reports the kinds of value that came or went, and returns the alternatives with the kinds that are left to compare. */
export function compareTypes(visit: Visit, alternatives: Both<Alternative[]>): Both<TypedAlternative[]> {
  const { pair } = visit;
  const isImplied = both(alternatives, (all) => all.some(({ isTypeImplied }) => isTypeImplied));
  const hinted = [hintedKinds(...alternatives), hintedKinds(alternatives[1], alternatives[0])] as const;
  const typed = eachVersion((version) =>
    alternatives[version].map((alternative) => ({
      alternative,
      kinds: (hinted[version] || possibleKinds(visit, alternative)) & pair.kinds,
    })),
  );
  const nulls: Both<boolean> = hinted.some(Boolean) ? [false, false] : nullability(visit, alternatives);
  const [before, after] = eachVersion((index) =>
    typed[index].reduce((kinds, one) => kinds | one.kinds, nulls[index] ? Kind.null : 0),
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
  if (lost && !after && pair.side === 'response' && pair.kinds === ALL_KINDS) reportImpossible(visit);
  else if (lost | gained) {
    const isOnlyNull = (lost | gained) === Kind.null;
    const harmful = (direction: Direction, kinds: Kinds): Kinds =>
      kinds & ~kindsWithSameBytes(visit, direction, kinds, oriented(alternatives, direction)[0]);
    const [narrows, widens] = [harmful('narrows', lost), harmful('widens', gained)];
    const nullMarks = placeOf('nullable', 'x-nullable', 'type', 'anyOf', 'oneOf');
    visit.report({
      ...(isOnlyNull
        ? { kind: 'nullable-changed', before: nulls[0], after: nulls[1] }
        : storedTypes(typeOfKinds(before, alternatives[0]), typeOfKinds(after, alternatives[1]))),
      effect: { narrows: narrows !== 0, widens: widens !== 0, reshapes: true },
      narrows: narrows ? schemaOf({ kinds: narrows }) : undefined,
      widens: widens ? schemaOf({ kinds: widens }) : undefined,
      old: isOnlyNull ? nullMarks[0] : old,
      new: isOnlyNull ? nullMarks[1] : next,
    });
  } else if (isImplied[0] !== isImplied[1] && !hinted.some(Boolean) && before & after & CONTAINERS) {
    const name = storedType(typeOfKinds(before & after & CONTAINERS));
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

/**
 * `{ required: [id] }` has no type, yet means an object if the other version is one through `properties` alone. So does
 * `{}` against `{ properties: {} }`. Returns the container that the first version is read as, or 0.
 */
function hintedKinds([only, ...more]: Alternative[], others: Alternative[]): Kinds {
  if (
    !only ||
    more.length ||
    (only.kinds | Kind.null) !== ALL_KINDS ||
    !others.some(({ isTypeImplied }) => isTypeImplied)
  )
    return 0;
  const isBare = others.every(
    (other) =>
      other.kinds & Kind.object && other.all('properties').length + other.all('additionalProperties').length === 0,
  );
  const uses = (type: 'object' | 'array'): boolean => KEYWORDS_OF[type].some((keyword) => only.all(keyword).length);
  return kindsOf(others) & ((isBare || uses('object') ? Kind.object : 0) | (uses('array') ? Kind.array : 0));
}

function nullability({ context, pair }: Visit, alternatives: Both<Alternative[]>): Both<boolean> {
  if (pair.kinds !== ALL_KINDS) return [false, false];
  const says = (version: VersionIndex): boolean =>
    [...pair.parts[version], ...alternatives[version].flatMap((alternative) => alternative.parts)].some(
      ({ keywords }) =>
        keywords.nullable ||
        (keywords.kinds ?? 0) & Kind.null ||
        keywords.anyOf?.some(takesOnlyNull) ||
        keywords.oneOf?.some(takesOnlyNull),
    );
  const accepts = eachVersion(
    (version) => context.solver.meets(claimOf(pair.schemas[version], false), null) ?? says(version),
  );
  const [accepting, refusing] = accepts[0] ? BOTH_VERSIONS : ([1, 0] as const);
  // Validators refuse null for `nullable` beside an enum without it, so a spelling that does the same is no change.
  const isHalfNullable = pair.parts[accepting].some(
    ({ letter }) => letter.nullable && letter.values?.includes(null) === false,
  );
  return accepts[0] !== accepts[1] && isHalfNullable && says(refusing) ? [true, true] : accepts;
}

function takesOnlyNull(schema: Schema): boolean {
  return schema.core.keywords.kinds === Kind.null;
}

/** Whether one version really has values of this kind, and the other really refuses some of them. */
function isRealDifference(
  { context, pair }: Visit,
  direction: Direction,
  kind: Kinds,
  own: TypedAlternative[],
): boolean {
  if (kind === Kind.null) return true;
  const ofKind = own.filter(({ kinds }) => kinds & kind).map(({ alternative }) => alternative.context);
  const region = {
    within: [anyOf(ofKind), schemaOf({ kinds: kind })],
    outside: [oriented(pair.schemas, direction)[1]],
  };
  return isInhabited(context.solver, region) !== false;
}
