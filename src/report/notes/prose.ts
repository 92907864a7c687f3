import type { Line } from '../../rules/text.js';
import { InputError } from '../../support/errors.js';
import { escapeMarkup, fence, printable } from '../escape.js';
import { renderPage } from '../html/page.js';
import { htmlOf, markdownOf, plainText } from '../telling/line.js';
import STYLE from './anchors.css?inline';
import { Anchors } from './anchors.js';

export type { Line };

const PROSE_FORMATS = ['markdown', 'plain', 'html'] as const;
export type ProseFormat = (typeof PROSE_FORMATS)[number];

/** A list's item, perhaps with a list below it. In HTML, one with an `id` can be linked to. */
export type Item = Line | { line: Line; items: Line[]; id?: string };

/** The changelog and the guide are built from these, and so say the same in every format. */
export type Block =
  | { heading: string | Line; level: number }
  | { paragraph: Line }
  | { list: Item[] }
  | { code: string; language: string }
  /** Lines that start with `+`, `-` or a space. */
  | { diff: string[] };

export function renderProse(blocks: readonly Block[], format: ProseFormat): string {
  if (!PROSE_FORMATS.includes(format))
    throw new InputError(`unknown format "${format}": use ${PROSE_FORMATS.join(', ')}`);
  if (format === 'html') return asPage(blocks);
  return `${blocks.map(format === 'markdown' ? asMarkdown : asPlain).join('\n\n')}\n`;
}

function nested(item: Item): Exclude<Item, Line> {
  return Array.isArray(item) ? { line: item, items: [] } : item;
}

function bulleted(list: Item[], inline: (line: Line) => string, outer: string, inner: string): string {
  return list
    .map(nested)
    .flatMap(({ line, items }) => [outer + inline(line), ...items.map((item) => inner + inline(item))])
    .join('\n');
}

function asMarkdown(block: Block): string {
  // After the hashes, a leading "1." starts no list.
  if ('heading' in block) return `${'#'.repeat(block.level)}${markdownOf([' ', block.heading].flat())}`;
  if ('diff' in block) return fence('diff', block.diff.join('\n'));
  if ('code' in block) return fence(block.language, block.code);
  return 'list' in block ? bulleted(block.list, markdownOf, '- ', '  - ') : markdownOf(block.paragraph);
}

function asPlain(block: Block): string {
  const indented = (lines: string[]): string => printable(lines.map((line) => `    ${line}`).join('\n'));
  if ('heading' in block) return plainText([block.heading].flat());
  if ('diff' in block) return indented(block.diff);
  if ('code' in block) return indented(block.code.split('\n'));
  return 'list' in block ? bulleted(block.list, plainText, '  ', '      ') : plainText(block.paragraph);
}

function asPage(blocks: readonly Block[]): string {
  const anchors = new Anchors();
  const parts = blocks.map((block) => asHtml(block, anchors));
  const firstSection = blocks.findIndex((block) => 'heading' in block && block.level > 1);
  if (firstSection >= 0) parts.splice(firstSection, 0, anchors.contents());
  const [first] = blocks;
  const title = first && 'heading' in first ? first.heading : '';
  return renderPage({
    title: typeof title === 'string' ? title : plainText(title),
    body: `<main>\n${parts.join('\n')}\n</main>`,
    style: STYLE,
  });
}

function htmlList(list: Item[], anchors: Anchors): string {
  const rows = list.map(nested).map(({ line, items, id }) => {
    const below = items.length ? `\n${htmlList(items, anchors)}` : '';
    return id ? anchors.item(id, htmlOf(line), below) : `<li>${htmlOf(line)}${below}</li>`;
  });
  return `<ul>\n${rows.join('\n')}\n</ul>`;
}

function asHtml(block: Block, anchors: Anchors): string {
  const mark = (line: string): string => {
    const tag = line.startsWith('+') ? 'ins' : line.startsWith('-') ? 'del' : undefined;
    return tag ? `<${tag}>${escapeMarkup(line)}</${tag}>` : escapeMarkup(line);
  };
  if ('heading' in block) return anchors.heading([block.heading].flat(), block.level);
  if ('diff' in block) return `<pre>${block.diff.map(mark).join('\n')}</pre>`;
  if ('code' in block) return `<pre>${escapeMarkup(block.code)}</pre>`;
  return 'list' in block ? htmlList(block.list, anchors) : `<p>${htmlOf(block.paragraph)}</p>`;
}
