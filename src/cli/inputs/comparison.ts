import { Filter } from '../../compare/filter.js';
import { unmatchedPrefixes } from '../../compare/pairing/prefixes.js';
import { type Analysis, Differ } from '../../diff/differ.js';
import { unmatchedPatterns } from '../../diff/options.js';
import { realPath } from '../../load/sources/files.js';
import type { Spec } from '../../load/spec.js';
import type { Operation } from '../../model/operation.js';
import { oneLine } from '../../report/escape.js';
import { listOf } from '../../rules/words.js';
import type { Both } from '../../support/both.js';
import { InputError, type Notice } from '../../support/errors.js';
import { type AcceptanceState, withAcceptances } from '../config/acceptances.js';
import { describeNotice, printMessage } from '../io.js';
import { showProgress } from '../progress.js';
import { loadPair } from './pair.js';
import type { ApiVersions, InputSettings } from './sources.js';
import { type ComparisonTarget, describeInferred, findTarget } from './targets.js';
import { withTraffic } from './traffic.js';

export interface Comparison extends Analysis, AcceptanceState {}

/** Compares OLD with NEW, or each spec with its version at the base revision. */
export async function compareInputs(
  args: string[],
  flags: { base?: string; update?: string },
  settings: InputSettings,
): Promise<Comparison[]> {
  return withTraffic(args, settings, async () =>
    compareSpecs(await findTarget(args, flags.base, settings), flags, settings),
  );
}

async function compareSpecs(
  target: ComparisonTarget,
  flags: { update?: string },
  settings: InputSettings,
): Promise<Comparison[]> {
  const targets = [settings.output, flags.update];
  refuseToOverwrite('pair' in target ? target.pair : target.specs, targets);
  const all =
    'pair' in target
      ? await loadPair(target.pair, settings)
      : await (await import('./base.js')).loadAgainstBase(target.specs, target.revisions, settings);
  refuseToOverwrite(
    all.flatMap(({ old, next }) => [...old, ...next].flatMap(({ source }) => source ?? [])),
    targets,
  );
  const comparisons: Comparison[] = [];
  for (const sources of all) comparisons.push(await compareVersions(sources, settings));
  const inferred = describeInferred(
    target,
    all,
    comparisons.some(({ diff }) => diff.changes.length > 0),
  );
  if (inferred) printMessage(oneLine(inferred));
  return comparisons.length > 1 ? withoutMisleadingNotices(comparisons, settings) : comparisons;
}

/** A gate that looks at no operation would pass anything. */
export function requireSelection(comparisons: readonly Comparison[], settings: InputSettings): void {
  const isNamedTwice = comparisons.every(({ base, diff }) => !base && diff.old.source === diff.new.source);
  const [prefix] = isNamedTwice ? unmatchedPrefixes(settings, operationsIn(comparisons)[0]) : [];
  if (prefix)
    throw new InputError(`no endpoint is under the mapped prefix "${prefix}", so nothing would be checked for it`);
  const { include = [] } = settings;
  const operations = operationsIn(comparisons).flat();
  const filter = new Filter(settings);
  if (include.length === 0 || operations.length === 0 || operations.some((one) => filter.selects(one))) return;
  const patterns = listOf(
    include.map((pattern) => `"${pattern}"`),
    include.length,
  );
  const cause =
    filter.unmatchedIncludes(operations).length < include.length
      ? `every operation that matches ${patterns} is excluded`
      : `the include ${include.length > 1 ? `patterns ${patterns} match` : `pattern ${patterns} matches`} no operation`;
  throw new InputError(`${cause}, so nothing would be checked`);
}

function refuseToOverwrite(specs: readonly string[], targets: (string | undefined)[]): void {
  const file = targets.find(
    (target) => target && specs.some((spec) => spec !== '-' && realPath(spec) === realPath(target)),
  );
  if (file) throw new InputError('is one of the specs, and would be overwritten', { file });
}

async function compareVersions(
  { old, next, notices, ...past }: ApiVersions,
  settings: InputSettings,
): Promise<Comparison> {
  // A deleted spec is an empty stand-in with no source, which needs no validating.
  const written = [...new Set([...old, ...next])].filter(({ source }) => source !== undefined);
  if (settings.validate) for (const one of written) notices.push(...(await requireValid(one)));
  showProgress('Comparing');
  const result = await withAcceptances(
    (accepted) => new Differ({ ...settings, accepted }).analyse(old, next),
    past,
    settings,
  );
  return { ...result, diff: { ...result.diff, notices: [...notices, ...result.diff.notices] } };
}

function operationsIn(analyses: readonly Analysis[]): Both<Operation[]> {
  return [analyses.flatMap(({ old }) => old.operations), analyses.flatMap(({ next }) => next.operations)];
}

/** Drops the notice that a pattern matches nothing in one spec, if it matches in another. */
function withoutMisleadingNotices(comparisons: Comparison[], settings: InputSettings): Comparison[] {
  const unmatchedIn = (some: Comparison[]): string[] =>
    unmatchedPatterns(settings, operationsIn(some)).map(({ message }) => message);
  const everywhere = unmatchedIn(comparisons);
  return comparisons.map((comparison) => {
    const partly = unmatchedIn([comparison]).filter((message) => !everywhere.includes(message));
    const notices = comparison.diff.notices.filter(({ message }) => !partly.includes(message));
    return { ...comparison, diff: { ...comparison.diff, notices } };
  });
}

async function requireValid(spec: Spec): Promise<Notice[]> {
  showProgress('Validating');
  const { UnknownVersionError, validateSpec } = await import('../../load/validate.js');
  try {
    const faults = await validateSpec(spec);
    if (faults.length === 0) return [];
    throw new InputError(['not valid OpenAPI', ...faults.map((fault) => describeNotice('error', fault))].join('\n'), {
      file: spec.source,
    });
  } catch (error) {
    if (!(error instanceof UnknownVersionError)) throw error;
    return [{ message: error.reason, location: { pointer: '/openapi', ...error.position } }];
  }
}
