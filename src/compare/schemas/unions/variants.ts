import { type Alternative, mergeValues } from '../../../schema/alternatives.js';
import { discriminatorOf } from '../../../schema/discriminator.js';
import { JSON_TYPES, Kind, type Kinds, kindOf } from '../../../schema/kinds.js';
import { allOf, conjuncts, type Schema, schemaOf } from '../../../schema/schema.js';
import { isInhabitedAs } from '../../../schema/solve/containment.js';
import { claimOf } from '../../../schema/solve/formula.js';
import { type Both, both } from '../../../support/both.js';
import { remember, unique, uniqueBy } from '../../../support/collections.js';
import { canonical, type Json } from '../../../support/json.js';
import type { Direction } from '../../fact.js';
import { type Edge, type Guard, oriented, type Visit } from '../graph/pair.js';
import { compareKeywords } from '../keywords/compare-keywords.js';
import { compareNonValidating } from '../keywords/non-validating.js';
import type { Typed } from '../keywords/types.js';
import { describeVariant, layersOf } from '../naming/describe-schema.js';
import { taggedSchema } from './discriminator-edits.js';
import { areDisjoint, matchVariants, mayTake } from './matching.js';

export interface Matched {
  pairs: Both<Alternative>[];
  /** The values of variants with no counterpart, where the other version's variants take them all the same. */
  covered: Record<Direction, Schema[]>;
}

interface Group {
  alternatives: Both<Alternative>;
  kinds: Kinds;
  /** All the alternatives of those kinds. */
  peers: Both<readonly Alternative[]>;
}

/** Pairs the alternatives type by type, compares each pair, and reports the variants that came or went. */
export function compareVariants(visit: Visit, typed: Both<Typed[]>): Matched {
  const groups = new Map<Alternative, Map<Alternative, Group>>();
  const covered: Matched['covered'] = { narrows: [], widens: [] };
  const strays: Record<Direction, Map<Alternative, Kinds>> = { narrows: new Map(), widens: new Map() };
  for (const type of JSON_TYPES) {
    const ofType = both(typed, (all) => all.filter(({ kinds }) => kinds & Kind[type]));
    if (!ofType[0].length || !ofType[1].length) continue;
    const kinds = ofType[0].reduce((sum, one) => sum | one.kinds, 0) & Kind[type];
    const peers = both(ofType, (all) =>
      mergeLists(
        visit,
        all.map(({ alternative }) => alternative),
        kinds,
      ),
    );
    const { kept, removed, added } = matchVariants(visit.context, peers);
    for (const alternatives of kept) {
      const group = remember(
        remember(groups, alternatives[0], () => new Map()),
        alternatives[1],
        () => ({ alternatives, kinds: 0, peers }),
      );
      group.kinds |= kinds;
      if (group.peers !== peers)
        group.peers = both([0, 1] as const, (index) => unique([...group.peers[index], ...peers[index]]));
    }
    for (const [direction, alternatives] of [
      ['narrows', removed],
      ['widens', added],
    ] as const) {
      for (const alternative of alternatives)
        strays[direction].set(alternative, (strays[direction].get(alternative) ?? 0) | kinds);
    }
  }
  const all = [...groups.values()].flatMap((byNew) => [...byNew.values()]);
  for (const group of all)
    compareGroup(
      visit,
      group,
      typed.every((list) => list.length === 1),
    );
  for (const direction of ['narrows', 'widens'] as const)
    covered[direction] = reportStrays(visit, direction, strays[direction], typed);
  return { pairs: all.map((group) => group.alternatives), covered };
}

/** A union of constants is one enum. */
function mergeLists({ context }: Visit, alternatives: Alternative[], kinds: Kinds): Alternative[] {
  const lists = alternatives.filter(
    (alternative) => alternative.values && !alternative.isInterdependent && !(kinds & (Kind.array | Kind.object)),
  );
  if (lists.length < 2) return alternatives;
  const validIn = ({ values = [], context: own }: Alternative): Json[] =>
    values.filter((value) => kindOf(value) & kinds && context.solver.meets(claimOf(own), value) !== false);
  const merged = mergeValues(lists, uniqueBy(lists.flatMap(validIn), canonical));
  return [merged, ...alternatives.filter((alternative) => !lists.includes(alternative))];
}

