import { compact } from '../support/collections.js';
import type { Location, Notice } from '../support/errors.js';
import { type Json, toPointer } from '../support/json.js';
import type { Positions } from './parse/positions.js';

export interface Parsed {
  value: Json;
  positions?: Positions;
  /** The paths of keys that stand twice in one object. */
  duplicates: string[][];
  /** What was read although the format forbids it. */
  notice?: Notice;
}

/** Version numbers are names: `1.10` is not `1.1`. */
export const PATHS_KEPT_AS_TYPED: readonly (readonly string[])[] = [['info', 'version'], ['openapi'], ['swagger']];

/** One parsed file. */
export class Source {
  /** Set when `value` is no longer what the text says. */
  isEdited = false;

  constructor(
    readonly value: Json,
    /** What its relative `$ref`s resolve against. */
    readonly url: string,
    /** What the user calls it. */
    readonly name?: string,
    private readonly positions?: Positions,
  ) {}

  /** The text that its positions count lines in. A document given as an object has none. */
  get text(): string | undefined {
    return this.positions?.content.text;
  }

  /** The same text under another name. `value` is this one's, or a copy of it. */
  withValue(value: Json, name: string): Source {
    return new Source(value, this.url, name, this.positions);
  }

  locate(segments: readonly string[]): Location {
    return compact({ pointer: toPointer(segments), file: this.name, ...this.positions?.locate(segments) });
  }
}
