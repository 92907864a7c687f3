import { isNumeric, type Json } from '../../../support/json.js';
import type { Idiom } from './idiom.js';

const isUnquoted = (value: Json): boolean => isNumeric(value) || typeof value === 'boolean';

export const ENUM_IDIOMS = {
  'unquoted-strings': {
    written: 'Numbers or booleans in the `enum` of a string',
    meant: 'The same values as strings',
    writers: 'YAML authors who leave out the quotes',
    example: ['{ type: string, enum: [1, true] }', 'enum: ["1", "true"]'],
    rewrite(keywords, at, { legacy, notice }) {
      if (!legacy || at.raw('type') !== 'string' || at.raw('const') !== undefined || !keywords.values?.some(isUnquoted))
        return;
      notice('Unquoted values in a string enum are read as strings', at.get('enum'));
      keywords.values = keywords.values.map((value) => (isUnquoted(value) ? String(value) : value));
    },
  },
} satisfies Record<string, Idiom>;
