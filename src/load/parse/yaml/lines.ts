import { CHOMPING_MODE, getScalarValue, SCALAR_STYLE, type ScalarEvent } from 'js-yaml';
import type { Json, JsonObject } from '../../../support/json.js';
import { MAX_DEPTH } from '../../limits.js';
import { EventReader } from './events.js';
import { mergeInto, type Tree } from './tree.js';

const QUOTED = String.raw`'([^'\n]*)'|"([^"\\\n]*)"`;
const KEY = new RegExp(String.raw`(?:([\w$/][!-"$-9;-~]*)|${QUOTED}):(?: +|(?=\r?\n))`, 'y');
/** A scalar that fills the rest of its line and needs no unescaping. */
const SCALAR = new RegExp(
  String.raw`(?:([\w$/^<](?:[^\r\n\t:#]*(?:[:#](?<! #)(?=\S)[^\r\n\t:#]*)*)(?<! ))|${QUOTED})\r?\n`,
  'y',
);
/** The header of a block scalar, and the indentation of its first line. */
const BLOCK = /([|>])(-?)\r?\n(?=( +)[^\s])/y;
const EMPTY = /(?:(\[\])|\{\})\r?\n/y;
/** Lines that only make sense together with their neighbours. */
const NEEDS_CONTEXT = /[:%\t]|(?:---|\.\.\.)(?!\S)/y;

/** The file is not of the plain form that `LineReader` takes. */
class NotPlain extends Error {}

/**
 * Nearly every line of a spec is `key:`, `key: value` or `- value`. This reads those at once, without
 * building events, and hands each other member or item to js-yaml. It judges nothing: at any doubt the whole file goes to js-yaml.
 */
export class LineReader {
  /** The first character of the current line's content, and its column. The column is -1 at the end of the file. */
  private at = 0;
  private indent = 0;
  private readonly text: string;
  private readonly lineStarts = [0];

  constructor(private readonly tree: Tree) {
    this.text = tree.text;
  }

  document(): Json {
    if (/\r(?!\n)|\0|\ufeff/.test(this.text)) throw new NotPlain();
    this.moveToLine(0);
    if (/^---\r?\n/.test(this.text.slice(this.at, this.at + 5)) && this.indent === 0) this.nextLine();
    if (this.indent !== 0) throw new NotPlain();
    const value = this.mapping(0);
    this.tree.positions.lineStarts = this.lineStarts;
    return value;
  }

  private mapping(indent: number): JsonObject {
    const [object, merged]: [JsonObject, Json[]] = [{}, []];
    if (this.tree.depth >= MAX_DEPTH) throw new NotPlain();
    while (this.indent === indent) {
      const start = this.at;
      if (!this.plainMember(object, start, indent)) this.piece('MAPPING', start, indent).readMembers(object, merged);
    }
    if (this.indent > indent) throw new NotPlain();
    return merged.length ? mergeInto(object, merged) : object;
  }

  private plainMember(object: JsonObject, start: number, indent: number): boolean {
    const { tree } = this;
    const match = this.match(KEY, start);
    if (!match) return false;
    const after = KEY.lastIndex;
    const isNested = this.isLineEnd(after);
    const scalar = isNested ? null : (this.lineScalar(after) ?? this.blockScalar(after, indent));
    if (scalar === undefined) return false;
    if (isNested) this.nextLine();
    const isList = isNested && this.indent >= indent && this.isItem();
    const isMapping = isNested && this.indent > indent && this.isKey(this.at);
    if (this.indent > indent && !isList && !isMapping) return false;
    const key = match[1] ?? match[2] ?? match[3] ?? '';
    const entry = tree.enter(key, start);
    tree.set(
      object,
      key,
      isList ? this.sequence(this.indent) : isMapping ? this.mapping(this.indent) : (scalar?.() ?? null),
    );
    tree.leave(entry);
    return true;
  }

  /** Moves past a scalar of a simple form. Its value depends on where it stands, and so is asked for later. */
  private lineScalar(at: number): (() => Json) | undefined {
    const line = this.match(SCALAR, at);
    const empty = line ? null : this.match(EMPTY, at);
    if (!line && !empty) return undefined;
    this.nextLine();
    if (!line) return () => (empty?.[1] ? [] : {});
    const [, plain, single, double] = line;
    return () => (plain === undefined ? (single ?? double ?? '') : this.tree.plain(plain));
  }

