import { groupBy, remember, split, unique } from '../load/collections.js';
import type { Api } from '../model/api.js';
import type { Operation } from '../model/operation.js';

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
  pairBy((operation) => `${operation.method} ${baseOf(operation)}${operation.template.shape}`);
  pairBy((operation) => operation.label);
  pairBy((operation) => `${operation.method} ${operation.template.shape}`);
  for (const index of [0, 1, 2]) {
    const later = new Set(added);
    pairBy(
      (operation) =>
        `${operation.method} ${baseOf(operation, later.has(operation) ? index : 0)}${operation.template.shape}`,
    );
  }
  const prefixes = [removed, added].map((all) => unique(all.filter(isEndpoint).map(versionPrefix)));
  const isAllRebased =
    prefixes.every((list) => list.length === 1) && !matches.some((match) => match.old && isEndpoint(match.old));
  if (isAllRebased && removed.filter(isEndpoint).length > 1) {
    pairBy((operation) => `${operation.method} ${operation.template.shape.slice(versionPrefix(operation).length)}`);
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

function isEndpoint(operation: Operation): boolean {
  return operation.kind === 'endpoint';
}

function versionPrefix(operation: Operation): string {
  return VERSION_PREFIX.exec(operation.template.shape)?.[0] ?? '';
}

/** Finds the endpoint that evidently takes the place of one that is gone or deprecated. */
export class Replacements {
  private readonly byPath: Map<string, Operation[]>;
  private readonly byTrait: Map<string, Operation[]>;

  constructor(all: readonly Operation[], added: ReadonlySet<Operation | undefined>) {
    const current = (operations: readonly Operation[]): Operation[] =>
      operations.filter((one) => isEndpoint(one) && !one.at.flag('deprecated'));
    this.byPath = groupBy(current(all), (operation) => operation.path);
    this.byTrait = new Map();
    for (const operation of current(all)) {
      for (const trait of traitsOf(operation, added.has(operation)))
        remember(this.byTrait, trait, () => []).push(operation);
    }
  }

  of(operation: Operation): string | undefined {
    const text = `${operation.at.text('summary') ?? ''} ${operation.at.text('description') ?? ''}`;
    const [, method = operation.method, path = ''] =
      /\b(?:[Uu]se|in favou?r of|[Rr]eplaced by|[Mm]igrate to)\s+(?:the\s+)?[`"']?(?:([A-Z]+)\s+)?(\/[^\s`"',)]*[^\s`"',).])/.exec(
        text,
      ) ?? [];
    const named = this.byPath.get(path)?.filter((other) => other.method === method) ?? [];
    const candidates = [named, ...traitsOf(operation, true).map((trait) => this.byTrait.get(trait) ?? [])];
    return candidates
      .map((all) => all.filter((other) => other.label !== operation.label))
      .find((all) => all.length === 1)?.[0]?.label;
  }
}

/** A shared summary counts only for an endpoint that is new: old ones may share it by chance. */
function traitsOf(operation: Operation, withSummary: boolean): string[] {
  const summary = withSummary ? operation.at.text('summary') : undefined;
  const unversioned = `${operation.method} ${operation.template.shape.slice(versionPrefix(operation).length)}`;
  return summary ? [unversioned, `summary ${summary}`] : [unversioned];
}
