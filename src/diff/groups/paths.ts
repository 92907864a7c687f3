import { findReaddressed } from '../../compare/http/moved-operations.js';
import { segmentsOf, shapeOf } from '../../model/path-segments.js';
import type { Change } from '../../rules/change.js';
import { type Both, both } from '../../support/both.js';

export { isName, segmentsOf, shapeOf } from '../../model/path-segments.js';

export function pathOf(label: string): string {
  return label.slice(label.indexOf(' ') + 1);
}

/** How an endpoint's address changed: its first segments, or only its last slash. */
export type Rewrite = { from: string; to: string } | { slash: boolean };

export function rewriteOf(before: string, after: string): Rewrite | undefined {
  if (before.split(' ')[0] !== after.split(' ')[0]) return undefined;
  const [old, next] = [before, after].map((label) => shapeOf(pathOf(label))) as [string[], string[]];
  if (old.filter(Boolean).join() === next.filter(Boolean).join()) return { slash: next.at(-1) === '' };
  let kept = 0;
  while (kept < Math.min(old.length, next.length) && old.at(-1 - kept) === next.at(-1 - kept)) kept++;
  const [from = '', to = ''] = [before, after].map((label) => {
    const segments = segmentsOf(pathOf(label));
    return segments
      .slice(0, segments.length - kept)
      .map((segment) => `/${segment}`)
      .join('');
  });
  return { from, to };
}

/** The removals of endpoints, each with the addition of the same endpoint at a new address. */
export function readdressed(changes: readonly Change[]): Both<Change>[] {
  return findReaddressed(
    both(['endpoint-removed', 'endpoint-added'], (id) => changes.filter(({ rule }) => rule === id)),
  );
}
