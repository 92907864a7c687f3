import { Kind, type Kinds } from './kinds.js';
import { isCheckable } from './patterns/format-checks.js';
import { patternAround, patternsWithin } from './patterns/format-patterns.js';
import { anyOf, type Bound, type Keywords, type Schema, schemaOf } from './schema.js';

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

export { isCheckable };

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

export function isKnownFormat(format: string): boolean {
  return isCheckable(format) || OTHER_REGISTERED.includes(format) || integerRange(format) !== undefined;
}

/** For each format, the next wider ones. */
const WIDER_FORMATS = new Map([
  ['url', ['uri']],
  ['uri', ['uri-reference', 'iri']],
  ['uri-reference', ['iri-reference']],
  ['iri', ['iri-reference']],
  ['email', ['idn-email']],
  ['hostname', ['idn-hostname']],
  ['ipv4', ['ip', 'ipvanyaddress']],
  ['ipv6', ['ip', 'ipvanyaddress']],
  ['float', ['double']],
]);

/** `uuid4`, `uuid-v1`, `uuidv7`. */
export function isVersionedUuid(format: string): boolean {
  return /^uuid[-_]?v?[1-8]$/i.test(format);
}

/** Whether every value of the first format has the second too. */
export function isNarrowerFormat(a: string, b: string): boolean {
  const [inner, outer] = [integerRange(a), integerRange(b)];
  if (!inner) {
    const wider = isVersionedUuid(a) ? ['uuid'] : (WIDER_FORMATS.get(a.toLowerCase()) ?? []);
    return wider.some((format) => format === b.toLowerCase() || isNarrowerFormat(format, b));
  }
  if (!outer) return b === 'double' && !a.endsWith('64');
  return (
    (inner.minimum?.value ?? 0) >= (outer.minimum?.value ?? 0) &&
    (inner.maximum?.value ?? 0) <= (outer.maximum?.value ?? 0)
  );
}

const LARGEST_FLOATS = new Map([
  ['float', 3.4e38],
  ['double', Number.MAX_VALUE],
]);

/** A schema whose values of these kinds are sure to have the format, if one can be written. */
export function valuesWithFormat(format: string, kinds: Kinds): Schema | undefined {
  const end = LARGEST_FLOATS.get(format);
  const bound = (value: number): Bound => ({ value, exclusive: false });
  const range = end ? { minimum: bound(-end), maximum: bound(end) } : integerRange(format);
  if (range) return kinds & Kind.number ? schemaOf(range) : undefined;
  if (!isCheckable(format) || !(kinds & Kind.string)) return undefined;
  // The solver cannot reason about all of a format's strings, but it can about those of a pattern.
  return anyOf([{ format }, ...patternsWithin(format).map((pattern) => ({ pattern }))].map(schemaOf));
}

/** For the formats that the solver has no pattern for. */
const IMPLIED_PATTERNS = new Map([
  ['byte', '^([A-Za-z\\d+/]{4})*([A-Za-z\\d+/]{2}==|[A-Za-z\\d+/]{3}=)?$'],
  ['url', '^[a-zA-Z][a-zA-Z\\d+.-]*:'],
  ['iri', '^[a-zA-Z][a-zA-Z\\d+.-]*:'],
  ['idn-email', '.@.'],
]);
const LONGEST_EMAIL = 254;

/** What every string of the format meets. */
export function stringsOf(format: string): Keywords | undefined {
  const pattern = IMPLIED_PATTERNS.get(format) ?? patternAround(format);
  if (pattern === undefined) return undefined;
  return format === 'email' ? { pattern, maxLength: LONGEST_EMAIL } : { pattern };
}
