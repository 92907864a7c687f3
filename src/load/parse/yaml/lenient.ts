import { FAILSAFE_SCHEMA, loadAll, Type, types } from 'js-yaml-4';
import { remember } from '../../../support/collections.js';
import type { Json, JsonObject } from '../../../support/json.js';
import { MAX_ALIAS_EXPANSION, MAX_DEPTH, TOO_DEEP, TOO_MANY_ALIASES } from '../../limits.js';
import { COMPLEX_KEY, type DocumentBuilder, isPlainTag, SEVERAL_DOCUMENTS } from './builder.js';

interface ParserState {
  position: number;
  result: unknown;
}

/** A key, value or item, where it is written. */
interface WrittenNode {
  start: number;
  end: number;
  value?: unknown;
  children: WrittenNode[];
}

/** An unquoted scalar, which is typed once its place is known. js-yaml makes keys of strings, but not of other objects. */
class Plain extends String {}

const COLON = /[ \t]*:/y;

/**
 * Reads through js-yaml 4. Like PyYAML, and unlike YAML 1.2, it does not mind how the later lines of a quoted string or of
 * a `[…]` or `{…}` are indented.
 */
export class LenientReader {
  /** The nodes written directly inside each list and mapping. */
  private readonly contents = new Map<unknown, WrittenNode[]>();
  private values = 0;

  constructor(private readonly builder: DocumentBuilder) {}

  document(): Json {
    const open: WrittenNode[] = [{ start: 0, end: 0, children: [] }];
    const listener = (event: 'open' | 'close', { position, result }: ParserState): void => {
      if (event === 'open') return void open.push({ start: position, end: position, children: [] });
      const node = Object.assign(open.pop() as WrittenNode, { end: position, value: result });
      // A value is reported again by the nodes that only wrap it, and by its aliases.
      if (isCollection(result)) remember(this.contents, result, () => node.children);
      open.at(-1)?.children.push(node);
    };
    const limits = { maxDepth: MAX_DEPTH + 2, maxTotalMergeKeys: MAX_ALIAS_EXPANSION };
    const documents = loadAll(this.builder.text, { schema: untypedSchema(), json: true, listener, ...limits });
    const [first, second] = open[0]?.children.filter(({ value }) => value !== null) ?? [];
    if (second) this.builder.fail(SEVERAL_DOCUMENTS, second.start);
    return this.build(documents.find((document) => document !== null) ?? null, first?.start ?? 0);
  }

  private build(value: unknown, offset: number): Json {
    const { builder } = this;
    if (builder.depth > MAX_DEPTH) builder.fail(TOO_DEEP, offset);
    if (++this.values > MAX_ALIAS_EXPANSION + builder.text.length) builder.fail(TOO_MANY_ALIASES, offset);
    if (value instanceof Plain) return builder.plain(String(value));
    if (!isCollection(value)) return value as string | null;
    return Array.isArray(value) ? this.items(value, offset) : this.members(value as Record<string, unknown>, offset);
  }

  private items(items: unknown[], outer: number): Json[] {
    const nodes = this.contents.get(items) ?? [];
    let next = 0;
    return items.map((item, index) => {
      // An empty item has no node.
      const offset = nodes[next]?.value === item ? (nodes[next++] as WrittenNode).start : outer;
      const entry = this.builder.enter(index, offset);
      const value = this.build(item, offset);
      this.builder.leave(entry);
      return value;
    });
  }

  private members(members: Record<string, unknown>, outer: number): JsonObject {
    const { builder } = this;
    const keys = new Map<string, WrittenNode[]>();
    for (const node of this.contents.get(members) ?? []) {
      COLON.lastIndex = node.end;
      if (COLON.test(builder.text)) remember(keys, String(node.value), () => []).push(node);
    }
    const object: JsonObject = {};
    for (const [key, member] of Object.entries(members)) {
      const written = keys.get(key) ?? [];
      const offset = written.at(-1)?.start ?? outer;
      if (key === '[object Object]') builder.fail(COMPLEX_KEY, offset);
      const entry = builder.enter(key, offset);
      const value = this.build(member, offset);
      // Setting it again is how a duplicate is noted.
      for (let count = Math.max(written.length, 1); count > 0; count--) builder.set(object, key, value);
      builder.leave(entry);
    }
    return object;
  }
}

function isCollection(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !(value instanceof Plain);
}

/** Leaves all typing to `DocumentBuilder`, and takes any tag. */
function untypedSchema(): unknown {
  const plain = new Type('plain', { kind: 'scalar', construct: (text: string) => new Plain(text) });
  const construct = (value: unknown, tag: string): unknown =>
    typeof value === 'string' && isPlainTag(tag.replace('tag:yaml.org,2002:', '!!')) ? new Plain(value) : value;
  const tagged = ['scalar', 'sequence', 'mapping'].map((kind) => new Type('', { kind, multi: true, construct }));
  return FAILSAFE_SCHEMA.extend({ implicit: [types.merge, plain], explicit: tagged });
}
