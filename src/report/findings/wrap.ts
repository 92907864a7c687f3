import { stripVTControlCharacters } from 'node:util';

/** Stands for a space at which no line may break. Spec text cannot hold it, since `oneLine` spells it out. */
const KEPT_SPACE = '\0';
/** `GET /users`, and a short text in quotes, which is often a command to paste. */
const PHRASE = /\b(?:GET|PUT|POST|PATCH|DELETE|HEAD|OPTIONS|TRACE|QUERY) (?=\/)|"[^"]*"/g;
const MAX_PHRASE = 60;
const HANGING_INDENT = '  ';

export function keptTogether(text: string): string {
  return text.replaceAll(' ', KEPT_SPACE);
}

/** Breaks a line at its spaces to fit `width` columns, if there is a width. A word that is too long stays whole. */
export function wrap(line: string, width: number | undefined): string {
  if (!width) return line.replaceAll(KEPT_SPACE, ' ');
  const indent = /^ */.exec(line)?.[0] ?? '';
  const [first = '', ...words] = line
    .slice(indent.length)
    .replace(PHRASE, (phrase) => (phrase.length <= Math.min(MAX_PHRASE, width - 10) ? keptTogether(phrase) : phrase))
    .split(' ');
  let text = indent + first;
  let column = columnsOf(text);
  for (const word of words) {
    const separator = column + 1 + columnsOf(word) <= width ? ' ' : `\n${indent}${HANGING_INDENT}`;
    column = (separator === ' ' ? column + 1 : separator.length - 1) + columnsOf(word);
    text += separator + word;
  }
  return text.replaceAll(KEPT_SPACE, ' ');
}

/** Colour codes take no room, and East Asian characters take two columns. */
function columnsOf(text: string): number {
  const visible = text.includes('\x1b') ? stripVTControlCharacters(text) : text;
  return visible.length + (visible.match(/[\u2e80-\ud7a3\uff00-\uff60]/g)?.length ?? 0);
}
