import { appendFileSync, existsSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { applyGate, hasFailed } from '../../diff/gate.js';
import { realPath, slashed, workTreeOf } from '../../load/sources/files.js';
import { FORMATTERS, type Format } from '../../report/formats.js';
import type { Report } from '../../report/report.js';
import { remember } from '../../support/collections.js';
import { InputError, messageOf } from '../../support/errors.js';
import { type Flags, settingsFor } from '../config/settings.js';
import { compareInputs, staleEntries } from '../inputs/comparison.js';
import { Exit, type ExitCode, emit, tellNotices, wantsColour } from '../io.js';

export interface DiffFlags extends Flags {
  format?: Format;
}

/** A job summary takes 1 MiB, and a character may take three bytes. */
const SUMMARY_LIMIT = 300_000;

/** `diff` and `check`: the same comparison, listed whole or as a gate. */
export async function runDiff(inputs: string[], flags: DiffFlags, isGate: boolean): Promise<ExitCode> {
  const settings = await settingsFor(flags);
  const { format = 'text', output, failOn = 'error', requireBump, allowMajor } = settings;
  const comparisons = await compareInputs(inputs, flags, settings, isGate);
  const gate = isGate ? { failOn, requireBump, allowMajor } : { failOn: flags.failOn ?? 'never' };
  const outcomes = comparisons.map(({ diff }) => applyGate(diff, gate));
  for (const { id, description } of isGate && !flags.include && !flags.exclude ? staleEntries(comparisons) : []) {
    const message = `The accepted change ${id}${description ? ` (${description})` : ''} is stale: it matches nothing. Run accept on the same specs with --prune to drop it`;
    outcomes[0]?.diff.notices.push({ message, location: { pointer: '/accepted', file: settings.configFile } });
  }
  const report: Report = { outcomes, isGate, colour: wantsColour(output), repositoryPath };
  const text = await FORMATTERS[format](report);
  tellNotices(
    outcomes.flatMap(({ diff, versionFault }) => diff.notices.filter(({ message }) => message !== versionFault)),
  );
  emit(text, output);
  if (format === 'github') await writeJobSummary(report);
  return outcomes.some(hasFailed) ? Exit.failed : Exit.fine;
}

const repositoryPaths = new Map<string, string>();

function repositoryPath(file: string): string {
  return remember(repositoryPaths, file, () => {
    // What is not on disk is a URL, or `REV:path` with the path already from the top.
    if (!existsSync(file)) return /^https?:/.test(file) ? file : file.replace(/^[^:]*:/, '');
    return slashed(relative(workTreeOf(dirname(file)) ?? realPath('.'), realPath(file)));
  });
}

async function writeJobSummary(report: Report): Promise<void> {
  const file = process.env.GITHUB_STEP_SUMMARY;
  if (!file) return;
  const { formatMarkdown } = await import('../../report/findings/markdown.js');
  try {
    appendFileSync(file, `${formatMarkdown(report, SUMMARY_LIMIT)}\n`);
  } catch (error) {
    throw new InputError(`the job summary cannot be written: ${messageOf(error)}`, { file });
  }
}
