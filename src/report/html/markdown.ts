import { shorten } from '../../rules/words.js';
import { escapeMarkup, printable, withoutCommands } from '../escape.js';

/** Some of Markdown's rules take quadratic time. */
const MAX_RENDERED_CHARS = 8000;
const SAFE_LINK = /^(https?:\/\/|mailto:)/i;

export type RenderMarkdown = (text: string) => string;

/** Renders a description. Raw HTML stays text, an image becomes its words, and only http(s) and mailto links are live. */
export async function markdownRenderer(): Promise<RenderMarkdown> {
  const { Marked } = await import('marked');
  const marked = new Marked({
    // Unrecognised, tags are escaped like any other text. A recognised `<pre>` would turn escaping off behind it.
    tokenizer: { html: () => undefined, tag: () => undefined },
    renderer: {
      image: ({ text }) => escapeMarkup(text),
      checkbox: ({ checked }) => (checked ? '☑ ' : '☐ '),
      link({ href, tokens }) {
        const words = this.parser.parseInline(tokens);
        return SAFE_LINK.test(href) ? `<a href="${escapeMarkup(href)}" rel="noreferrer">${words}</a>` : words;
      },
      // A description's headings are no part of the page's outline.
      heading({ tokens }) {
        return `<p><strong>${this.parser.parseInline(tokens)}</strong></p>`;
      },
    },
  });
  return (text) => {
    const source = shorten(text.replaceAll('\t', '    '), MAX_RENDERED_CHARS);
    try {
      return withoutCommands(marked.parse(printable(source), { async: false }), (char) => `&#${char.charCodeAt(0)};`);
    } catch {
      // Quotes or lists nested beyond the call stack.
      return `<p>${escapeMarkup(source)}</p>`;
    }
  };
}
