import type { Severity } from '../../rules/change.js';
import { count, listOf } from '../../rules/words.js';
import { groupBy, uniqueBy } from '../../support/collections.js';
import { oneLine, printable, withoutCommands } from '../escape.js';
import { acceptAdvice } from '../findings/accept-line.js';
import { verdictOf } from '../findings/verdict.js';
import type { Report } from '../report.js';
import { allCiFindings, type CiFinding } from './findings.js';

const WORKFLOW_COMMANDS = { error: 'error', warning: 'warning', info: 'notice' } as const;
/** The runner keeps this many annotations of each kind for a step, and drops the rest without a word. */
const MAX_ANNOTATIONS = 10;

/** GitHub Actions workflow commands, which show as annotations on the pull request. What has no room there is only logged. */
export function formatGithub(report: Report): string {
  const kinds = [...groupBy(allCiFindings(report), ({ level }) => level)].map(([level, findings]) => {
    const shown = chooseAnnotated(findings);
    const rest = findings.filter((finding) => !shown.includes(finding));
    return { shown, rest, more: rest.length ? [moreOf(level, rest.length)] : [] };
  });
  const annotations = kinds.flatMap(({ shown, more }) =>
    shown.map((finding) => annotation(finding, finding === shown.at(-1) ? more.map(inSummary) : [])),
  );
  const more = kinds.flatMap((kind) => kind.more);
  const log = [
    ...(more.length ? [inSummary(listOf(more, more.length))] : []),
    ...kinds.flatMap(({ rest }) => rest.map(logLine)),
    verdictOf(report),
    ...(acceptAdvice(report) ?? []),
  ];
  return [...annotations, ...log.map((line) => withoutCommands(oneLine(line))), ''].join('\n');
}

/** One edit in many places must not crowd out the other edits, unless the gate or the traffic makes it the worse. */
function chooseAnnotated(findings: CiFinding[]): CiFinding[] {
  const tiers = groupBy(findings, ({ fails, usage }) => `${fails} ${usage?.verdict === 'breaks'}`);
  const ranked = [...tiers.values()].flatMap((tier) => [
    ...new Set([...uniqueBy(tier, ({ spec, group, id }) => `${spec} ${group ?? id}`), ...tier]),
  ]);
  const kept = new Set(ranked.slice(0, MAX_ANNOTATIONS));
  return findings.filter((finding) => kept.has(finding));
}

function moreOf(level: Severity, number: number): string {
  return count(number, `more ${WORKFLOW_COMMANDS[level]}`);
}

function inSummary(more: string): string {
  return `The job summary has ${more}.`;
}

function annotation({ id, rule, level, lines, remedy, spot }: CiFinding, closing: string[]): string {
  const properties = { file: spot.path, line: spot.line, col: spot.column, title: `${rule} ${id}` };
  const written = Object.entries(properties).map(
    ([key, value]) => `${key}=${oneLine(String(value)).replace(/[%:,]/g, encodeURIComponent)}`,
  );
  const message = printable(
    [...lines, ...(remedy ? [`Without a break: ${remedy}`] : []), ...closing].join('\n'),
  ).replace(/[%\n]/g, encodeURIComponent);
  return `::${withoutCommands(`${WORKFLOW_COMMANDS[level]} ${written.join(',')}::${message}`)}`;
}

function logLine({ id, rule, level, title, spot }: CiFinding): string {
  return `${spot.path}:${spot.line}:${spot.column}: ${WORKFLOW_COMMANDS[level]}: ${title} [${rule} ${id}]`;
}
