import { format as stringFormats } from '@cfworker/json-schema';
import type { Keywords } from './schema.js';

const OTHER_REGISTERED = [
  'float',
  'double',
  'byte',
  'binary',
  'base64url',
  'decimal',
  'iri',
  'iri-reference',
  'idn-email',
  'idn-hostname',
];

/** What generators write for a registered format. */
const ALIASES = new Map([
  ['base64', 'byte'],
  ['guid', 'uuid'],
  ['uuid4', 'uuid'],
]);

/** No string has two of these. */
const EXCLUSIVE = new Set(['date', 'date-time', 'time', 'duration', 'uuid', 'email', 'ipv4', 'ipv6']);

const DAY = '20[2-9]\\d-(0[1-9]|1[0-2])-(0[1-9]|1\\d|2[0-8])';
const CLOCK = '([01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(\\.\\d{1,9})?(Z|[+-](0\\d|1[0-2]):00)';
const HOST = '([a-z]{1,50}\\.)*';

/** Patterns for some of a format's strings, the most realistic first, so that a search can meet other limits as well. */
const SOME_STRINGS = new Map([
  ['date', [`^${DAY}$`]],
  ['date-time', [`^${DAY}T${CLOCK}$`]],
  ['time', [`^${CLOCK}$`]],
  ['uuid', ['^[\\da-fA-F]{8}(-[\\da-fA-F]{4}){3}-[\\da-fA-F]{12}$']],
  ['email', [`^[a-z]{1,50}@${HOST}example\\.com$`, `^[a-zA-Z\\d]{1,50}@${HOST}[a-z]+\\.[a-z]{2,}$`]],
  ['hostname', [`^${HOST}example\\.com$`, `^${HOST}[a-z]{1,50}$`]],
  ['ipv4', ['^(1?\\d|1\\d\\d)(\\.([1-9]?\\d|1\\d\\d)){3}$']],
  ['uri', ['^https?://example\\.com(/[a-z][\\w.-]*)*$', '^[a-z]+://[a-z][a-z\\d.-]*(/[\\w.-]*)*$']],
]);

export function normaliseFormat(format: string): string {
  return ALIASES.get(format) ?? format;
}

/** The bounds of `int32`, `uint8` and their like. */
export function integerRange(format: string | undefined): Keywords | undefined {
  const [, unsigned, bits] = /^(u?)int(8|16|32|64)$/.exec(format ?? '') ?? [];
  if (!bits) return undefined;
  const end = 2n ** BigInt(Number(bits) - Number(!unsigned));
  const bound = (value: bigint): Keywords['minimum'] => ({
    value: bits === '64' && value ? value : Number(value),
    exclusive: false,
  });
  return { minimum: bound(unsigned ? 0n : -end), maximum: bound(end - 1n) };
}

/** Of the integer formats, validators agree only on the range of `int32`. */
export function provableRange(format: string | undefined): Keywords | undefined {
  return format === 'int32' ? integerRange(format) : undefined;
}

/** The limits that a format implies, so that spelling them out is no change. */
export function impliedBy(format: string | undefined): Keywords | undefined {
  const length = format === 'uuid' ? 36 : format === 'date' ? 10 : undefined;
  return length ? { minLength: length, maxLength: length } : integerRange(format);
}

/** Whether strings can be tested against the format. Other formats constrain no string in a proof. */
export function isCheckable(format: string): boolean {
  return Object.hasOwn(stringFormats, format);
}

export function hasFormat(text: string, format: string): boolean {
  return stringFormats[format]?.(text) ?? true;
}

export function isKnownFormat(format: string): boolean {
  return isCheckable(format) || OTHER_REGISTERED.includes(format) || integerRange(format) !== undefined;
}

/** Whether every value of the first format has the second too. */
export function isNarrowerFormat(a: string, b: string): boolean {
  const [inner, outer] = [integerRange(a), integerRange(b)];
  if (!inner || !outer) return b === 'double' && (a === 'float' || (inner !== undefined && !a.endsWith('64')));
  return (
    (inner.minimum?.value ?? 0) >= (outer.minimum?.value ?? 0) &&
    (inner.maximum?.value ?? 0) <= (outer.maximum?.value ?? 0)
  );
}

export function excludeEachOther(formats: readonly string[]): boolean {
  return new Set(formats.filter((format) => EXCLUSIVE.has(format))).size > 1;
}

export function patternsWithin(format: string): string[] {
  return SOME_STRINGS.get(format) ?? [];
}
