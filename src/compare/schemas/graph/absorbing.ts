import { type Alternative, alternativesOf } from '../../../schema/alternatives.js';
import { Kind } from '../../../schema/kinds.js';
import { ANY, conjoin, Schema, schemaOf } from '../../../schema/schema.js';
import { isInhabited } from '../../../schema/solve/containment.js';
import { groupBy, remember } from '../../../support/collections.js';
import type { Context } from '../../context.js';
import { type Direction, HARMFUL } from '../../edit.js';
import { type Edge, isEnumEdit, oriented, type Pair, type SchemaEdit, through, type ValueStep } from './pair.js';
import type { Reach } from './reach.js';

const MAX_KNOWN_DEPTH = 4;
const MAX_VALUES_ASKED = 20;
const MISPLACED = 'it stands under "items" or "properties" of a schema that has another type';

/** What an edit reaches if these edges are cut. */
export type ReachWithout = (edges: Edge[]) => Reach;

/**
 * An edit as whole messages show it: on some ways up, another variant may take the values that it loses, and so absorb it.
 * Nothing if that leaves no trace of it.
 */
export function seenFromMessages(
  context: Context,
  pair: Pair,
  edit: SchemaEdit,
  reachWithout: ReachWithout,
): { edit: SchemaEdit; reach: Reach } | undefined {
  const whole = reachWithout([]);
  if (!edit.effect) return { edit, reach: whole };
  const [harmful, harmless] = oriented(['narrows', 'widens'] as const, HARMFUL[pair.side]);
  const reachUnless = ({ edges, byChance }: Absorbing): Reach =>
    reachWithout([...edges].filter((edge) => !byChance.has(edge)));
  const shows = (direction: Direction, part: SchemaEdit): boolean =>
    reachUnless(absorbingEdges(context, pair, whole, direction, part)).uses.length > 0;

  const absorbing = absorbingEdges(context, pair, whole, harmful, edit);
  let reach = reachWithout([...absorbing.edges]);
  const isMasked = reach.uses.length === 0 && absorbing.byChance.size > 0;
  if (isMasked) reach = reachUnless(absorbing);
  if (reach.uses.length === 0 || !edit.effect[harmful]) {
    // A field that comes or goes, and an edited list of values, are news whatever their effect.
    const isAboutField = edit.kind === 'field-added' || edit.kind === 'field-removed' || edit.kind === 'field-renamed';
    const left = (isAboutField || shows(harmless, edit)) && edit.effect[harmless];
    const isGone = (edit.effect.narrows || edit.effect.widens) && !left && !isAboutField && !isEnumEdit(edit);
    const effect = { ...edit.effect, [harmful]: false, [harmless]: left };
    return isGone ? undefined : { edit: { ...edit, effect }, reach: whole };
  }
  const isOnlyMisplaced = whole.misplacedEdges.length > 0 && reachWithout(whole.misplacedEdges).uses.length === 0;
  const effect = {
    ...edit.effect,
    ...(isMasked && { isMasked }),
    ...(isOnlyMisplaced && { [harmful]: { undecided: MISPLACED } }),
  };
  const told = whole.conditionalEdges.length ? withShownValues(edit, harmful, shows) : edit;
  return { edit: { ...told, effect }, reach };
}

/** When variants `apple` and `pear` become one object of `apple`, `pear` or `plum`, only `plum` is new. */
function withShownValues(
  edit: SchemaEdit,
  direction: Direction,
  shows: (direction: Direction, part: SchemaEdit) => boolean,
): SchemaEdit {
  if (!isEnumEdit(edit)) return edit;
  const key = direction === 'narrows' ? 'removed' : 'added';
  const all = edit.details[key];
  if (all.length < 2 || all.length > MAX_VALUES_ASKED) return edit;
  const values = all.filter((value) => shows(direction, { ...edit, [direction]: schemaOf({ values: [value] }) }));
  if (values.length === 0 || values.length === all.length) return edit;
  // Stored ids were made from the whole list.
  return { ...edit, details: { ...edit.details, [key]: values }, signature: all };
}

