import { remember } from '../../support/collections.js';
import type { Position } from '../../support/errors.js';
import type { FileContent } from './content.js';

/** The entry that stands for the whole document. */
export const ROOT_ENTRY = 0;

/**
 * Where each member and item of a document starts, in document order. An entry's descendants follow it directly, so two
 * numbers an entry are enough to find any pointer, and nothing is decoded until a location is asked for.
 */
export class Positions {
  size = 0;
  private cells = new Int32Array(4096);
  private readonly indexed = new Map<number, Map<string, number>>();

  /** `keyOf` gives an entry's key, or nothing for an item of a list. */
  constructor(
    readonly content: FileContent,
    private readonly keyOf: (entry: number) => string | undefined,
  ) {
    this.open(0);
  }

  open(offset: number): number {
    if (this.size * 2 === this.cells.length) {
      const grown = new Int32Array(this.cells.length * 2);
      grown.set(this.cells);
      this.cells = grown;
    }
    this.cells[this.size * 2] = offset;
    this.cells[this.size * 2 + 1] = this.size + 1;
    return this.size++;
  }

  /** Makes every entry opened since `entry` a descendant of it. */
  close(entry: number): void {
    this.cells[entry * 2 + 1] = this.size;
  }

  offsetOf(entry: number): number {
    return this.cells[entry * 2] ?? 0;
  }

  children(entry: number): [key: string, entry: number][] {
    const found: [string, number][] = [];
    for (let child = entry + 1; child < this.endOf(entry); child = this.endOf(child)) {
      found.push([this.keyOf(child) ?? String(found.length), child]);
    }
    return found;
  }

  child(entry: number, key: string): number | undefined {
    return remember(this.indexed, entry, () => new Map(this.children(entry))).get(key);
  }

  /** The position of a path. Inside a YAML alias, that is where the alias stands. */
  locate(segments: readonly string[]): Position {
    let entry = ROOT_ENTRY;
    for (const segment of segments) {
      const child = this.child(entry, segment);
      if (child === undefined) break;
      entry = child;
    }
    return this.positionAt(this.offsetOf(entry));
  }

  positionAt(offset: number): Position {
    return this.content.positionAt(offset);
  }

  private endOf(entry: number): number {
    return this.cells[entry * 2 + 1] ?? 0;
  }
}
