import type { Cursor } from '../../../load/cursor.js';
import { uniqueBy } from '../../../support/collections.js';
import { canonical, isNumeric, type Json } from '../../../support/json.js';
import { ALL_KINDS, Kind, type Kinds, kindOf } from '../../kinds.js';
import { allOf, omit, Schema } from '../../schema.js';
import { allowedKinds } from '../letter.js';
import type { Idiom } from './idiom.js';

/** The value with the quotes that its type calls for. */
function requoted(value: Json, kinds: Kinds): Json {
  if (kindOf(value) & kinds) return value;
  if (isNumeric(value) || typeof value === 'boolean') return kinds & Kind.string ? String(value) : value;
  if (typeof value !== 'string') return value;
  const unquoted = /^(true|false)$/.test(value)
    ? value === 'true'
    : /^[-+]?\d+(\.\d+)?(e[-+]?\d+)?$/i.test(value)
      ? Number(value)
      : value;
  return kindOf(unquoted) & kinds ? unquoted : value;
}

function requoteAll(values: readonly Json[], kinds: Kinds): Json[] {
  return uniqueBy(
    values.map((value) => requoted(value, kinds)),
    canonical,
  );
}

/** Whether the schema object declares its `enum` open to values that it does not list. */
export function hasOpenEnum(at: Cursor): boolean {
  const unknownValues = at.raw('x-speakeasy-unknown-values');
  const isExtensible = Boolean(at.raw('x-extensible-enum')) || unknownValues === 'allow' || unknownValues === true;
  return isExtensible || at.get('x-ms-enum').flag('modelAsString');
}

export const ENUM_IDIOMS = {
  'misquoted-values': {
    written: 'Numbers or booleans in the `enum` of a string, or quoted ones in that of a number or boolean',
    meant: 'The same values, of the stated type',
    writers: 'YAML authors, springdoc, Swashbuckle',
    example: ['{ type: integer, enum: ["1", "2"] }', 'enum: [1, 2]'],
    rewrite(keywords, at, { notice }) {
      const { values, allOf: members = [] } = keywords;
      if (!values) return undefined;
      // The type may come from a `$ref` or another member.
      const kinds = keywords.kinds ?? members.reduce((left, member) => left & allowedKinds(member), ALL_KINDS);
      if (!kinds || !values.some((value) => requoted(value, kinds) !== value)) return undefined;
      const message =
        kinds & Kind.string
          ? 'Unquoted values in a string enum are read as strings'
          : 'Quoted values in an enum are read as its type';
      notice(message, at.find('enum') ?? at);
      return { ...keywords, values: requoteAll(values, kinds) };
    },
  },
  'enum-beside-array': {
    written: 'An `enum` of single values beside `type: array`',
    meant: 'The values that its items may take',
    writers: 'Swagger 2.0 authors, NestJS',
    example: ['{ type: array, items: { type: string }, enum: [a, b] }', '{ type: array, items: { enum: [a, b] } }'],
    rewrite(keywords, at) {
      const { kinds = 0, values, items } = keywords;
      const listed = (kinds & ~Kind.null) === Kind.array ? values?.filter((value) => value !== null) : undefined;
      if (!listed?.length || listed.some(Array.isArray)) return undefined;
      const list = new Schema({ values: items ? requoteAll(listed, allowedKinds(items)) : listed }, at.find('enum'));
      return { ...omit(keywords, ['values']), items: items ? allOf(items, list) : list };
    },
  },
  'null-type-beside-enum': {
    written: '`type: [T, "null"]` beside an `enum` without null',
    meant: 'Null is valid too',
    writers: 'zod-to-openapi, converters from 3.0',
    example: ['{ type: [string, "null"], enum: [a] }', 'enum: [a, null]'],
    rewrite(keywords) {
      const { kinds = 0, values } = keywords;
      const isLeftOut = kinds & Kind.null && kinds !== Kind.null && values?.length && !values.includes(null);
      return isLeftOut ? { ...keywords, values: [...values, null] } : undefined;
    },
  },
  'open-enum': {
    written: 'An `enum` with `x-ms-enum.modelAsString` or `x-speakeasy-unknown-values`, or an `x-extensible-enum`',
    meant: 'Known values of an open type: clients expect new ones',
    writers: 'Azure, Speakeasy, Zalando',
    example: ['{ type: string, enum: [a], x-ms-enum: { modelAsString: true } }', 'type: string'],
  },
} satisfies Record<string, Idiom>;
