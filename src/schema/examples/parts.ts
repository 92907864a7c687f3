import { childOf, isObject, type Json } from '../../support/json.js';

export function partAt(whole: Json | undefined, path: readonly string[]): Json | undefined {
  return path.reduce<Json | undefined>(childOf, whole);
}

/** A copy with another part at the path, or with none. It shares all that is off the path. */
export function withPart(whole: Json, [key, ...rest]: readonly string[], part: Json | undefined): Json {
  if (key === undefined) return part ?? null;
  const inner = childOf(whole, key);
  if (rest.length && inner === undefined) return whole;
  const changed = rest.length ? withPart(inner as Json, rest, part) : part;
  if (Array.isArray(whole)) return whole.toSpliced(Number(key), 1, ...(changed === undefined ? [] : [changed]));
  if (!isObject(whole)) return whole;
  const members = new Map(Object.entries(whole));
  if (changed === undefined) members.delete(key);
  else members.set(key, changed);
  return Object.fromEntries(members);
}

export function keysOf(value: Json | undefined): string[] {
  return typeof value === 'object' && value !== null ? Object.keys(value) : [];
}
