import type { Alternative } from '../../../schema/alternatives.js';
import { ANY, Schema } from '../../../schema/schema.js';
import { isInhabited } from '../../../schema/solve/containment.js';
import { groupBy, remember } from '../../../support/collections.js';
import type { Context } from '../../context.js';
import type { Direction, Route } from '../../fact.js';
import type { Cycles } from './cycles.js';
import { type Edge, oriented, type Pair, type SchemaEdit, through, type Use } from './pair.js';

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
  const reach: Reach = { routes: [], uses: [], guards: [], near: [] };
  let unrouted: Reach['uses'][number] | undefined;
  for (const [count, from] of queue.entries()) {
    if (count >= NEAR_PAIRS && !blocked && reach.uses.length === KEPT_USES) {
      cycles.addRoutes(start, routes);
      break;
    }
    const { pair, distance } = from;
    if (distance <= GUARD_DISTANCE) reach.near.push(pair);
    for (const use of pair.uses) {
      if (blocked?.has(use)) continue;
      if (!use.route) unrouted ??= { use, from };
      else if (routes.add(use.route) && reach.uses.length < KEPT_USES) reach.uses.push({ use, from });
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
  reach.routes = [...routes];
  return reach;
}

export interface Blocked {
  /** The guards that no value gets through: there the edit changes nothing, as when another variant takes what it loses. */
  edges: Set<Edge>;
  /** Those of them where the other variant takes the values only because it does not know the edited field. */
  byChance: Set<Edge>;
}

export function blockedGuards(
  context: Context,
  start: Pair,
  reach: Reach,
  direction: Direction,
  edit: SchemaEdit,
): Blocked {
  const values = edit[direction];
  const blocked: Blocked = { edges: new Set(), byChance: new Set() };
  if (!values || !edit.effect?.[direction] || edit.isConvention) return blocked;
  const guards = reach.guards.filter((edge) => edge.guard?.(direction));
  if (guards.length === 0) return blocked;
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
  for (const edge of guards) {
    const { within, rivals = [] } = edge.guard?.(direction) ?? { within: [] };
    const isClosedBy = (takers: Alternative[]): boolean =>
      isInhabited(context.solver, {
        within: [...within, goalThrough(edge)],
        outside: takers.map((taker) => taker.schema),
      }) === false;
    if (!isClosedBy(rivals)) continue;
    blocked.edges.add(edge);
    const fields = editedFields(edge.child);
    const aware = rivals.filter((rival) => !rival.fieldNames.length || fields.every((name) => rival.declares(name)));
    if (aware.length < rivals.length && !isClosedBy(aware)) blocked.byChance.add(edge);
  }
  return blocked;
}