  private blockScalar(at: number, outer: number): (() => Json) | undefined {
    const { text } = this;
    const [, mark, strip, { length: indent } = ''] = this.match(BLOCK, at) ?? [];
    if (indent <= outer) return undefined;
    const valueStart = this.lineAfter(at);
    let valueEnd = valueStart;
    for (; valueEnd < text.length; valueEnd = this.lineAfter(valueEnd)) {
      const content = this.skipSpaces(valueEnd);
      if (content - valueEnd < indent && !this.isLineEnd(content)) break;
    }
    this.moveToLine(valueEnd);
    const style = mark === '|' ? SCALAR_STYLE.LITERAL_BLOCK : SCALAR_STYLE.FOLDED_BLOCK;
    const event = { valueStart, valueEnd, style, indent, chomping: strip ? CHOMPING_MODE.STRIP : CHOMPING_MODE.CLIP };
    return () => getScalarValue(text, event as ScalarEvent);
  }

  private sequence(indent: number): Json[] {
    const items: Json[] = [];
    while (this.indent === indent && this.isItem()) {
      const start = this.at;
      const isMapping = this.isKey(start + 2);
      if (isMapping) [this.at, this.indent] = [start + 2, indent + 2];
      const scalar = isMapping ? undefined : this.lineScalar(start + 2);
      if (isMapping || (scalar && this.indent <= indent)) {
        const entry = this.tree.enter(items.length, start + 2);
        items.push(scalar ? scalar() : this.mapping(indent + 2));
        this.tree.leave(entry);
      } else this.piece('SEQUENCE', start, indent).readItems(items);
    }
    if (this.indent > indent) throw new NotPlain();
    return items;
  }

  /** One member or item, with all the lines that belong to it, as js-yaml reads it. */
  private piece(type: 'MAPPING' | 'SEQUENCE', start: number, indent: number): EventReader {
    if (this.match(NEEDS_CONTEXT, start)) throw new NotPlain();
    if (this.at === start) this.nextLine();
    const continues = (): boolean =>
      type === 'MAPPING' && (this.isItem(true) || (this.text[start] === '?' && this.text[this.at] === ':'));
    while (this.indent > indent || (this.indent === indent && continues())) this.nextLine();
    const end = this.indent < 0 ? this.text.length : this.at - this.indent;
    const reader = new EventReader(this.tree, ' '.repeat(indent) + this.text.slice(start, end), start - indent);
    if (!reader.opens(type, start)) throw new NotPlain();
    return reader;
  }

  private match(pattern: RegExp, at: number): RegExpExecArray | null {
    pattern.lastIndex = at;
    return pattern.exec(this.text);
  }

  private isKey(at: number): boolean {
    KEY.lastIndex = at;
    return KEY.test(this.text);
  }

  private isLineEnd(at: number): boolean {
    return this.text[at] === '\n' || this.text[at] === '\r';
  }

  private isItem(mayBeBare = false): boolean {
    return this.text[this.at] === '-' && (this.text[this.at + 1] === ' ' || (mayBeBare && this.isLineEnd(this.at + 1)));
  }

  private nextLine(): void {
    this.moveToLine(this.lineAfter(this.at));
  }

  private lineAfter(at: number): number {
    const start = this.text.indexOf('\n', at) + 1;
    if (start > 0) this.lineStarts.push(start);
    return start || this.text.length;
  }

  private skipSpaces(from: number): number {
    let at = from;
    while (this.text.charCodeAt(at) === 0x20) at++;
    return at;
  }

  /** Goes to the first line from `from` on that is neither blank nor a comment. */
  private moveToLine(from: number): void {
    const { text } = this;
    for (let start = from; start < text.length; start = this.lineAfter(start)) {
      const at = this.skipSpaces(start);
      if (at === text.length || text[at] === '#' || this.isLineEnd(at)) continue;
      this.at = at;
      this.indent = at - start;
      return;
    }
    this.at = text.length;
    this.indent = -1;
  }
}
