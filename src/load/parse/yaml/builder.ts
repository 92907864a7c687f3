import { InputError } from '../../../support/errors.js';
import { isObject, type Json, type JsonObject, parseInteger, setMember } from '../../../support/json.js';
import { PATHS_KEPT_AS_TYPED, type Parsed } from '../../source.js';
import { TextContent } from '../content.js';
import { Positions, ROOT_ENTRY } from '../positions.js';

const NULLS_AND_BOOLEANS = new Map<string, Json>([
  ...['', '~', 'null', 'Null', 'NULL'].map((word) => [word, null] as const),
  ...['true', 'True', 'TRUE'].map((word) => [word, true] as const),
  ...['false', 'False', 'FALSE'].map((word) => [word, false] as const),
]);
const INTEGER = /^(?:[-+]?\d+|0x[\da-fA-F]+|0o[0-7]+)$/;
const DECIMAL = /^[-+]?(?:\.\d+|\d+(?:\.\d*)?)(?:[eE][-+]?\d+)?$/;

export const SEVERAL_DOCUMENTS = 'the file holds more than one YAML document';
export const COMPLEX_KEY = 'a key is a list or mapping; quote it, or render the file first if it is a template';

/** Whether a scalar with this tag is typed as an unquoted one is. Under any other tag it is a string. */
export function isPlainTag(tag: string): boolean {
  return /^!!(int|float|bool|null)$/.test(tag);
}

export interface Anchor {
  value: Json;
  size: number;
  height: number;
}

// A closure made inside the builder would keep the whole builder in memory. This one keeps only the keys.
function positionsIn(text: string, keys: (string | undefined)[]): Positions {
  return new Positions(new TextContent(text), (entry) => keys[entry]);
}

/** A YAML document while it is being read: where the reader is, and what it has noted so far. */
export class DocumentBuilder {
  readonly positions: Positions;
  readonly anchors = new Map<string, Anchor>();
  /** Values that aliases have added so far. */
  expansion = 0;
  private readonly keys: (string | undefined)[] = [undefined];
  private readonly path: (string | number)[] = [];
  private readonly duplicates: string[][] = [];

  constructor(
    readonly text: string,
    private readonly file: string | undefined,
  ) {
    this.positions = positionsIn(text, this.keys);
  }

  get depth(): number {
    return this.path.length;
  }

  /** Starts the member with this key, or the item with this index. */
  enter(key: string | number, offset: number): number {
    this.path.push(key);
    this.keys.push(typeof key === 'string' ? key : undefined);
    return this.positions.open(offset);
  }

  /** Takes back the last `enter`. */
  forget(): void {
    this.path.pop();
    this.keys.pop();
    this.positions.size--;
  }

  leave(entry: number): void {
    this.positions.close(entry);
    this.path.pop();
  }

  /** Sets the member that was last entered. */
  set(object: JsonObject, key: string, value: Json): void {
    if (Object.hasOwn(object, key)) this.duplicates.push(this.path.map(String));
    setMember(object, key, value);
  }

  /** An unquoted scalar, by the YAML 1.2 core schema. */
  plain(text: string): Json {
    if (text.length <= 5 && NULLS_AND_BOOLEANS.has(text)) return NULLS_AND_BOOLEANS.get(text) ?? null;
    if (text.charCodeAt(0) > 0x39) return text;
    if (this.depth <= 2 && PATHS_KEPT_AS_TYPED.some((path) => path.join() === this.path.join())) return text;
    if (INTEGER.test(text)) return parseInteger(text);
    return DECIMAL.test(text) ? Number(text) : text;
  }

  fail(reason: string, offset: number): never {
    throw new InputError(reason, { file: this.file, ...this.positions.positionAt(offset) });
  }

  finish(value: Json): Parsed {
    this.positions.close(ROOT_ENTRY);
    return { value, positions: this.positions, duplicates: this.duplicates };
  }
}

/** Applies merge keys: what the mapping says itself wins, then the earlier source. */
export function mergeInto(object: JsonObject, sources: readonly Json[]): JsonObject {
  for (const source of sources) {
    for (const [key, value] of isObject(source) ? Object.entries(source) : []) {
      if (!Object.hasOwn(object, key)) setMember(object, key, value);
    }
  }
  return object;
}
