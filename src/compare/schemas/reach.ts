import { remember } from '../../load/collections.js';
import { isInhabited } from '../../schema/containment.js';
import { allOf, Schema } from '../../schema/schema.js';
import type { Context } from '../context.js';
import type { Direction, Route } from '../fact.js';
import { type Edge, oriented, type Pair, through, type Use } from './pair.js';

/** Guards further up than this, or more of them, are taken to let an edit through, which errs towards reporting it. */
const GUARD_DISTANCE = 8;
const MAX_GUARDS = 16;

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
  guards: Edge[];
  /** The pairs within the distance of guards. */
  near: Set<Pair>;
}

const KEPT_USES = 6;

/** Walks the pair graph backwards from an edit. */
export function reachOf(start: Pair, blocked?: ReadonlySet<Edge>): Reach {
  const queue: Reached[] = [{ pair: start, distance: 0 }];
  const seen = new Set([start]);
  const routes = new Map<Route, number>();
  const reach: Reach = { routes: [], uses: [], guards: [], near: new Set() };
  let unrouted: Reach['uses'][number] | undefined;
  for (const from of queue) {
    const { pair, distance } = from;
    if (distance <= GUARD_DISTANCE) reach.near.add(pair);
    for (const use of pair.uses) {
      if (!use.route) unrouted ??= { use, from };
      else if (!routes.has(use.route)) routes.set(use.route, distance);
      if (use.route && reach.uses.length < KEPT_USES) reach.uses.push({ use, from });
    }
    for (const edge of pair.parents) {
      if (blocked?.has(edge)) continue;
      if (edge.guard && distance < GUARD_DISTANCE && reach.guards.length < MAX_GUARDS) reach.guards.push(edge);
      if (seen.has(edge.parent)) continue;
      seen.add(edge.parent);
      queue.push({ pair: edge.parent, distance: distance + 1, down: { edge, to: from } });
    }
  }
  if (unrouted && routes.size === 0) reach.uses.push(unrouted);
  reach.routes = [...routes].sort(([a, near], [b, far]) => near - far || a.index - b.index).map(([route]) => route);
  return reach;
}

/** The guards that no value gets through: there the edit changes nothing, as when another variant takes what it loses. */
export function blockedGuards(
  context: Context,
  start: Pair,
  reach: Reach,
  direction: Direction,
  values: Schema,
): Set<Edge> {
  if (reach.guards.length === 0) return new Set();
  const ways = new Map<Pair, Edge[]>();
  for (const pair of reach.near) for (const edge of pair.parents) remember(ways, edge.parent, () => []).push(edge);
  const goals = new Map<Pair, Schema>();
  // The values of a pair that show the edit, by any way down. Built on demand, since the ways may loop.
  const goalOf = (pair: Pair): Schema =>
    remember(goals, pair, () => {
      const define = (): Schema[] => [...(pair === start ? [values] : []), ...(ways.get(pair) ?? []).map(goalThrough)];
      return new Schema(() => ({ allOf: [oriented(pair.schemas, direction)[0]], anyOf: define() }));
    });
  const goalThrough = ({ step, child }: Edge): Schema =>
    step.to === 'related' ? allOf() : through(step, goalOf(child));
  const isBlocked = (edge: Edge): boolean => {
    const { within, outside } = edge.guard?.(direction) ?? { within: [] };
    return isInhabited(context.solver, { within: [...within, goalThrough(edge)], outside }) === false;
  };
  return new Set(reach.guards.filter(isBlocked));
}
