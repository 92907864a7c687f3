import {
  type AliasEvent,
  EVENT_ID,
  type Event,
  getScalarValue,
  parseEvents,
  SCALAR_STYLE,
  type ScalarEvent,
  YAMLException,
} from 'js-yaml';
import { InputError } from './error.js';
import { isObject, type Json, type JsonObject, parseInteger, setMember } from './json.js';
import { MAX_ALIAS_EXPANSION, MAX_DEPTH, TOO_DEEP } from './limits.js';
import { Outline, ROOT_ENTRY } from './outline.js';
import { PATHS_KEPT_AS_TYPED, type Parsed } from './source.js';

const WORDS = new Map<string, Json>([
  ...['', '~', 'null', 'Null', 'NULL'].map((word) => [word, null] as const),
  ...['true', 'True', 'TRUE'].map((word) => [word, true] as const),
  ...['false', 'False', 'FALSE'].map((word) => [word, false] as const),
]);
const INTEGER = /^(?:[-+]?\d+|0x[\da-fA-F]+|0o[0-7]+)$/;
const DECIMAL = /^[-+]?(?:\.\d+|\d+(?:\.\d*)?)(?:[eE][-+]?\d+)?$/;

interface Anchor {
  value: Json;
  size: number;
  height: number;
}

/** YAML 1.2 with merge keys. Values and their positions come out of one pass over the parser's events. */
export function parseYaml(text: string, file: string | undefined): Parsed {
  try {
    return new Builder(text, file, parseEvents(text, { maxDepth: MAX_DEPTH + 2 })).build();
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const hint = /(^ *|:)\u00a0/m.test(text) ? ' (the file has a no-break space where YAML needs a plain one)' : '';
    const reason = error.reason.includes('maxDepth') ? TOO_DEEP : `invalid YAML: ${error.reason}${hint}`;
    throw new InputError(reason, { file, line: (error.mark?.line ?? 0) + 1, column: (error.mark?.column ?? 0) + 1 });
  }
}

// Functions made here close over the keys alone, so the builder and its events can be collected.
function outlineOver(text: string, keys: (string | undefined)[]): Outline {
  return new Outline(text, (entry) => keys[entry]);
}

class Builder {
  private at = 0;
  /** Values that aliases have added so far. */
  private expansion = 0;
  /** The deepest level reached inside the anchor being read. */
  private deepest = 0;
  private readonly keys: (string | undefined)[] = [undefined];
  private readonly outline: Outline;
  private readonly anchors = new Map<string, Anchor>();
  private readonly path: string[] = [];
  private readonly duplicates: string[][] = [];

  constructor(
    private readonly text: string,
    private readonly file: string | undefined,
    private readonly events: Event[],
  ) {
    this.outline = outlineOver(text, this.keys);
  }

  build(): Parsed {
    let value: Json = null;
    while (this.at < this.events.length) {
      this.at++;
      while (this.peek().type !== EVENT_ID.POP) {
        const start = this.offset();
        const document = this.node();
        if (value !== null && document !== null) this.fail('the file holds more than one YAML document', start);
        value ??= document;
      }
      this.at++;
    }
    this.outline.close(ROOT_ENTRY);
    return { value, outline: this.outline, duplicates: this.duplicates };
  }

  private peek(): Event {
    return this.events[this.at] as Event;
  }

  private offset(): number {
    const event = this.peek();
    if (event.type === EVENT_ID.ALIAS) return event.anchorStart - 1;
    if (event.type !== EVENT_ID.SCALAR) return 'start' in event ? event.start : 0;
    const quoted = event.style === SCALAR_STYLE.SINGLE_QUOTED || event.style === SCALAR_STYLE.DOUBLE_QUOTED;
    return Math.max(0, event.valueStart - Number(quoted));
  }

  private node(): Json {
    const event = this.peek();
    if (this.path.length > this.deepest) this.deepest = this.path.length;
    if (this.deepest > MAX_DEPTH) this.fail(TOO_DEEP, this.offset());
    if (event.type === EVENT_ID.ALIAS) return this.alias(event);
    if (!('anchorStart' in event) || event.anchorStart < 0) return this.content();
    const [start, expansion, deepest] = [this.at, this.expansion, this.deepest];
    this.deepest = this.path.length;
    const value = this.content();
    const size = this.at - start + this.expansion - expansion;
    const name = this.text.slice(event.anchorStart, event.anchorEnd);
    this.anchors.set(name, { value, size, height: this.deepest - this.path.length });
    this.deepest = Math.max(deepest, this.deepest);
    return value;
  }

