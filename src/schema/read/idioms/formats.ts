import { normaliseFormat } from '../../formats.js';
import { Kind } from '../../kinds.js';
import { omit } from '../../schema.js';
import type { Idiom } from './idiom.js';

export const FORMAT_IDIOMS = {
  'format-alias': {
    written: '`format: guid`, `uuid4` or `base64`',
    meant: 'The registered format: `uuid`, or `byte`',
    writers: 'NSwag, Pydantic',
    example: ['{ type: string, format: guid }', '{ type: string, format: uuid }'],
    respell(keywords) {
      if (keywords.format) keywords.format = normaliseFormat(keywords.format);
    },
  },
  file: {
    written: '`type: file`, or `format: binary` without a type',
    meant: 'A binary string',
    writers: 'Swagger 2.0, and specs converted from it',
    example: ['type: file', '{ type: string, format: binary }'],
    respell(keywords, at) {
      if (at.raw('type') === 'file') keywords.format = 'binary';
      if (keywords.format === 'binary') keywords.kinds ??= Kind.string;
    },
  },
  'pattern-between-slashes': {
    written: 'An anchored `pattern` between slashes',
    meant: 'The expression inside, with its flag `i`',
    writers: 'Authors who copy it from JavaScript, PHP or Ruby',
    example: ['{ type: string, pattern: "/^[a-z]+$/" }', '{ type: string, pattern: "^[a-z]+$" }'],
    rewrite(keywords) {
      if (!keywords.pattern?.startsWith('/')) return undefined;
      const [, source, flags] = /^\/(\^.*|.*[^\\]\$)\/([gimsu]*)$/s.exec(keywords.pattern) ?? [];
      return source ? { ...keywords, pattern: flags?.includes('i') ? `(?i)${source}` : source } : undefined;
    },
  },
  'implied-limits': {
    written: 'A pattern, length or range that every value of the `format` meets',
    meant: 'No further limit',
    writers: 'Zod 4, Pydantic',
    example: ['{ type: string, format: uri, minLength: 1 }', '{ type: string, format: uri }'],
  },
  'machine-bounds': {
    written: 'A bound of ±(2^53−1) on an integer that is not `int64`, or of the largest double on a number',
    meant: 'No bound, though still tighter than a larger one',
    writers: 'Zod 4, ASP.NET',
    example: ['{ type: integer, minimum: 0, maximum: 9007199254740991 }', '{ type: integer, minimum: 0 }'],
    rewrite(keywords) {
      if (!keywords.minimum && !keywords.maximum) return undefined;
      const isSafeInteger = !((keywords.kinds ?? Kind.fraction) & Kind.fraction) && !keywords.format?.endsWith('64');
      const end = isSafeInteger ? Number.MAX_SAFE_INTEGER : Number.MAX_VALUE;
      const idle = [
        ...(keywords.minimum?.value === -end ? (['minimum'] as const) : []),
        ...(keywords.maximum?.value === end ? (['maximum'] as const) : []),
      ];
      return idle.length ? omit(keywords, idle) : undefined;
    },
  },
} satisfies Record<string, Idiom>;
