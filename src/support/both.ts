/** A thing in the old version and in the new. */
export type Both<T> = readonly [old: T, next: T];

export function both<A, B>([old, next]: Both<A>, change: (item: A) => B): Both<B> {
  return [change(old), change(next)];
}
