import { type Change, isBreaking, rankOf } from '../../rules/change.js';
import { count } from '../../rules/words.js';
import { formatPosition } from '../../support/errors.js';
import { escapeMarkdown } from '../escape.js';
import { acceptanceOf, lastLine, listed, placeOf, type Report, reachOf, titleOf } from '../report.js';
import { proofOf } from './explanation.js';

/** The most that GitHub takes in a pull-request comment. */
const COMMENT_LIMIT = 65_536;
const ROOM_FOR_COUNT = 200;
const TABLE_HEAD = '\n| Severity | Change | Endpoints | Where |\n| --- | --- | --- | --- |\n';

/** One table, worst first. What does not fit in `limit` characters is counted instead. */
export function formatMarkdown(report: Report, limit: number = COMMENT_LIMIT): string {
  const { outcomes } = report;
  const [only] = outcomes.length === 1 ? outcomes : [];
  const faults = outcomes.flatMap(({ versionFault }) => (versionFault ? [`\n${escapeMarkdown(versionFault)}.\n`] : []));
  const title = only ? `API changes: ${escapeMarkdown(titleOf(only.diff).slice(0, 300))}` : 'API changes';
  const changes = outcomes
    .flatMap((outcome) => listed(report, outcome))
    .sort((a, b) => rankOf(b.severity) - rankOf(a.severity));
  let text = `## ${title}\n\n**${lastLine(report)}**\n${faults.join('')}${changes.length ? TABLE_HEAD : ''}`;
  for (const [index, change] of changes.entries()) {
    const row = rowOf(change);
    if (text.length + row.length > limit - ROOM_FOR_COUNT) {
      const rest = changes.slice(index);
      return `${text}\n…and ${count(rest.length, 'more change')} (${rest.filter(isBreaking).length} of them errors or warnings) left out for length.\n`;
    }
    text += row;
  }
  return text;
}

function rowOf(change: Change): string {
  const notes = [change.description, change.reason, proofOf(change), acceptanceOf(change)].flatMap((line) =>
    line ? [escapeMarkdown(line)] : [],
  );
  const severity = change.accepted
    ? `${change.severity}, accepted`
    : change.severity === 'error'
      ? '**error**'
      : change.severity;
  const place = `${escapeMarkdown(formatPosition(placeOf(change) ?? {}))}<br>\`${change.rule}\`${isBreaking(change) ? ` \`${change.id}\`` : ''}`;
  return `| ${[severity, notes.join('<br>'), escapeMarkdown(reachOf(change)), place].join(' | ')} |\n`;
}
