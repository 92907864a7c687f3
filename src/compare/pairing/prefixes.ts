import { Operation } from '../../model/operation.js';
import { isUnderPrefix } from '../../model/paths.js';
import type { Server } from '../../model/types.js';
import type { Both } from '../../support/both.js';
import { groupBy } from '../../support/collections.js';
import type { Match } from '../http/routes.js';
import type { CompareOptions } from '../options.js';

export interface MappedMatch extends Match {
  /** With `mapPrefix`: the old operation, as if it stood under the new prefix. */
  readAs?: Operation;
}

interface Mapping {
  from: string;
  to: string;
}

/** An operation at another address. */
class Relocated extends Operation {
  constructor(
    readonly original: Operation,
    path: string,
    private readonly relocatedServers: Server[],
  ) {
    const { kind, method, at, pathItems, requestSide, dialect } = original;
    super(kind, method, path, at, pathItems, requestSide, dialect);
  }

  override get servers(): Server[] {
    return this.relocatedServers;
  }
}

/**
 * Pairs the old endpoints under each mapped prefix with the new ones under its counterpart, and all others as usual. An
 * endpoint that both versions serve at one address is also compared with itself, since its clients are still there.
 */
export function matchWithPrefixes(
  [old, next]: Both<Operation[]>,
  options: CompareOptions,
  match: (versions: Both<Operation[]>) => Match[],
): MappedMatch[] {
  const mappings = mappingsOf(options);
  if (mappings.length === 0) return match([old, next]);
  const [wasServed, isServed] = [servedBy(old), servedBy(next)];
  const mapped: MappedMatch[] = [];
  const taken = new Set<Operation>();
  for (const [mapping, sources] of groupBy(old, (operation) => mappingFor(operation, mappings))) {
    if (!mapping) continue;
    const targets = next.filter((operation) => isTarget(operation, mapping));
    for (const one of match([sources.map((operation) => relocate(operation, mapping)), targets])) {
      const original = one.old instanceof Relocated ? one.old.original : undefined;
      // Every path is under the prefix `/`, so an endpoint that kept its address is neither removed nor added.
      const hasStayed = original
        ? !one.new && !mapping.from && isServed(original)
        : !mapping.to && wasServed(one.new as Operation);
      if (!hasStayed) mapped.push({ ...one, old: original, readAs: one.old });
    }
    for (const operation of [...sources, ...targets]) taken.add(operation);
  }
  const rest = match([
    old.filter((one) => !taken.has(one) || isServed(one)),
    next.filter((one) => !taken.has(one) || wasServed(one)),
  ]);
  // Where several prefixes map to one, an endpoint is new only if none of them had it.
  const paired = new Set(mapped.flatMap((one) => (one.old && one.new) ?? []));
  return [...mapped.filter((one) => one.old || paired.size < paired.add(one.new as Operation).size), ...rest];
}

/** The prefixes that no old endpoint is under. */
export function unmatchedPrefixes(options: CompareOptions, old: readonly Operation[]): string[] {
  return mappingsOf(options).flatMap(({ from }) =>
    old.some((operation) => isServedUnder(operation, from)) ? [] : [from || '/'],
  );
}

/** The longest prefix first, each with no slash at its end. */
function mappingsOf({ mapPrefix = {} }: CompareOptions): Mapping[] {
  const plain = (prefix: string): string => prefix.replace(/^\/?/, '/').replace(/\/+$/, '');
  const mappings = Object.entries(mapPrefix).map(([from, to]) => ({ from: plain(from), to: plain(to) }));
  return mappings.filter(({ from, to }) => from !== to).sort((a, b) => b.from.length - a.from.length);
}

/** With `/api=/api/v2`, what is under `/api/v2` already is not mapped again. */
function mappingFor(operation: Operation, mappings: Mapping[]): Mapping | undefined {
  return mappings.find(
    ({ from, to }) => isServedUnder(operation, from) && !(isUnderPrefix(to, from) && isServedUnder(operation, to)),
  );
}

function isTarget(operation: Operation, { from, to }: Mapping): boolean {
  return isServedUnder(operation, to) && !(isUnderPrefix(from, to) && isServedUnder(operation, from));
}

/** A prefix may stand in the path, in the server's URL, or partly in each. */
function isServedUnder(operation: Operation, prefix: string): boolean {
  if (operation.kind !== 'endpoint') return false;
  return ['', ...operation.servers.map(({ base }) => base)].some((base) =>
    isUnderPrefix(base + operation.path, prefix),
  );
}

function relocate(operation: Operation, { from, to }: Mapping): Operation {
  const { path, servers } = operation;
  const isInServers = servers.some(({ base }) => base && isUnderPrefix(base + path, from));
  if (!isInServers || (!from && !to)) return new Relocated(operation, to + path.slice(from.length) || '/', servers);
  const straddling = servers.find(({ base }) => !isUnderPrefix(base, from) && isUnderPrefix(base + path, from));
  const rest = straddling ? path.slice(from.length - straddling.base.length) || '/' : path;
  const moved = servers.map((server) =>
    isUnderPrefix(server.base + path, from) ? { ...server, base: to + server.base.slice(from.length) } : server,
  );
  return new Relocated(operation, rest, moved);
}

function servedBy(operations: Operation[]): (operation: Operation) => boolean {
  const addressOf = ({ kind, method, servers, template }: Operation): string =>
    `${kind} ${method} ${servers[0]?.base ?? ''}${template.address}`;
  const addresses = new Set(operations.map(addressOf));
  return (operation) => addresses.has(addressOf(operation));
}
