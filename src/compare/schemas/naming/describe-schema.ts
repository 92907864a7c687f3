import type { Cursor } from '../../../load/cursor.js';
import { type Alternative, alternativesOf, kindsIn, kindsOf } from '../../../schema/alternatives.js';
import { contestedKinds } from '../../../schema/contradictions.js';
import { ALL_KINDS, Kind, type Kinds, typeNames } from '../../../schema/kinds.js';
import { conjuncts, type Schema } from '../../../schema/schema.js';
import { compact, isDefined, remember, sole } from '../../../support/collections.js';
import { canonical, type Json } from '../../../support/json.js';
import { storedType, storedVariant } from '../../change-id.js';
import type { ValueType } from '../../payloads.js';
import { componentNamed } from './component-paths.js';

export function layersOf(schema: Schema): Cursor[] {
  return conjuncts(schema)
    .map((part) => part.at)
    .filter(isDefined);
}

export function typeOfKinds(kinds: Kinds, alternatives: readonly Alternative[] = []): ValueType {
  if ((kinds | Kind.null) === ALL_KINDS) return { names: [], isAny: true };
  const alternative = sole(alternatives);
  const items = typeNames(alternative && alternative.kinds & Kind.array ? kindsIn(alternative.item(0)) : 0);
  return compact({
    names: typeNames(kinds),
    format: alternative?.all('format')[0],
    items: sole(items),
  });
}

export function typeOfSchema(schema: Schema): ValueType {
  const alternatives = alternativesOf(schema);
  return typeOfKinds(kindsOf(alternatives) || contestedKinds(schema) || (schema.isNever ? 0 : Kind.null), alternatives);
}

/** Equal for schemas of the same type, format and item type. */
export function typeKey(schema: Schema): string {
  return storedType(typeOfSchema(schema));
}

/** The values of a field, parameter or header that came. */
export function addedType(schema: Schema): { after: string; types: { after: ValueType } } {
  const after = typeOfSchema(schema);
  return { after: storedType(after), types: { after } };
}

export function removedType(schema: Schema): { before: string; types: { before: ValueType } } {
  const before = typeOfSchema(schema);
  return { before: storedType(before), types: { before } };
}

/** The values a schema lists, if it takes no others. */
export function listedValues(schema: Schema): Json[] | undefined {
  const alternatives = alternativesOf(schema);
  return alternatives.length && alternatives.every((alternative) => alternative.values)
    ? alternatives.flatMap((alternative) => alternative.values ?? [])
    : undefined;
}

/** The named schema that a variant is, if it is one. */
export function componentOf({ own }: Alternative): string | undefined {
  return componentNamed(own.at) ?? componentNamed(own.core.at);
}

/** What a change calls a variant in its `details`. */
export function variantKey(alternative: Alternative): string {
  const name = componentOf(alternative) ?? alternative.own.at?.text('title');
  return storedVariant({
    name,
    values: alternative.values,
    tag: name === undefined ? constantsOf(alternative)[0] : undefined,
    fields: alternative.required.size ? [...alternative.required] : alternative.fieldNames,
    type: typeOfKinds(alternative.kinds, [alternative]),
  });
}

const knownTagValues = new WeakMap<Schema, Set<string> | null>();

/** The values of a field that takes only listed ones, which is how variants tell themselves apart. */
export function tagValuesOf(alternative: Alternative, name: string): Set<string> | undefined {
  const field = alternative.field(name);
  const find = (): Set<string> | null => {
    const { kinds = ALL_KINDS, values, allOf, anyOf, oneOf } = field.keywords;
    const listed = (values ?? allOf ?? anyOf ?? oneOf) && kinds !== Kind.object ? listedValues(field) : undefined;
    return listed ? new Set(listed.map(canonical)) : null;
  };
  return remember(knownTagValues, field, find) ?? undefined;
}

/** The fields that take one value only, each with that value. */
export function constantsOf(alternative: Alternative): [name: string, value: string][] {
  return alternative.fieldNames.flatMap((name) => {
    const value = sole([...(tagValuesOf(alternative, name) ?? [])]);
    return value === undefined ? [] : [[name, value]];
  });
}
