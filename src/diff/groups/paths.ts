import { findReaddressed } from '../../compare/http/moved-operations.js';
import { differingPrefixes, isName, isVariable, segmentsOf, shapeOf } from '../../model/paths.js';
import type { Change } from '../../rules/change.js';
import { type Both, both } from '../../support/both.js';

/** The JSON diff knows an endpoint by its label alone, `GET /users`. Only these two functions take one apart. */
export function methodOf(label: string): string {
  return label.slice(0, label.indexOf(' '));
}

export function pathOf(label: string): string {
  return label.slice(label.indexOf(' ') + 1);
}

/** How an endpoint's address changed: its first segments, or only its last slash. */
export type Rewrite = { from: string; to: string } | { slash: boolean };

export function rewriteOf(before: string, after: string): Rewrite | undefined {
  if (methodOf(before) !== methodOf(after)) return undefined;
  const [old, next] = [before, after].map((label) => shapeOf(pathOf(label))) as [string[], string[]];
  if (old.filter(Boolean).join() === next.filter(Boolean).join()) return { slash: next.at(-1) === '' };
  const isSame = (a: string, b: string): boolean => a === b || (isVariable(a) && isVariable(b));
  const [from, to] = differingPrefixes([segmentsOf(pathOf(before)), segmentsOf(pathOf(after))], isSame);
  return { from, to };
}

/** The removals of endpoints, each with the addition of the same endpoint at a new address. */
export function readdressed(changes: readonly Change[]): Both<Change>[] {
  return findReaddressed(
    both(['endpoint-removed', 'endpoint-added'], (id) => changes.filter(({ rule }) => rule === id)),
  );
}

/** The first name in an endpoint's path, such as `customers`, or the first word of a webhook's name. */
export function resourceOf(label: string): string | undefined {
  const path = pathOf(label);
  return (path.startsWith('/') ? segmentsOf(path).find(isName) : path)?.replace(/(?<=.)[.:].*/s, '');
}
