import { normaliseFormat } from '../../formats.js';
import { Kind } from '../../kinds.js';
import type { Idiom } from './idiom.js';

export const FORMAT_IDIOMS = {
  'format-alias': {
    written: '`format: guid`, `uuid4` or `base64`',
    meant: 'The registered format: `uuid`, or `byte`',
    writers: 'NSwag, Pydantic',
    example: ['{ type: string, format: guid }', '{ type: string, format: uuid }'],
    rewrite(keywords) {
      if (keywords.format) keywords.format = normaliseFormat(keywords.format);
    },
  },
  file: {
    written: '`type: file`, or `format: binary` without a type',
    meant: 'A binary string',
    writers: 'Swagger 2.0, and specs converted from it',
    example: ['type: file', '{ type: string, format: binary }'],
    rewrite(keywords, at) {
      if (at.raw('type') === 'file') keywords.format = 'binary';
      if (keywords.format === 'binary') keywords.kinds ??= Kind.string;
    },
  },
} satisfies Record<string, Idiom>;
