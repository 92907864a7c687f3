import { endpointsAmong, isBreaking } from '../../rules/change.js';
import { count } from '../../rules/words.js';
import { formatPosition } from '../../support/errors.js';
import { escapeMarkdown } from '../escape.js';
import { listEndpoints, locationToShow, type Report, titleOf } from '../report.js';
import { markdownOf } from '../telling/line.js';
import type { Telling } from '../telling/telling.js';
import { byUrgency, explainGroup, type Finding, findingsOf } from './findings.js';
import { remedyLine, remedyRuns } from './remedies.js';
import { verdictOf } from './verdict.js';

/** The most that GitHub takes in a pull-request comment. */
const MAX_MARKDOWN_CHARS = 65_536;
const ROOM_FOR_COUNT = 200;
const MAX_DETAILS = 20;
const TABLE_HEAD = '\n| Severity | Change | Endpoints | Where |\n| --- | --- | --- | --- |\n';

/** One table with a row for each edit, worst first. What does not fit in `limit` characters is counted instead. */
export function formatMarkdown(report: Report, limit: number = MAX_MARKDOWN_CHARS): string {
  const { outcomes } = report;
  const [only] = outcomes.length === 1 ? outcomes : [];
  const faults = outcomes.flatMap(({ versionFault }) => (versionFault ? [`\n${escapeMarkdown(versionFault)}.\n`] : []));
  const title = only ? `API changes: ${escapeMarkdown(titleOf(only.diff).slice(0, 300))}` : 'API changes';
  const findings = outcomes.flatMap((outcome) => findingsOf(report, outcome)).sort(byUrgency);
  let text = `## ${title}\n\n**${escapeMarkdown(verdictOf(report))}**\n${faults.join('')}${findings.length ? TABLE_HEAD : ''}`;
  const runs = remedyRuns(findings);
  for (const [index, finding] of findings.entries()) {
    const row = findingRow(finding, remedyLine(finding, runs.get(finding)));
    if (text.length + row.length > limit - ROOM_FOR_COUNT) {
      const rest = findings.slice(index).map(({ worst }) => worst);
      return `${text}\n…and ${count(rest.length, 'more change')} (${rest.filter(isBreaking).length} of them errors or warnings) left out for length.\n`;
    }
    text += row;
  }
  return text;
}

function findingRow(finding: Finding, remedy: string | undefined): string {
  const { worst, changes, rules, id } = finding;
  const wording = changes.length > 1 ? markdownLines(finding.tell()) : [escapeMarkdown(worst.description)];
  const notes = [...wording, ...[...explainGroup(finding), ...(remedy ? [remedy] : [])].map(escapeMarkdown)];
  const severity = worst.accepted
    ? `${worst.severity}, accepted`
    : worst.severity === 'error'
      ? '**error**'
      : worst.severity;
  const endpoints = endpointsAmong(changes);
  const position =
    formatPosition(locationToShow(worst) ?? {}) + (changes.length > 1 ? ` and ${changes.length - 1} more` : '');
  const names = [...rules, ...(isBreaking(worst) ? [id] : [])].map((name) => `\`${name}\``).join(' ');
  return `| ${[severity, notes.join('<br />'), escapeMarkdown(listEndpoints({ endpoints })), `${escapeMarkdown(position)}<br />${names}`].join(' | ')} |\n`;
}

function markdownLines({ text, details }: Telling): string[] {
  const shown =
    details.length > MAX_DETAILS + 1
      ? [...details.slice(0, MAX_DETAILS), [`and ${details.length - MAX_DETAILS} more`]]
      : details;
  return [markdownOf(text, true), ...shown.map((detail) => `• ${markdownOf(detail, true)}`)];
}
