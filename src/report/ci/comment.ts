import { type Change, isBreaking } from '../../rules/change.js';
import { shorten } from '../../rules/words.js';
import { unique } from '../../support/collections.js';
import { fence, shellQuote } from '../escape.js';
import { formatMarkdown } from '../findings/markdown.js';
import type { Report } from '../report.js';

/** GitHub takes 65,536 characters in a comment, and the marker needs a few. */
const COMMENT_LIMIT = 65_000;
const FAILURE_CHARS = 2000;
const MOST_IDS = 30;

/** The findings, then the line that accepts them. `comparison` holds the arguments that repeat this comparison. */
export function formatComment(report: Report, comparison: readonly string[]): string {
  const changes = toAccept(report);
  if (changes.length === 0) return formatMarkdown(report, COMMENT_LIMIT);
  const words = ['specdelta', 'accept', ...comparison, ...idArguments(changes), '--reason', 'Why this is fine'];
  const closing = [
    `If ${changes.length === 1 ? 'this is' : 'these are'} meant, say why, and commit what the command writes:`,
    fence('sh', words.map(shellQuote).join(' ')),
    'Add `--note` to tell consumers what to use instead, or `--correction` if only the spec was wrong.',
  ].join('\n\n');
  return `${formatMarkdown(report, COMMENT_LIMIT - closing.length)}\n${closing}\n`;
}

/** Takes the place of a verdict that no longer holds. */
export function formatFailure(message: string): string {
  return `## API changes\n\n**Not compared: the check could not run.**\n\n${fence('text', shorten(message, FAILURE_CHARS))}\n`;
}

/** What fails the gate, or else the errors that it lets through unreviewed. */
function toAccept({ outcomes }: Report): Change[] {
  const failing = outcomes.flatMap((outcome) => [...outcome.failing]);
  if (failing.length) return failing;
  return outcomes.flatMap(({ diff, waiver }) =>
    diff.changes.filter(({ severity, accepted }) => severity === 'error' && !accepted && !waiver),
  );
}

/** With ids, the line accepts what the comment shows and nothing that is pushed later. Without, every error and warning. */
function idArguments(changes: readonly Change[]): string[] {
  const ids = unique(changes.map(({ id }) => id));
  if (ids.length <= MOST_IDS || !changes.every(isBreaking)) return ['--id', ...ids.slice(0, 10 * MOST_IDS)];
  const groups = unique(changes.map(({ id, group }) => group ?? id));
  return groups.length <= MOST_IDS ? ['--id', ...groups] : [];
}
