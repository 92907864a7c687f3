import type { Route } from '../../compare/edit.js';
import type { Fact } from '../../compare/fact.js';
import type { Edge, Pair, SchemaEdit, Use } from '../../compare/schemas/graph/pair.js';
import type { Change } from '../../rules/change.js';
import { remember } from '../../support/collections.js';

/** An edit to a schema that is an error or a warning. */
export interface BreakingEdit {
  change: Change;
  fact: Fact;
  edit: SchemaEdit;
}

/** The part of the pair graph that leads from bodies and parameters down to errors and warnings. */
export class EditGraph {
  readonly uses: { use: Use; pair: Pair }[] = [];
  private readonly edges = new Map<Pair, Edge[]>();
  private readonly breakingEdits = new Map<Pair, BreakingEdit[]>();
  private readonly below = new Map<Pair, BreakingEdit[]>();
  private readonly routes = new Map<Fact, Set<Route>>();

  constructor(facts: readonly (readonly [Change, Fact])[]) {
    for (const [change, fact] of facts)
      if (fact.origin)
        remember(this.breakingEdits, fact.origin.pair, () => []).push({ change, fact, edit: fact.origin.edit });
    const pairs = new Set(this.breakingEdits.keys());
    for (const pair of pairs) {
      for (const use of pair.uses) this.uses.push({ use, pair });
      for (const edge of pair.parents) {
        remember(this.edges, edge.parent, () => []).push(edge);
        pairs.add(edge.parent);
      }
    }
  }

  edgesFrom(pair: Pair): readonly Edge[] {
    return this.edges.get(pair) ?? [];
  }

  breakingAt(pair: Pair): readonly BreakingEdit[] {
    return this.breakingEdits.get(pair) ?? [];
  }

  /** At the pair or below it. */
  breakingBelow(start: Pair): readonly BreakingEdit[] {
    return remember(this.below, start, () => {
      const pairs = new Set([start]);
      for (const pair of pairs) for (const { child } of this.edgesFrom(pair)) pairs.add(child);
      return [...pairs].flatMap((pair) => this.breakingAt(pair));
    });
  }

  /** Whether the change is the one reached by these edges. A shared schema's edit may be a change for each field that uses it. */
  isOnWay({ fact }: BreakingEdit, use: Use, way: readonly Edge[]): boolean {
    const others = fact.origin?.otherWays;
    if (others?.size && (others.has(use) || way.some((edge) => others.has(edge)))) return false;
    return remember(this.routes, fact, () => new Set(fact.routes)).has(use.route as Route);
  }
}
