import { isObject, type Json, type JsonObject } from '../../support/json.js';

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const LAST_SECOND = 1e10;

export function objectOf(value: Json | undefined): JsonObject {
  return isObject(value) ? value : {};
}

export function textOf(value: Json | undefined): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

/** The parser's own message quotes the text, so it is never passed on. */
export function parseQuietly(text: string): Json | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function methodOf(value: Json | undefined): string | undefined {
  return typeof value === 'string' && /^[a-z-]{1,24}$/i.test(value) ? value.toUpperCase() : undefined;
}

export function statusOf(value: Json | undefined): number | undefined {
  if (!/^(-1|\d{1,3})$/.test(typeof value === 'object' ? '' : String(value))) return undefined;
  return Math.max(0, Number(value));
}

/** Headers from a list of names and values, or from a map whose values may be lists. */
export function headersOf(written: Json | undefined): Map<string, string> {
  const entries = Array.isArray(written)
    ? written.map(objectOf).map(({ name, value }) => [name, value] as const)
    : Object.entries(objectOf(written));
  const headers = new Map<string, string>();
  for (const [given, values] of entries) {
    if (typeof given !== 'string') continue;
    const name = given.toLowerCase();
    const all = [headers.get(name), values].flat().filter((one) => one !== undefined && typeof one !== 'object');
    if (all.length) headers.set(name, all.join(name === 'cookie' ? '; ' : ','));
  }
  return headers;
}

/** The day of an ISO or Apache time as it is written, or of a Unix time, in any unit, in UTC. */
export function dayOf(time: Json | undefined): string | undefined {
  if (typeof time === 'string') {
    const [, day, month = '', year] = /^\[?(\d\d)\/(\w{3})\/(\d{4})/.exec(time) ?? [];
    if (MONTHS.includes(month)) return `${year}-${String(MONTHS.indexOf(month) + 1).padStart(2, '0')}-${day}`;
    const iso = /^(\d{4})-(0[1-9]|1[0-2])-([0-3]\d)/.exec(time);
    if (iso) return iso.slice(1).join('-');
  }
  let seconds = typeof time === 'object' ? Number.NaN : Number(time);
  if (!Number.isFinite(seconds)) return undefined;
  while (seconds >= LAST_SECOND) seconds /= 1000;
  // A smaller number is a duration.
  return seconds >= LAST_SECOND / 10 ? new Date(seconds * 1000).toISOString().slice(0, 10) : undefined;
}

export function fromBase64(text: string): string {
  return Buffer.from(text, 'base64').toString();
}
