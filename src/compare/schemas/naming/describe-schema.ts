import type { Cursor } from '../../../load/cursor.js';
import { type Alternative, alternativesOf } from '../../../schema/alternatives.js';
import { ALL_KINDS, Kind, type Kinds, typeNames } from '../../../schema/kinds.js';
import { conjuncts, type Schema } from '../../../schema/schema.js';
import { isDefined, remember, unique } from '../../../support/collections.js';
import { canonical, type Json } from '../../../support/json.js';
import { effective } from '../../annotations.js';
import type { Candidate } from '../../twins.js';
import { labelOf } from './component-paths.js';

export function layersOf(schema: Schema): Cursor[] {
  return conjuncts(schema)
    .map((part) => part.at)
    .filter(isDefined);
}

export function kindsOf(shapes: readonly Alternative[]): Kinds {
  return shapes.reduce((kinds, shape) => kinds | (shape.impliedKinds ?? shape.kinds), 0);
}

/** `string (uuid)`, `array of integer`, `string or null`. */
export function describeKinds(kinds: Kinds, shapes: readonly Alternative[]): string {
  if ((kinds | Kind.null) === ALL_KINDS) return 'any type';
  const [shape] = shapes.length === 1 ? shapes : [];
  const format = shape?.all('format')[0];
  const items = shape && shape.kinds & Kind.array ? kindsOf(alternativesOf(shape.item(0))) : 0;
  const names = typeNames(kinds).map((name) => {
    if (name === 'array' && typeNames(items).length === 1) return `array of ${typeNames(items)}`;
    return format && name !== 'null' ? `${name} (${format})` : name;
  });
  return names.join(' or ') || 'no value';
}

export function describeType(schema: Schema): string {
  const shapes = alternativesOf(schema);
  return describeKinds(kindsOf(shapes), shapes);
}

/** The values a schema lists, if it takes no others. */
export function listedValues(schema: Schema): Json[] | undefined {
  const shapes = alternativesOf(schema);
  return shapes.length && shapes.every((shape) => shape.values)
    ? shapes.flatMap((shape) => shape.values ?? [])
    : undefined;
}

/** The named schema that a variant is, if it is one. */
export function componentOf({ own }: Alternative): string | undefined {
  return [own.at, own.core.at].map((at) => at && labelOf(at)).find((label) => label?.isWhole)?.schema;
}

/** A variant as a reader would call it: by name, by title, by its tag or by its fields. */
export function describeVariant(shape: Alternative): string {
  const name = componentOf(shape) ?? shape.own.at?.text('title');
  if (typeof name === 'string') return name;
  const type = describeKinds(kindsOf([shape]), [shape]);
  if (shape.values) return shape.values.slice(0, 3).map(canonical).join(', ') + (shape.values.length > 3 ? ', …' : '');
  const [tag] = constantsOf(shape);
  if (tag) return `object with ${tag[0]} ${tag[1]}`;
  const fields = shape.required.size ? [...shape.required] : shape.fieldNames;
  return fields.length ? `object with ${fields.toSorted().slice(0, 3).join(', ')}` : type;
}

const tags = new WeakMap<Schema, Set<string> | null>();

/** The values of a field that takes only listed ones, which is how variants tell themselves apart. */
export function tagOf(shape: Alternative, name: string): Set<string> | undefined {
  const field = shape.field(name);
  const find = (): Set<string> | null => {
    const { kinds = ALL_KINDS, values, allOf, anyOf, oneOf } = field.keywords;
    const listed = (values ?? allOf ?? anyOf ?? oneOf) && kinds !== Kind.object ? listedValues(field) : undefined;
    return listed ? new Set(listed.map(canonical)) : null;
  };
  return remember(tags, field, find) ?? undefined;
}

/** The fields that take one value only, each with that value. */
export function constantsOf(shape: Alternative): [name: string, value: string][] {
  return shape.fieldNames.flatMap((name) => {
    const [value, ...others] = tagOf(shape, name) ?? [];
    return value === undefined || others.length ? [] : [[name, value]];
  });
}

export function candidateOf(name: string, schema: Schema, layers: readonly Cursor[]): Candidate {
  const shapes = alternativesOf(schema);
  const particulars = unique(
    shapes.flatMap((shape) => [...shape.fieldNames, ...(shape.values ?? []).map(canonical), ...shape.all('pattern')]),
  );
  const description = effective(layers, 'description')?.value;
  return {
    name,
    description: typeof description === 'string' && description ? description : undefined,
    shape: `${describeType(schema)} ${particulars.sort()}`,
    isDistinctive: particulars.length > 0,
  };
}
