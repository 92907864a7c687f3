import type { Position } from '../../support/errors.js';

/** What a file holds, in the form that its parser's offsets count in. */
export interface FileContent {
  readonly text: string;
  positionAt(offset: number): Position;
}

export class TextContent implements FileContent {
  private lineStarts?: number[];

  constructor(readonly text: string) {}

  positionAt(offset: number): Position {
    this.lineStarts ??= this.findLineStarts();
    const index = lineAt(this.lineStarts, offset);
    return { line: index + 1, column: offset - (this.lineStarts[index] ?? 0) + 1 };
  }

  private findLineStarts(): number[] {
    const starts = [0];
    for (let at = this.text.indexOf('\n'); at !== -1; at = this.text.indexOf('\n', at + 1)) starts.push(at + 1);
    return starts;
  }
}

const BLOCK_BYTES = 4096;

/**
 * UTF-8 bytes, which take half the memory of a string that has one character beyond Latin-1.
 * @internal
 */
export class Utf8Content implements FileContent {
  /** Filled in by the parser, which passes every line break anyway. */
  readonly lineStarts = [0];
  /** The characters before each block, since a minified file is one line. */
  private readonly blockStarts = [0];
  private decoded?: string;

  constructor(private readonly bytes: Buffer) {}

  get text(): string {
    this.decoded ??= this.bytes.toString('utf8');
    return this.decoded;
  }

  positionAt(offset: number): Position {
    const index = lineAt(this.lineStarts, offset);
    const start = this.lineStarts[index] ?? 0;
    const before =
      offset - start < BLOCK_BYTES ? this.charsIn(start, offset) : this.charsBefore(offset) - this.charsBefore(start);
    return { line: index + 1, column: before + 1 };
  }

  private charsBefore(offset: number): number {
    const { blockStarts } = this;
    const block = Math.floor(offset / BLOCK_BYTES);
    for (let last = blockStarts.length - 1; last < block; last++)
      blockStarts.push((blockStarts[last] ?? 0) + this.charsIn(last * BLOCK_BYTES, (last + 1) * BLOCK_BYTES));
    return (blockStarts[block] ?? 0) + this.charsIn(block * BLOCK_BYTES, offset);
  }

  /** As a string counts them: a four-byte sequence is two. */
  private charsIn(start: number, end: number): number {
    let count = 0;
    for (let at = start; at < end; at++) {
      const byte = this.bytes[at] as number;
      if (byte < 0x80 || byte >= 0xc0) count += byte >= 0xf0 ? 2 : 1;
    }
    return count;
  }
}

function lineAt(lineStarts: readonly number[], offset: number): number {
  let [low, high] = [0, lineStarts.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((lineStarts[middle] ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}
