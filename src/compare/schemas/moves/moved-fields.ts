import type { Schema } from '../../../schema/schema.js';
import type { VersionIndex } from '../../../support/both.js';
import { BOTH_VERSIONS, type Both, both } from '../../../support/both.js';
import { soleMatches } from '../../../support/unique-pairs.js';
import { lifecycleOf } from '../../annotations.js';
import { isPlural } from '../../renames.js';
import type { Visit } from '../graph/visit.js';
import { layersOf } from '../naming/describe-schema.js';
import { followReshaped, linkMovedValue, schemasOf } from './moved-values.js';
import {
  contentLikeness,
  type FieldsByName,
  fieldsIn,
  holdSameObject,
  innermostElement,
  isListOfPage,
  isSameComponent,
  type NestedValue,
  objectWithFields,
  payloadOf,
  sharedFieldsOf,
  valueAt,
  valuesWithin,
} from './nested-values.js';

/** Any object may happen to have one of these, so alone it does not show a move. */
const COMMON_FIELD = /^(id|name|title|description|type|kind|status|state|url|value|code|message|key)$/i;
/** Two unrelated objects may share this many field names. */
const FIELDS_BY_CHANCE = 2;

/** An object in one version. */
export interface ObjectVersion {
  fields: FieldsByName;
  /** The fields that the other version lacks. */
  own: string[];
  /** Absent for a variant, which has no schema to itself. */
  schema?: Schema;
}

/** An inner object of one version, with the fields that stand outside it in the other. */
interface Envelope {
  value: NestedValue;
  /** The outer object's field that holds it. */
  under: string;
  names: string[];
}

/** Follows the fields that went into an inner object or came out of one, and those whose content has another name now. */
export function followMovedFields(visit: Visit, objects: Both<ObjectVersion>): void {
  const followed = new Set<string>();
  for (const flatVersion of BOTH_VERSIONS) {
    const [flat, nested] = flatVersion ? [objects[1], objects[0]] : objects;
    const envelopes = findEnvelopes(visit, flat, nested);
    for (const envelope of envelopes) {
      const { value, under, names } = envelope;
      for (const name of [under, ...names]) followed.add(name);
      if (names.length && value.path.length === 1) visit.pair.moves.push({ under, names, isInward: flatVersion === 0 });
      // The object went into the envelope whole if nothing of it stayed outside, or went to another field.
      const isElsewhere = (name: string): boolean =>
        !fieldsIn(value.schema).has(name) &&
        (nested.fields.has(name) || [...nested.fields.values()].some(({ schema }) => fieldsIn(schema).has(name)));
      const isWhole = envelopes.length === 1 && ![...flat.fields.keys()].some(isElsewhere);
      if (isWhole && flat.schema) {
        const outer = { schema: flat.schema, path: [] };
        linkMovedValue(visit, flatVersion ? [value, outer] : [outer, value]);
        return;
      }
      followSomeFields(visit, envelope, flat, nested, flatVersion);
    }
  }
  const valuesOf = (names: Both<string>): Both<NestedValue> => [
    fieldValue(objects[0], names[0]),
    fieldValue(objects[1], names[1]),
  ];
  const rest = both(objects, ({ own }) => own.filter((name) => !followed.has(name)));
  for (const names of soleMatches(rest, (names) => isSameContent(names, valuesOf(names))))
    followReshaped(visit, valuesOf(names));
}

/** Whether a field holds so many of these fields that it is their envelope, and no other field under a new name. */
export function isEnvelopeOf(field: Schema, names: readonly string[]): boolean {
  if (names.length <= FIELDS_BY_CHANCE) return false;
  const inside = fieldsIn(innermostElement({ schema: field, path: [] }).schema);
  return names.filter((name) => inside.has(name)).length > Math.max(FIELDS_BY_CHANCE, inside.size / 2);
}

function fieldValue({ fields }: ObjectVersion, name: string): NestedValue {
  const { schema } = fields.get(name) as { schema: Schema };
  return valueAt({ schema, path: [] }, { to: 'field', name }, schema);
}

