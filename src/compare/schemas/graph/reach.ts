import type { Alternative } from '../../../schema/alternatives.js';
import { ANY, Schema } from '../../../schema/schema.js';
import { isInhabited } from '../../../schema/solve/containment.js';
import { groupBy, remember } from '../../../support/collections.js';
import type { Context } from '../../context.js';
import type { Direction, Route } from '../../fact.js';
import type { Cycles } from './cycles.js';
import { type Edge, oriented, type Pair, type SchemaEdit, through, type Use } from './pair.js';

/** Preconditions further up than this, or more of them, are taken to let an edit through, which errs towards reporting it. */
const PRECONDITION_DISTANCE = 8;
const MAX_PRECONDITIONS = 16;

/** A pair that contains an edited one, with the shortest way down to it. */
export interface Reached {
  pair: Pair;
  distance: number;
  down?: { edge: Edge; to: Reached };
}

/** Everything that an edited pair is part of. */
export interface Reach {
  /** Nearest first. */
  routes: Route[];
  /** The few nearest uses, to build a proof in. */
  uses: { use: Use; from: Reached }[];
  conditionalEdges: Edge[];
  /** The pairs near enough for their preconditions to count. */
  near: Pair[];
}

const KEPT_USES = 6;
/** Beyond this many pairs only the endpoints matter, and not the way to them. */
const NEAR_PAIRS = 100;

/** Walks the pair graph backwards from an edit, past none of the `blocked` ways. */
export function reachOf(start: Pair, cycles: Cycles, blocked?: ReadonlySet<Edge | Use>): Reach {
  const seen = new Set([start]);
  const queue: Reached[] = [{ pair: start, distance: 0 }];
  const routes = new Set<Route>();
  const reach: Reach = { routes: [], uses: [], conditionalEdges: [], near: [] };
  let unrouted: Reach['uses'][number] | undefined;
  for (const [count, from] of queue.entries()) {
    if (count >= NEAR_PAIRS && !blocked && reach.uses.length === KEPT_USES) {
      cycles.addRoutes(start, routes);
      break;
    }
    const { pair, distance } = from;
    if (distance <= PRECONDITION_DISTANCE) reach.near.push(pair);
    for (const use of pair.uses) {
      if (blocked?.has(use)) continue;
      if (!use.route) unrouted ??= { use, from };
      else if (routes.add(use.route) && reach.uses.length < KEPT_USES) reach.uses.push({ use, from });
    }
    for (const edge of pair.parents) {
      if (blocked?.has(edge)) continue;
      if (edge.precondition && distance < PRECONDITION_DISTANCE && reach.conditionalEdges.length < MAX_PRECONDITIONS)
        reach.conditionalEdges.push(edge);
      if (seen.has(edge.parent)) continue;
      seen.add(edge.parent);
      queue.push({ pair: edge.parent, distance: distance + 1, down: { edge, to: from } });
    }
  }
  if (unrouted && routes.size === 0) reach.uses.push(unrouted);
  reach.routes = [...routes];
  return reach;
}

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
  const editedFields = (pair: Pair): string[] => [
    ...(pair === start && edit.field !== undefined ? [edit.field] : []),
    ...(ways.get(pair) ?? []).flatMap(({ step }) => (step.to === 'field' ? [step.name] : [])),
  ];
  for (const edge of conditionalEdges) {
    const { within, overlapping = [] } = edge.precondition?.(direction) ?? { within: [] };
    const isClosedBy = (takers: Alternative[]): boolean =>
      isInhabited(context.solver, {
        within: [...within, goalThrough(edge)],
        outside: takers.map((taker) => taker.schema),
      }) === false;
    if (!isClosedBy(overlapping)) continue;
    blocked.edges.add(edge);
    const fields = editedFields(edge.child);
    const aware = overlapping.filter(
      (other) => !other.fieldNames.length || fields.every((name) => other.declares(name)),
    );
    if (aware.length < overlapping.length && !isClosedBy(aware)) blocked.byChance.add(edge);
  }
  return blocked;
}