function compareGroup(visit: Visit, { alternatives, kinds, peers }: Group, isOnlyPair: boolean): void {
  const holders = both(alternatives, taggedSchema);
  const known: Partial<Record<Direction, Alternative[]>> = {};
  const rivals = (direction: Direction): Alternative[] => {
    const [own, counterpart] = oriented(alternatives, direction);
    known[direction] ??= oriented(peers, direction)[1].filter((other) => other !== counterpart && mayTake(other, own));
    return known[direction];
  };
  const hasRivals = (): boolean =>
    !discriminatorOf(alternatives[0]) && rivals('narrows').length + rivals('widens').length > 0;
  const guard = (direction: Direction): Guard | undefined => {
    if (!hasRivals()) return undefined;
    const [own] = oriented(alternatives, direction);
    const [whole, other] = oriented(visit.pair.schemas, direction);
    const within = [own.schema, visit.context.declared.withoutNew([whole], [other])];
    return { within, rivals: rivals(direction) };
  };
  const edge: Omit<Edge, 'parent' | 'child'> = {
    step: { to: 'self' },
    holders,
    guard: peers.some((all) => all.length > 1) ? guard : undefined,
  };
  const isRegrouped = (peers[0].length === 1) !== (peers[1].length === 1);
  if (alternatives.every((alternative) => alternative.choices.length === 0) && isOnlyPair) {
    compareKeywords({ ...visit, alternatives, kinds });
  } else if (
    alternatives.every(standsAlone) &&
    !(isRegrouped && hasRivals()) &&
    !isOnlyPairWithNotes(alternatives, isOnlyPair)
  ) {
    visit.link(
      both(alternatives, (alternative) => alternative.own),
      edge,
      kinds,
    );
  } else {
    const branch = visit.branch(
      both(alternatives, (alternative) => alternative.schema),
      edge,
    );
    if (!isOnlyPair && alternatives.every((alternative) => alternative.choices.length))
      compareNonValidating(
        branch,
        both(alternatives, (alternative) => layersOf(alternative.own)),
      );
    compareKeywords({
      ...branch,
      alternatives,
      kinds,
      siblings: isRegrouped ? [rivals('widens'), rivals('narrows')] : undefined,
    });
  }
}

/** Whether the variant is all there is to the alternative, so that its comparison can be shared with other unions. */
function standsAlone(alternative: Alternative): boolean {
  const own = conjuncts(alternative.own);
  const isFrame = (key: string): boolean => ['allOf', 'anyOf', 'oneOf', 'nullable'].includes(key);
  const hasOwnUnion = own.some(({ keywords }) => keywords.anyOf ?? keywords.oneOf);
  return (
    alternative.choices.length > 0 &&
    !hasOwnUnion &&
    alternative.parts.every((part) => own.includes(part) || Object.keys(part.keywords).every(isFrame))
  );
}

/** A `default` may move between a lone variant and the schema around it, so the two must be read together. */
function isOnlyPairWithNotes(alternatives: Both<Alternative>, isOnlyPair: boolean): boolean {
  return isOnlyPair && alternatives.some((alternative) => alternative.written('default', 'deprecated', 'xml'));
}

function reportStrays(
  visit: Visit,
  direction: Direction,
  strays: Map<Alternative, Kinds>,
  typed: Both<Typed[]>,
): Schema[] {
  const others = oriented(typed, direction)[1];
  const [whole, other] = oriented(visit.pair.schemas, direction);
  const asSent = visit.context.declared.withoutNew([whole], [other]);
  const judged = [...strays].map(([alternative, kinds]) => {
    const values = allOf(alternative.schema, schemaOf({ kinds }));
    const outside = others
      .filter((one) => one.kinds & kinds && mayTake(one.alternative, alternative))
      .map((one) => one.alternative.schema);
    // A discriminator sends a value to its own variant, whatever other variant would also take it.
    const isNamed =
      discriminatorOf(alternative) !== undefined && others.some((one) => discriminatorOf(one.alternative));
    const region = { within: outside.length ? [values, asSent] : [alternative.context, schemaOf({ kinds })], outside };
    return { alternative, values, verdict: isNamed || isInhabitedAs(visit.context.solver, region, false) };
  });
  const real = judged.filter(({ verdict }) => verdict);
  const [first] = real;
  if (first) {
    const isRemoval = direction === 'narrows';
    const names = unique(real.map(({ alternative }) => describeVariant(alternative))).sort();
    const choice = first.alternative.choices.at(-1);
    const place =
      choice?.union.owner.at?.get(choice.union.keyword).items()[choice.union.members.indexOf(choice.variant)] ??
      first.alternative.at;
    visit.report({
      kind: isRemoval ? 'variant-removed' : 'variant-added',
      details: { [isRemoval ? 'removed' : 'added']: names },
      after: isRemoval ? unique(others.map(({ alternative }) => describeVariant(alternative))) : undefined,
      effect: {
        narrows: false,
        widens: false,
        [direction]: real.some(({ verdict }) => verdict === true) || first.verdict,
        reshapes: real.some(({ alternative }) => dropsRequirement(alternative, others)),
      },
      [direction]: schemaOf({ anyOf: real.map(({ alternative, values }) => allOf(taggedSchema(alternative), values)) }),
      [isRemoval ? 'old' : 'new']: place,
      near: visit.pair.schemas[1].at,
      owner: choice?.union.owner.at,
    });
  }
  return judged.filter(({ verdict }) => !verdict).map(({ values }) => allOf(values, asSent));
}

/** Whether a variant is the same object as before, less a field that every earlier variant required. */
function dropsRequirement(alternative: Alternative, earlier: Typed[]): boolean {
  const objects = earlier.filter(({ kinds }) => kinds & Kind.object).map((one) => one.alternative);
  const isPromised = (name: string): boolean => objects.every((old) => old.required.has(name));
  const isSameObject = objects.some(
    (old) => !areDisjoint(old, alternative) && old.fieldNames.every((name) => alternative.declares(name)),
  );
  return isSameObject && alternative.fieldNames.some((name) => isPromised(name) && !alternative.required.has(name));
}
