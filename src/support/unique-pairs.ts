import type { Both, VersionIndex } from './both.js';
import { both, eachVersion } from './both.js';
import { groupBy } from './collections.js';

type PairingKey<T> = (item: T, version: VersionIndex) => string | undefined;

const MAX_PAIRS_TRIED = 2500;

/** The removed and added items that share a key which no third item has. */
export function pairsWithOwnKey<T>(items: Both<readonly T[]>, keyOf: PairingKey<T>): Both<T>[] {
  if (items.some(({ length }) => length === 0)) return [];
  const [before, after] = eachVersion((version) => groupBy(items[version], (item) => keyOf(item, version)));
  return [...before].flatMap(([key, olds]): Both<T>[] => {
    const [old, next, third] = [...olds, ...(after.get(key) ?? [])];
    return key !== undefined && olds.length === 1 && old && next && !third ? [[old, next]] : [];
  });
}

/** The removed and added items that match each other and nothing else. */
export function soleMatches<T>([removed, added]: Both<readonly T[]>, isMatch: (items: Both<T>) => boolean): Both<T>[] {
  if (removed.length * added.length > MAX_PAIRS_TRIED) return [];
  const matches = removed.flatMap((old) => added.map((next) => [old, next] as const)).filter(isMatch);
  return matches.filter(([old, next]) => matches.filter((other) => other[0] === old || other[1] === next).length === 1);
}

/** Pairs off removed and added items in turns, the surest evidence first. */
export class UniquePairs<T> {
  readonly found: Both<T>[] = [];

  constructor(public rest: Both<readonly T[]>) {}

  by(keyOf: PairingKey<T>): Both<T>[] {
    return pairsWithOwnKey(this.rest, keyOf);
  }

  /** Takes the pairs that each key gives, in turn. */
  takeBy(...keys: PairingKey<T>[]): this {
    for (const keyOf of keys) this.take(this.by(keyOf));
    return this;
  }

  take(pairs: Both<T>[]): void {
    const taken = new Set(pairs.flat());
    for (const pair of pairs) this.found.push(pair);
    this.rest = both(this.rest, (items) => items.filter((item) => !taken.has(item)));
  }
}
