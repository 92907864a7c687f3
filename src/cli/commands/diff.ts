import { existsSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { applyGate, hasFailed } from '../../diff/gate.js';
import { projectOf, realPath, slashed } from '../../load/sources/files.js';
import { FORMATTERS, type Format } from '../../report/formats.js';
import type { Report } from '../../report/report.js';
import { remember } from '../../support/collections.js';
import { staleNotices } from '../config/acceptances.js';
import { type Flags, settingsFor } from '../config/settings.js';
import type { TrafficFlags } from '../flags/traffic.js';
import { writeJobSummary } from '../github/job-summary.js';
import { compareInputs, requireSelection } from '../inputs/comparison.js';
import { Exit, type ExitCode, emit, emitCommands, printNotices, terminalStyle } from '../io.js';
import { comparisonArguments } from '../repeat.js';

export interface DiffFlags extends Flags, TrafficFlags {
  format?: Format;
  /** No flag: the GitHub action gives this when it goes on to write release notes from the report. */
  keepsHarmlessChanges?: boolean;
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
  // What is not shown is not built. Only these formats hold the whole diff, with its sample messages.
  const isWholeDiff = format === 'json' || format === 'yaml';
  const evidence = isWholeDiff ? undefined : ['text', 'plain', 'markdown'].includes(format) ? 'group-proofs' : 'proofs';
  const mayListHarmless = !isGate || isWholeDiff || format === 'html' || failOn === 'info' || settings.traffic;
  const listsOnlyBreaks = !mayListHarmless && !flags.keepsHarmlessChanges;
  const comparisons = await compareInputs(inputs, flags, { ...settings, evidence, listsOnlyBreaks });
  if (isGate) requireSelection(comparisons, settings);
  const gate = isGate ? { failOn, requireBump, allowMajor, allowUnused } : { failOn: flags.failOn ?? 'never' };
  const outcomes = comparisons.map(({ diff }) => applyGate(diff, gate));
  if (isGate && !flags.include && !flags.exclude)
    outcomes[0]?.diff.notices.push(...staleNotices(comparisons, settings.configFile));
  const paths = new Map<string, string>();
  const report: Report = {
    outcomes,
    analyses: comparisons,
    isGate,
    comparison: comparisonArguments(inputs, flags),
    repositoryPath: (file) => remember(paths, file, () => pathInRepository(file)),
    ...terminalStyle(output),
  };
  const text = await FORMATTERS[format](report);
  printNotices(
    outcomes.flatMap(({ diff, versionFault }) => diff.notices.filter(({ message }) => message !== versionFault)),
  );
  (format === 'github' ? emitCommands : emit)(text, output);
  if (format === 'github') await writeJobSummary(report);
  return report;
}

function pathInRepository(file: string): string {
  // A URL stays as it is, and `REV:path` has the path from the top already.
  if (file.includes(':') && !existsSync(file)) return /^https?:/.test(file) ? file : file.replace(/^[^:]*:/, '');
  return slashed(relative(projectOf(dirname(file)) ?? realPath('.'), realPath(file)));
}