/** The fullest first, and each field in one of them only. */
function findEnvelopes({ context }: Visit, flat: ObjectVersion, nested: ObjectVersion): Envelope[] {
  const isAllGone = [...flat.fields.keys()].every((name) => !nested.fields.has(name));
  if (flat.own.length === 0 && !(isAllGone && nested.fields.size === 1)) return [];
  const candidates = [...nested.fields].flatMap(([under, { schema }]): Envelope[] => {
    const former = flat.fields.get(under)?.schema;
    if (former ? context.sameSchema(schema, former) : !nested.own.includes(under)) return [];
    const start = fieldValue(nested, under);
    return (former ? [start] : valuesWithin(start)).map((value) => {
      const hasArrived = (name: string): boolean =>
        fieldsIn(value.schema).has(name) && !(former && fieldsIn(former).has(name));
      return { value, under, names: flat.own.filter(hasArrived) };
    });
  });
  const taken = new Set<string>();
  const byNames = candidates
    .filter((envelope) => isShownByNames(envelope, flat, nested))
    .sort((a, b) => b.names.length - a.names.length)
    .filter(({ names }) => !names.some((name) => taken.has(name)) && names.every((name) => taken.add(name)));
  const { schema } = flat;
  if (byNames.length || !isAllGone || !schema) return byNames;
  // With no names to go by: the same named schema anywhere, or a like object as all that the only field holds.
  const isSameObject = ({ value }: Envelope): boolean =>
    isSameComponent([schema, value.schema]) ||
    (nested.fields.size === 1 &&
      value.path.slice(1).every(({ to }) => to !== 'field') &&
      contentLikeness([schema, value.schema]) > 0);
  return candidates.filter(isSameObject).slice(0, 1);
}

function isShownByNames({ value, under, names }: Envelope, flat: ObjectVersion, nested: ObjectVersion): boolean {
  const [first, second] = names;
  if (first === undefined || names.length > FIELDS_BY_CHANCE) return first !== undefined;
  const isTelling = second !== undefined || (value.path.length === 1 && !COMMON_FIELD.test(first));
  if (flat.fields.has(under)) return isTelling;
  const isMostOfIt = names.length * 2 > fieldsIn(value.schema).size;
  return nested.fields.size === 1 || (isTelling && isMostOfIt) || (second !== undefined && flat.fields.size === 2);
}

function followSomeFields(
  visit: Visit,
  { value, under, names }: Envelope,
  flat: ObjectVersion,
  nested: ObjectVersion,
  flatVersion: VersionIndex,
): void {
  const isSent = visit.pair.side === 'request';
  // What an optional object required was never sure to be received.
  const isSure = isSent || flatVersion === 0 || nested.fields.get(under)?.isRequired === true;
  const inside = [...fieldsIn(value.schema)].flatMap(([name, field]) =>
    names.includes(name) || !(flat.fields.has(name) || flat.fields.has(under))
      ? [[name, { ...field, isRequired: field.isRequired && isSure }] as const]
      : [],
  );
  const outside = [...flat.fields].filter(([name]) => names.includes(name));
  const [old, next] = movedParts(
    both(flatVersion ? [inside, outside] : [outside, inside], (fields) => new Map(fields)),
    isSent,
  );
  linkMovedValue(visit, [
    { schema: old, path: flatVersion ? value.path : [] },
    { schema: next, path: flatVersion ? [] : value.path },
  ]);
}

/**
 * Two objects to compare, for fields that moved from one holder to another. Beside the moved fields, the old one has those
 * that a vanished holder left behind, and the new one those that a new holder demands.
 */
export function movedParts([old, next]: Both<FieldsByName>, isSent: boolean): Both<Schema> {
  const isLive = (name: string): boolean => !isDeprecated(old.get(name)?.schema);
  const moved = [...old.keys()].filter((name) => next.has(name));
  const demanded = [...next].flatMap(([name, { isRequired }]) => (isSent && isRequired ? [name] : []));
  return [
    objectWithFields(old, (moved.length * 2 > old.size ? [...old.keys()] : moved).filter(isLive)),
    objectWithFields(next, [...moved, ...demanded].filter(isLive)),
  ];
}

/** Clients were told to leave a deprecated field, so what became of it breaks no promise. */
function isDeprecated(schema: Schema | undefined): boolean {
  return schema !== undefined && lifecycleOf(layersOf(schema)).deprecated;
}

/** `pet` that became the list `pets`, or `data` that holds what `results` held. */
function isSameContent(names: Both<string>, values: Both<NestedValue>): boolean {
  if (isDeprecated(values[0].schema)) return false;
  const payloads = both(values, payloadOf);
  const isCollection = both(payloads, ({ path }) => path.some(({ to }) => to !== 'field'));
  if (isCollection[0] !== isCollection[1] && isPlural(isCollection[0] ? [names[1], names[0]] : names)) return true;
  if (isCollection.every(Boolean) && names.every((name) => isListOfPage(name, []))) return true;
  const { count, share } = sharedFieldsOf(schemasOf(payloads));
  return [values, payloads].map(schemasOf).some(holdSameObject) || (count > FIELDS_BY_CHANCE && share >= 0.75);
}
