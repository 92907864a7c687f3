import type { Api } from '../../model/api.js';
import type { Operation } from '../../model/operation.js';
import { versionPrefix, withBraces } from '../../model/paths.js';
import { type Both, both, eachVersion } from '../../support/both.js';
import { groupBy, remember, split, unique } from '../../support/collections.js';
import { canonical } from '../../support/json.js';
import { pairsWithOwnKey } from '../../support/unique-pairs.js';
import { typeKey } from '../schemas/naming/describe-schema.js';
import { beforeWildcard, foldedIntoLists, foldedIntoOpen, mayServe, unfolded } from './routes/folding.js';
import { baseAddress } from './routes/variables.js';

export interface Match {
  old?: Operation;
  new?: Operation;
  /** It kept its `operationId` but not its address. */
  isMoved?: boolean;
}

type OperationKey = (operation: Operation) => string | undefined;

/** What tells apart operations that share an address, the best evidence first. */
const LIKENESSES: OperationKey[] = [
  ({ id }) => id,
  (operation) =>
    `${pathTypesOf(operation)} ${canonical([operation.at.raw('requestBody'), operation.at.raw('responses')])}`,
  pathTypesOf,
  ({ at }) => canonical(at.raw('responses')),
];

interface Keyed {
  operation: Operation;
  key: string;
}

/** The operations that are paired so far, and those that are left. */
class OperationPairing {
  readonly matches: Match[] = [];

  constructor(
    public removed: readonly Operation[],
    public added: readonly Operation[],
  ) {}

  /** Pairs operations of one method whose URLs give equal keys. The new version may have its own key function. */
  byUrl(oldKey: OperationKey, newKey = oldKey): void {
    if (this.removed.length === 0 || this.added.length === 0) return;
    const keyed = (operations: readonly Operation[], keyOf: OperationKey): Keyed[] =>
      operations.flatMap((operation) => {
        const key = keyOf(operation);
        return key === undefined ? [] : [{ operation, key: `${operation.kind} ${operation.method} ${key}` }];
      });
    const later = groupBy(keyed(this.added, newKey), ({ key }) => key);
    const earlier = groupBy(keyed(this.removed, oldKey), ({ key }) => key);
    const operationsOf = (group: Keyed[] = []): Operation[] => group.map(({ operation }) => operation);
    this.take([...earlier].flatMap(([key, group]) => pairAlike(operationsOf(group), operationsOf(later.get(key)))));
  }

  take(pairs: Both<Operation>[], isMoved?: boolean): void {
    const taken = new Set(pairs.map(([, next]) => next));
    this.serve(pairs, isMoved);
    this.added = this.added.filter((operation) => !taken.has(operation));
  }

  /** Pairs them, but still reports the new operation as added, as when `/export/{kind}` serves `/export/csv`. */
  serve(pairs: Both<Operation>[], isMoved?: boolean): void {
    const served = new Set(pairs.map(([old]) => old));
    for (const [old, next] of pairs) this.matches.push({ old, new: next, isMoved });
    this.removed = this.removed.filter((operation) => !served.has(operation));
  }
}

/** Pairs the operations of two versions, by the URL they answer and then by weaker evidence. */
export function matchOperations(old: Pick<Api, 'operations'>, next: Pick<Api, 'operations'>): Match[] {
  const pairing = new OperationPairing(old.operations, next.operations);
  pairByAddress(pairing);
  pairRebased(pairing);
  const endpoints = (operations: readonly Operation[]): Operation[] => operations.filter(isEndpoint);
  pairing.serve(foldedIntoLists(endpoints(pairing.removed), endpoints(next.operations)));
  pairing.serve(unfolded(endpoints(old.operations), new Set(pairing.removed), endpoints(pairing.added)));
  const sameIds = pairsWithOwnKey(both([pairing.removed, pairing.added], endpoints), ({ id }) => id);
  pairing.take(
    sameIds.filter(([plain, general]) => !mayServe(general, plain)),
    true,
  );
  pairing.serve(foldedIntoOpen(endpoints(pairing.removed), endpoints(pairing.added)));

  const order = new Map(next.operations.map((operation, index) => [operation, index]));
  const present = [...pairing.matches, ...pairing.added.map((operation) => ({ new: operation }))];
  present.sort((a, b) => (order.get(a.new as Operation) ?? 0) - (order.get(b.new as Operation) ?? 0));
  return [...pairing.removed.map((operation) => ({ old: operation })), ...present];
}

