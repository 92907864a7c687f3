import type { Alternative } from '../../../schema/alternatives.js';
import { Kind } from '../../../schema/kinds.js';
import { canonical } from '../../../support/json.js';
import { tagValuesOf } from '../naming/describe-schema.js';

/** Whether both list values for a field, and share none. */
export function conflictsAt(a: Alternative, b: Alternative, name: string): boolean {
  const own = a.declares(name) && b.declares(name) ? tagValuesOf(a, name) : undefined;
  const other = own && tagValuesOf(b, name);
  return own !== undefined && other !== undefined && ![...own].some((value) => other.has(value));
}

/** Whether it is plain, without a search, that no value is valid against both. */
export function areDisjoint(a: Alternative, b: Alternative): boolean {
  if (a.values && b.values) {
    const own = new Set(a.values.map(canonical));
    if (!b.values.some((value) => own.has(canonical(value)))) return true;
  }
  const shared = a.kinds & b.kinds;
  if (shared !== Kind.object) return shared === 0;
  for (const required of [a.required, b.required])
    for (const name of required) if (conflictsAt(a, b, name)) return true;
  return false;
}

/** Whether `other` may take values of `own`, which carry no field that `own` does not name. */
export function mayTake(other: Alternative, own: Alternative): boolean {
  const isPlainObject = own.kinds === Kind.object && own.all('properties').length > 0 && !own.isInterdependent;
  const isOutOfReach = isPlainObject && [...other.required].some((name) => !own.fieldNames.includes(name));
  return !isOutOfReach && !areDisjoint(own, other);
}
