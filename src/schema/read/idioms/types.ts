import { unique } from '../../../support/collections.js';
import { childOf, isObject, isTrue } from '../../../support/json.js';
import { ALL_KINDS, Kind, type Kinds } from '../../kinds.js';
import { allOf, type Keywords, mapValues, omit, pick, type Schema, schemaOf } from '../../schema.js';
import {
  allowedKinds,
  amended,
  impliedKinds,
  literalOf,
  mapInPlace,
  namedKinds,
  writtenConjuncts,
  writtenInPlace,
} from '../letter.js';
import type { Idiom } from './idiom.js';

function sumOver(schemas: readonly Schema[], kindsOf: (part: Schema) => Kinds): Kinds {
  return writtenInPlace(schemas).reduce((sum, part) => sum | kindsOf(part), 0);
}

/** Every kind that the schemas speak of. */
export function mentionedKinds(schemas: readonly Schema[]): Kinds {
  return sumOver(
    schemas,
    (part) => (namedKinds(part.letter) ?? impliedKinds(part)) | (part.letter.nullable ? Kind.null : 0),
  );
}

/** Whether the type that a schema only implies would shut out some of these kinds. */
export function wouldShutOut(schema: Schema, kinds: Kinds): boolean {
  const implied = kinds && sumOver([schema], impliedKinds);
  return implied !== 0 && (kinds & ~implied) !== 0;
}

/** The schema where it only adds constraints to values of these kinds, which an implied type then lets through. */
export function asConstraint(schema: Schema, kinds: Kinds): Schema {
  if (!wouldShutOut(schema, kinds)) return schema;
  return amended(schema, `beside ${kinds}`, (keywords) => {
    const inner = mapInPlace(keywords, (member) => asConstraint(member, kinds));
    return impliedKinds(schema) ? { ...inner, kinds: (inner.kinds ?? ALL_KINDS) | kinds } : inner;
  });
}

/** Each member and union adds constraints to the kinds that the schema object and the others speak of. */
function withConstraints(keywords: Keywords, own: Kinds): Keywords {
  const { allOf = [], anyOf, oneOf } = keywords;
  if (allOf.length === 0 && !anyOf && !oneOf) return keywords;
  const groups = [...allOf.map((member) => [member]), anyOf ?? [], oneOf ?? []].filter((group) => group.length);
  if (groups.length + Number(own !== 0) < 2 || !sumOver(groups.flat(), impliedKinds)) return keywords;
  const mentioned = groups.map(mentionedKinds);
  const besideOf = (member: Schema): Kinds =>
    mentioned.reduce((sum, kinds, index) => (groups[index]?.includes(member) ? sum : sum | kinds), own);
  return mapInPlace(keywords, (member) => asConstraint(member, besideOf(member)));
}

function withConditionsByLetter(keywords: Keywords): Keywords {
  if (!(keywords.not ?? keywords.if ?? keywords.dependentSchemas)) return keywords;
  const read = { ...keywords };
  const asBranch = (branch: Schema): Schema => asConstraint(branch, ALL_KINDS);
  for (const key of ['not', 'if'] as const) if (keywords[key]) read[key] = literalOf(keywords[key]);
  for (const key of ['then', 'else'] as const) if (keywords[key]) read[key] = asBranch(keywords[key]);
  if (keywords.dependentSchemas) read.dependentSchemas = mapValues(keywords.dependentSchemas, asBranch);
  return read;
}

function isArray({ kinds = 0 }: Keywords): boolean {
  return (kinds & ~Kind.null) === Kind.array;
}

/** The type and the fields may stand in different `allOf` members. One that has both moves its own. */
function withFieldsInItems(keywords: Keywords): Keywords | undefined {
  const mayBeArray = (part: Keywords): boolean => part.kinds === undefined || isArray(part);
  if (!mayBeArray(keywords) || !(keywords.allOf ?? (keywords.kinds && keywords.properties))) return undefined;
  const parts = [keywords, ...writtenConjuncts(keywords.allOf ?? []).map(({ letter }) => letter)];
  if (!parts.some(isArray) || !parts.some((part) => part.properties && mayBeArray(part))) return undefined;
  const unmoved = parts.filter((part) => part === keywords || part.kinds === undefined);
  const stray = unmoved.filter(({ properties, required }) => properties ?? required);
  if (stray.length === 0) return undefined;
  const written = parts.flatMap(({ items }) => items ?? []);
  const isDescribed = writtenInPlace(written).some(({ letter }) => letter.properties);
  if (isDescribed || written.some((items) => !(allowedKinds(items) & Kind.object))) return undefined;
  const fields = stray.map((part) => schemaOf({ ...pick(part, ['properties', 'required']), kinds: Kind.object }));
  return {
    ...omit(keywords, ['properties', 'required']),
    items: allOf(...(keywords.items ? [keywords.items] : []), ...fields),
  };
}

/** Whether the schema is TypeScript's `{}` as tsoa writes it, directly or behind a `$ref`. */
function isEmptyInterface(schema: Schema): boolean {
  const parts = writtenConjuncts([schema]);
  const saysOnlyObject = ({ letter: { allOf, kinds = Kind.object, ...others } }: Schema): boolean =>
    kinds === Kind.object && Object.keys(others).length === 0;
  return parts.every(saysOnlyObject) && parts.some(({ at }) => isObject(at?.raw('properties')));
}

