import type { Route } from '../compare/edit.js';
import type { Fact } from '../compare/fact.js';
import { Filter } from '../compare/filter.js';
import type { Operation } from '../model/operation.js';
import { groupBy } from '../support/collections.js';
import { InputError, type Notice } from '../support/errors.js';
import { ruleNamed } from './catalogue.js';
import { LEVELS, type Level, type Override, type PolicyOptions, type RuleLevels } from './options.js';

/** The key that stands for every rule that is not named beside it. */
export const ALL_RULES = '*';

function levelIn(rules: RuleLevels | undefined, { kind, side }: Fact): Level | undefined {
  const levelOf = (key: string): Level | undefined => {
    const setting = rules?.[key];
    return typeof setting === 'object' ? side && setting[side] : setting;
  };
  return levelOf(kind) ?? levelOf(ALL_RULES);
}

/** The configured levels, for one comparison. */
export class Levels {
  private readonly rules?: RuleLevels;
  private readonly overrides: { filter: Filter; rules: RuleLevels }[];

  constructor({ rules, overrides = [] }: PolicyOptions) {
    this.rules = rules;
    this.overrides = overrides.map(({ match, rules }) => ({ filter: new Filter({ include: match }), rules }));
  }

  /** The operations that a fact reaches, by the level that is configured for its rule there, if any is. */
  routesByLevel(fact: Fact): Map<Level | undefined, Route[]> {
    const general = levelIn(this.rules, fact);
    const relevant = this.overrides.filter((override) => levelIn(override.rules, fact));
    if (relevant.length === 0 || fact.routes.length === 0) return new Map([[general, fact.routes]]);
    return groupBy(fact.routes, (route) => {
      // The old version decides, so that tagging an operation as a preview does not excuse a break made in the same edit.
      const operation = route.old ?? route.new;
      const last = operation && relevant.findLast(({ filter }) => filter.selects(operation));
      return levelIn(last?.rules, fact) ?? general;
    });
  }

  /** A misspelt pattern leaves its operations at a level that was not meant for them. */
  unmatchedPatterns(operations: readonly Operation[]): Notice[] {
    return this.overrides
      .flatMap(({ filter }) => filter.unmatchedIncludes(operations))
      .map((pattern) => ({ message: `The pattern "${pattern}" in overrides matches no operation` }));
  }
}

export function checkLevels({ rules = {}, overrides = [] }: PolicyOptions): void {
  const isWhole = (override: Override | undefined): boolean =>
    Array.isArray(override?.match) &&
    override.match.length > 0 &&
    override.match.every((pattern) => typeof pattern === 'string') &&
    Boolean(override.rules);
  if (!Array.isArray(overrides) || !overrides.every(isWhole))
    throw new InputError('overrides must be a list, each with a list of patterns in "match", and "rules"');
  const all: RuleLevels[] = [rules, ...overrides.map((override) => override.rules)];
  for (const [id, setting] of all.flatMap((levels) => Object.entries(levels))) {
    if (id !== ALL_RULES && !ruleNamed(id)) throw new InputError(`unknown rule "${id}"`);
    const levels = typeof setting === 'object' ? Object.values(setting) : [setting];
    if (!levels.every((level) => LEVELS.includes(level)))
      throw new InputError(`the level of "${id}" must be one of ${LEVELS.join(', ')}`);
  }
}
