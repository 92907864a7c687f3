import { byText, compact, groupBy, remember, unique } from '../../support/collections.js';
import type { Fact } from '../fact.js';
import type { Pair, SchemaEdit, Step, Use } from '../schemas/graph/pair.js';
import { isField, type Place, pathText, type Tag } from './place.js';
import { findResources, type Resource } from './resources.js';
import { tagAlong } from './variants.js';

/** A way up from an edited schema. */
interface Way {
  pair: Pair;
  path: string[];
  variant?: Tag;
  /** Tells it from the ways with another path or variant. */
  key: string;
  below?: Way;
}

interface Found {
  way: Way;
  resource?: string;
  uses: Use[];
}

/** The ways through shared schemas multiply, so each schema is passed this often at most. */
const MAX_PASSES = 6;
const MAX_WAYS = 2000;
const MAX_FOUND = 2000;

/** Finds where clients meet the things that one comparison's facts are about. */
export class Places {
  private readonly resources: ReadonlyMap<Pair, Resource>;
  private readonly byEdit: ReadonlyMap<SchemaEdit | undefined, Fact[]>;
  private readonly found = new Map<Pair, Found[]>();

  constructor(facts: readonly Fact[]) {
    this.resources = findResources(facts.flatMap(({ origin }) => origin?.pair ?? []));
    this.byEdit = groupBy(facts, ({ origin }) => origin?.edit);
  }

  /** One nearby place, which is all that an edit to prose needs for its name. */
  nearest({ origin }: Fact): Place[] {
    const [found] = origin ? climb(origin.pair, this.resources, 1) : [];
    return origin && found ? [{ ...placeAt(found, origin.pair, origin.edit), endpoints: [] }] : [];
  }

  /** Plainest first. */
  of(facts: readonly Fact[]): Place[] {
    const keyOf = (place: Place): string => JSON.stringify({ ...place, endpoints: undefined });
    const all = facts.flatMap((fact) => (fact.origin ? this.ofSchemaEdit(fact, fact.origin) : ofParameter(fact)));
    const places = [...groupBy(all, keyOf).values()].map((alike) => ({
      ...(alike[0] as Place),
      endpoints: unique(alike.flatMap(({ endpoints }) => endpoints)),
    }));
    return places.sort(byPlainness);
  }

  private ofSchemaEdit(fact: Fact, { pair, edit }: NonNullable<Fact['origin']>): Place[] {
    const reached = new Set(fact.routes);
    const places = remember(this.found, pair, () => climb(pair, this.resources, MAX_FOUND)).flatMap((found) => {
      const endpoints = found.uses.flatMap(({ route }) => (route && reached.has(route) ? route.label : []));
      return endpoints.length || found.resource ? [{ ...placeAt(found, pair, edit), endpoints }] : [];
    });
    // Fields that each switched to another schema share a pair, and are a fact each.
    const rivals = this.byEdit.get(edit)?.filter((other) => other !== fact) ?? [];
    const own = places.filter((place) => rivals.every((rival) => claimOn(place, rival) <= claimOn(place, fact)));
    return own.length ? own : places;
  }
}

/** How well a fact's own name fits a place. */
function claimOn({ path, resource }: Place, { subject }: Fact): number {
  if (pathText(path, resource) === subject.name) return 2;
  return Number(subject.field !== undefined && `.${pathText(path)}`.endsWith(`.${subject.field}`));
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

function placeAt(
  { way, resource, uses }: Found,
  { side }: Pair,
  { kind, field, after }: SchemaEdit,
): Omit<Place, 'endpoints'> {
  const { subject } = uses[0] as Use;
  const isBody = subject.kind === 'body';
  const name = subject.name ?? '';
  // A parameter called `ids[]` says itself that it is a list.
  const steps = isBody ? way.path : [name, ...way.path.slice(Number(name.endsWith('[]') && way.path[0] === '[]'))];
  const path = field === undefined ? steps : [...steps, field];
  return compact({
    in: isBody ? 'body' : (subject.in ?? 'header'),
    side,
    resource,
    path,
    // A tag says nothing about an edit to itself.
    variant:
      way.variant?.field === (kind === 'field-renamed' ? after : path.findLast(isField)) ? undefined : way.variant,
    error: uses.every((use) => use.subject.error) || undefined,
    via: uses.every((use) => use.subject.via === subject.via) ? subject.via : undefined,
  });
}

/** Follows each way up as far as the first resource, or else to the message itself, the shortest ways first. */
function climb(start: Pair, resources: ReadonlyMap<Pair, Resource>, enough: number): Found[] {
  const found: Found[] = [];
  const ways: Way[] = [{ pair: start, path: [], key: '' }];
  const passes = new Map<Pair, Set<string>>();
  for (const way of ways) {
    const { pair } = way;
    const resource = resources.get(pair);
    if (resource) found.push({ way, resource: resource.name, uses: resource.uses });
    for (const use of pair.uses) if (!resource || use.subject.kind !== 'body') found.push({ way, uses: [use] });
    if (found.length >= enough) break;
    for (const edge of resource || ways.length > MAX_WAYS ? [] : pair.parents) {
      const passed = remember(passes, edge.parent, () => new Set());
      if (passed.size >= MAX_PASSES || leadsThrough(way, edge.parent)) continue;
      const [steps, tag] = [stepOf(edge.step), way.variant ? undefined : tagAlong(edge)];
      const key = steps.length || tag ? `${steps} ${tag?.values} ${way.key}` : way.key;
      if (passed.size === passed.add(key).size) continue;
      const path = steps.length ? [...steps, ...way.path] : way.path;
      ways.push({ pair: edge.parent, path, key, variant: way.variant ?? tag, below: way });
    }
  }
  return found;
}

function leadsThrough(start: Way, pair: Pair): boolean {
  for (let way: Way | undefined = start; way; way = way.below) if (way.pair === pair) return true;
  return false;
}

function stepOf(step: Step): string[] {
  if (step.to === 'item') return [step.isRest ? '[]' : `[${step.index}]`];
  if (step.to === 'values') return ['*'];
  return 'name' in step && step.name !== undefined ? [step.name] : [];
}