interface Absorbing {
  /** The edges whose precondition no value meets, so that above them the edit changes nothing. */
  edges: Set<Edge>;
  /** Those of them where another variant takes the values only because it does not know the edited field. */
  byChance: Set<Edge>;
}

function absorbingEdges(
  context: Context,
  start: Pair,
  reach: Reach,
  direction: Direction,
  edit: SchemaEdit,
): Absorbing {
  const values = edit[direction];
  const blocked: Absorbing = { edges: new Set(), byChance: new Set() };
  if (!values || !edit.effect?.[direction] || edit.isConvention) return blocked;
  if ((edit.kind === 'became-required' || edit.kind === 'field-added') && direction === 'narrows')
    for (const edge of edgesSelectedBy(start, edit.field)) blocked.edges.add(edge);
  const conditionalEdges = reach.conditionalEdges.filter((edge) => edge.precondition?.(direction));
  if (conditionalEdges.length === 0) return blocked;
  const ways = groupBy(
    reach.near.flatMap((pair) => pair.parents),
    (edge) => edge.parent,
  );
  const goals = new Map<Pair, Schema>();
  // The values of a pair that show the edit, by any way down. Built on demand, since the ways may loop.
  const goalOf = (pair: Pair): Schema =>
    remember(goals, pair, () => {
      const define = (): Schema[] => [...(pair === start ? [values] : []), ...(ways.get(pair) ?? []).map(goalThrough)];
      return new Schema(() => ({ allOf: [oriented(pair.schemas, direction)[0]], anyOf: define() }));
    });
  const goalThrough = ({ step, child }: Edge): Schema => (step.to === 'related' ? ANY : through(step, goalOf(child)));
  // Whether a variant describes the edited place itself, and does not just take whatever is there.
  const knows = (other: Alternative, pair: Pair, depth = 0): boolean => {
    if (pair === start) return edit.field === undefined ? describesAlike(other, pair) : other.declares(edit.field);
    if (depth > MAX_KNOWN_DEPTH) return true;
    return (ways.get(pair) ?? []).every(({ step, child }) =>
      alternativesAt(other, step).some((inner) => knows(inner, child, depth + 1)),
    );
  };
  for (const edge of conditionalEdges) {
    const { within, overlapping = [] } = edge.precondition?.(direction) ?? { within: [] };
    const isClosedBy = (takers: Alternative[]): boolean =>
      isInhabited(context.solver, {
        within: [...within, goalThrough(edge)],
        outside: takers.map((taker) => taker.schema),
      }) === false;
    // A variant that nothing satisfies has no values to lose, so it would seem to absorb every edit.
    if (!isClosedBy(overlapping) || (overlapping.length > 0 && isInhabited(context.solver, { within }) === false))
      continue;
    blocked.edges.add(edge);
    const aware = overlapping.filter((other) => knows(other, edge.child));
    if (aware.length < overlapping.length && !isClosedBy(aware)) blocked.byChance.add(edge);
  }
  return blocked;
}

/** A plain `string` stands in well enough for an enum, but a free-form object does not for one with fields. */
function describesAlike(other: Alternative, { schemas }: Pair): boolean {
  const isModel = ({ kinds, fieldNames }: Alternative): boolean => kinds === Kind.object && fieldNames.length > 0;
  return other.fieldNames.length > 0 || !schemas.every((schema) => alternativesOf(schema).some(isModel));
}

/** What an alternative itself says of the value at a step. */
function alternativesAt(alternative: Alternative, step: ValueStep): Alternative[] {
  if (step.to === 'field') return alternative.declares(step.name) ? alternativesOf(alternative.field(step.name)) : [];
  if (step.to === 'item') return alternativesOf(alternative.item(step.index));
  return step.to === 'values' ? alternativesOf(conjoin(alternative.all('additionalProperties'))) : [alternative];
}

/** The edges on which the field is the discriminator. Requiring it breaks nothing there, since no value worked without it. */
function edgesSelectedBy(start: Pair, field: string | undefined): Edge[] {
  const same = new Set([start]);
  for (const pair of same) for (const edge of pair.parents) if (edge.step.to === 'self') same.add(edge.parent);
  return [...same].flatMap(({ parents }) => parents.filter(({ tag }) => tag !== undefined && tag === field));
}
