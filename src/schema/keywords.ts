import { compact, unique } from '../load/collections.js';
import type { Cursor } from '../load/cursor.js';
import { deepEqual, isNumeric, isObject, type Json } from '../load/json.js';
import { Kind, type Kinds, kindNamed } from './kinds.js';
import type { Bound, Keywords, Schema } from './schema.js';

export interface KeywordContext {
  /** Swagger 2.0 or OpenAPI 3.0, where constraints beside a `$ref` are ignored. */
  legacy: boolean;
  read(at: Cursor): Schema;
  notice(message: string, at: Cursor): void;
}

const COUNTS = ['minLength', 'maxLength', 'minItems', 'maxItems', 'minProperties', 'maxProperties'] as const;
const SUBSCHEMAS = [
  ...(['additionalProperties', 'propertyNames', 'unevaluatedProperties'] as const),
  ...(['contains', 'unevaluatedItems', 'not', 'if', 'then', 'else'] as const),
];

/** Reads one schema object of any dialect. A keyword with a value of the wrong type is passed over. */
export function readKeywords(at: Cursor, context: KeywordContext): Keywords {
  const target = at.target && context.read(at.target);
  const nullable = saysNullable(at) || at.get('allOf').items().some(isNullableMark) || undefined;
  if (context.legacy && at.text('$ref') !== undefined) return compact({ allOf: target && [target], nullable });
  const list = (key: string): Schema[] | undefined => {
    const members = at.find(key)?.items();
    return members?.length ? members.map(context.read) : undefined;
  };
  const map = (key: string): Map<string, Schema> | undefined => {
    const members = at.entries(key);
    return members.length ? new Map(members.map((member) => [member.key, context.read(member)])) : undefined;
  };
  const single = (key: string): Schema | undefined => {
    const value = at.raw(key);
    return isObject(value) || typeof value === 'boolean' ? context.read(at.get(key)) : undefined;
  };
  const isTuple = Array.isArray(at.raw('items'));
  const required = unique(at.strings('required'));
  const multipleOf = Number(numberAt(at, 'multipleOf'));
  const format = readFormat(at);
  const kinds = readKinds(at, context) ?? (format === 'binary' ? Kind.string : undefined);
  const keywords: Keywords = {
    kinds,
    values: readValues(at, kinds, context),
    nullable,
    format,
    minimum: readBound(at, 'minimum', 'exclusiveMinimum', 1),
    maximum: readBound(at, 'maximum', 'exclusiveMaximum', -1),
    multipleOf: multipleOf > 0 ? multipleOf : undefined,
    pattern: at.text('pattern') || undefined,
    prefixItems: list(isTuple ? 'items' : 'prefixItems'),
    items: single(isTuple ? 'additionalItems' : 'items'),
    uniqueItems: at.flag('uniqueItems') || undefined,
    properties: map('properties'),
    patternProperties: map('patternProperties'),
    required: required.length ? required : undefined,
    ...readDependencies(at, context),
    allOf: target ? [target, ...(list('allOf') ?? [])] : list('allOf'),
    anyOf: list('anyOf'),
    oneOf: list('oneOf'),
  };
  for (const key of SUBSCHEMAS) keywords[key] = single(key);
  for (const key of keywords.contains ? ([...COUNTS, 'minContains', 'maxContains'] as const) : COUNTS) {
    const count = Number(numberAt(at, key));
    const isDefault = count === 0 && key.startsWith('min') && key !== 'minContains';
    if (count >= 0 && !isDefault) keywords[key] = count;
  }
  return compact(keywords);
}

function saysNullable(at: Cursor): boolean {
  return at.flag('nullable') || at.flag('x-nullable');
}

/** `allOf: [{ $ref }, { nullable: true }]` is how many 3.0 authors make a reference nullable. */
function isNullableMark(at: Cursor): boolean {
  return saysNullable(at) && at.members().every(({ key }) => /^(nullable|description|title|example|x-.*)$/.test(key));
}

function readKinds(at: Cursor, context: KeywordContext): Kinds | undefined {
  const written = at.raw('type');
  if (written === undefined || isObject(written)) return undefined;
  let kinds = 0;
  // An unquoted `null` in YAML is the null value, and means the type.
  for (const name of [written].flat().map(String)) {
    const lower = name.toLowerCase();
    const kind = lower === 'file' ? Kind.string : kindNamed(lower);
    if (kind === undefined) {
      context.notice(`Unknown type "${name}": read as any type`, at.get('type'));
      return undefined;
    }
    kinds |= kind;
  }
  return kinds;
}

function readValues(at: Cursor, kinds: Kinds | undefined, context: KeywordContext): Json[] | undefined {
  const listed = at.raw('enum');
  const constant = at.raw('const');
  if (!Array.isArray(listed)) return constant === undefined ? undefined : [constant];
  if (constant !== undefined) return listed.some((value) => deepEqual(value, constant)) ? [constant] : [];
  const isUnquoted = (value: Json): boolean => isNumeric(value) || typeof value === 'boolean';
  if (context.legacy && kinds === Kind.string && listed.some(isUnquoted)) {
    context.notice('Unquoted values in a string enum are read as strings', at.get('enum'));
    return listed.map((value) => (isUnquoted(value) ? String(value) : value));
  }
  return listed;
}

function readFormat(at: Cursor): string | undefined {
  if (at.raw('type') === 'file') return 'binary';
  const format = at.text('format') ?? at.text('contentEncoding');
  if (format) return format === 'base64' ? 'byte' : format;
  const mediaType = at.text('contentMediaType');
  return mediaType && !/json|xml|^text\//.test(mediaType) ? 'binary' : undefined;
}

function numberAt(at: Cursor, key: string): number | bigint | undefined {
  const value = at.raw(key);
  if (typeof value === 'string' && /^-?\d+(\.\d+)?$/.test(value)) return Number(value);
  return isNumeric(value) ? value : undefined;
}

function readBound(at: Cursor, key: string, exclusiveKey: string, direction: 1 | -1): Bound | undefined {
  const plain = numberAt(at, key);
  const strict = numberAt(at, exclusiveKey);
  const bounds: Bound[] = [];
  if (plain !== undefined) bounds.push({ value: plain, exclusive: at.flag(exclusiveKey) });
  if (strict !== undefined) bounds.push({ value: strict, exclusive: true });
  return tightest(bounds, direction);
}

/** The bound that allows least: `direction` is 1 for lower bounds and -1 for upper ones. */
export function tightest(bounds: readonly Bound[], direction: 1 | -1): Bound | undefined {
  return bounds.length ? bounds.reduce((best, bound) => (isTighter(bound, best, direction) ? bound : best)) : undefined;
}

export function isTighter(a: Bound, b: Bound, direction: 1 | -1): boolean {
  if (a.value > b.value) return direction === 1;
  if (a.value < b.value) return direction === -1;
  return a.exclusive && !b.exclusive;
}

function readDependencies(at: Cursor, context: KeywordContext): Keywords {
  const names = new Map<string, string[]>();
  const schemas = new Map<string, Schema>();
  for (const key of ['dependencies', 'dependentRequired', 'dependentSchemas']) {
    for (const member of at.entries(key)) {
      if (Array.isArray(member.value)) names.set(member.key, member.value.map(String));
      else schemas.set(member.key, context.read(member));
    }
  }
  return { dependentRequired: names.size ? names : undefined, dependentSchemas: schemas.size ? schemas : undefined };
}
