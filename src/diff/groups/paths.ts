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

/**
 * Removed endpoints with the added ones that differ only in a version prefix or a last slash. Without an
 * `operationId` to go by, the comparison reports those as a removal and an addition.
 */
export function readdressed(changes: readonly Change[]): [removed: Change, added: Change][] {
  const keyOf = ({ method, path = '' }: Change): string => {
    const shape = shapeOf(path).filter(Boolean);
    return `${method} ${shape.slice(
      Math.max(
        0,
        shape.findIndex((segment) => !isVersion(segment)),
      ),
    )}`;
  };
  const endpoints = changes.filter(({ rule }) => rule === 'endpoint-removed' || rule === 'endpoint-added');
  return [...groupBy(endpoints, keyOf).values()].flatMap((alike) => {
    const [removed, added] = ['removed', 'added'].map((type) => alike.find((change) => change.type === type));
    return removed && added && alike.length === 2 ? [[removed, added]] : [];
  });
}