/** The patterns that System.Text.Json writes for a number that it also reads from a string. */
const DOTNET_NUMERALS = new Map<string | undefined, Kinds>([
  [String.raw`^-?(?:0|[1-9]\d*)$`, Kind.integer],
  [String.raw`^-?(?:0|[1-9]\d*)(?:\.\d+)?$`, Kind.number],
  [String.raw`^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$`, Kind.number],
]);

export const TYPE_IDIOMS = {
  'empty-intersection': {
    written: '`allOf` of a string or number and an object with empty `properties`',
    meant: "The string or number: TypeScript's `string & {}`",
    writers: 'tsoa',
    example: ['allOf: [{ type: string }, { type: object, properties: {} }]', 'type: string'],
    rewrite(keywords) {
      const { allOf = [] } = keywords;
      const isScalar = (member: Schema): boolean => !(allowedKinds(member) & (Kind.object | Kind.array));
      if (allOf.length < 2 || !allOf.some(isEmptyInterface) || !allOf.some(isScalar)) return undefined;
      return { ...keywords, allOf: allOf.filter((member) => !isEmptyInterface(member)) };
    },
  },
  'quotable-number': {
    written: "`type: [integer, string]`, or no type, with .NET's `pattern` for numbers",
    meant: 'A number, which may be quoted only when sent',
    writers: '.NET 10',
    example: [
      String.raw`{ pattern: '^-?(?:0|[1-9]\d*)$' }`,
      String.raw`{ type: [integer, string], pattern: '^-?(?:0|[1-9]\d*)$' }`,
    ],
    rewrite(keywords, _, { isReceived }) {
      const number = DOTNET_NUMERALS.get(keywords.pattern);
      if (!number || keywords.allOf) return undefined;
      // OpenAPI 3.0 has no list of types, so there .NET writes variants, or no type at all.
      const variants = keywords.anyOf ?? keywords.oneOf;
      const kinds = namedKinds(keywords) ?? (variants ? mentionedKinds(variants) : number | Kind.string);
      if (!(kinds & Kind.number)) return undefined;
      return isReceived ? { ...omit(keywords, ['pattern']), kinds: kinds & ~Kind.string } : { ...keywords, kinds };
    },
  },
  'required-on-field': {
    written: '`required: true` on a field',
    meant: "The field is in its object's `required`",
    writers: 'JSON Schema draft 3, converters from RAML, handwritten specs',
    example: [
      '{ type: object, properties: { id: { required: true } } }',
      '{ type: object, properties: { id: {} }, required: [id] }',
    ],
    rewrite(keywords, at) {
      const { properties, required = [] } = keywords;
      const fields = properties && at.raw('properties');
      if (!isObject(fields)) return undefined;
      const marked = Object.keys(fields).filter(
        (name) => isTrue(childOf(fields[name], 'required')) && properties?.has(name),
      );
      return marked.length ? { ...keywords, required: unique([...required, ...marked]) } : undefined;
    },
  },
  'object-beside-variants': {
    written: '`type: object` beside a `oneOf` or `anyOf` that has variants of other types',
    meant: 'Each variant keeps its own type',
    writers: 'springdoc, Swashbuckle, NestJS',
    example: ['{ type: object, oneOf: [{ type: object }, { type: string }] }', 'type: [object, string]'],
    rewrite(keywords) {
      const variants = keywords.kinds === Kind.object ? (keywords.oneOf ?? keywords.anyOf) : undefined;
      const others = variants?.map((variant) => allowedKinds(variant)).filter((kinds) => !(kinds & Kind.object));
      return others?.length
        ? { ...keywords, kinds: others.reduce((sum, kinds) => sum | kinds, Kind.object) }
        : undefined;
    },
  },
  'fields-beside-array': {
    written: '`properties` beside `type: array`, whose items declare none',
    meant: "The items' fields",
    writers: 'Handwritten specs',
    example: [
      '{ type: array, properties: { id: { type: string } } }',
      '{ type: array, items: { type: object, properties: { id: { type: string } } } }',
    ],
    rewrite: withFieldsInItems,
  },
  'untyped-container': {
    written: '`properties`, `items` or a map of values, without `type`',
    meant:
      'An object or an array; but by the letter under `not` and `if`, and where it only adds constraints to a typed sibling',
    writers: 'OpenAI, Azure, most handwritten specs',
    example: ['items: { type: string }', '{ type: array, items: { type: string } }'],
    rewrite(keywords, at) {
      const implied = impliedKinds({ letter: keywords, at });
      const read = withConditionsByLetter(withConstraints(keywords, namedKinds(keywords) ?? implied));
      if (!implied) return read;
      const { allOf = [], anyOf = [], oneOf = [] } = keywords;
      return { ...read, kinds: implied | mentionedKinds([...allOf, ...anyOf, ...oneOf]) };
    },
  },
} satisfies Record<string, Idiom>;
