import { appendFileSync, statSync } from 'node:fs';
import type { Report } from '../../report/report.js';
import { isOpenBreak, tally } from '../../rules/change.js';
import { bumpFor } from '../../rules/versioning.js';
import { InputError, messageOf } from '../../support/errors.js';

/** GitHub shows no job summary that is larger. */
const SUMMARY_BYTES = 1024 * 1024;
/** A character may take three bytes. */
const FINDINGS_CHARS = 300_000;

export async function writeJobSummary(report: Report): Promise<void> {
  if (!process.env.GITHUB_STEP_SUMMARY) return;
  const { formatMarkdown } = await import('../../report/findings/markdown.js');
  addToSummary(formatMarkdown(report, FINDINGS_CHARS));
}

export function bytesLeftInSummary(): number {
  return SUMMARY_BYTES - (statSync(process.env.GITHUB_STEP_SUMMARY ?? '', { throwIfNoEntry: false })?.size ?? 0);
}

export function addToSummary(text: string): void {
  append(process.env.GITHUB_STEP_SUMMARY, text, 'the job summary');
}

/** The action's outputs. What is accepted counts only for the bump. */
export function writeOutputs({ outcomes }: Report): void {
  const changes = outcomes.flatMap(({ diff }) => diff.changes);
  const open = changes.filter(isOpenBreak);
  const { error: errors, warning: warnings } = tally(open);
  const breaking = errors > 0 || open.some(({ usage }) => usage?.verdict === 'breaks');
  const lines = Object.entries({ breaking, errors, warnings, bump: bumpFor(changes) }).map((pair) => pair.join('='));
  append(process.env.GITHUB_OUTPUT, lines.join('\n'), "the action's outputs");
}

function append(file: string | undefined, text: string, what: string): void {
  try {
    if (file) appendFileSync(file, `${text}\n`);
  } catch (error) {
    throw new InputError(`${what} cannot be written: ${messageOf(error)}`, { file });
  }
}
