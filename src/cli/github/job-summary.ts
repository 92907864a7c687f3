import { appendFileSync } from 'node:fs';
import type { Report } from '../../report/report.js';
import { InputError, messageOf } from '../../support/errors.js';

/** A job summary takes 1 MiB, and a character may take three bytes. */
const SUMMARY_LIMIT = 300_000;

export async function writeJobSummary(report: Report): Promise<void> {
  const file = process.env.GITHUB_STEP_SUMMARY;
  if (!file) return;
  const { formatMarkdown } = await import('../../report/findings/markdown.js');
  try {
    appendFileSync(file, `${formatMarkdown(report, SUMMARY_LIMIT)}\n`);
  } catch (error) {
    throw new InputError(`the job summary cannot be written: ${messageOf(error)}`, { file });
  }
}
