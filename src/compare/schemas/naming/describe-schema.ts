import type { Cursor } from '../../../load/cursor.js';
import { type Alternative, alternativesOf } from '../../../schema/alternatives.js';
import { contestedKinds } from '../../../schema/contradictions.js';
import { ALL_KINDS, Kind, type Kinds, typeNames } from '../../../schema/kinds.js';
import { conjuncts, type Schema } from '../../../schema/schema.js';
import { isDefined, remember, unique } from '../../../support/collections.js';
import { canonical, type Json } from '../../../support/json.js';
import { effective } from '../../annotations.js';
import type { Candidate } from '../../twins.js';
import { componentPathOf } from './component-paths.js';

/** The type of a schema that no value satisfies. */
export const NOTHING = 'nothing';

export function layersOf(schema: Schema): Cursor[] {
  return conjuncts(schema)
    .map((part) => part.at)
    .filter(isDefined);
}

export function kindsOf(alternatives: readonly Alternative[]): Kinds {
  return alternatives.reduce((kinds, alternative) => kinds | alternative.kinds, 0);
}

/** `string (uuid)`, `array of integer`, `string or null`. */
export function describeKinds(kinds: Kinds, alternatives: readonly Alternative[]): string {
  if ((kinds | Kind.null) === ALL_KINDS) return 'any type';
  const [alternative] = alternatives.length === 1 ? alternatives : [];
  const format = alternative?.all('format')[0];
  const items = alternative && alternative.kinds & Kind.array ? kindsOf(alternativesOf(alternative.item(0))) : 0;
  const names = typeNames(kinds).map((name) => {
    if (name === 'array' && typeNames(items).length === 1) return `array of ${typeNames(items)}`;
    return format && name !== 'null' ? `${name} (${format})` : name;
  });
  return names.join(' or ') || NOTHING;
}

export function describeType(schema: Schema): string {
  const alternatives = alternativesOf(schema);
  return describeKinds(
    kindsOf(alternatives) || contestedKinds(schema) || (schema.isNever ? 0 : Kind.null),
    alternatives,
  );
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
  return [own.at, own.core.at].map((at) => at && componentPathOf(at)).find((label) => label?.isWhole)?.schema;
}

/** A variant as a reader would call it: by name, by title, by its tag or by its fields. */
export function describeVariant(alternative: Alternative): string {
  const name = componentOf(alternative) ?? alternative.own.at?.text('title');
  if (typeof name === 'string') return name;
  const type = describeKinds(kindsOf([alternative]), [alternative]);
  if (alternative.values)
    return alternative.values.slice(0, 3).map(canonical).join(', ') + (alternative.values.length > 3 ? ', …' : '');
  const [tag] = constantsOf(alternative);
  if (tag) return `object with ${tag[0]} ${tag[1]}`;
  const fields = alternative.required.size ? [...alternative.required] : alternative.fieldNames;
  return fields.length ? `object with ${fields.toSorted().slice(0, 3).join(', ')}` : type;
}

const tags = new WeakMap<Schema, Set<string> | null>();

/** The values of a field that takes only listed ones, which is how variants tell themselves apart. */
export function tagOf(alternative: Alternative, name: string): Set<string> | undefined {
  const field = alternative.field(name);
  const find = (): Set<string> | null => {
    const { kinds = ALL_KINDS, values, allOf, anyOf, oneOf } = field.keywords;
    const listed = (values ?? allOf ?? anyOf ?? oneOf) && kinds !== Kind.object ? listedValues(field) : undefined;
    return listed ? new Set(listed.map(canonical)) : null;
  };
  return remember(tags, field, find) ?? undefined;
}

/** The fields that take one value only, each with that value. */
export function constantsOf(alternative: Alternative): [name: string, value: string][] {
  return alternative.fieldNames.flatMap((name) => {
    const [value, ...others] = tagOf(alternative, name) ?? [];
    return value === undefined || others.length ? [] : [[name, value]];
  });
}

export function candidateOf(name: string, schema: Schema, layers: readonly Cursor[]): Candidate {
  const alternatives = alternativesOf(schema);
  const particulars = unique(
    alternatives.flatMap((alternative) => [
      ...alternative.fieldNames,
      ...(alternative.values ?? []).map(canonical),
      ...alternative.all('pattern'),
    ]),
  );
  const description = effective(layers, 'description')?.value;
  return {
    name,
    description: typeof description === 'string' && description ? description : undefined,
    shape: `${describeType(schema)} ${particulars.sort()}`,
    isDistinctive: particulars.length > 0,
  };
}
