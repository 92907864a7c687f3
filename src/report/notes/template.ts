import { Liquid, LiquidError } from 'liquidjs';
import { InputError } from '../../support/errors.js';
import { escapeMarkdown, escapeMarkup } from '../escape.js';

const MAX_TEMPLATE_CHARS = 1_000_000;
const MAX_RENDER_MS = 5000;
/** Characters and list items that a template may build. */
const MAX_BUILT = 50_000_000;
const FILE_TAGS = ['include', 'render', 'layout'];

/** Renders data with a Liquid template, which can read no file and is stopped if it runs long. */
export function renderTemplate(template: string, data: object, file?: string): string {
  const engine = new Liquid({
    // An empty set of templates takes the place of the disk.
    templates: {},
    strictFilters: true,
    ownPropertyOnly: true,
    timezoneOffset: 0,
    parseLimit: MAX_TEMPLATE_CHARS,
    renderLimit: MAX_RENDER_MS,
    memoryLimit: MAX_BUILT,
  });
  for (const tag of FILE_TAGS) {
    const refuse = (): never => {
      throw new Error(`"${tag}" is not available, since a template cannot read files`);
    };
    engine.registerTag(tag, { parse: refuse, render: refuse });
  }
  engine.registerFilter('escape_markdown', (value: unknown) => escapeMarkdown(String(value ?? '')));
  engine.registerFilter('escape_xml', (value: unknown) => escapeMarkup(String(value ?? '')));
  try {
    return String(engine.parseAndRenderSync(template, data));
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    const [line, column] = error instanceof LiquidError ? error.token.getPosition() : [];
    const cause = error instanceof LiquidError ? (error.originalError ?? error) : error;
    throw new InputError(`the template failed: ${cause.message.replace(/, line:\d+, col:\d+$/, '')}`, {
      file,
      line,
      column,
    });
  }
}
