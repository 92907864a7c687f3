import { type Line, textOf } from '../../rules/text.js';
import { escapeMarkdown, escapeMarkup, oneLine } from '../escape.js';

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
  return oneLine(textOf(line));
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
