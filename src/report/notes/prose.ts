import { InputError } from '../../support/errors.js';
import { escapeMarkdown, escapeMarkup, fence, oneLine, printable } from '../escape.js';
import { renderPage } from '../html/page.js';

const PROSE_FORMATS = ['markdown', 'plain', 'html'] as const;
export type ProseFormat = (typeof PROSE_FORMATS)[number];

/** Text, some of it stressed. It is never markup: each format escapes it. */
export type Line = (string | { strong: string })[];

/** The changelog and the guide are built from these, and so say the same in every format. */
export type Block =
  | { heading: string; level: number }
  | { paragraph: Line }
  | { list: Line[] }
  /** Lines that start with `+`, `-` or a space. */
  | { diff: string[] };

export function renderProse(blocks: readonly Block[], format: ProseFormat): string {
  if (!PROSE_FORMATS.includes(format))
    throw new InputError(`unknown format "${format}": use ${PROSE_FORMATS.join(', ')}`);
  if (format !== 'html') return `${blocks.map(format === 'markdown' ? asMarkdown : asPlain).join('\n\n')}\n`;
  const [first] = blocks;
  return renderPage({
    title: first && 'heading' in first ? first.heading : '',
    body: `<main>\n${blocks.map(asHtml).join('\n')}\n</main>`,
  });
}

function join(line: Line, plain: (text: string) => string, strong: (text: string) => string): string {
  return line.map((span) => (typeof span === 'string' ? plain(span) : strong(plain(span.strong)))).join('');
}

function asMarkdown(block: Block): string {
  const inline = (line: Line): string => join(line, escapeMarkdown, (text) => `**${text}**`);
  // After the hashes, a leading "1." starts no list.
  if ('heading' in block) return `${'#'.repeat(block.level)}${escapeMarkdown(` ${block.heading}`)}`;
  if ('diff' in block) return fence('diff', block.diff.join('\n'));
  return 'list' in block ? block.list.map((item) => `- ${inline(item)}`).join('\n') : inline(block.paragraph);
}

function asPlain(block: Block): string {
  const inline = (line: Line): string => join(line, oneLine, String);
  if ('heading' in block) return oneLine(block.heading);
  if ('diff' in block) return printable(block.diff.map((line) => `    ${line}`).join('\n'));
  return 'list' in block ? block.list.map((item) => `  ${inline(item)}`).join('\n') : inline(block.paragraph);
}

function asHtml(block: Block): string {
  const inline = (line: Line): string => join(line, escapeMarkup, (text) => `<strong>${text}</strong>`);
  const mark = (line: string): string => {
    const tag = line.startsWith('+') ? 'ins' : line.startsWith('-') ? 'del' : undefined;
    return tag ? `<${tag}>${escapeMarkup(line)}</${tag}>` : escapeMarkup(line);
  };
  if ('heading' in block) return `<h${block.level}>${escapeMarkup(block.heading)}</h${block.level}>`;
  if ('diff' in block) return `<pre>${block.diff.map(mark).join('\n')}</pre>`;
  return 'list' in block
    ? `<ul>\n${block.list.map((item) => `<li>${inline(item)}</li>\n`).join('')}</ul>`
    : `<p>${inline(block.paragraph)}</p>`;
}
