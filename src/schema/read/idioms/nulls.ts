import type { Cursor } from '../../../load/cursor.js';
import { Kind } from '../../kinds.js';
import type { Keywords, Schema } from '../../schema.js';
import { hidesSiblings } from '../keywords.js';
import { allowedKinds, amended, writtenConjuncts } from '../letter.js';
import type { Idiom } from './idiom.js';

function saysNullable(at: Cursor): boolean {
  return at.flag('nullable') || at.flag('x-nullable');
}

function isNullableMark(at: Cursor): boolean {
  return saysNullable(at) && at.members().every(({ key }) => /^(nullable|description|title|example|x-.*)$/.test(key));
}

const UNIONS = ['oneOf', 'anyOf'] as const;

function isOnlyNullable({ letter }: Schema): boolean {
  return letter.nullable === true && Object.keys(letter).length === 1;
}

function isNullType(variant: Schema): boolean {
  return allowedKinds(variant) === Kind.null;
}

/** Whether something beside a union may refuse null, which the union then cannot overrule. */
function mayRefuseNull({ kinds = Kind.null, values, not }: Keywords): boolean {
  return (
    !(kinds & Kind.null) ||
    values?.includes(null) === false ||
    (not !== undefined && (allowedKinds(not) & Kind.null) !== 0)
  );
}

export const NULL_IDIOMS = {
  'nullable-beside-anything': {
    written: '`nullable: true` or `x-nullable: true` in any version, also beside an `enum`, an `allOf` or a `$ref`',
    meant: 'Null is valid, whatever else the schema says',
    writers: 'Most 3.0 authors and generators',
    example: ['{ type: string, enum: [a], nullable: true }', '{ enum: [a, null] }'],
    respell(keywords, at, context) {
      if (hidesSiblings(at, context) && saysNullable(at)) keywords.nullable = true;
    },
  },
  'nullable-member': {
    written: 'An `allOf` member with nothing but `nullable: true`',
    meant: 'The whole `allOf` is nullable',
    writers: '3.0 authors, to make a `$ref` nullable',
    example: ['allOf: [{ type: string }, { nullable: true }]', 'type: [string, "null"]'],
    respell(keywords, at, context) {
      if (keywords.allOf && !hidesSiblings(at, context) && at.get('allOf').items().some(isNullableMark))
        keywords.nullable = true;
    },
  },
  'null-variant': {
    written: 'A variant with nothing but `nullable: true`',
    meant: 'The variant null',
    writers: 'ASP.NET, zod-to-openapi',
    example: ['oneOf: [{ nullable: true }, { type: string }]', 'type: [string, "null"]'],
    rewrite(keywords) {
      const keyword = UNIONS.find((key) => (keywords[key]?.length ?? 0) > 1 && keywords[key]?.some(isOnlyNullable));
      if (!keyword) return undefined;
      const asNull = (variant: Schema): Schema =>
        isOnlyNullable(variant) ? amended(variant, 'null', () => ({ kinds: Kind.null })) : variant;
      return { ...keywords, [keyword]: keywords[keyword]?.map(asNull), nullable: true };
    },
  },
  'any-or-null': {
    written: '`oneOf` with a null variant, beside another variant that takes null too',
    meant: 'Null is valid',
    writers: 'drf-spectacular',
    example: ['oneOf: [{}, { type: "null" }]', '{}'],
    rewrite(keywords) {
      const { oneOf, allOf = [] } = keywords;
      const takers = oneOf?.some(isNullType) ? oneOf.filter((variant) => allowedKinds(variant) & Kind.null) : [];
      if (takers.length < 2) return undefined;
      const beside = [keywords, ...writtenConjuncts(allOf).map(({ letter }) => letter)];
      return beside.some(mayRefuseNull) ? undefined : { ...keywords, nullable: true };
    },
  },
} satisfies Record<string, Idiom>;
