import { byText, compact, groupBy, remember, unique } from '../../support/collections.js';
import type { Fact } from '../fact.js';
import type { Edge, Pair, SchemaEdit, Use } from '../schemas/graph/pair.js';
import { climb, edgesOf, stepNames } from '../schemas/graph/ways.js';
import { isField, type Place, pathText } from './place.js';
import { findResources, type Resource } from './resources.js';
import { variantOnWay } from './variants.js';

/** A resource or a message that holds an edited schema, and the edges from there down to it. */
interface Holder {
  edges: Edge[];
  resource?: string;
  uses: Use[];
}

/** The ways through shared schemas multiply, so each schema is passed this often at most. */
const MAX_PASSES = 6;
const MAX_WAYS = 2000;
const MAX_HOLDERS = 2000;

/** Finds where clients meet the things that one comparison's facts are about. */
export class Places {
  private readonly resources: ReadonlyMap<Pair, Resource>;
  private readonly holders = new Map<Pair, Holder[]>();

  constructor(facts: readonly Fact[]) {
    this.resources = findResources(facts.flatMap(({ origin }) => origin?.pair ?? []));
  }

  /** One nearby place, which is enough to name an edit to a description. */
  nearest({ origin }: Fact): Place[] {
    const [holder] = origin ? this.holdersOf(origin.pair, 1) : [];
    return origin && holder ? [{ ...placeIn(holder, origin.pair, origin.edit), endpoints: [] }] : [];
  }

  /** Resources first, then the shortest paths. */
  of(facts: readonly Fact[]): Place[] {
    const keyOf = (place: Place): string => JSON.stringify({ ...place, endpoints: undefined });
    const all = facts.flatMap((fact) => (fact.origin ? this.ofSchemaEdit(fact, fact.origin) : ofParameter(fact)));
    const places = [...groupBy(all, keyOf).values()].map((alike) => ({
      ...(alike[0] as Place),
      endpoints: unique(alike.flatMap(({ endpoints }) => endpoints)),
    }));
    return places.sort(byPlainness);
  }

  private ofSchemaEdit(fact: Fact, { pair, edit, otherWays }: NonNullable<Fact['origin']>): Place[] {
    const reached = new Set(fact.routes);
    const holders = otherWays?.size
      ? this.holdersOf(pair, MAX_HOLDERS, otherWays)
      : remember(this.holders, pair, () => this.holdersOf(pair, MAX_HOLDERS));
    return holders.flatMap((holder) => {
      const endpoints = holder.uses.flatMap(({ route }) => (route && reached.has(route) ? route.label : []));
      return endpoints.length || holder.resource ? [{ ...placeIn(holder, pair, edit), endpoints }] : [];
    });
  }

  /** Each way up ends at the first resource, or else at the message. The `blocked` ways belong to other facts. */
  private holdersOf(start: Pair, enough: number, blocked?: ReadonlySet<Edge | Use>): Holder[] {
    const holders: Holder[] = [];
    const passes = new Map<Pair, Set<string>>();
    let ways = 0;
    climb(start, (way) => {
      const { pair, path, down } = way;
      const passed = remember(passes, pair, () => new Set());
      if (holders.length >= enough || passed.size >= MAX_PASSES || (down && blocked?.has(down.edge))) return false;
      const edges = edgesOf(way);
      if (edges.some(({ child }) => child === pair)) return false;
      if (passed.size === passed.add(`${path} ${variantOnWay(edges)?.values}`).size) return false;
      const resource = this.resources.get(pair);
      if (resource) holders.push({ edges, resource: resource.name, uses: resource.uses });
      for (const use of pair.uses)
        if (use.route && !blocked?.has(use) && (!resource || use.subject.kind !== 'body'))
          holders.push({ edges, uses: [use] });
      return !resource && ++ways < MAX_WAYS;
    });
    return holders;
  }
}

export function byPlainness(a: Place, b: Place): number {
  return (
    Number(!a.resource) - Number(!b.resource) ||
    a.path.length - b.path.length ||
    b.endpoints.length - a.endpoints.length ||
    byText(pathText(a.path, a.resource), pathText(b.path, b.resource))
  );
}

function ofParameter({ subject, routes, side }: Fact): Place[] {
  const { kind, name, via, error } = subject;
  if ((kind !== 'parameter' && kind !== 'header') || name === undefined || routes.length === 0) return [];
  const endpoints = routes.map(({ label }) => label);
  return [compact({ in: subject.in ?? 'header', side, path: [name], error, via, endpoints })];
}

function placeIn(
  { edges, resource, uses }: Holder,
  { side }: Pair,
  { kind, field, after }: SchemaEdit,
): Omit<Place, 'endpoints'> {
  const { subject } = uses[0] as Use;
  const isBody = subject.kind === 'body';
  const name = subject.name ?? '';
  const inner = edges.flatMap(({ step }) => stepNames(step));
  // A parameter called `ids[]` says itself that it is a list.
  const steps = isBody ? inner : [name, ...inner.slice(Number(name.endsWith('[]') && inner[0] === '[]'))];
  const path = field === undefined ? steps : [...steps, field];
  const variant = variantOnWay(edges, field);
  return compact({
    in: isBody ? 'body' : (subject.in ?? 'header'),
    side,
    resource,
    path,
    // An edit to the tag field itself is not placed in the variant that the field selects.
    variant: variant?.field === (kind === 'field-renamed' ? after : path.findLast(isField)) ? undefined : variant,
    error: uses.every((use) => use.subject.error) || undefined,
    via: uses.every((use) => use.subject.via === subject.via) ? subject.via : undefined,
  });
}
