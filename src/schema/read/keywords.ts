import type { Cursor } from '../../load/cursor.js';
import { byEachKey, unique } from '../../support/collections.js';
import { deepEqual, isNumeric, isObject, type Json } from '../../support/json.js';
import { isXml } from '../../support/media-type.js';
import { Kind, type Kinds, kindNamed } from '../kinds.js';
import type { Bound, Keywords, Schema } from '../schema.js';

export interface KeywordContext {
  /** Swagger 2.0 or OpenAPI 3.0, where constraints beside a `$ref` are ignored. */
  legacy: boolean;
  read(at: Cursor): Schema;
  notice(message: string, at: Cursor): void;
}

/** What one written key adds to the keywords. Schemas are many and small, so only the keys that are there are looked at. */
type KeyReader = (into: Keywords, at: Cursor, key: string, context: KeywordContext) => void;

function put<K extends keyof Keywords>(into: Keywords, key: K, value: Keywords[K] | undefined): void {
  if (value !== undefined) into[key] = value;
}

const readCount: KeyReader = (into, at, key) => {
  const value = Number(numberAt(at, key));
  const hasNoEffect = key.endsWith('Contains')
    ? at.raw('contains') === undefined
    : value === 0 && key.startsWith('min');
  if (value >= 0 && !hasNoEffect) put(into, key as 'minLength', value);
};

const readOne: KeyReader = (into, at, key, context) => put(into, key as 'not', subschema(at, key, context));

const readList: KeyReader = (into, at, key, context) => put(into, key as 'anyOf', subschemas(at, key, context));

const readMap: KeyReader = (into, at, key, context) => {
  const schemas = new Map<string, Schema>();
  for (const member of at.entries(key)) schemas.set(member.key, context.read(member));
  if (schemas.size) into[key as 'properties'] = schemas;
};

const items: KeyReader = (into, at, _, context) => {
  // Draft 4 writes a tuple as a list of `items`, and what follows it as `additionalItems`.
  const isTuple = Array.isArray(at.raw('items'));
  put(into, 'prefixItems', subschemas(at, isTuple ? 'items' : 'prefixItems', context));
  put(into, 'items', subschema(at, isTuple ? 'additionalItems' : 'items', context));
};

const required: KeyReader = (into, at, key) => {
  const names = unique(at.strings(key));
  if (names.length) into.required = names;
};

const multipleOf: KeyReader = (into, at, key) => {
  const step = Number(numberAt(at, key));
  if (step > 0) into.multipleOf = step;
};

const KEY_READERS = byEachKey<KeyReader>({
  'minLength maxLength minItems maxItems minProperties maxProperties minContains maxContains': readCount,
  'additionalProperties propertyNames unevaluatedProperties contains unevaluatedItems not if then else': readOne,
  'allOf anyOf oneOf': readList,
  'properties patternProperties': readMap,
  'items prefixItems': items,
  required,
  multipleOf,
  type: (into, at, _, context) => put(into, 'kinds', readKinds(at, context)),
  'enum const': (into, at) => put(into, 'values', readValues(at)),
  'format contentEncoding contentMediaType': (into, at) => put(into, 'format', readFormat(at)),
  'minimum exclusiveMinimum': (into, at) => put(into, 'minimum', readBound(at, 'minimum', 'exclusiveMinimum', 1)),
  'maximum exclusiveMaximum': (into, at) => put(into, 'maximum', readBound(at, 'maximum', 'exclusiveMaximum', -1)),
  pattern: (into, at, key) => put(into, 'pattern', at.text(key) || undefined),
  uniqueItems: (into, at, key) => put(into, 'uniqueItems', at.flag(key) || undefined),
  'nullable x-nullable': (into, at, key) => put(into, 'nullable', at.flag(key) || undefined),
  'dependencies dependentRequired dependentSchemas': readDependencies,
});

const NUMERIC = /^(min|max)(imum|Length|Items|Properties|Contains)$|^multipleOf$/;

/** Reads one schema object of any dialect, by the letter. A keyword with a value of the wrong type is passed over. */
export function readKeywords(at: Cursor, context: KeywordContext): Keywords {
  const keywords: Keywords = {};
  const { target } = at;
  if (!hidesSiblings(at, context)) {
    for (const key of at.keys()) {
      KEY_READERS.get(key)?.(keywords, at, key, context);
      if (key.startsWith('m') && NUMERIC.test(key) && numberAt(at, key) === undefined)
        context.notice(`"${key}" is not a number, and is ignored`, at.get(key));
    }
  }
  if (target) keywords.allOf = [context.read(target), ...(keywords.allOf ?? [])];
  return keywords;
}

/** Before 3.1, what stands beside a `$ref` does not count. */
export function hidesSiblings(at: Cursor, { legacy }: KeywordContext): boolean {
  return legacy && at.text('$ref') !== undefined;
}

function subschema(at: Cursor, key: string, context: KeywordContext): Schema | undefined {
  const value = at.raw(key);
  return isObject(value) || typeof value === 'boolean' ? context.read(at.get(key)) : undefined;
}

function subschemas(at: Cursor, key: string, context: KeywordContext): Schema[] | undefined {
  const members = at.find(key)?.resolve().items();
  return members?.length ? members.map((member) => context.read(member)) : undefined;
}

function readKinds(at: Cursor, context: KeywordContext): Kinds | undefined {
  const written = at.raw('type');
  if (written === undefined || isObject(written)) return undefined;
  let kinds = 0;
  // An unquoted `null` in YAML is the null value, and means the type.
  for (const name of Array.isArray(written) ? written.map(String) : [String(written)]) {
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

function readValues(at: Cursor): Json[] | undefined {
  const listed = at.raw('enum');
  const constant = at.raw('const');
  if (constant === undefined) return Array.isArray(listed) ? listed : undefined;
  return !Array.isArray(listed) || listed.some((value) => deepEqual(value, constant)) ? [constant] : [];
}

function readFormat(at: Cursor): string | undefined {
  const format = at.text('format') ?? at.text('contentEncoding');
  if (format) return format;
  const mediaType = at.text('contentMediaType');
  return mediaType && !isXml(mediaType) && !/json|^text\//.test(mediaType) ? 'binary' : undefined;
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

function readDependencies(into: Keywords, at: Cursor, key: string, context: KeywordContext): void {
  const [names, schemas] = [new Map(into.dependentRequired), new Map(into.dependentSchemas)];
  for (const member of at.entries(key)) {
    if (Array.isArray(member.value)) names.set(member.key, member.value.map(String));
    else schemas.set(member.key, context.read(member));
  }
  if (names.size) into.dependentRequired = names;
  if (schemas.size) into.dependentSchemas = schemas;
}
