import { childOf, isExact, isObject, type Json } from '../../support/json.js';
import { snakeCase } from '../../support/names.js';
import { type Alternative, alternativesOf } from '../alternatives.js';
import { Kind } from '../kinds.js';
import { ANY, type Keywords, schemaOf } from '../schema.js';
import { type Improvement, solveFor, type ValuePart, validAgainst } from './improve.js';
import { keysOf, partAt } from './parts.js';
import { tagChoicesOf, tagged } from './tags.js';

/** A part that the sample is not about may grow to this many characters. */
const MAX_ADDED_CHARS = 200;
const MAX_CHOICES_TRIED = 4;
const CONTAINER = schemaOf({ kinds: Kind.array | Kind.object });

/** To the solver any string will do for a discriminator's field. This sets one that selects a subtype, with that one's fields. */
export const addTag: Improvement = function* ({ value, schema, variant }, { solver, slot }) {
  if (!variant || !isObject(value)) return;
  const choices = tagChoicesOf(schema, variant, slot.readSchema);
  const own = choices.filter(({ field, tag }) => childOf(value, field) === tag);
  const declared = Object.fromEntries(Object.entries(value).filter(([name]) => describes(variant, name)));
  for (const choice of [...new Set([...own, ...choices])].slice(0, MAX_CHOICES_TRIED)) {
    const schemas = [schema, choice.schema(), tagged(choice.field, [choice.tag])];
    const found = validAgainst(solver, ...schemas)(value) ? value : solveFor(solver, schemas, undefined, declared);
    if (found !== undefined) yield found;
  }
};

/** To make a value match just one variant of a `oneOf`, the solver gives it the others' fields, with wrong types. */
export const dropOtherVariantsField: Improvement = (part, context) => {
  const isOthers = part.parent && alternativesOf(part.parent.schema).some((one) => one.declares(part.name ?? ''));
  return isOthers ? dropUndeclared(part, context) : [];
};

/** A field that its variant does not declare is another variant's, or is left over from the other version. */
const dropUndeclared: Improvement = ({ parent, name = '' }) => {
  if (!parent?.variant || !isObject(parent.value)) return [];
  const isFreeForm = (): boolean => alternativesOf(parent.schema).every(({ fieldNames }) => !fieldNames.length);
  return describes(parent.variant, name) || isFreeForm() ? [] : [undefined];
};

/** Inside a field that was renamed to another style, the fields are likely to follow: `Font` is now `font`. */
const respellFields: Improvement = ({ value, variant }) => {
  if (!variant || !isObject(value)) return [];
  const respelt = (name: string): string =>
    describes(variant, name)
      ? name
      : (variant.fieldNames.find((field) => snakeCase(field) === snakeCase(name)) ?? name);
  return [Object.fromEntries(Object.entries(value).map(([name, item]) => [respelt(name), item]))];
};

/** Null says nothing of the shape of an object or a list. */
const replaceNull: Improvement = (part, { solver, original, edited }) => {
  const { value, schema, name, path } = part;
  if (value !== null || partAt(original, path) === null || isInsideItself(part) || schema.isAny) return [];
  const found = solveFor(solver, [schema, CONTAINER], name);
  return found !== undefined && (isShort(found) || pathStartsWith(edited, path)) ? [found] : [];
};

const useExample: Improvement = ({ value, path, examples }, { original }) => {
  if (typeof value === 'object' || partAt(original, path) === value) return [];
  return examples.filter((example) => typeof example !== 'object' && example !== '' && isShort(example));
};

/** Where an object is empty because the edit took its field, another one would read as that field's replacement. */
const fillEmpty: Improvement = (part, context) => {
  const { value, path } = part;
  const { original, edited, slot } = context;
  const given = partAt(original, path);
  const wasGiven = typeof given === 'object' && given !== null && Array.isArray(given) === Array.isArray(value);
  const isAroundEdit = edited ? pathStartsWith(edited.slice(0, -1), path) && edited.length > 0 : path.length === 0;
  return wasGiven || (isAroundEdit && isObject(value) && !slot.isText) ? [] : oneMember(part, context);
};

/** An empty list or object with one member: that of an example, or else a made-up one. */
const oneMember: Improvement = function* (part, { solver, slot }) {
  const { value, variant, examples, name } = part;
  if (!variant || keysOf(value).length > 0 || isInsideItself(part)) return;
  const [isList, isMap] = [Array.isArray(value), variant.fieldNames.length === 0];
  const firstMemberOf = (example: Json): Json => {
    if (isList) return Array.isArray(example) ? example.slice(0, 1) : [];
    const entries = isObject(example) ? Object.entries(example) : [];
    return Object.fromEntries(entries.filter(([key]) => isMap || describes(variant, key)).slice(0, 1));
  };
  yield* examples.map(firstMemberOf).filter((example) => keysOf(example).length > 0 && isShort(example));
  const fields = variant.fieldNames.slice(0, MAX_CHOICES_TRIED).map((field) => ({ required: [field] }));
  // A made-up key would read as a field of the API, so a map gets one only where it must leave a trace.
  const demands: Keywords[] = isList ? [{ minItems: 1 }] : isMap && slot.isText ? [{ minProperties: 1 }] : fields;
  for (const demand of demands) {
    const found = solveFor(
      solver,
      [variant.schema, schemaOf({ ...demand, kinds: isList ? Kind.array : Kind.object })],
      name,
    );
    if (found !== undefined) yield found;
  }
};

/** What makes the solver's smallest value read like a real one. */
export const REALISTIC = [dropUndeclared, replaceNull, addTag, respellFields, useExample, fillEmpty];

/** A URL or a form cannot hold an empty list or object, so each is left out or, where it is required, filled. */
export const avoidEmpty: Improvement = function* (part, context) {
  const isHollow = (value: Json): boolean =>
    typeof value === 'object' && value !== null && Object.values(value).every(isHollow);
  if (part.parent && isHollow(part.value)) yield undefined;
  if (part.name !== undefined) yield* oneMember(part, context);
};

function describes(variant: Alternative, field: string): boolean {
  return variant.fieldNames.includes(field) || variant.field(field) !== ANY;
}

function isInsideItself({ schema, parent }: ValuePart): boolean {
  for (let outer = parent; outer; outer = outer.parent) if (outer.schema.core === schema.core) return true;
  return false;
}

function isShort(value: Json): boolean {
  return isExact(value) && JSON.stringify(value).length <= MAX_ADDED_CHARS;
}

function pathStartsWith(path: readonly string[] | undefined, start: readonly string[]): boolean {
  return path !== undefined && start.every((key, index) => key === path[index]);
}
