import { InputError } from '../../support/errors.js';
import { type Json, type JsonObject, setMember, toPointer } from '../../support/json.js';
import { MAX_DEPTH, TOO_DEEP } from '../limits.js';

/** A shared object with more values than this is referred to instead of copied, which keeps the copy linear in size. */
const MAX_REPEATED_SIZE = 200;

/** Copies a caller's document into plain JSON. Cycles, as a dereferencing parser leaves them, become `$ref`s again. */
export function copyDocument(document: unknown): Json {
  const seen = new Map<object, { path: string[]; size: number }>();
  let count = 0;
  const copy = (value: unknown, path: string[]): Json => {
    count++;
    if (value instanceof Date) return value.toJSON()?.replace('T00:00:00.000Z', '') ?? null;
    if (typeof value === 'function' || typeof value === 'symbol') return null;
    if (typeof value !== 'object' || value === null) return (value ?? null) as Json;
    if (path.length > MAX_DEPTH) throw new InputError(TOO_DEEP);
    if (Array.isArray(value)) return value.map((item, index) => copy(item, [...path, String(index)]));
    const earlier = seen.get(value);
    if (earlier && earlier.size > MAX_REPEATED_SIZE) return { $ref: `#${toPointer(earlier.path)}` };
    const visit = { path, size: Number.POSITIVE_INFINITY };
    if (!earlier) seen.set(value, visit);
    const start = count;
    const object: JsonObject = {};
    for (const [key, item] of Object.entries(value)) {
      if (item !== undefined) setMember(object, key, copy(item, [...path, key]));
    }
    visit.size = count - start;
    return object;
  };
  return copy(document, []);
}
