import { compareApis } from '../compare/compare.js';
import type { Fact, Route } from '../compare/fact.js';
import { Filter } from '../compare/filter.js';
import type { CompareOptions } from '../compare/options.js';
import { type Spec, toSpec } from '../load/spec.js';
import { Api } from '../model/api.js';
import { type Acceptance, applyAcceptances } from '../rules/accepted.js';
import { ruleNamed } from '../rules/catalogue.js';
import type { Change } from '../rules/change.js';
import { isDate, today } from '../rules/lifecycle.js';
import { LEVELS, type PolicyOptions, PROFILES } from '../rules/options.js';
import { toChanges } from '../rules/to-changes.js';
import { bumpFor, summarise } from '../rules/versioning.js';
import { compact, uniqueBy } from '../support/collections.js';
import { InputError } from '../support/errors.js';
import { canonical } from '../support/json.js';
import type { BreakingChange, Diff, Endpoint, Version } from './diff.js';
import { sunsetsOf } from './sunsets.js';

export interface DifferOptions extends CompareOptions, PolicyOptions {
  accepted?: readonly Acceptance[];
}

/** A spec from `loadSpec`, a parsed document, or YAML or JSON text. */
export type SpecInput = Spec | object | string;

export class Differ {
  constructor(private readonly options: DifferOptions = {}) {
    checkOptions(options);
  }

  /** Never changes its arguments. Throws an `InputError` for input that is no OpenAPI description. */
  compare(oldSpec: SpecInput, newSpec: SpecInput): Diff {
    const { options } = this;
    const [old, next] = [new Api(toSpec(oldSpec)), new Api(toSpec(newSpec))];
    const date = options.date ?? today();
    const facts = compareApis(old, next, options);
    const judged = toChanges(facts, {
      ...options,
      date,
      isLibrary: old.operations.length + next.operations.length === 0,
    });
    const notices = uniqueBy([...old.notices, ...next.notices], canonical);
    const filter = new Filter(options);
    for (const pattern of filter.idleIncludes([...old.operations, ...next.operations])) {
      notices.push({ message: `The include pattern "${pattern}" matches no operation` });
    }
    const shown = judged.filter(({ scope }) => scope !== 'docs' || !options.ignoreDescriptions);
    const changes = applyAcceptances(shown, options.accepted ?? [], date, notices);
    const bump = bumpFor(changes);
    return {
      formatVersion: 1,
      old: versionOf(old),
      new: versionOf(next),
      summary: summarise(changes, bump),
      bump,
      changes,
      breakingChanges: changes.flatMap(asBreaking),
      notices,
      endpoints: endpointsOf(facts),
      sunsets: sunsetsOf(next, (operation) => filter.selects(operation), facts),
    };
  }
}

/** A misspelt option must not quietly let a break through. */
function checkOptions({ rules = {}, profile, date, include = [], exclude = [] }: DifferOptions): void {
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

function versionOf({ root, info }: Api): Version {
  return compact({ source: root.source.name, title: info.text('title'), version: info.text('version') });
}

function asBreaking({ id, rule, severity, method, path, description }: Change): BreakingChange[] {
  return severity === 'info' ? [] : [compact({ id, type: rule, severity, method, path, description })];
}

function endpointsOf(facts: readonly Fact[]): Record<string, Endpoint> {
  const reached: Route[] = [];
  for (const fact of facts) for (const route of fact.routes) reached[route.index] = route;
  const routes = reached.filter(Boolean);
  return Object.fromEntries(
    routes.map(({ label, old, new: next }) => {
      const operation = next ?? old;
      const summary = operation?.summary;
      return [
        label,
        compact({ tags: operation?.tags ?? [], summary, webhook: operation?.kind === 'webhook' || undefined }),
      ];
    }),
  );
}
