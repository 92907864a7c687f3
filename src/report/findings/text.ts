import type { Outcome } from '../../diff/gate.js';
import { isBreaking, type Severity } from '../../rules/change.js';
import { count, shorten } from '../../rules/words.js';
import { groupBy } from '../../support/collections.js';
import { formatPosition } from '../../support/errors.js';
import { oneLine } from '../escape.js';
import { lastLine, placeOf, type Report } from '../report.js';
import { plainText } from '../telling/line.js';
import { explanationOf } from './explanation.js';
import { type Finding, findingsOf, groundsOf, membersOf } from './findings.js';
import { type Piece, wordDiffOf } from './word-diff.js';

const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;
type Paint = (style: keyof typeof CODES, text: string) => string;

const SEVERITY_COLOURS: Record<Severity, keyof typeof CODES> = { error: 'red', warning: 'yellow', info: 'cyan' };
const CONTEXT_CHARS = 40;
const MAX_PIECE_CHARS = 200;
const MAX_PIECES = 13;

/** For the terminal: one compiler-style line an edit, and a few lines on why. */
export function formatText(report: Report): string {
  const paint: Paint = (style, text) => (report.colour ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text);
  const blocks = report.outcomes.flatMap((outcome) => blocksOf(report, outcome, paint));
  return `${[...blocks, paint('bold', lastLine(report))].join('\n\n')}\n`;
}

function headingOf({ worst, breaks }: Finding): string {
  if (breaks) return 'Changes that break recorded calls';
  if (isBreaking(worst)) return worst.severity === 'error' ? 'Breaking changes' : 'Possibly breaking changes';
  return { wire: 'Compatible changes', sdk: 'Names in generated code', docs: 'Documentation', extension: 'Extensions' }[
    worst.scope
  ];
}

function blocksOf(report: Report, outcome: Outcome, paint: Paint): string[] {
  const { diff, versionFault } = outcome;
  const sections = [...groupBy(findingsOf(report, outcome), headingOf)].map(([heading, findings]) => {
    const entries = findings.map((finding) => entryOf(finding, paint));
    const total = findings.reduce((sum, { changes }) => sum + changes.length, 0);
    const size = total === findings.length ? total : `${count(findings.length, 'edit')}, ${count(total, 'change')}`;
    return `${paint('bold', `${heading} (${size})`)}\n\n${entries.join(findings.some(({ worst }) => isBreaking(worst)) ? '\n\n' : '\n')}`;
  });
  const title = report.outcomes.length > 1 ? [paint('bold', oneLine(`${diff.new.source}: ${diff.summary}`))] : [];
  return [...title, ...sections, ...(versionFault ? [`${paint('red', 'error')}: ${oneLine(versionFault)}`] : [])];
}

function entryOf(finding: Finding, paint: Paint): string {
  const { worst, changes, rules, id } = finding;
  const place = oneLine(formatPosition(placeOf(worst) ?? {}));
  const label = worst.accepted
    ? paint('green', `accepted ${worst.severity}`)
    : paint(SEVERITY_COLOURS[worst.severity], worst.severity);
  const [description = '', ...explanation] = (
    changes.length === 1 ? [worst.description, ...explanationOf(worst)] : linesOf(finding)
  ).map(oneLine);
  const tag = paint('dim', `[${rules.join(', ')}${isBreaking(worst) ? ` ${id}` : ''}]`);
  const pieces = wordDiffOf(worst);
  const lines = [...explanation, ...(pieces ? [inline(pieces, paint)] : [])];
  return [
    `${place && `${paint('dim', `${place}:`)} `}${label}: ${isBreaking(worst) ? paint('bold', description) : description} ${tag}`,
    ...lines.map((line) => `    ${line}`),
  ].join('\n');
}

function linesOf(finding: Finding): string[] {
  const { text, details, reach } = finding.tell();
  const members = membersOf(finding);
  return [
    plainText(text),
    ...details.map((detail) => `- ${plainText(detail)}`),
    ...(reach ? [plainText(reach)] : []),
    ...groundsOf(finding),
    ...(members ? [members] : []),
  ];
}

/** In the notation of `git diff --word-diff`, with unchanged stretches cut short. */
function inline(pieces: Piece[], paint: Paint): string {
  const shown = pieces.slice(0, MAX_PIECES).map(({ text: raw, mark }, index) => {
    const text = oneLine(raw.replace(/\s+/g, ' '));
    if (mark === 'removed') return paint('red', `[-${shorten(text, MAX_PIECE_CHARS)}-]`);
    if (mark === 'added') return paint('green', `{+${shorten(text, MAX_PIECE_CHARS)}+}`);
    if (text.length <= 2 * CONTEXT_CHARS) return text;
    const head = index === 0 ? '' : text.slice(0, CONTEXT_CHARS).replace(/\S*$/, '');
    const tail = index === pieces.length - 1 ? '' : text.slice(-CONTEXT_CHARS).replace(/^\S*/, '');
    return `${head}…${tail}`;
  });
  return shown.join('') + (pieces.length > MAX_PIECES ? '…' : '');
}