  private content(): Json {
    const event = this.events[this.at++] as Event;
    if (event.type === EVENT_ID.SCALAR) return this.scalar(event);
    const value = event.type === EVENT_ID.MAPPING ? this.mapping() : this.sequence();
    this.at++;
    return value;
  }

  private alias(event: AliasEvent): Json {
    const name = this.text.slice(event.anchorStart, event.anchorEnd);
    const anchor = this.anchors.get(name);
    if (!anchor) this.fail(`invalid YAML: alias "*${name}" has no finished anchor before it`, this.offset());
    this.expansion += anchor.size;
    if (this.expansion > MAX_ALIAS_EXPANSION + 10 * this.events.length) {
      this.fail(`YAML aliases expand past the alias limit of ${MAX_ALIAS_EXPANSION} values`, this.offset());
    }
    this.deepest = Math.max(this.deepest, this.path.length + anchor.height);
    if (this.deepest > MAX_DEPTH) this.fail(TOO_DEEP, this.offset());
    this.at++;
    return anchor.value;
  }

  private scalar(event: ScalarEvent): Json {
    const text = getScalarValue(this.text, event);
    const tag = event.tagStart < 0 ? '' : this.text.slice(event.tagStart, event.tagEnd);
    if (tag ? !/^!!(int|float|bool|null)$/.test(tag) : event.style !== SCALAR_STYLE.PLAIN) return text;
    if (text.length <= 5 && WORDS.has(text)) return WORDS.get(text) ?? null;
    if (text.charCodeAt(0) > 0x39 || this.keepsSpelling()) return text;
    if (INTEGER.test(text)) return parseInteger(text);
    return DECIMAL.test(text) ? Number(text) : text;
  }

  private keepsSpelling(): boolean {
    return this.path.length <= 2 && PATHS_KEPT_AS_TYPED.some((path) => path.join() === this.path.join());
  }

  private entry(key: string | undefined, offset: number): Json {
    const entry = this.outline.open(offset);
    this.keys.push(key);
    const value = this.node();
    this.outline.close(entry);
    return value;
  }

  private sequence(): Json[] {
    const items: Json[] = [];
    while (this.peek().type !== EVENT_ID.POP) {
      this.path.push(String(items.length));
      items.push(this.entry(undefined, this.offset()));
      this.path.pop();
    }
    return items;
  }

  private mapping(): JsonObject {
    const object: JsonObject = {};
    let merged: Json[] | undefined;
    while (this.peek().type !== EVENT_ID.POP) {
      const offset = this.offset();
      const key = this.key();
      this.path.push(key);
      const value = this.entry(key, offset);
      if (key === '<<' && this.text[offset] === '<') merged = (merged ?? []).concat(value);
      else {
        if (Object.hasOwn(object, key)) this.duplicates.push([...this.path]);
        setMember(object, key, value);
      }
      this.path.pop();
    }
    if (merged) mergeInto(object, merged);
    return object;
  }

  /** Keys stay as typed, so an unquoted `200` or `1.10` is that string. */
  private key(): string {
    const event = this.peek();
    if (event.type === EVENT_ID.SCALAR && event.anchorStart < 0) {
      this.at++;
      return getScalarValue(this.text, event);
    }
    const offset = this.offset();
    const key = this.node();
    if (typeof key !== 'object') return String(key);
    return this.fail('a key is a list or mapping; quote it, or render the file first if it is a template', offset);
  }

  private fail(reason: string, offset: number): never {
    throw new InputError(reason, { file: this.file, ...this.outline.positionAt(offset) });
  }
}

function mergeInto(object: JsonObject, sources: Json[]): void {
  for (const [key, value] of sources.filter(isObject).flatMap((source) => Object.entries(source))) {
    if (!Object.hasOwn(object, key)) setMember(object, key, value);
  }
}
