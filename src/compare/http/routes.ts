import type { Api } from '../../model/api.js';
import type { Operation } from '../../model/operation.js';
import { groupBy, split, unique } from '../../support/collections.js';

export interface Match {
  old?: Operation;
  new?: Operation;
  /** It kept its `operationId` but not its address. */
  isMoved?: boolean;
}

/** The leading segments of a path that only name the API or its version. */
const VERSION_PREFIX = /^(\/(api|rest|v\d[\w.]*|\d[\d.-]*)(?=\/))*/i;

/** Pairs the operations of two versions, by the URL they answer and then by weaker evidence. */
export function matchOperations(old: Api, next: Api): Match[] {
  const matches: Match[] = [];
  let [removed, added] = [old.operations, next.operations];
  const pairBy = (keyOf: (operation: Operation) => string | undefined, isMoved?: boolean): void => {
    let unmatched = 0;
    const result = split(removed, added, (operation) => {
      const key = keyOf(operation);
      return key === undefined ? String(unmatched++) : `${operation.kind} ${key}`;
    });
    for (const [before, after] of result.kept) matches.push({ old: before, new: after, isMoved });
    ({ removed, added } = result);
  };
  const baseOf = (operation: Operation, index = 0): string =>
    (operation.kind === 'endpoint' && operation.servers[index]?.base) || '';
  // Paths of one shape may stand side by side, so the exact spelling goes first.
  pairBy((operation) => `${operation.method} ${baseOf(operation)}${operation.path}`);
  pairBy(
    (operation) =>
      `${operation.method} ${`${baseOf(operation)}${operation.template.shape === '/' ? '' : operation.template.shape}`}`,
  );
  pairBy((operation) => operation.label);
  pairBy((operation) => `${operation.method} ${operation.template.shape}`);
  const later = new Set(added);
  for (const index of [0, 1, 2]) {
    pairBy(
      (operation) =>
        `${operation.method} ${baseOf(operation, later.has(operation) ? index : 0)}${operation.template.shape}`,
    );
  }
  const firstSegments = [removed, added].map((all) => unique(all.filter(isEndpoint).map(firstSegment)));
  // Without a version to go by, a first segment is a base path if every endpoint has it before a name of its own.
  const basePrefix = (operation: Operation): string => {
    const [only = '', ...others] = firstSegments[Number(later.has(operation))] ?? [];
    return versionPrefix(operation) || (others.length || firstSegments.flat().includes('') ? '' : only);
  };
  const prefixes = [removed, added].map((all) => unique(all.filter(isEndpoint).map(basePrefix)));
  const isAllRebased =
    prefixes.every((list) => list.length === 1) && !matches.some((match) => match.old && isEndpoint(match.old));
  if (isAllRebased && removed.filter(isEndpoint).length > 1) {
    pairBy((operation) => `${operation.method} ${operation.template.shape.slice(basePrefix(operation).length)}`);
  }
  const byId = groupBy([...removed, ...added], (operation) => operation.id);
  pairBy(
    (operation) => (isEndpoint(operation) && byId.get(operation.id)?.length === 2 ? operation.id : undefined),
    true,
  );

  const order = new Map(next.operations.map((operation, index) => [operation, index]));
  const present = [...matches, ...added.map((operation) => ({ new: operation }))];
  present.sort((a, b) => (order.get(a.new as Operation) ?? 0) - (order.get(b.new as Operation) ?? 0));
  return [...removed.map((operation) => ({ old: operation })), ...present];
}

export function isEndpoint(operation: Operation): boolean {
  return operation.kind === 'endpoint';
}

function firstSegment({ template }: Operation): string {
  return /^\/[^/{]+(?=\/[^{])/.exec(template.shape)?.[0] ?? '';
}

export function versionPrefix(operation: Operation): string {
  return VERSION_PREFIX.exec(operation.template.shape)?.[0] ?? '';
}
