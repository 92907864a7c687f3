import type { Route } from '../../edit.js';
import type { Pair } from './pair.js';

/** Pairs that all contain one another, and so reach the same endpoints. */
interface Cycle {
  routes: Set<Route>;
  above: Set<Cycle>;
}

/** The pair graph with each cycle as one node. In a heavily cyclic spec this spares a walk over most of it for each edit. */
export class Cycles {
  private readonly cycleOf = new Map<Pair, Cycle>();
  private readonly order = new Map<Pair, number>();

  /** Adds every route that contains the pair. */
  addRoutes(pair: Pair, routes: Set<Route>): void {
    if (!this.cycleOf.has(pair)) this.condense(pair);
    const reached = new Set([this.cycleOf.get(pair) as Cycle]);
    for (const cycle of reached) {
      for (const route of cycle.routes) routes.add(route);
      for (const outer of cycle.above) reached.add(outer);
    }
  }

  /** Tarjan's algorithm, with a stack of its own since chains have any length. */
  private condense(start: Pair): void {
    const open: Pair[] = [];
    const frames: { pair: Pair; index: number; low: number; next: number; height: number }[] = [];
    const enter = (pair: Pair): void => {
      const index = this.order.size;
      this.order.set(pair, index);
      frames.push({ pair, index, low: index, next: 0, height: open.push(pair) - 1 });
    };
    enter(start);
    for (let frame = frames.at(-1); frame; frame = frames.at(-1)) {
      const parent = frame.pair.parents[frame.next++]?.parent;
      if (parent) {
        const index = this.order.get(parent);
        if (index === undefined) enter(parent);
        else if (!this.cycleOf.has(parent)) frame.low = Math.min(frame.low, index);
        continue;
      }
      frames.pop();
      const caller = frames.at(-1);
      if (caller) caller.low = Math.min(caller.low, frame.low);
      if (frame.low === frame.index) this.close(open.splice(frame.height));
    }
  }

  private close(members: Pair[]): void {
    const cycle: Cycle = { routes: new Set(), above: new Set() };
    for (const pair of members) this.cycleOf.set(pair, cycle);
    for (const pair of members) {
      for (const { route } of pair.uses) if (route) cycle.routes.add(route);
      for (const { parent } of pair.parents) cycle.above.add(this.cycleOf.get(parent) as Cycle);
    }
  }
}
