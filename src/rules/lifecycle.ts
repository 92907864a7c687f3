import type { Fact } from '../compare/fact.js';
import type { Cursor } from '../load/cursor.js';
import { withinOperation } from '../model/operation.js';

const MILLISECONDS_A_DAY = 86_400_000;

/** A real calendar day as `YYYY-MM-DD`. Such dates sort as text. */
export function isDate(value: unknown): value is string {
  return (
    typeof value === 'string' && /^\d{4}-\d\d-\d\d$/.test(value) && new Date(value).toJSON()?.startsWith(value) === true
  );
}

export function today(): string {
  return new Date().toISOString().slice(0, 10);
}

export function daysBetween(from: string, to: string): number {
  return Math.round((Date.parse(to) - Date.parse(from)) / MILLISECONDS_A_DAY);
}

export function isUnstable(level: unknown): boolean {
  return level === 'draft' || level === 'alpha';
}

/** Whether the old version promised nothing here: the thing itself, or every operation it reaches, was draft or alpha. */
export function wasUnstable({ old, routes }: Fact): boolean {
  const isMarked = (layers: readonly Cursor[]): boolean =>
    isUnstable(layers.map((at) => at.text('x-stability-level')).find(Boolean));
  // A mark on one operation must not excuse the same edit in the others, so only what lies below the operation counts.
  if (old && isMarked(withinOperation(old))) return true;
  return (
    routes.length > 0 &&
    routes.every(
      (route) => route.old && isMarked([route.old.at, ...route.old.pathItems, route.old.dialect.root.get('info')]),
    )
  );
}
