import { compareApis } from '../compare/compare.js';
import type { Route } from '../compare/edit.js';
import { bestEvidence } from '../compare/evidence/evidence.js';
import type { Fact } from '../compare/fact.js';
import { Filter } from '../compare/filter.js';
import { type Spec, toSpec } from '../load/spec.js';
import type { Api } from '../model/api.js';
import { isLibrary } from '../model/api.js';
import { composeVersions } from '../model/composed.js';
import { applyAcceptances } from '../rules/accepted.js';
import { type Change, isBreaking } from '../rules/change.js';
import { Levels } from '../rules/levels.js';
import { today } from '../rules/lifecycle.js';
import { type ChangeWithFacts, toChanges, worstFirst } from '../rules/to-changes.js';
import { bumpFor, summarise } from '../rules/versioning.js';
import { compact, uniqueBy } from '../support/collections.js';
import { canonical } from '../support/json.js';
import type { BreakingChange, Diff, Endpoint, Version } from './diff.js';
import type { Surroundings } from './groups/families.js';
import { withGroups } from './groups/groups.js';
import { checkOptions, type DifferOptions, unmatchedPatterns } from './options.js';
import { sunsetsOf } from './sunsets.js';

/** A spec from `loadSpec`, a parsed document, or YAML or JSON text. A list of them is one API. */
export type SpecInput = Spec | object | string | readonly (Spec | object | string)[];

/**
 * A diff with what it was drawn from, for the parts of specdelta that go further than it says.
 * @internal
 */
export interface Analysis {
  diff: Diff;
  old: Api;
  next: Api;
  /** The facts behind each change, by its id. */
  facts: ReadonlyMap<string, readonly Fact[]>;
  /** The ids of the changes as `wire` orders them, whatever the profile. */
  idsInWireOrder: string[];
}

export class Differ {
  constructor(private readonly options: DifferOptions = {}) {
    checkOptions(options);
  }

  /** Never changes its arguments. Throws an `InputError` for input that is no OpenAPI description. */
  compare(oldSpec: SpecInput, newSpec: SpecInput): Diff {
    return this.analyse(oldSpec, newSpec).diff;
  }

  /** @internal */
  analyse(oldSpec: SpecInput, newSpec: SpecInput): Analysis {
    const { options } = this;
    const [old, next] = composeVersions([specsIn(oldSpec), specsIn(newSpec)]);
    const date = options.date ?? today();
    const facts = compareApis(old, next, { ...options, generatedCode: options.profile === 'sdk' });
    const defersProofs = options.evidence === 'group-proofs';
    const told = toChanges(facts, {
      ...options,
      date,
      levels: new Levels(options),
      defersProofs,
      // The notice of an expired acceptance quotes its change.
      isOnlyCounted: options.listsOnlyBreaks
        ? (id) => !options.accepted?.some((one) => one.id.startsWith(id))
        : undefined,
      isLibrary: isLibrary([old, next]),
    });
    const notices = uniqueBy(
      [...old.documents, ...next.documents].flatMap((api) => api.notices),
      canonical,
    );
    notices.push(...unmatchedPatterns(options, [old.operations, next.operations]));
    const filter = new Filter(options);
    const shown = told.filter(({ change }) => change.scope !== 'docs' || !options.ignoreDescriptions);
    const endpoints = endpointsOf(facts);
    const grouped = groupedAsOnTheWire(
      worstFirst(shown, ({ change }) => change.severity),
      { endpoints, labels: next.operations.map(({ label }) => label) },
    );
    const factsById = new Map(told.map((one) => [one.change.id, one.facts]));
    const judged = applyAcceptances(grouped, options.accepted ?? [], date, notices);
    const changes = defersProofs ? withOneProofPerGroup(judged, factsById) : judged;
    const bump = bumpFor(changes);
    const diff: Diff = {
      formatVersion: 1,
      old: versionOf(old),
      new: versionOf(next),
      summary: summarise(changes, bump),
      bump,
      changes,
      breakingChanges: changes.flatMap(asBreaking),
      notices,
      endpoints,
      sunsets: sunsetsOf(next, (operation) => filter.selects(operation), facts),
    };
    return { diff, old, next, facts: factsById, idsInWireOrder: shown.map(({ change }) => change.id) };
  }
}

/** Groups go by severity, and must be the same in all profiles. */
function groupedAsOnTheWire(judged: readonly ChangeWithFacts[], surroundings: Surroundings): Change[] {
  const onTheWire = judged.map(({ change, wireSeverity }) => ({ ...change, severity: wireSeverity }));
  const grouped = withGroups(onTheWire, surroundings);
  return judged.map(({ change }, index) => ({ ...change, group: grouped[index]?.group }));
}

/** A group's accepted changes are listed apart from the rest, so each part gets a proof. */
function withOneProofPerGroup(changes: readonly Change[], factsById: Analysis['facts']): Change[] {
  const proved = new Set<string>();
  return changes.map((change) => {
    const part = `${change.group} ${Boolean(change.accepted)}`;
    if (!isBreaking(change) || change.codeOnly || proved.has(part)) return change;
    const facts = factsById.get(change.id)?.filter(({ side }) => side === change.side) ?? [];
    const counterexample = change.counterexample ?? bestEvidence(facts).evidence.counterexample;
    if (counterexample) proved.add(part);
    return compact({ ...change, counterexample });
  });
}

function specsIn(input: SpecInput): Spec[] {
  return Array.isArray(input) && input.length ? input.map(toSpec) : [toSpec(input)];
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
        compact({
          tags: operation?.tags ?? [],
          summary,
          operationId: operation?.id,
          webhook: operation?.kind === 'webhook' || undefined,
        }),
      ];
    }),
  );
}
