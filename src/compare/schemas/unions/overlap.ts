import { type Alternative, alternativesOf, type Union, unionsOf } from '../../../schema/alternatives.js';
import { partsWithoutSiblings } from '../../../schema/declared-fields.js';
import { discriminatorOfUnion } from '../../../schema/discriminator.js';
import { ALL_KINDS, CONTAINERS, Kind } from '../../../schema/kinds.js';
import { allOf, anyOf, inPlaceClosure, type Schema, schemaOf } from '../../../schema/schema.js';
import { isInhabitedAs } from '../../../schema/solve/containment.js';
import { claimOf } from '../../../schema/solve/formula.js';
import { type Both, eachVersion } from '../../../support/both.js';
import type { Context } from '../../context.js';
import { type Direction, HARMFUL } from '../../edit.js';
import { oriented } from '../graph/pair.js';
import type { Visit } from '../graph/visit.js';
import { areDisjoint } from './disjoint.js';
import { fingerprint } from './likeness.js';

const NULL = schemaOf({ kinds: Kind.null });
const NOT_NULL = schemaOf({ kinds: ALL_KINDS & ~Kind.null });

/**
 * Everything else reads `oneOf` as `anyOf`. This finds what that misses: values that one version takes and the other
 * refuses because they match two variants. Only values made of declared fields count.
 */
export function compareOverlap(
  visit: Visit,
  alternatives: Both<Alternative[]>,
  covered: Record<Direction, Schema[]>,
): void {
  const { context, pair } = visit;
  if (!pair.parts.some((parts) => parts.some(({ keywords }) => keywords.oneOf ?? keywords.anyOf ?? keywords.if)))
    return;
  const unions = eachVersion((index) => {
    const parts = new Set([...pair.parts[index], ...alternatives[index].flatMap((alternative) => alternative.parts)]);
    return unionsOf([...parts]).filter((union) => union.keyword === 'oneOf');
  });

  // Searching the harmless direction is costly, so it is done only where the unions themselves changed shape.
  const isRegrouped =
    unions[0].length !== unions[1].length ||
    alternatives.flat().every((alternative) => !(alternative.kinds & CONTAINERS));
  for (const direction of isRegrouped ? (['narrows', 'widens'] as const) : [HARMFUL[pair.side]]) {
    const [own, other] = oriented(pair.schemas, direction);
    const [ownUnions, otherUnions] = oriented(unions, direction);
    const exclusive = otherUnions.filter((union) => !discriminatorOfUnion(union));
    const doubles = exclusive.flatMap((union) =>
      possibleDoubles(context, union, ownUnions, namesAtHand(oriented(alternatives, direction)[0], direction)),
    );
    if (pair.kinds === ALL_KINDS && refusesNullTwice(context, other)) doubles.push(NULL);
    // A variant that others now cover has no pair of its own, so its values are checked for overlap here.
    const absorbed = exclusive.length === otherUnions.length ? covered[direction] : [];
    if (doubles.length + absorbed.length === 0) continue;
    const values = allOf(schemaOf({ kinds: pair.kinds }), anyOf([...doubles, ...absorbed]));
    const verdict = isInhabitedAs(
      context.solver,
      {
        within: [
          own,
          values,
          context.declared.only([own]),
          ...(direction === 'widens' ? [oneVariantsFields(context, alternatives[1])] : []),
        ],
        outside: [other],
      },
      true,
    );
    if (!verdict) continue;
    const place = exclusive[0]?.owner.at?.get('oneOf') ?? other.at;
    visit.report({
      kind: 'variants-overlap',
      after: direction === 'narrows',
      effect: { narrows: false, widens: false, [direction]: verdict },
      [direction]: values,
      [direction === 'narrows' ? 'new' : 'old']: place,
      near: pair.schemas[1].at,
      needsDeclaredFields: true,
      isKnockOn: absorbed.length === 0 && sizesOf(ownUnions) === sizesOf(exclusive),
      signature: oriented(alternatives, direction)[1].map(fingerprint).sort(),
    });
  }
}

function sizesOf(unions: Union[]): string {
  return unions.map(({ members }) => members.length).join();
}

/** A server answers with one variant, so a value that mixes the fields of two would be a false alarm. */
function oneVariantsFields({ declared }: Context, alternatives: Alternative[]): Schema {
  const ownFields = (one: Alternative): Schema => allOf(one.schema, declared.only(partsWithoutSiblings(one)));
  return anyOf([NULL, ...alternatives.map(ownFields)]);
}

/** The sets of field names that the values in question are made of; nothing if any name may come. */
function namesAtHand(alternatives: Alternative[], direction: Direction): Set<string>[] | undefined {
  const objects = alternatives.filter((alternative) => alternative.kinds & Kind.object);
  const isMap = (alternative: Alternative): boolean =>
    alternative.all('additionalProperties').some((rest) => !rest.isNever);
  if (
    objects.some(
      (alternative) => alternative.isInterdependent || isMap(alternative) || alternative.all('properties').length === 0,
    )
  )
    return undefined;
  const lists = objects.map((alternative) => alternative.fieldNames);
  return direction === 'narrows' ? [new Set(lists.flat())] : lists.map((names) => new Set(names));
}

/** For each variant, the values other than null that it may share with a later one. */
function possibleDoubles(
  context: Context,
  { members }: Union,
  earlier: Union[],
  atHand: Set<string>[] | undefined,
): Schema[] {
  // Two variants that stood unchanged in one union before overlap no more than they did, which spares the costly questions.
  const unmatched = earlier.map((union) => [...union.members]);
  const homes = members.map((member) =>
    unmatched.findIndex((olds) => {
      const index = olds.findIndex((old) => context.sameSchema(old, member));
      return index >= 0 && olds.splice(index, 1);
    }),
  );
  const canMeetBoth = (a: Alternative, b: Alternative): boolean =>
    (a.kinds & b.kinds) !== Kind.object ||
    (atHand?.some((names) => [...a.required, ...b.required].every((name) => names.has(name))) ?? true);
  const mayMeet = (a: Schema, b: Schema): boolean =>
    alternativesOf(a).some((first) =>
      alternativesOf(b).some((second) => canMeetBoth(first, second) && !areDisjoint(first, second)),
    );
  return members.flatMap((member, index) => {
    const isStructured = alternativesOf(member).some((alternative) => alternative.kinds & CONTAINERS);
    const isOldPair = (at: number): boolean => isStructured && homes[index] !== -1 && homes[index] === homes[at];
    const partners = members.filter((other, at) => at > index && !isOldPair(at) && mayMeet(member, other));
    return partners.length ? [allOf(member, anyOf(partners), NOT_NULL)] : [];
  });
}

/** `nullable` on several variants is how 3.0 spells a nullable union, and is no overlap. */
function refusesNullTwice({ solver }: Context, schema: Schema): boolean {
  if (solver.meets(claimOf(schema), null) !== false || !solver.meets(claimOf(schema, false), null)) return false;
  return !inPlaceClosure([schema]).some(({ keywords }) => keywords.nullable);
}
