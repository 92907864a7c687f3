import { isObject, type Json, type JsonObject } from '../../support/json.js';

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const WRITTEN_DATE = new RegExp(
  `(20\\d\\d)[-/](0[1-9]|1[0-2])[-/]([0-3]\\d)|([0-3]\\d)/(${MONTHS.join('|')})/(\\d{4})`,
);
const DEEPEST_JSON = 100;
const LAST_SECOND = 1e10;

export function asObject(value: Json | undefined): JsonObject {
  return isObject(value) ? value : {};
}

export function asString(value: Json | undefined): string | undefined {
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

/** Whether a value can be walked without running out of stack. */
export function isShallow(value: Json, depthLeft = DEEPEST_JSON): boolean {
  if (typeof value !== 'object' || value === null) return true;
  return depthLeft > 0 && Object.values(value).every((inner) => isShallow(inner, depthLeft - 1));
}

export function httpMethodOf(value: Json | undefined): string | undefined {
  return typeof value === 'string' && /^[a-z][a-z-]{0,23}$/i.test(value) ? value.toUpperCase() : undefined;
}

export function statusOf(value: Json | undefined): number | undefined {
  if (!/^(-1|\d{1,3})$/.test(typeof value === 'object' ? '' : String(value))) return undefined;
  return Math.max(0, Number(value));
}

/** Headers from a list of names and values, or from a map whose values may be lists. */
export function headersOf(written: Json | undefined): Map<string, string> {
  const entries = Array.isArray(written)
    ? written.map(asObject).map(({ name, value }) => [name, value] as const)
    : Object.entries(asObject(written));
  const headers = new Map<string, string>();
  for (const [given, values] of entries) {
    if (typeof given !== 'string') continue;
    const name = given.toLowerCase();
    const all = [headers.get(name), values].flat().filter((one) => one !== undefined && typeof one !== 'object');
    if (all.length) headers.set(name, all.join(name === 'cookie' ? '; ' : ','));
  }
  return headers;
}

/** The day of a time as it is written, or of a Unix time, in any unit, in UTC. */
export function dayOf(time: Json | undefined): string | undefined {
  let seconds = typeof time === 'object' ? Number.NaN : Number(time);
  if (!Number.isFinite(seconds)) return typeof time === 'string' ? dayIn(time) : undefined;
  while (seconds >= LAST_SECOND) seconds /= 1000;
  // A smaller number is a duration.
  return seconds >= LAST_SECOND / 10 ? new Date(seconds * 1000).toISOString().slice(0, 10) : undefined;
}

let lastDay: [text: string, day: string | undefined] = ['', undefined];

/** The first date in a text, written as `2030-01-05`, `2030/01/05` or `05/Jan/2030`. */
export function dayIn(text: string): string | undefined {
  if (text === lastDay[0]) return lastDay[1];
  const [, year, month, day, apacheDay, monthName = '', apacheYear] = WRITTEN_DATE.exec(text) ?? [];
  const number = String(MONTHS.indexOf(monthName) + 1).padStart(2, '0');
  lastDay = [text, year ? `${year}-${month}-${day}` : apacheYear && `${apacheYear}-${number}-${apacheDay}`];
  return lastDay[1];
}

export function fromBase64(text: string): string {
  return Buffer.from(text, 'base64').toString();
}
