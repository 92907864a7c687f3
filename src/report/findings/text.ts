import type { Outcome } from '../../diff/gate.js';
import { type Change, isBreaking, type Severity } from '../../rules/change.js';
import { shorten } from '../../rules/words.js';
import { groupBy } from '../../support/collections.js';
import { formatPosition } from '../../support/errors.js';
import { oneLine } from '../escape.js';
import { lastLine, listed, placeOf, type Report } from '../report.js';
import { explanationOf } from './explanation.js';
import { type Piece, wordDiffOf } from './word-diff.js';

const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;
type Paint = (style: keyof typeof CODES, text: string) => string;

const SEVERITY_COLOURS: Record<Severity, keyof typeof CODES> = { error: 'red', warning: 'yellow', info: 'cyan' };
const CONTEXT_CHARS = 40;
const MAX_PIECE_CHARS = 200;
const MAX_PIECES = 13;

/** For the terminal: one compiler-style line a change, and a few lines on why. */
export function formatText(report: Report): string {
  const paint: Paint = (style, text) => (report.colour ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text);
  const blocks = report.outcomes.flatMap((outcome) => blocksOf(report, outcome, paint));
  return `${[...blocks, paint('bold', lastLine(report))].join('\n\n')}\n`;
}

function headingOf(change: Change): string {
  if (isBreaking(change)) return change.severity === 'error' ? 'Breaking changes' : 'Possibly breaking changes';
  return { wire: 'Compatible changes', sdk: 'Names in generated code', docs: 'Documentation', extension: 'Extensions' }[
    change.scope
  ];
}

function blocksOf(report: Report, outcome: Outcome, paint: Paint): string[] {
  const { diff, versionFault } = outcome;
  const sections = [...groupBy(listed(report, outcome), headingOf)].map(([heading, changes]) => {
    const entries = changes.map((change) => entryOf(change, paint));
    return `${paint('bold', `${heading} (${changes.length})`)}\n\n${entries.join(changes.some(isBreaking) ? '\n\n' : '\n')}`;
  });
  const title = report.outcomes.length > 1 ? [paint('bold', oneLine(`${diff.new.source}: ${diff.summary}`))] : [];
  return [...title, ...sections, ...(versionFault ? [`${paint('red', 'error')}: ${oneLine(versionFault)}`] : [])];
}

function entryOf(change: Change, paint: Paint): string {
  const place = oneLine(formatPosition(placeOf(change) ?? {}));
  const label = change.accepted
    ? paint('green', `accepted ${change.severity}`)
    : paint(SEVERITY_COLOURS[change.severity], change.severity);
  const description = isBreaking(change) ? paint('bold', oneLine(change.description)) : oneLine(change.description);
  const tag = paint('dim', `[${change.rule}${isBreaking(change) ? ` ${change.id}` : ''}]`);
  const pieces = wordDiffOf(change);
  const lines = [...explanationOf(change).map(oneLine), ...(pieces ? [inline(pieces, paint)] : [])];
  return [
    `${place && `${paint('dim', `${place}:`)} `}${label}: ${description} ${tag}`,
    ...lines.map((line) => `    ${line}`),
  ].join('\n');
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
