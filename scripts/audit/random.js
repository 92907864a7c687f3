import { createHash } from 'node:crypto';

/** A shuffle that depends only on its seed, so that a spec gets the same breaks in any run that includes it. */
export function shuffler(seed) {
  let state = createHash('sha256').update(seed).digest().readUInt32BE();
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state;
  };
  return (items) =>
    items
      .map((item) => ({ item, rank: next() }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ item }) => item);
}
