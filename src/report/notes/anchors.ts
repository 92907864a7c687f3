import type { Line } from '../../rules/text.js';
import { htmlOf, plainText } from '../telling/line.js';

const MAX_ID_CHARS = 60;
/** A longer table of contents starts folded. */
const MOST_SHOWN = 40;

/** The places of one HTML page that a reader can link to, and its table of contents. */
export class Anchors {
  private readonly uses = new Map<string, number>();
  private readonly headings: { level: number; link: string }[] = [];

  heading(line: Line, level: number): string {
    // Without its number, a step keeps its address when another is put before it.
    const id = this.newId(plainText(line).replace(/^\d+\. /, ''));
    this.headings.push({ level, link: `<a href="#${id}">${htmlOf(line)}</a>` });
    return `<h${level} id="${id}">${htmlOf(line)}${linkTo(id)}</h${level}>`;
  }

  item(name: string, html: string, below: string): string {
    const id = this.newId(name);
    return `<li id="${id}">${html}${linkTo(id)}${below}</li>`;
  }

  /** The two levels below the title, of the headings so far. */
  contents(): string {
    const sections: { link: string; parts: string[] }[] = [];
    for (const { level, link } of this.headings) {
      if (level === 2) sections.push({ link, parts: [] });
      else if (level === 3) sections.at(-1)?.parts.push(`<li>${link}</li>\n`);
    }
    const items = sections.map(
      ({ link, parts }) => `<li>${link}${parts.length ? `<ul>\n${parts.join('')}</ul>` : ''}</li>\n`,
    );
    const open = sections.length + sections.flatMap(({ parts }) => parts).length <= MOST_SHOWN ? ' open' : '';
    return `<nav aria-label="Contents"><details${open}><summary>Contents</summary><ul>\n${items.join('')}</ul></details></nav>`;
  }

  private newId(text: string): string {
    const words = text.toLowerCase().match(/[\p{L}\d]+/gu) ?? ['section'];
    const id = [...words.join('-')].slice(0, MAX_ID_CHARS).join('');
    const use = (this.uses.get(id) ?? 0) + 1;
    this.uses.set(id, use);
    return use > 1 ? `${id}_${use}` : id;
  }
}

function linkTo(id: string): string {
  return `<a class="anchor" href="#${id}" aria-label="Link to this"></a>`;
}
