import type { Json } from '../support/json.js';

export const JSON_TYPES = ['string', 'number', 'boolean', 'null', 'array', 'object'] as const;
export type JsonType = (typeof JSON_TYPES)[number];

/** A set of kinds of value, one bit each. Numbers are two kinds, so that `integer` is a subset of `number`. */
export type Kinds = number;
export const Kind = {
  string: 1,
  integer: 2,
  fraction: 4,
  number: 6,
  boolean: 8,
  null: 16,
  array: 32,
  object: 64,
} as const;
export const ALL_KINDS: Kinds = 127;
export const CONTAINERS: Kinds = Kind.array | Kind.object;
export const SINGLE_KINDS: readonly Kinds[] = [1, 2, 4, 8, 16, 32, 64];

export function typeOf(value: Json): JsonType {
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'array';
  return typeof value === 'bigint' ? 'number' : (typeof value as JsonType);
}

export function kindOf(value: Json): Kinds {
  if (typeof value === 'number') return Number.isInteger(value) ? Kind.integer : Kind.fraction;
  return typeof value === 'bigint' ? Kind.integer : Kind[typeOf(value)];
}

export function kindsOfValues(values: readonly Json[]): Kinds {
  return values.reduce<Kinds>((kinds, value) => kinds | kindOf(value), 0);
}

export function kindNamed(name: string): Kinds | undefined {
  return name !== 'fraction' && Object.hasOwn(Kind, name) ? Kind[name as keyof typeof Kind] : undefined;
}

/** The JSON Schema type names that cover a set of kinds. */
export function typeNames(kinds: Kinds): string[] {
  const names = ['string', 'number', 'boolean', 'array', 'object', 'null'] as const;
  const present = names.filter((name) => kinds & Kind[name]);
  return present.map((name) => (name === 'number' && !(kinds & Kind.fraction) ? 'integer' : name));
}
