import type { Route } from '../../edit.js';
import type { Cycles } from './cycles.js';
import type { Edge, Pair, Use } from './pair.js';

/** Preconditions beyond these limits are not checked, which errs towards reporting an edit. */
const PRECONDITION_DISTANCE = 8;
const MAX_PRECONDITIONS = 16;

/** A pair that contains an edited one, with the shortest way down to it. */
export interface ReachedPair {
  pair: Pair;
  distance: number;
  down?: { edge: Edge; to: ReachedPair };
}

/** Everything that an edited pair is part of. */
export interface Reach {
  /** Nearest first. */
  routes: Route[];
  /** The few nearest uses, to build a proof in. */
  uses: { use: Use; from: ReachedPair }[];
  conditionalEdges: Edge[];
  misplacedEdges: Edge[];
  /** The pairs near enough for their preconditions to count. */
  near: Pair[];
}

const KEPT_USES = 6;
/** Beyond this many pairs only the endpoints matter, and not the way to them. */
const NEAR_PAIRS = 100;

/** Walks the pair graph backwards from an edit, past none of the `blocked` ways. */
export function findReach(start: Pair, cycles: Cycles, blocked?: ReadonlySet<Edge | Use>): Reach {
  const seen = new Set([start]);
  const queue: ReachedPair[] = [{ pair: start, distance: 0 }];
  const routes = new Set<Route>();
  const reach: Reach = { routes: [], uses: [], conditionalEdges: [], misplacedEdges: [], near: [] };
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
      if (edge.isMisplaced) reach.misplacedEdges.push(edge);
      if (seen.has(edge.parent)) continue;
      seen.add(edge.parent);
      queue.push({ pair: edge.parent, distance: distance + 1, down: { edge, to: from } });
    }
  }
  if (unrouted && routes.size === 0) reach.uses.push(unrouted);
  reach.routes = [...routes];
  return reach;
}

/** Whether a client can leave out the value that a pair describes, or the list that it is an item of. */
export function mayBeLeftOut(start: Pair, blocked: ReadonlySet<Edge | Use>): boolean {
  const same = new Set([start]);
  for (const pair of same) {
    const isOptional = ({ parameters }: Use): boolean => !parameters?.some(({ required }) => required);
    if (pair.uses.some((use) => !blocked.has(use) && isOptional(use) && (use.route || start.parents.length === 0)))
      return true;
    for (const edge of pair.parents.filter((one) => !blocked.has(one))) {
      if (edge.step.to === 'self' || edge.step.to === 'item') same.add(edge.parent);
      else if (!edge.isRequired) return true;
    }
  }
  return false;
}
