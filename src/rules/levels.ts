import type { Route } from '../compare/edit.js';
import type { Fact } from '../compare/fact.js';
import { Filter } from '../compare/filter.js';
import type { Operation } from '../model/operation.js';
import { groupBy, remember } from '../support/collections.js';
import { InputError, type Notice } from '../support/errors.js';
import { ruleNamed } from './catalogue.js';
import { LEVELS, type Level, type Override, type PolicyOptions, type RuleLevels } from './options.js';

const filters = new WeakMap<Override, Filter>();

function filterOf(override: Override): Filter {
  return remember(filters, override, () => new Filter({ include: override.match }));
}

function levelIn(rules: RuleLevels | undefined, { kind, side }: Fact): Level | undefined {
  const setting = rules?.[kind];
  return typeof setting === 'object' ? side && setting[side] : setting;
}

/** The operations that a fact reaches, by the level that is configured for its rule there, if any is. */
export function routesByLevel(fact: Fact, { rules, overrides = [] }: PolicyOptions): Map<Level | undefined, Route[]> {
  const general = levelIn(rules, fact);
  const relevant = overrides.filter((override) => levelIn(override.rules, fact));
  if (relevant.length === 0 || fact.routes.length === 0) return new Map([[general, fact.routes]]);
  return groupBy(fact.routes, (route) => {
    // The old version decides, so that tagging an operation as a preview does not excuse a break made in the same edit.
    const operation = route.old ?? route.new;
    const last = operation && relevant.findLast((override) => filterOf(override).selects(operation));
    return levelIn(last?.rules, fact) ?? general;
  });
}

/** A misspelt pattern leaves its operations at a level that was not meant for them. */
export function idleOverrides({ overrides = [] }: PolicyOptions, operations: readonly Operation[]): Notice[] {
  return overrides
    .flatMap((override) => filterOf(override).idleIncludes(operations))
    .map((pattern) => ({ message: `The pattern "${pattern}" in overrides matches no operation` }));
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
    if (!ruleNamed(id)) throw new InputError(`unknown rule "${id}"`);
    const levels = typeof setting === 'object' ? Object.values(setting) : [setting];
    if (!levels.every((level) => LEVELS.includes(level)))
      throw new InputError(`the level of "${id}" must be one of ${LEVELS.join(', ')}`);
  }
}
