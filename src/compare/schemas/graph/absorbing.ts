import { type Alternative, alternativesOf } from '../../../schema/alternatives.js';
import { Kind } from '../../../schema/kinds.js';
import { ANY, conjoin, Schema } from '../../../schema/schema.js';
import { isInhabited } from '../../../schema/solve/containment.js';
import { groupBy, remember } from '../../../support/collections.js';
import type { Context } from '../../context.js';
import type { Direction } from '../../fact.js';
import { type Edge, oriented, type Pair, type SchemaEdit, type Step, through } from './pair.js';
import type { Reach } from './reach.js';

const MAX_KNOWN_DEPTH = 4;

export interface Absorbing {
  /** The edges whose precondition no value meets: there the edit changes nothing, as when another variant takes what it loses. */
  edges: Set<Edge>;
  /** Those of them where the other variant takes the values only because it does not know the edited field. */
  byChance: Set<Edge>;
}

export function absorbingEdges(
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
    // A variant that nothing satisfies loses nothing by the letter, which says nothing about the edit.
    if (!isClosedBy(overlapping) || (overlapping.length > 0 && isInhabited(context.solver, { within }) === false))
      continue;
    blocked.edges.add(edge);
    const aware = overlapping.filter((other) => knows(other, edge.child));
    if (aware.length < overlapping.length && !isClosedBy(aware)) blocked.byChance.add(edge);
  }
  return blocked;
}

/** An open type describes a list of values well enough, but a free-form object does not describe a model. */
function describesAlike(other: Alternative, { schemas }: Pair): boolean {
  const isModel = ({ kinds, fieldNames }: Alternative): boolean => kinds === Kind.object && fieldNames.length > 0;
  return other.fieldNames.length > 0 || !schemas.every((schema) => alternativesOf(schema).some(isModel));
}

/** What an alternative itself says of the value at a step. */
function alternativesAt(alternative: Alternative, step: Step): Alternative[] {
  if (step.to === 'field') return alternative.declares(step.name) ? alternativesOf(alternative.field(step.name)) : [];
  if (step.to === 'item') return alternativesOf(alternative.item(step.index));
  return step.to === 'values' ? alternativesOf(conjoin(alternative.all('additionalProperties'))) : [alternative];
}

/** The ways from a union to this variant on which a field selects it. A value without that field never worked. */
function edgesSelectedBy(start: Pair, field: string | undefined): Edge[] {
  const same = new Set([start]);
  for (const pair of same) for (const edge of pair.parents) if (edge.step.to === 'self') same.add(edge.parent);
  return [...same].flatMap(({ parents }) => parents.filter(({ tag }) => tag !== undefined && tag === field));
}
