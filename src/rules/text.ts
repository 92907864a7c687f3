import { canonical } from '../support/json.js';
import { count, shorten } from './words.js';

/** In plain text, code stands in quotes unless it `isBare`. */
export type Span = string | { strong: string } | { code: string; isBare?: boolean };
/** Text, some of it stressed or in code font. It is never markup: each format escapes it. */
export type Line = Span[];

/** About three lines of a page. */
export const LINE_CHARS = 320;
const MAX_CODE_CHARS = 200;

/** A name. */
export function code(text: string): Span {
  return text ? { code: shorten(text, MAX_CODE_CHARS) } : bare('""');
}

/** Code that is clear without quotes: an endpoint, a URL, a media type, a number. */
export function bare(text: string): Span {
  return { code: shorten(text, MAX_CODE_CHARS), isBare: true };
}

/** A JSON value. A string that would pass for another type keeps its quotes, so that `"5"` differs from `5`. */
export function literal(value: unknown): Span {
  const isPlainString = typeof value === 'string' && !/^(-?\d+(\.\d+)?|true|false|null)$/.test(value);
  return isPlainString ? code(value) : bare(canonical(value));
}

/** A line from a template: say`Send ${code(name)} in ${line}`. */
export function say(texts: TemplateStringsArray, ...parts: (Span | Line)[]): Line {
  let line: Line = [];
  for (let index = 0; index < texts.length; index++) line = line.concat(texts[index] ?? '', parts[index] ?? '');
  return line.filter((span) => span !== '');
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

/** The lines one after another, with the separator between them. */
export function separated(items: readonly Line[], separator: string): Line {
  return items.flatMap((item, index) => (index ? [separator, ...item] : item));
}

/** The line as the terminal and the JSON fields have it. */
export function textOf(line: Line): string {
  const spanText = (span: Span): string => {
    if (typeof span === 'string') return span;
    if ('strong' in span) return span.strong;
    return span.isBare ? span.code : `"${span.code}"`;
  };
  return line.map(spanText).join('');
}

/** How much room it takes in Markdown. */
export function lengthOf(line: Line): number {
  return textOf(line.map((span) => (typeof span === 'object' && 'code' in span ? { code: span.code } : span))).length;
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
export function asManyAsFit(items: readonly Line[], noun: string, room = LINE_CHARS, conjunction = 'and'): Line {
  if (runsOf(items, room).length <= 1) return joined(items, conjunction);
  const [shown = []] = runsOf(items, room * 0.7);
  const rest = items.length - shown.length;
  return joined(rest > 1 ? [...shown, [count(rest, `other ${noun}`)]] : items, conjunction);
}
