import type { Cursor } from '../../../load/cursor.js';
import type { Part } from '../../../load/gaps.js';
import { kindNamed } from '../../../schema/kinds.js';
import type { Both } from '../../../support/both.js';
import { byEachKey } from '../../../support/collections.js';
import { deepEqual, isNumeric, isObject, type Json } from '../../../support/json.js';
import { type Layers, outermostValue } from '../../annotations.js';
import { notCompared } from '../../change-id.js';
import type { Edit } from '../../edit.js';

interface ExpectedShape {
  fits(value: Json): boolean;
  name: string;
}

const isSchemaValue = (value: Json): boolean => isObject(value) || typeof value === 'boolean';
const isNumber = (value: Json): boolean =>
  isNumeric(value) || (typeof value === 'string' && /^-?\d+(\.\d+)?$/.test(value));
const isTypeName = (name: Json): boolean =>
  !isObject(name) &&
  kindNamed(
    String(name)
      .toLowerCase()
      .replace(/^file$/, 'string'),
  ) !== undefined;

const SHAPES = byEachKey<ExpectedShape>({
  'enum allOf anyOf oneOf prefixItems': { fits: Array.isArray, name: 'a list' },
  'properties patternProperties dependentSchemas dependentRequired': { fits: isObject, name: 'a map' },
  'additionalProperties propertyNames contains not if then else': { fits: isSchemaValue, name: 'a schema' },
  items: { fits: (value) => isSchemaValue(value) || Array.isArray(value), name: 'a schema' },
  'minimum maximum multipleOf minLength maxLength minItems maxItems': { fits: isNumber, name: 'a number' },
  'minProperties maxProperties minContains maxContains': { fits: isNumber, name: 'a number' },
  'exclusiveMinimum exclusiveMaximum': {
    fits: (value) => isNumber(value) || /^(true|false)$/.test(`${value}`),
    name: 'a number',
  },
  pattern: { fits: (value) => typeof value !== 'object', name: 'text' },
  type: {
    fits: (value) => (Array.isArray(value) ? value.every(isTypeName) : isTypeName(value)),
    name: 'a type of JSON Schema',
  },
});

interface Misshapen {
  at: Cursor;
  shape: string;
}

/** A keyword whose value has the wrong shape demands nothing, so an edit to it would pass unseen. */
export function compareMisshapen(layers: Both<Layers>): Edit[] {
  const fresh = layers[1].flatMap(misshapenIn);
  const known = fresh.length ? layers[0].flatMap(misshapenIn) : [];
  return fresh
    .filter(({ at }) => !known.some((old) => old.at.key === at.key && deepEqual(old.at.value, at.value)))
    .map(({ at, shape }) => ({ ...notCompared(keywordAt(at), `it is not ${shape}`), new: at }));
}

/** `type: int` is read as any type, so every type that replaces it would seem safe to receive. */
export function compareMendedType([before, after]: Both<Layers>): Edit[] {
  const old = outermostValue(before, 'type');
  if (typeof old?.value !== 'string' || old.value === '' || isTypeName(old.value)) return [];
  const next = outermostValue(after, 'type');
  const why = `the old version's "${old.value}" is not a type of JSON Schema`;
  return next ? [{ ...notCompared(keywordAt(next), why), old, new: next }] : [];
}

function keywordAt({ key, parent }: Cursor): Part {
  return ['keyword', key, parent?.location.pointer ?? ''];
}

function misshapenIn(schema: Cursor): Misshapen[] {
  const found: Misshapen[] = [];
  for (const key of schema.keys()) {
    const expected = SHAPES.get(key);
    if (!expected) continue;
    const { value } = schema.get(key).resolve();
    if (value === undefined || expected.fits(value)) continue;
    // Generators write null or an empty value for a keyword that is not set.
    const isBlank = value === '' || (typeof value === 'object' && Object.keys(value ?? {}).length === 0);
    if (!isBlank) found.push({ at: schema.get(key), shape: expected.name });
  }
  const fields = schema.raw('properties');
  for (const name in isObject(fields) ? fields : {}) {
    const value = (fields as Record<string, Json>)[name];
    if (name !== '$ref' && (typeof value === 'string' || Array.isArray(value)))
      found.push({ at: schema.get('properties').get(name), shape: 'a schema' });
  }
  return found;
}
