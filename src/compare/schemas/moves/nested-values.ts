import { type Alternative, alternativesOf, kindsIn } from '../../../schema/alternatives.js';
import { Kind } from '../../../schema/kinds.js';
import { anyOf, conjoin, type Schema, schemaOf } from '../../../schema/schema.js';
import { type Both, both } from '../../../support/both.js';
import { remember, sole, unique } from '../../../support/collections.js';
import type { ValueStep } from '../graph/pair.js';
import { componentNamed } from '../naming/component-paths.js';
import { typeKey } from '../naming/describe-schema.js';

const MAX_WRAPPING_DEPTH = 3;
const MAX_NESTED = 100;
const LIST_FIELD = /^(data|items|results|values?|content|records)$/i;
const PAGING_FIELD = /count|total|cursor|next|prev|pag|token|more|limit|offset|link|meta|incomplete/i;

/** A value, and the steps that lead to it from the one that is being compared. */
export interface NestedValue {
  schema: Schema;
  path: ValueStep[];
  outer?: NestedValue;
}

export type FieldsByName = ReadonlyMap<string, { schema: Schema; isRequired: boolean }>;

/** The fields of some alternatives, taken as one object. */
export function fieldsAmong(alternatives: readonly Alternative[]): FieldsByName {
  const objects = alternatives.filter(({ kinds }) => kinds & Kind.object);
  return new Map(
    unique(objects.flatMap(({ fieldNames }) => fieldNames)).map((name) => {
      const declaring =
        objects.length > 1 ? objects.filter((one) => one.declares(name) || one.required.has(name)) : objects;
      const schema = anyOf(unique(declaring.map((object) => object.field(name))));
      return [name, { schema, isRequired: objects.every(({ required }) => required.has(name)) }];
    }),
  );
}

const knownFields = new WeakMap<Schema, FieldsByName>();

export function fieldsIn(schema: Schema): FieldsByName {
  return remember(knownFields, schema, () => fieldsAmong(alternativesOf(schema)));
}

/** An object of the named fields alone, to compare them apart from the rest. */
export function objectWithFields(fields: FieldsByName, names: readonly string[]): Schema {
  const chosen = [...fields].filter(([name]) => names.includes(name));
  return schemaOf({
    kinds: Kind.object,
    properties: new Map(chosen.map(([name, { schema }]) => [name, schema])),
    required: chosen.flatMap(([name, { isRequired }]) => (isRequired ? [name] : [])),
  });
}

export function valueAt(outer: NestedValue, step: ValueStep, schema: Schema): NestedValue {
  return { schema, path: [...outer.path, step], outer };
}

/** A list's item or a map's value. */
function elementIn(outer: NestedValue): NestedValue | undefined {
  const only = sole(alternativesOf(outer.schema));
  if (!only) return undefined;
  if (only.kinds === Kind.array) return valueAt(outer, { to: 'item', index: 0, isRest: true }, only.item(0));
  const values = conjoin(only.all('additionalProperties'));
  if (only.kinds !== Kind.object || only.fieldNames.length || values.isAny || values.isNever) return undefined;
  return valueAt(outer, { to: 'values', selector: (additionalProperties) => ({ additionalProperties }) }, values);
}

function fieldValues(outer: NestedValue): NestedValue[] {
  return [...fieldsIn(outer.schema)].map(([name, { schema }]) => valueAt(outer, { to: 'field', name }, schema));
}

/** The value and those inside it, the nearest first. */
export function valuesWithin(start: NestedValue): NestedValue[] {
  const found = [start];
  for (const outer of found) {
    if (found.length > MAX_NESTED || outer.path.length >= MAX_WRAPPING_DEPTH) break;
    const element = elementIn(outer);
    for (const inner of element ? [element] : fieldValues(outer)) found.push(inner);
  }
  return found;
}

/** What is left inside all lists and maps. */
export function innermostElement(value: NestedValue): NestedValue {
  const element = value.path.length < MAX_WRAPPING_DEPTH && elementIn(value);
  return element ? innermostElement(element) : value;
}

/** The same, and also inside a page's list or an object's only field. */
export function payloadOf(value: NestedValue): NestedValue {
  const element = innermostElement(value);
  const names = [...fieldsIn(element.schema).keys()];
  const fields = element.outer === value.outer ? fieldValues(element) : [];
  const list = fields.find((field, index) => elementIn(field) && isListOfPage(names[index] ?? '', names));
  const inner = fields.length === 1 ? fields[0] : list;
  return inner ? innermostElement(inner) : element;
}

/** Whether an object with these fields only wraps the list in one of them, as opposed to an order with its lines. */
export function isListOfPage(name: string, fieldNames: readonly string[]): boolean {
  const others = fieldNames.filter((other) => other !== name);
  return LIST_FIELD.test(name) || (others.length > 0 && others.every((other) => PAGING_FIELD.test(other)));
}

/** Whether both are the same named schema, whatever was edited in it. */
export function isSameComponent(schemas: Both<Schema>): boolean {
  const [old, next] = both(schemas, ({ core }) => componentNamed(core.at));
  return old !== undefined && old === next;
}

/** How many field names two values share, and what part of the larger one's fields that is. */
export function sharedFieldsOf([old, next]: Both<Schema>): { count: number; share: number } {
  const [before, after] = [fieldsIn(old), fieldsIn(next)];
  const count = [...before.keys()].filter((name) => after.has(name)).length;
  return { count, share: count && count / Math.max(before.size, after.size) };
}

/** Above 0 for one named schema, or for objects that share at least half of their fields. The surer, the higher. */
export function contentLikeness(schemas: Both<Schema>): number {
  if (isSameComponent(schemas)) return 2;
  const { share } = sharedFieldsOf(schemas);
  if (share >= 0.5) return share;
  // An object of one field shares none with itself once that field is renamed or removed.
  const fields = schemas.flatMap((schema) => [...fieldsIn(schema).values()]);
  const isSmall = (schema: Schema): boolean =>
    kindsIn(schema) === Kind.object && fieldsIn(schema).size <= 1 && !elementIn({ schema, path: [] });
  return schemas.every(isSmall) && new Set(fields.map(({ schema }) => typeKey(schema))).size === 1 ? 0.1 : 0;
}

/** Whether both are one named object, or lists or maps of it. */
export function holdSameObject(schemas: Both<Schema>): boolean {
  const elements = both(schemas, (schema) => innermostElement({ schema, path: [] }).schema);
  return fieldsIn(elements[0]).size > 0 && isSameComponent(elements);
}
