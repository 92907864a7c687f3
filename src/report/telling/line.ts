import { count, shorten } from '../../rules/words.js';
import { escapeMarkdown, escapeMarkup, oneLine } from '../escape.js';

export type Span = string | { strong: string } | { code: string };
/** Text, some of it stressed or in code font. It is never markup: each format escapes it. */
export type Line = Span[];

/** About three lines of a page. */
export const LINE_CHARS = 320;
const MAX_CODE_CHARS = 200;

export function code(text: string): Span {
  return { code: shorten(text, MAX_CODE_CHARS) || '""' };
}

/** A sentence from a description, with what it has in backticks as code. */
export function fromProse(text: string): Line {
  const pieces = text.split('`');
  return pieces.map((piece, index) => (index % 2 && index < pieces.length - 1 ? code(piece) : piece));
}

/** `a, b and c`. */
export function joined(items: readonly Line[], conjunction = 'and'): Line {
  return items.flatMap((item, index) =>
    index ? [index < items.length - 1 ? ', ' : ` ${conjunction} `, ...item] : item,
  );
}

export function lengthOf(line: Line): number {
  return render(line, String, String, (text) => `"${text}"`).length;
}

/** The items in runs that each fit a line. */
export function runsOf(items: readonly Line[], room = LINE_CHARS): Line[][] {
  const runs: Line[][] = [];
  let left = 0;
  for (const item of items) {
    const length = lengthOf(item) + 2;
    if (length > left) {
      runs.push([]);
      left = room;
    }
    runs.at(-1)?.push(item);
    left -= length;
  }
  return runs;
}

/** All if they fit, or else the first few and a count of the others. */
export function some(items: readonly Line[], noun: string, room = LINE_CHARS, conjunction = 'and'): Line {
  if (runsOf(items, room).length <= 1) return joined(items, conjunction);
  const [shown = []] = runsOf(items, room * 0.7);
  const rest = items.length - shown.length;
  return joined(rest > 1 ? [...shown, [count(rest, `other ${noun}`)]] : items, conjunction);
}

function render(line: Line, plain: Render, strong: Render, inCode: Render): string {
  // Escapes look at their neighbours, so a stretch of plain text is taken whole.
  let [done, pending] = ['', ''];
  for (const span of line) {
    if (typeof span === 'string') pending += span;
    else {
      done += plain(pending) + ('code' in span ? inCode(span.code) : strong(plain(span.strong)));
      pending = '';
    }
  }
  return done + plain(pending);
}

type Render = (text: string) => string;

export function plainText(line: Line): string {
  // Quotes stand in for the code font, except around an endpoint and what has quotes of its own.
  return render(line, oneLine, String, (text) => (/"|^[A-Z]+ \//.test(text) ? oneLine(text) : `"${oneLine(text)}"`));
}

export function markdownOf(line: Line, isInTable = false): string {
  const inCode = (text: string): string =>
    // Renderers disagree on where such a code span ends, and one that ended early would let markup through.
    /[`<>]|\]\(|^ | $/.test(text) || (isInTable && text.includes('|'))
      ? escapeMarkdown(`"${text}"`)
      : `\`${oneLine(text)}\``;
  return render(line, escapeMarkdown, (text) => `**${text}**`, inCode);
}

export function htmlOf(line: Line): string {
  return render(
    line,
    escapeMarkup,
    (text) => `<strong>${text}</strong>`,
    (text) => `<code>${escapeMarkup(text)}</code>`,
  );
}
