import { stripVTControlCharacters } from 'node:util';

/** Stands for a space at which no line may break. Spec text cannot hold it, since `oneLine` spells it out. */
const KEPT_SPACE = '\0';
/** `GET /users`, and a short text in quotes, which is often a command to paste. */
const PHRASE = /\b(?:GET|PUT|POST|PATCH|DELETE|HEAD|OPTIONS|TRACE|QUERY) (?=\/)|"[^"]*"/g;
const MAX_PHRASE = 60;

export function keptTogether(text: string): string {
  return text.replaceAll(' ', KEPT_SPACE);
}

/**
 * Breaks a line at its spaces to fit `width` columns, if there is a width. A path or a payload that fits on no line
 * breaks after a slash or a comma. The first word stays whole, since it may be a place to click on.
 */
export function wrap(line: string, width: number | undefined, hangingIndent = ''): string {
  if (!width) return line.replaceAll(KEPT_SPACE, ' ');
  const [, lead = '', rest = ''] = /^( *(?:- )?)(.*)$/s.exec(line) ?? [];
  const margin = ' '.repeat(lead.length) + (lead.endsWith('- ') ? '' : hangingIndent);
  const words = rest
    .replace(PHRASE, (phrase) => (phrase.length <= Math.min(MAX_PHRASE, width - 10) ? keptTogether(phrase) : phrase))
    .split(' ');
  let text = lead;
  let column = lead.length;
  for (const [index, word] of words.entries()) {
    const isWhole = margin.length + displayWidth(word) <= width || (index === 0 && lead === '');
    for (const [part, piece] of (isWhole ? [word] : word.split(/(?<=[^\0][/,])/)).entries()) {
      const space = index > 0 && part === 0 ? ' ' : '';
      const fits = index + part === 0 || column + space.length + displayWidth(piece) <= width;
      text += (fits ? space : `\n${margin}`) + piece;
      column = (fits ? column + space.length : margin.length) + displayWidth(piece);
    }
  }
  return text.replaceAll(KEPT_SPACE, ' ');
}

/** Colour codes take no room, and East Asian characters take two columns. */
function displayWidth(text: string): number {
  const visible = text.includes('\x1b') ? stripVTControlCharacters(text) : text;
  return visible.length + (visible.match(/[\u2e80-\ud7a3\uff00-\uff60]/g)?.length ?? 0);
}
