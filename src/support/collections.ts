import type { Both } from './both.js';
export interface Split<T> {
  removed: T[];
  added: T[];
  kept: Both<T>[];
}

/** Splits two collections into what only the first has, what only the second has, and the pairs they share. */
export function split<T>(before: Iterable<T>, after: Iterable<T>, keyOf: (item: T) => string): Split<T> {
  const earlier = [...before];
  const later = [...after];
  // Most lists are as they were.
  if (earlier.length === later.length && earlier.every((item, index) => keyOf(item) === keyOf(later[index] as T)))
    return { removed: [], added: [], kept: earlier.map((item, index) => [item, later[index] as T]) };
  const waiting = groupBy(later, keyOf);
  const removed: T[] = [];
  const kept: [T, T][] = [];
  for (const item of earlier) {
    const match = waiting.get(keyOf(item))?.shift();
    if (match === undefined) removed.push(item);
    else kept.push([item, match]);
  }
  const unpaired = new Set([...waiting.values()].flat());
  return { removed, added: later.filter((item) => unpaired.has(item)), kept };
}

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

interface Cache<K, V> {
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

export function remember<K, V>(cache: Cache<K, V>, key: K, make: () => NoInfer<V>): V {
  let value = cache.get(key);
  if (value === undefined) {
    value = make();
    cache.set(key, value);
  }
  return value;
}

/** For a cache that outlives a diff: it starts afresh when it holds more than `limit` entries. */
export function rememberUpTo<K, V>(limit: number, cache: Map<K, V>, key: K, make: () => NoInfer<V>): V {
  if (cache.size > limit) cache.clear();
  return remember(cache, key, make);
}

export function unique<T>(items: Iterable<T>): T[] {
  // Most lists here have one item or none, and a set costs far more than a copy.
  return Array.isArray(items) && items.length < 2 ? items.slice() : [...new Set(items)];
}

export function uniqueBy<T>(items: Iterable<T>, keyOf: (item: T) => string): T[] {
  const seen = new Set<string>();
  return [...items].filter((item) => seen.size < seen.add(keyOf(item)).size);
}

export function isDefined<T>(value: T | undefined): value is T {
  return value !== undefined;
}

/** Code-unit order, which unlike `localeCompare` is the same on every machine. */
export function byText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

/** Drops `undefined` members, so that the object equals itself after a trip through JSON. */
export function compact<T extends object>(object: T): T {
  const copy = {} as T;
  for (const key in object) if (object[key] !== undefined) copy[key] = object[key];
  return copy;
}

/** A map from a table in which one row may serve several keys: `{ 'min max': 1 }`. */
export function byEachKey<V>(table: Record<string, V>): Map<string, V> {
  return new Map(Object.entries(table).flatMap(([keys, value]) => keys.split(' ').map((key) => [key, value] as const)));
}

/** The item of a list that has no other. */
export function sole<T>(items: readonly T[]): T | undefined {
  return items.length === 1 ? items[0] : undefined;
}

/** The value that all items have, if they have the same. */
export function commonTo<T, V>(items: readonly T[], read: (item: T) => V): V | undefined {
  return sole(unique(items.map((item) => read(item))));
}
