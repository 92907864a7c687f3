import { type Line, type Span, textOf } from '../../rules/text.js';
import { escapeMarkdown, escapeMarkdownBefore, escapeMarkup, oneLine } from '../escape.js';

export function plainText(line: Line): string {
  return oneLine(textOf(line));
}

export function markdownOf(line: Line, isInTable = false): string {
  // Renderers disagree on where such a code span ends, and one that ended early would let markup through.
  const isUnfit = (code: string): boolean => /[`<>]|\]\(|^ | $/.test(code) || (isInTable && code.includes('|'));
  const spans = line.map((span) => (isCode(span) && isUnfit(span.code) ? `"${span.code}"` : span));
  return withWholeTexts(spans)
    .map((span, index, all) => {
      if (typeof span === 'string') return escapeMarkdownBefore(index < all.length - 1 ? '`' : ' ', span);
      return isCode(span) ? `\`${oneLine(span.code)}\`` : `**${escapeMarkdown(span.strong)}**`;
    })
    .join('');
}

export function htmlOf(line: Line): string {
  return withWholeTexts(line)
    .map((span) => {
      if (typeof span === 'string') return escapeMarkup(span);
      return isCode(span) ? `<code>${escapeMarkup(span.code)}</code>` : `<strong>${escapeMarkup(span.strong)}</strong>`;
    })
    .join('');
}

function isCode(span: Span): span is { code: string } {
  return typeof span !== 'string' && 'code' in span;
}

/** Joins each stretch of plain text, because escapes look at their neighbours. */
function withWholeTexts(line: Line): Line {
  const spans: Line = [];
  for (const span of line) {
    const last = spans.at(-1);
    if (typeof span === 'string' && typeof last === 'string') spans[spans.length - 1] = last + span;
    else spans.push(span);
  }
  return spans;
}
