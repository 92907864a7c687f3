import { getScalarValue, SCALAR_STYLE, type ScalarEvent } from 'js-yaml';
import type { Json, JsonObject } from '../../../support/json.js';
import { MAX_DEPTH } from '../../limits.js';
import { type DocumentBuilder, mergeInto } from './builder.js';
import { EventReader } from './events.js';

const SIMPLE_QUOTED = String.raw`'[^'\n]*'|"[^"\\\n]*"`;
/** The rest of a line of an unquoted scalar. */
const PLAIN_TEXT = String.raw`[^\r\n\t:#]*(?:[:#](?<! #)(?=\S)[^\r\n\t:#]*)*(?<! )`;
const KEY = new RegExp(String.raw`(?:[\w$/][!-"$-9;-~]*|${SIMPLE_QUOTED}):(?= |\r?\n)`, 'y');
/** A scalar that fills the rest of its line and needs no unescaping, or an empty list or mapping. */
const SIMPLE = new RegExp(String.raw`(?:[\w$/^<]${PLAIN_TEXT}|${SIMPLE_QUOTED}|\[\]|\{\})(?=\r?\n)`, 'y');
/** A further line of an unquoted scalar, from the line break before it. */
const WRAPPED = new RegExp(String.raw`\r?\n +[^\s:#]${PLAIN_TEXT}(?=\r?\n)`, 'y');
/** A quoted scalar that may run over several lines, and has only the common escapes. */
const WHOLE_QUOTED = /(?:'[^']*(?:''[^']*)*'|"[^"\\]*(?:\\(?:["\\nt \r\n]|u[\da-fA-F]{4})[^"\\]*)*")(?=\r?\n)/y;
/** The header of a block scalar, and the indentation of its first line. */
const BLOCK = /([|>])(-?)\r?\n(?=( +)[^\s])/y;
const FOLD = /(?<![^\n])([^ \t\n][^\n]*)\n(\n*)(?=[^ \t\n])/g;
const SPACES = / */y;
/** Lines that only make sense together with their neighbours. */
const NEEDS_CONTEXT = /[:%\t]|(?:---|\.\.\.)(?!\S)/y;

/** The file is not of the plain form that `LineReader` takes. */
class NotPlain extends Error {}

/**
 * Nearly every line of a spec is `key:`, `key: value` or `- value`. This reads those at once, without building events, and
 * hands each other member or item to js-yaml. It reports no faults: at any doubt the whole file goes to js-yaml.
 * docs/performance.md has what it saves.
 */
export class LineReader {
  /** The first character of the current line's content, and its column. The column is -1 at the end of the file. */
  private at = 0;
  private indent = 0;
  private readonly text: string;

  constructor(private readonly builder: DocumentBuilder) {
    this.text = builder.text;
  }

  document(): Json {
    if (/\r(?!\n)|\0|\ufeff/.test(this.text)) throw new NotPlain();
    this.moveToLine(0);
    if (/^---\r?\n/.test(this.text.slice(this.at, this.at + 5)) && this.indent === 0) this.nextLine();
    if (this.indent !== 0) throw new NotPlain();
    return this.mapping(0);
  }

  private mapping(indent: number): JsonObject {
    const object: JsonObject = {};
    let merged: Json[] | undefined;
    if (this.builder.depth >= MAX_DEPTH) throw new NotPlain();
    while (this.indent === indent) {
      const start = this.at;
      if (this.plainMember(object, start, indent)) continue;
      merged ??= [];
      this.piece('MAPPING', start, indent).readMembers(object, merged);
    }
    if (this.indent > indent) throw new NotPlain();
    return merged ? mergeInto(object, merged) : object;
  }

  private plainMember(object: JsonObject, start: number, indent: number): boolean {
    const { builder } = this;
    const keyEnd = this.endOf(KEY, start);
    if (!keyEnd) return false;
    const key = this.unquoted(start, keyEnd - 1);
    const entry = builder.enter(key, start);
    const value = this.valueAt(this.skipSpaces(keyEnd), indent);
    if (value === undefined) {
      builder.forget();
      return false;
    }
    builder.set(object, key, value);
    builder.leave(entry);
    return true;
  }

  /** The value after a key. Nothing if it is of no simple form. */
  private valueAt(at: number, outer: number): Json | undefined {
    if (this.text[at] === '|' || this.text[at] === '>') return this.blockScalar(at, outer);
    if (!this.isLineEnd(at)) return this.scalar(at, outer);
    this.moveToLine(this.lineAfter(at));
    if (this.indent >= outer && this.isItem()) return this.sequence(this.indent);
    if (this.indent <= outer) return null;
    return this.endOf(KEY, this.at) ? this.mapping(this.indent) : undefined;
  }

  private scalar(start: number, outer: number): Json | undefined {
    const end = this.endOf(SIMPLE, start);
    if (!end) return this.quotedScalar(start, outer);
    this.moveToLine(this.lineAfter(end));
    const first = this.text[start];
    const isPlain = first !== '"' && first !== "'" && first !== '[' && first !== '{';
    if (this.indent > outer) return isPlain ? this.wrappedScalar(start, end, outer) : undefined;
    if (isPlain) return this.builder.plain(this.text.slice(start, end));
    return first === '[' ? [] : first === '{' ? {} : this.unquoted(start, end);
  }

  private wrappedScalar(valueStart: number, firstEnd: number, outer: number): Json | undefined {
    let valueEnd = firstEnd;
    while (this.indent > outer) {
      valueEnd = this.endOf(WRAPPED, valueEnd);
      if (!valueEnd) return undefined;
      this.nextLine();
    }
    return this.text.slice(valueStart, valueEnd).replace(/\r?\n +/g, ' ');
  }

  private quotedScalar(start: number, outer: number): Json | undefined {
    const end = this.endOf(WHOLE_QUOTED, start);
    if (!end) return undefined;
    do this.nextLine();
    while (this.indent > outer && this.at < end);
    if (this.at < end || this.indent > outer) throw new NotPlain();
    const style = this.text[start] === '"' ? SCALAR_STYLE.DOUBLE_QUOTED : SCALAR_STYLE.SINGLE_QUOTED;
    return getScalarValue(this.text, { valueStart: start + 1, valueEnd: end - 1, style } as ScalarEvent);
  }

  private blockScalar(at: number, outer: number): Json | undefined {
    const { text } = this;
    BLOCK.lastIndex = at;
    const [, mark, strip, { length: indent } = ''] = BLOCK.exec(text) ?? [];
    if (indent <= outer) return undefined;
    const lines: string[] = [];
    let start = this.lineAfter(at);
    for (let next = start; start < text.length; start = next) {
      const content = this.skipSpaces(start);
      if (content - start < indent && !this.isLineEnd(content)) break;
      next = this.lineAfter(content);
      lines.push(text.slice(start + indent, next - this.breakBefore(next)));
    }
    this.moveToLine(start);
    if (this.indent > outer) return undefined;
    while (lines.at(-1) === '') lines.pop();
    if (!strip) lines.push('');
    return mark === '|' ? lines.join('\n') : folded(lines);
  }

  private sequence(indent: number): Json[] {
    const { builder } = this;
    const items: Json[] = [];
    while (this.indent === indent && this.isItem()) {
      const start = this.at;
      const entry = builder.enter(items.length, start + 2);
      const value = this.endOf(KEY, start + 2) ? this.mappingAfterDash() : this.scalar(start + 2, indent);
      if (value === undefined) {
        builder.forget();
        this.piece('SEQUENCE', start, indent).readItems(items);
      } else {
        items.push(value);
        builder.leave(entry);
      }
    }
    if (this.indent > indent) throw new NotPlain();
    return items;
  }

  private mappingAfterDash(): JsonObject {
    this.at += 2;
    this.indent += 2;
    return this.mapping(this.indent);
  }

  /** One member or item, with all the lines that belong to it, as js-yaml reads it. */
  private piece(type: 'MAPPING' | 'SEQUENCE', start: number, indent: number): EventReader {
    if (this.endOf(NEEDS_CONTEXT, start)) throw new NotPlain();
    if (this.at === start) this.nextLine();
    const continues = (): boolean =>
      type === 'MAPPING' && (this.isItem(true) || (this.text[start] === '?' && this.text[this.at] === ':'));
    while (this.indent > indent || (this.indent === indent && continues())) this.nextLine();
    const end = this.indent < 0 ? this.text.length : this.at - this.indent;
    const reader = new EventReader(this.builder, ' '.repeat(indent) + this.text.slice(start, end), start - indent);
    if (!reader.opens(type, start)) throw new NotPlain();
    return reader;
  }

  /** Where a pattern that matches at a place ends, or else 0. */
  private endOf(pattern: RegExp, at: number): number {
    pattern.lastIndex = at;
    return pattern.test(this.text) ? pattern.lastIndex : 0;
  }

  private unquoted(start: number, end: number): string {
    const first = this.text[start];
    return first === '"' || first === "'" ? this.text.slice(start + 1, end - 1) : this.text.slice(start, end);
  }

  private isLineEnd(at: number): boolean {
    return this.text[at] === '\n' || this.text[at] === '\r';
  }

  /** The length of the line break that ends at a place. */
  private breakBefore(at: number): number {
    return this.text[at - 1] !== '\n' ? 0 : this.text[at - 2] === '\r' ? 2 : 1;
  }

  private isItem(mayBeBare = false): boolean {
    return this.text[this.at] === '-' && (this.text[this.at + 1] === ' ' || (mayBeBare && this.isLineEnd(this.at + 1)));
  }

  private nextLine(): void {
    this.moveToLine(this.lineAfter(this.at));
  }

  private lineAfter(at: number): number {
    return (this.text[at] === '\n' ? at : this.text.indexOf('\n', at)) + 1 || this.text.length;
  }

  private skipSpaces(from: number): number {
    return this.endOf(SPACES, from);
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

/** Between two lines that are not indented further, one break is a space, and of several the first is dropped. */
function folded(lines: string[]): string {
  return lines.join('\n').replace(FOLD, (_, line: string, blank: string) => line + (blank || ' '));
}
