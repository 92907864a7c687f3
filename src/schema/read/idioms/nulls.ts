import type { Cursor } from '../../../load/cursor.js';
import { hidesSiblings } from '../keywords.js';
import type { Idiom } from './idiom.js';

function saysNullable(at: Cursor): boolean {
  return at.flag('nullable') || at.flag('x-nullable');
}

function isNullableMark(at: Cursor): boolean {
  return saysNullable(at) && at.members().every(({ key }) => /^(nullable|description|title|example|x-.*)$/.test(key));
}

export const NULL_IDIOMS = {
  'nullable-beside-anything': {
    written: '`nullable: true` or `x-nullable: true` in any version, also beside an `enum`, an `allOf` or a `$ref`',
    meant: 'Null is valid, whatever else the schema says',
    writers: 'Most 3.0 authors and generators',
    example: ['{ type: string, enum: [a], nullable: true }', '{ enum: [a, null] }'],
    rewrite(keywords, at, context) {
      if (hidesSiblings(at, context) && saysNullable(at)) keywords.nullable = true;
    },
  },
  'nullable-member': {
    written: 'An `allOf` member with nothing but `nullable: true`',
    meant: 'The whole `allOf` is nullable',
    writers: '3.0 authors, to make a `$ref` nullable',
    example: ['allOf: [{ type: string }, { nullable: true }]', 'type: [string, "null"]'],
    rewrite(keywords, at, context) {
      if (keywords.allOf && !hidesSiblings(at, context) && at.get('allOf').items().some(isNullableMark))
        keywords.nullable = true;
    },
  },
} satisfies Record<string, Idiom>;
