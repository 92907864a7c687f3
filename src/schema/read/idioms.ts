import { ENUM_IDIOMS } from './idioms/enums.js';
import { FORMAT_IDIOMS } from './idioms/format-names.js';
import type { Idiom } from './idioms/idiom.js';
import { NULL_IDIOMS } from './idioms/nulls.js';

/** Applied to each schema object in this order. Past them, the solver and the comparison go by the letter. */
export const IDIOMS: Record<string, Idiom> = { ...NULL_IDIOMS, ...ENUM_IDIOMS, ...FORMAT_IDIOMS };
