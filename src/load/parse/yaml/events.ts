import {
  type AliasEvent,
  COLLECTION_STYLE,
  EVENT_ID,
  type Event,
  getScalarValue,
  parseEvents,
  SCALAR_STYLE,
  type ScalarEvent,
} from 'js-yaml';
import type { Json, JsonObject } from '../../../support/json.js';
import { MAX_ALIAS_EXPANSION, MAX_DEPTH, TOO_DEEP, TOO_MANY_ALIASES } from '../../limits.js';
import { COMPLEX_KEY, type DocumentBuilder, isPlainTag, mergeInto, SEVERAL_DOCUMENTS } from './builder.js';

/** Builds values, with their positions, from js-yaml's events for a whole file or for a piece of one. */
export class EventReader {
  private at = 0;
  /** The deepest level reached inside the anchor being read. */
  private deepest = 0;
  private readonly events: Event[];

  /** `text` starts at `base` in the file. */
  constructor(
    private readonly builder: DocumentBuilder,
    private readonly text: string,
    private readonly base = 0,
  ) {
    this.events = parseEvents(text, { maxDepth: MAX_DEPTH + 2 });
  }

  document(): Json {
    let value: Json = null;
    for (; this.at++ < this.events.length; this.at++) {
      while (this.peek().type !== EVENT_ID.POP) {
        const start = this.offset();
        const document = this.node();
        if (value !== null && document !== null) this.builder.fail(SEVERAL_DOCUMENTS, start);
        value ??= document;
      }
    }
    return value;
  }

  /** Steps into the piece's top-level collection, if it is a bare block one of this type that starts at `offset`. */
  opens(type: 'MAPPING' | 'SEQUENCE', offset: number): boolean {
    const event = this.events[1];
    this.at = 2;
    if (event?.type !== EVENT_ID[type] || !('start' in event)) return false;
    return (
      event.style === COLLECTION_STYLE.BLOCK &&
      event.anchorStart < 0 &&
      event.tagStart < 0 &&
      event.start + this.base === offset
    );
  }

  readItems(items: Json[]): Json[] {
    while (this.peek().type !== EVENT_ID.POP) {
      const entry = this.builder.enter(items.length, this.offset());
      items.push(this.node());
      this.builder.leave(entry);
    }
    return items;
  }

  /** The values of merge keys go to `merged`, to be applied when the mapping is complete. */
  readMembers(object: JsonObject, merged: Json[]): void {
    const { builder } = this;
    while (this.peek().type !== EVENT_ID.POP) {
      const offset = this.offset();
      const key = this.key();
      const entry = builder.enter(key, offset);
      const value = this.node();
      if (key === '<<' && builder.text[offset] === '<') merged.push(...[value].flat());
      else builder.set(object, key, value);
      builder.leave(entry);
    }
  }

  private peek(): Event {
    return this.events[this.at] as Event;
  }

  private offset(): number {
    const event = this.peek();
    if (event.type === EVENT_ID.ALIAS) return this.base + event.anchorStart - 1;
    if (event.type !== EVENT_ID.SCALAR) return this.base + ('start' in event ? event.start : 0);
    const quoted = event.style === SCALAR_STYLE.SINGLE_QUOTED || event.style === SCALAR_STYLE.DOUBLE_QUOTED;
    return event.valueStart < 0 ? 0 : this.base + event.valueStart - Number(quoted);
  }

  private node(): Json {
    const { builder } = this;
    const event = this.peek();
    this.reach(builder.depth);
    if (event.type === EVENT_ID.ALIAS) return this.alias(event);
    if (!('anchorStart' in event) || event.anchorStart < 0) return this.content();
    const [start, expansion, deepest] = [this.at, builder.expansion, this.deepest];
    this.deepest = builder.depth;
    const value = this.content();
    const size = this.at - start + builder.expansion - expansion;
    builder.anchors.set(this.text.slice(event.anchorStart, event.anchorEnd), {
      value,
      size,
      height: this.deepest - builder.depth,
    });
    this.reach(deepest);
    return value;
  }

  private reach(depth: number): void {
    if (depth > MAX_DEPTH) this.builder.fail(TOO_DEEP, this.offset());
    if (depth > this.deepest) this.deepest = depth;
  }

  private content(): Json {
    const event = this.events[this.at++] as Event;
    if (event.type === EVENT_ID.SCALAR) return this.scalar(event);
    const value = event.type === EVENT_ID.MAPPING ? this.mapping() : this.readItems([]);
    this.at++;
    return value;
  }

  private mapping(): JsonObject {
    const [object, merged] = [{}, []];
    this.readMembers(object, merged);
    return mergeInto(object, merged);
  }

  private alias(event: AliasEvent): Json {
    const builder: DocumentBuilder = this.builder;
    const name = this.text.slice(event.anchorStart, event.anchorEnd);
    const anchor = builder.anchors.get(name);
    if (!anchor) builder.fail(`invalid YAML: alias "*${name}" has no finished anchor before it`, this.offset());
    builder.expansion += anchor.size;
    if (builder.expansion > MAX_ALIAS_EXPANSION + builder.text.length) {
      builder.fail(TOO_MANY_ALIASES, this.offset());
    }
    this.reach(builder.depth + anchor.height);
    this.at++;
    return anchor.value;
  }

  private scalar(event: ScalarEvent): Json {
    const text = getScalarValue(this.text, event);
    const tag = event.tagStart < 0 ? '' : this.text.slice(event.tagStart, event.tagEnd);
    const isPlain = tag ? isPlainTag(tag) : event.style === SCALAR_STYLE.PLAIN;
    return isPlain ? this.builder.plain(text) : text;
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
    return this.builder.fail(COMPLEX_KEY, offset);
  }
}
