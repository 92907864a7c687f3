/** A thing in the old version and in the new. */
export type Both<T> = readonly [old: T, next: T];

/** An index into `Both`: 0 for the old version, 1 for the new. */
export type VersionIndex = 0 | 1;
export const BOTH_VERSIONS: Both<VersionIndex> = [0, 1];

export function eachVersion<T>(make: (version: VersionIndex) => T): Both<T> {
  return [make(0), make(1)];
}

export function both<A, B>(pair: Both<A>, change: (item: A) => B): Both<B> {
  return [change(pair[0]), change(pair[1])];
}
