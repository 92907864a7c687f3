/** Parsed data. Integers that a double cannot hold are `bigint`, so that they keep their digits. */
export type Json = null | boolean | number | bigint | string | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json;
}

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isNumeric(value: unknown): value is number | bigint {
  return typeof value === 'bigint' || (typeof value === 'number' && Number.isFinite(value));
}

/** True, also as YAML 1.1 and careless generators spell it. */
export function isTrue(value: Json | undefined): boolean {
  return value === true || (typeof value === 'string' && /^(true|yes|on)$/i.test(value));
}

/** A member of the object itself: `constructor` and `__proto__` are ordinary field names in a spec. */
export function member(object: JsonObject, key: string): Json | undefined {
  return Object.hasOwn(object, key) ? object[key] : undefined;
}

export function setMember(object: JsonObject, key: string, value: Json): void {
  if (key === '__proto__') {
    Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
  } else {
    object[key] = value;
  }
}

export function childOf(value: Json | undefined, key: string): Json | undefined {
  if (Array.isArray(value)) return /^\d+$/.test(key) ? value[Number(key)] : undefined;
  return isObject(value) ? member(value, key) : undefined;
}

export function deepEqual(a: Json | undefined, b: Json | undefined): boolean {
  if (a === b) return true;
  if (Array.isArray(a)) {
    return Array.isArray(b) && a.length === b.length && a.every((item, index) => deepEqual(item, b[index]));
  }
  if (!isObject(a) || !isObject(b)) return isNumeric(a) && isNumeric(b) && a <= b && a >= b;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => deepEqual(a[key], member(b, key)));
}

/** JSON text with sorted keys: equal values give equal text. */
export function canonical(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return value.toString();
  if (Array.isArray(value)) return `[${value.map(canonical).join(',')}]`;
  if (!isObject(value)) return JSON.stringify(value) ?? 'null';
  const keys = Object.keys(value).filter((key) => value[key] !== undefined);
  const members = keys.sort().map((key) => `${JSON.stringify(key)}:${canonical(value[key])}`);
  return `{${members.join(',')}}`;
}

/** A copy that survives `JSON.stringify`: a `bigint` becomes the string of its digits. */
export function portable(value: Json): Json {
  if (typeof value === 'bigint') return value.toString();
  if (typeof value === 'number') return Number.isFinite(value) ? value + 0 : String(value);
  if (Array.isArray(value)) return value.map(portable);
  if (!isObject(value)) return value;
  const copy: JsonObject = {};
  for (const key in value) setMember(copy, key, portable(value[key] as Json));
  return copy;
}

export function parseInteger(digits: string): number | bigint {
  const value = Number(digits);
  return Number.isSafeInteger(value) ? value : BigInt(digits);
}

export function toPointer(segments: readonly string[]): string {
  return segments.map((segment) => `/${segment.replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');
}

export function fromPointer(pointer: string): string[] {
  const segments = pointer.split('/').slice(1);
  return pointer.includes('~')
    ? segments.map((segment) => segment.replaceAll('~1', '/').replaceAll('~0', '~'))
    : segments;
}

/** Values share their parts, so one that was quick to build can be astronomically large to write out. */
const MAX_WRITABLE_VALUES = 50_000;

/** Whether a value is of a size to write out, and each number in it passes the test. */
export function isWritable(whole: Json, test: (number: number | bigint) => boolean = () => true): boolean {
  let left = MAX_WRITABLE_VALUES;
  const check = (value: Json): boolean => {
    if (--left < 0) return false;
    if (typeof value === 'object') return value === null || Object.values(value).every(check);
    return !isNumeric(value) || test(value);
  };
  return check(whole);
}

/** Whether a value can be shown as JSON, with every number in the digits that it stands for. */
export function isExact(value: Json): boolean {
  return isWritable(value, (number) => typeof number === 'number' && Math.abs(number) <= Number.MAX_SAFE_INTEGER);
}
