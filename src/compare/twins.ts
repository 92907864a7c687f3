import { snakeCase } from '../schema/examples/realistic-values.js';

/** What is known of a field or parameter when looking for its new name. */
export interface Candidate {
  name: string;
  description?: string;
  /** Its type and limits in a few words. */
  shape: string;
  /** The shape says more than a bare type does. */
  isDistinctive: boolean;
}

const MAX_PAIRS = 10_000;

/** Pairs removed items with their evident twins among the added ones. An item with two equally good twins has none. */
export function findTwins<T>(
  removed: readonly T[],
  added: readonly T[],
  describe: (item: T, isOld: boolean) => Candidate,
): [T, T][] {
  if (removed.length === 0 || added.length === 0 || removed.length * added.length > MAX_PAIRS) return [];
  const later = added.map((item) => ({ item, candidate: describe(item, false) }));
  const isOnlySwap = removed.length === 1 && added.length === 1;
  const scored = removed.flatMap((old) => {
    const before = describe(old, true);
    return later.map(({ item, candidate }) => ({ old, next: item, score: likeness(before, candidate, isOnlySwap) }));
  });
  const plausible = scored.filter(({ score }) => score > 0);
  const isClearBest = (pair: (typeof scored)[number]): boolean =>
    !plausible.some(
      (other) => other !== pair && (other.old === pair.old || other.next === pair.next) && other.score >= pair.score,
    );
  return plausible.filter(isClearBest).map(({ old, next }) => [old, next]);
}

function likeness(a: Candidate, b: Candidate, isOnlySwap: boolean): number {
  const [first, second] = [a, b].map(({ name }) => snakeCase(name).split('_')) as [string[], string[]];
  if (first.join('') === second.join('')) return 10;
  if (a.shape !== b.shape) return 0;
  const isSameText = a.description !== undefined && a.description === b.description;
  const [shorter, longer] = first.length < second.length ? [first, second] : [second, first];
  const isExtension = longer.length - shorter.length === 1 && shorter.every((word) => longer.includes(word));
  const isNameAlike = isExtension || isTypo(first.join(''), second.join(''));
  return 3 * Number(isSameText) + 2 * Number(isNameAlike) + Number(isOnlySwap && a.isDistinctive);
}

/** Whether two words of some length differ by one letter more or less, or by two swapped. */
function isTypo(a: string, b: string): boolean {
  if (Math.min(a.length, b.length) < 4) return false;
  const start = [...a].findIndex((char, index) => char !== b[index]);
  const [x, y] = [a, b].map((word) => word.slice(start < 0 ? a.length : start)) as [string, string];
  return x.slice(1) === y || y.slice(1) === x || x === y.charAt(1) + y.charAt(0) + y.slice(2);
}
