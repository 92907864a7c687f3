import type { CompareOptions } from '../compare/options.js';
import type { Acceptance } from '../rules/accepted.js';
import { ruleNamed } from '../rules/catalogue.js';
import { isDate } from '../rules/lifecycle.js';
import { LEVELS, type PolicyOptions, PROFILES } from '../rules/options.js';
import { InputError } from '../support/errors.js';

export interface DifferOptions extends CompareOptions, PolicyOptions {
  accepted?: readonly Acceptance[];
}

/** A misspelt option must not quietly let a break through. */
export function checkOptions({ rules = {}, profile, date, include = [], exclude = [] }: DifferOptions): void {
  for (const [id, setting] of Object.entries(rules)) {
    if (!ruleNamed(id)) throw new InputError(`unknown rule "${id}"`);
    const levels = typeof setting === 'object' ? Object.values(setting) : [setting];
    if (!levels.every((level) => LEVELS.includes(level)))
      throw new InputError(`the level of "${id}" must be one of ${LEVELS.join(', ')}`);
  }
  if (profile !== undefined && !PROFILES.includes(profile))
    throw new InputError(`profile must be one of ${PROFILES.join(', ')}`);
  if (date !== undefined && !isDate(date)) throw new InputError(`"${date}" is not a date of the form YYYY-MM-DD`);
  if (!Array.isArray(include) || !Array.isArray(exclude))
    throw new InputError('include and exclude must be lists of patterns');
}
