import { ENUM_IDIOMS } from './idioms/enums.js';
import { FORMAT_IDIOMS } from './idioms/formats.js';
import type { Idiom } from './idioms/idiom.js';
import { NULL_IDIOMS } from './idioms/nulls.js';
import { OTHER_FIELD_IDIOMS } from './idioms/other-fields.js';
import { OVERRIDE_IDIOMS } from './idioms/overrides.js';
import { TYPE_IDIOMS } from './idioms/types.js';

/** Applied to each schema object in this order. Past them, the solver and the comparison take keywords as they are. */
export const IDIOMS: Record<string, Idiom> = {
  ...TYPE_IDIOMS,
  ...NULL_IDIOMS,
  ...ENUM_IDIOMS,
  ...OVERRIDE_IDIOMS,
  ...OTHER_FIELD_IDIOMS,
  ...FORMAT_IDIOMS,
};
