import { remember } from '../../support/collections.js';
import { ALL_KINDS, Kind, type Kinds, kindsOfValues } from '../kinds.js';
import { ANY, type Keywords, mapValues, NEVER, Schema } from '../schema.js';

/** Keeps reading linear on an inheritance chain of absurd length. */
const MAX_PARTS = 100;
const MAX_KINDS_DEPTH = 12;

function writtenClosure(schemas: readonly Schema[], childrenOf: (letter: Keywords) => readonly Schema[]): Schema[] {
  const found = new Set(schemas);
  for (const part of found) {
    if (found.size < MAX_PARTS) for (const child of childrenOf(part.letter)) found.add(child);
  }
  return [...found];
}

/** The schemas and what they include through `allOf` and `$ref`, as written, outermost first. */
export function writtenConjuncts(schemas: readonly Schema[]): Schema[] {
  return writtenClosure(schemas, ({ allOf = [] }) => allOf);
}

/** The same, with the variants of their unions. */
export function writtenInPlace(schemas: readonly Schema[]): Schema[] {
  return writtenClosure(schemas, ({ allOf = [], anyOf = [], oneOf = [] }) => [...allOf, ...anyOf, ...oneOf]);
}

/** The kinds that one schema object names, by its `type` or else by its values. */
export function namedKinds({ kinds, values }: Keywords): Kinds | undefined {
  return kinds ?? (values && kindsOfValues(values));
}

/** The containers that a schema object without a type describes. */
export function impliedKinds({ letter, at }: Pick<Schema, 'letter' | 'at'>): Kinds {
  if (namedKinds(letter) !== undefined) return 0;
  const isMap = letter.patternProperties ?? letter.additionalProperties?.at;
  const isObject = letter.properties ?? isMap ?? (at?.raw('$ref') === undefined && at?.raw('properties'));
  return (isObject ? Kind.object : 0) | ((letter.items ?? letter.prefixItems) ? Kind.array : 0);
}

const allowed = new WeakMap<Schema, Kinds>();

/** The kinds that a schema may take, going by types alone. */
export function allowedKinds(schema: Schema, depth = 0): Kinds {
  if (depth > MAX_KINDS_DEPTH) return ALL_KINDS;
  return remember(allowed, schema, () => {
    const { letter } = schema;
    const inner = (child: Schema): Kinds => allowedKinds(child, depth + 1);
    let kinds = namedKinds(letter) ?? ALL_KINDS;
    for (const member of letter.allOf ?? []) kinds &= inner(member);
    for (const variants of [letter.anyOf, letter.oneOf])
      if (variants) kinds &= variants.reduce((sum, variant) => sum | inner(variant), 0);
    if (kinds === ALL_KINDS) kinds = impliedKinds(schema) || kinds;
    return letter.nullable ? kinds | Kind.null : kinds;
  });
}

const amendments = new WeakMap<Schema, Map<string, Schema>>();

/** A copy of a schema, changed for one place that uses it. Copies are cached by `key`, so it must identify the change. */
export function amended(schema: Schema, key: string, amend: (keywords: Keywords) => Keywords): Schema {
  const { at, reading } = schema;
  const mark = `<${key}>`;
  // Amending twice changes nothing, and would never end on a schema that includes itself.
  if (reading === undefined || reading.includes(mark)) return schema;
  const make = (): Schema => new Schema(schema.letter, at, reading + mark, () => amend(schema.keywords));
  return remember(
    remember(amendments, schema, () => new Map()),
    key,
    make,
  );
}

/** The keywords with each `allOf` member and variant replaced. */
export function mapInPlace(keywords: Keywords, change: (schema: Schema) => Schema): Keywords {
  const mapped = { ...keywords };
  for (const key of ['allOf', 'anyOf', 'oneOf'] as const) if (keywords[key]) mapped[key] = keywords[key].map(change);
  return mapped;
}

const literals = new WeakMap<Schema, Schema>();

/** The schema as a validator reads it, at every depth. */
export function literalOf(schema: Schema): Schema {
  if (schema === ANY || schema === NEVER) return schema;
  const literal = (value: unknown): unknown => {
    if (value instanceof Schema) return literalOf(value);
    if (value instanceof Map) return mapValues(value, literal);
    return Array.isArray(value) && value[0] instanceof Schema ? value.map(literal) : value;
  };
  const define = (): Keywords =>
    Object.fromEntries(Object.entries(schema.letter).map(([key, value]) => [key, literal(value)]));
  return remember(
    literals,
    schema,
    () => new Schema(define, schema.at, schema.reading && `${schema.reading}<literal>`),
  );
}
