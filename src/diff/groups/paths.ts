import type { Change } from '../../rules/change.js';
import { groupBy } from '../../support/collections.js';

/** A segment that only names the API or its version. */
const VERSION = /^(api|rest|v\d[\w.]*|\d[\d.-]*)$/i;

export function pathOf(label: string): string {
  return label.slice(label.indexOf(' ') + 1);
}

export function isVariable(segment: string): boolean {
  return segment.startsWith('{');
}

export function isVersion(segment: string): boolean {
  return VERSION.test(segment);
}

/** Whether a segment names a resource or an action. */
export function isName(segment: string): boolean {
  return segment !== '' && !isVariable(segment) && !isVersion(segment);
}

/** Without what some descriptions add to tell two operations of one path apart. */
export function segmentsOf(path: string): string[] {
  return path
    .replace(/[?#].*/s, '')
    .split('/')
    .slice(1);
}

export function shapeOf(path: string): string[] {
  return segmentsOf(path).map((segment) => (isVariable(segment) ? '{}' : segment));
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

type Readdressed = [removed: Change, added: Change];

/** How many segments the old and the new prefix may have. */
const PREFIX_LENGTHS = [
  [1, 1],
  [0, 1],
  [1, 0],
  [2, 2],
  [1, 2],
  [2, 1],
  [0, 2],
  [2, 0],
];

/**
 * Removed endpoints with the added ones that differ only in a prefix or a last slash. Without an `operationId` to go by,
 * the comparison reports those as a removal and an addition.
 */
export function readdressed(changes: readonly Change[]): Readdressed[] {
  const endpoints = changes.filter(({ rule }) => rule === 'endpoint-removed' || rule === 'endpoint-added');
  if (new Set(endpoints.map(({ rule }) => rule)).size < 2) return [];
  const shapes = new Map(endpoints.map((change) => [change, shapeOf(change.path ?? '').filter(Boolean)]));
  const found: Readdressed[] = [];
  const pairsBy = (tailOf: (shape: string[], change: Change) => string[] | undefined): Readdressed[] => {
    const alike = groupBy(shapes, ([change, shape]) =>
      tailOf(shape, change)
        ?.concat(change.method ?? '')
        .join('/'),
    );
    return [...alike].flatMap(([key, members]): Readdressed[] => {
      const [removed, added] = ['removed', 'added'].map((type) => members.find(([change]) => change.type === type));
      return key !== undefined && removed && added && members.length === 2 ? [[removed[0], added[0]]] : [];
    });
  };
  const take = (pairs: Readdressed[]): void => {
    for (const pair of pairs) found.push(pair);
    for (const change of pairs.flat()) shapes.delete(change);
  };
  take(
    pairsBy((shape) =>
      shape.slice(
        Math.max(
          0,
          shape.findIndex((segment) => !isVersion(segment)),
        ),
      ),
    ),
  );
  for (const [before = 0, after = 0] of PREFIX_LENGTHS) {
    const lengthFor = ({ type }: Change): number => (type === 'removed' ? before : after);
    const prefixOf = (change: Change): string[] => shapes.get(change)?.slice(0, lengthFor(change)) ?? [];
    const pairs = pairsBy((shape, change) =>
      isName(shape[lengthFor(change)] ?? '') && !prefixOf(change).some(isVariable)
        ? shape.slice(lengthFor(change))
        : undefined,
    );
    // Any other prefix shows itself only by standing before several resources.
    const byPrefix = [...groupBy(pairs, (pair) => pair.map(prefixOf).join(' ')).values()];
    take(byPrefix.filter((alike) => new Set(alike.map(([old]) => shapes.get(old)?.[before])).size > 1).flat());
  }
  return found;
}
