import { applyGate, hasFailed } from '../../diff/gate.js';
import { FORMATTERS, type Format } from '../../report/formats.js';
import type { Report } from '../../report/report.js';
import { staleNotices } from '../config/acceptances.js';
import { type Flags, settingsFor } from '../config/settings.js';
import type { TrafficFlags } from '../flags/traffic.js';
import { writeJobSummary } from '../github/job-summary.js';
import { compareInputs, requireSelection } from '../inputs/comparison.js';
import { repositoryPath } from '../inputs/repository-path.js';
import { Exit, type ExitCode, emit, emitCommands, tellNotices, terminalStyle } from '../io.js';
import { comparisonArguments } from '../repeat.js';

export interface DiffFlags extends Flags, TrafficFlags {
  format?: Format;
}

/** `diff` and `check`: the same comparison, listed whole or as a gate. */
export async function runDiff(inputs: string[], flags: DiffFlags, isGate: boolean): Promise<ExitCode> {
  const { outcomes } = await reportOn(inputs, flags, isGate);
  return outcomes.some(hasFailed) ? Exit.failed : Exit.fine;
}

/** Compares, prints the report and returns it. */
export async function reportOn(inputs: string[], flags: DiffFlags, isGate: boolean): Promise<Report> {
  const settings = await settingsFor(flags);
  const { format = 'text', output, failOn = 'error', requireBump, allowMajor, allowUnused } = settings;
  // Only these formats show sample messages, which take time to build.
  const evidence = format === 'json' || format === 'yaml' ? undefined : 'proofs';
  const comparisons = await compareInputs(inputs, flags, { ...settings, evidence });
  if (isGate) requireSelection(comparisons, settings);
  const gate = isGate ? { failOn, requireBump, allowMajor, allowUnused } : { failOn: flags.failOn ?? 'never' };
  const outcomes = comparisons.map(({ diff }) => applyGate(diff, gate));
  if (isGate && !flags.include && !flags.exclude)
    outcomes[0]?.diff.notices.push(...staleNotices(comparisons, settings.configFile));
  const report: Report = {
    outcomes,
    analyses: comparisons,
    isGate,
    comparison: comparisonArguments(inputs, flags),
    repositoryPath,
    ...terminalStyle(output),
  };
  const text = await FORMATTERS[format](report);
  tellNotices(
    outcomes.flatMap(({ diff, versionFault }) => diff.notices.filter(({ message }) => message !== versionFault)),
  );
  (format === 'github' ? emitCommands : emit)(text, output);
  if (format === 'github') await writeJobSummary(report);
  return report;
}
