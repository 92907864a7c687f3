import type { Change } from '../../rules/change.js';
import { shorten } from '../../rules/words.js';
import { fence } from '../escape.js';
import { acceptLine, idsToAccept } from '../findings/accept-line.js';
import { editsIn } from '../findings/findings.js';
import { formatMarkdown } from '../findings/markdown.js';
import type { Report } from '../report.js';

/** GitHub takes 65,536 characters in a comment, and the marker needs a few. */
const COMMENT_LIMIT = 65_000;
const FAILURE_CHARS = 2000;

/** The findings, then the line that accepts them. Its ids keep it from accepting what is pushed later. */
export function formatComment(report: Report, comparison = report.comparison, limit = COMMENT_LIMIT): string {
  const changes = toAccept(report);
  if (!comparison || changes.length === 0) return formatMarkdown(report, limit);
  const closing = [
    `If ${editsIn(changes).length === 1 ? 'this is' : 'these are'} meant, say why, and commit what the command writes:`,
    fence('sh', acceptLine(comparison, idsToAccept(changes))),
    '`--id` chooses which. Add `--note` to tell consumers what to use instead, or `--correction` if only the spec was wrong.',
  ].join('\n\n');
  return `${formatMarkdown(report, limit - closing.length)}\n${closing}\n`;
}

/** Takes the place of a verdict that no longer holds. */
export function formatFailure(message: string): string {
  return `## API changes\n\n**Not compared: the check could not run.**\n\n${fence('text', shorten(message, FAILURE_CHARS))}\n`;
}

/** What fails the gate, or else the errors that it lets through unreviewed. */
function toAccept({ outcomes, isGate }: Report): Change[] {
  const failing = outcomes.flatMap((outcome) => [...outcome.failing]);
  if (failing.length || !isGate) return failing;
  return outcomes.flatMap(({ diff, waiver }) =>
    diff.changes.filter(({ severity, accepted }) => severity === 'error' && !accepted && !waiver),
  );
}
