import type { Diff } from '../diff/diff.js';
import { type Analysis, Differ, type SpecInput } from '../diff/differ.js';
import type { DifferOptions } from '../diff/options.js';
import { toSpec } from '../load/spec.js';
import { composeVersions } from '../model/composed.js';
import { type Change, rankOf } from '../rules/change.js';
import { count, numeral } from '../rules/words.js';
import { compact } from '../support/collections.js';
import { InputError } from '../support/errors.js';
import type { TrafficOptions, VerdictOptions } from './options.js';
import { type CallTotals, scan } from './scan.js';
import type { UsageSummary } from './usage/summary.js';
import { UsageCounter } from './usage/usage-counter.js';
import { TrafficVerdicts } from './verdicts/traffic-verdicts.js';

/** Compares two versions as `Differ` does, and says of each error and warning whom it breaks in the recorded traffic. */
export async function compareWithTraffic(
  oldSpec: SpecInput,
  newSpec: SpecInput,
  options: DifferOptions & VerdictOptions,
): Promise<Diff> {
  const [diff] = await withVerdicts([new Differ(options).analyse(oldSpec, newSpec)], options);
  return diff as Diff;
}

/** Who calls what. The result can be given as `traffic` in place of the recordings. */
export async function summariseUsage(spec: SpecInput, options: TrafficOptions): Promise<UsageSummary> {
  const specs = Array.isArray(spec) && spec.length ? spec.map(toSpec) : [toSpec(spec)];
  const counter = new UsageCounter(composeVersions([specs, specs])[0]);
  const [totals] = await scan(options, [counter]);
  return counter.summarise(totals as CallTotals, options.client);
}

/**
 * The diffs of several comparisons with their verdicts, from one pass over the recordings.
 * @internal
 */
export async function withVerdicts(analyses: readonly Analysis[], options: VerdictOptions): Promise<Diff[]> {
  const observers = analyses.map((analysis) => new TrafficVerdicts(analysis));
  const all = await scan(options, observers);
  const most = Math.max(...all.map(({ matched }) => matched));
  return analyses.map(({ diff }, index) => {
    const [verdicts, totals] = [observers[index] as TrafficVerdicts, all[index] as CallTotals];
    const changes = diff.changes
      .map((change): Change => compact({ ...change, usage: verdicts.usageOf(change, totals.matched > 0) }))
      .sort((a, b) => sortWeightOf(b) - sortWeightOf(a));
    // Among several specs, a quiet one that lets nothing through needs no calls.
    if (totals.matched === most || changes.some(({ usage }) => usage?.verdict === 'unused'))
      requireEnough(totals, options, diff);
    const order = new Map(changes.map(({ id }, position) => [id, position]));
    return {
      ...diff,
      changes,
      breakingChanges: diff.breakingChanges.toSorted((a, b) => (order.get(a.id) ?? 0) - (order.get(b.id) ?? 0)),
      notices: [...diff.notices, ...totals.notices, ...verdicts.notices()],
      traffic: compact({ calls: totals.calls, matched: totals.matched, client: options.client }),
    };
  });
}

/** What breaks comes first, and within a severity what is unused comes last. */
function sortWeightOf({ severity, usage }: Change): number {
  return (usage?.verdict === 'breaks' ? 100 : 0) + 2 * rankOf(severity) - Number(usage?.verdict === 'unused');
}

function requireEnough({ matched, pacts }: CallTotals, { minCalls = 0 }: VerdictOptions, { old }: Diff): void {
  if (matched >= minCalls || matched === pacts) return;
  const reason = `only ${count(matched, 'recorded call')} matched, and it takes ${numeral(minCalls)} (--min-calls) to let unused changes through`;
  throw new InputError(reason, { file: old.source });
}
