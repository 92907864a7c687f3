import { Filter } from '../compare/filter.js';
import type { CompareOptions } from '../compare/options.js';
import { unmatchedPrefixes } from '../compare/pairing/prefixes.js';
import type { Operation } from '../model/operation.js';
import type { Acceptance } from '../rules/accepted.js';
import { checkLevels, Levels } from '../rules/levels.js';
import { isDate } from '../rules/lifecycle.js';
import { type PolicyOptions, PROFILES } from '../rules/options.js';
import type { Both } from '../support/both.js';
import { InputError, type Notice } from '../support/errors.js';
import { isObject } from '../support/json.js';

export interface DifferOptions extends CompareOptions, PolicyOptions {
  accepted?: readonly Acceptance[];
  /**
   * For output that counts harmless changes and lists none of them. They then get no sentences and no location.
   * @internal
   */
  listsOnlyBreaks?: boolean;
}

/**
 * A misspelt option must not quietly let a break through.
 * @internal
 */
export function checkOptions(options: DifferOptions): void {
  const { profile, date, include = [], exclude = [], mapPrefix = {} } = options;
  checkLevels(options);
  if (profile !== undefined && !PROFILES.includes(profile))
    throw new InputError(`profile must be one of ${PROFILES.join(', ')}`);
  if (date !== undefined && !isDate(date)) throw new InputError(`"${date}" is not a date of the form YYYY-MM-DD`);
  if (!Array.isArray(include) || !Array.isArray(exclude))
    throw new InputError('include and exclude must be lists of patterns');
  if (!isObject(mapPrefix) || !Object.values(mapPrefix).every((prefix) => typeof prefix === 'string'))
    throw new InputError("mapPrefix must map old prefixes to new ones, as in { '/v1': '/v2' }");
}

/**
 * Patterns that match nothing, and so may be misspelt.
 * @internal
 */
export function unmatchedPatterns(options: DifferOptions, [old, next]: Both<readonly Operation[]>): Notice[] {
  const operations = [...old, ...next];
  const includes = new Filter(options).unmatchedIncludes(operations);
  return [
    ...includes.map((pattern) => ({ message: `The include pattern "${pattern}" matches no operation` })),
    ...new Levels(options).unmatchedPatterns(operations),
    ...unmatchedPrefixes(options, old).map((prefix) => ({
      message: `No old endpoint is under the mapped prefix "${prefix}"`,
    })),
  ];
}