function pairByAddress(pairing: OperationPairing): void {
  const under =
    (index: number): OperationKey =>
    (operation) => {
      const base = basesOf(operation)[index];
      return base === undefined
        ? undefined
        : base + (operation.template.address === '/' ? '' : operation.template.address);
    };
  // A spec may have both `/a/{id}` and `/a/{name}`, so the exact spelling goes first.
  pairing.byUrl((operation) => basesOf(operation)[0] + operation.path);
  pairing.byUrl(under(0));
  pairing.byUrl(({ path }) => path);
  pairing.byUrl(({ template }) => template.address);
  pairing.byUrl((operation) => (isEndpoint(operation) ? withBraces(operation.path) : undefined));
  pairing.byUrl((operation) =>
    isEndpoint(operation) ? baseAddress(operation) + operation.template.address : undefined,
  );
  pairing.byUrl((operation) => (isEndpoint(operation) ? beforeWildcard(operation) : undefined));
  const most = (operations: readonly Operation[]): number =>
    operations.reduce((count, operation) => Math.max(count, basesOf(operation).length), 0);
  for (let index = 1; index < most(pairing.added); index++) pairing.byUrl(under(0), under(index));
  for (let index = 1; index < most(pairing.removed); index++) pairing.byUrl(under(index), under(0));
}

const NO_BASE = [''];
const knownBases = new WeakMap<object, string[]>();

function basesOf(operation: Operation): string[] {
  const servers = isEndpoint(operation) ? operation.servers : [];
  return servers.length ? remember(knownBases, servers, () => unique(servers.map(({ base }) => base))) : NO_BASE;
}

function pairAlike(before: Operation[], after: Operation[]): Both<Operation>[] {
  const pairs: Both<Operation>[] = [];
  let [removed, added] = [before, after];
  const isAmbiguous = before.length > 1 || after.length > 1;
  for (const likeness of [...(isAmbiguous ? LIKENESSES : []), () => '']) {
    let unknown = 0;
    const result = split(removed, added, (operation) => likeness(operation) ?? `? ${unknown++}`);
    pairs.push(...result.kept);
    ({ removed, added } = result);
  }
  return pairs;
}

function pathTypesOf({ template, messages }: Operation): string {
  const parameters = template.names.map((name) =>
    messages.parameters.find((one) => one.in === 'path' && one.name === name),
  );
  return parameters.map((parameter) => parameter && typeKey(parameter.schema)).join();
}

/** If every endpoint moved from `/v1` to `/v2`, that is one change of the base path, and not many removals. */
function pairRebased(pairing: OperationPairing): void {
  if (pairing.matches.some((match) => match.old && isEndpoint(match.old))) return;
  const lists = both([pairing.removed, pairing.added], (all) => all.filter(isEndpoint));
  const firstSegments = both(lists, (all) => unique(all.map(firstSegment)));
  const [before, after] = eachVersion((index) => {
    // Without a version, a first segment that all endpoints share counts as the base path.
    const [only = '', ...others] = firstSegments[index];
    const shared = others.length || firstSegments.flat().includes('') ? '' : only;
    return unique(lists[index].map((operation) => versionPrefix(operation.template.address) || shared));
  });
  if (before.length !== 1 || after.length !== 1 || lists[0].length < 2) return;
  const without =
    ([prefix = '']: string[]): OperationKey =>
    (operation) =>
      isEndpoint(operation) ? operation.template.address.slice(prefix.length) : undefined;
  pairing.byUrl(without(before), without(after));
}

export function isEndpoint(operation: Operation): boolean {
  return operation.kind === 'endpoint';
}

function firstSegment({ template }: Operation): string {
  return /^\/[^/{]+(?=\/[^{])/.exec(template.address)?.[0] ?? '';
}
