import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { fromMixedBytes } from '../../load/parse/decode.js';
import { InputError, MissingError } from '../../support/errors.js';
import type { Recording } from '../options.js';

type Bytes = AsyncIterable<Buffer>;
export type Text = AsyncIterable<string>;

/** No text holds these bytes in a row. */
const GZIP_START = Buffer.of(0x1f, 0x8b, 0x08);
const LONGEST_LINE = 16 * 2 ** 20;

const READ_ERRORS: Record<string, string> = {
  EISDIR: 'is a link to a folder, which is not followed',
  EACCES: 'cannot be read: permission denied',
  Z_BUF_ERROR: 'the gzip data ends early',
  Z_DATA_ERROR: 'the gzip data is damaged',
};

/** A recording's text, a chunk at a time, whether or not it is gzipped and whatever its encoding. */
export async function* textIn(recording: Recording, file: string): Text {
  try {
    const [start, bytes] = await peek(gunzipped(open(recording)), 4);
    yield* decode(bytes, Buffer.concat(start));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') throw new MissingError('no such file', { file });
    throw code ? new InputError(READ_ERRORS[code] ?? `cannot be read: ${code}`, { file }) : error;
  }
}

/** Chunks from the start of a stream that are `size` long together, if it has as much, and the whole stream again. */
export async function peek<Chunk extends { length: number }>(
  stream: AsyncIterable<Chunk>,
  size: number,
): Promise<[Chunk[], AsyncIterable<Chunk>]> {
  const iterator = stream[Symbol.asyncIterator]();
  const start: Chunk[] = [];
  for (let length = 0; length < size; ) {
    const { done, value } = await iterator.next();
    if (done) break;
    start.push(value);
    length += value.length;
  }
  return [start, resumed(start, iterator)];
}

/** Calls `take` with each line. One that is too long to keep comes in pieces, which are not whole. */
export async function splitLines(
  text: Text,
  lineEnd: string,
  take: (line: string, number: number, isWhole: boolean) => void,
): Promise<void> {
  let [number, rest, isWhole] = [1, '', true];
  for await (const chunk of text) {
    const lines = chunk.split(lineEnd);
    lines[0] = rest + lines[0];
    rest = lines.pop() as string;
    for (const line of lines) {
      take(line, number++, isWhole);
      isWhole = true;
    }
    if (rest.length <= LONGEST_LINE) continue;
    take(rest, number, false);
    [rest, isWhole] = ['', false];
  }
  take(rest, number, isWhole);
}

async function* open(recording: Recording): Bytes {
  if (typeof recording === 'string') yield* recording === '-' ? process.stdin : createReadStream(recording);
  else if (recording instanceof Uint8Array) yield Buffer.from(recording);
  else if (!(Symbol.asyncIterator in recording)) yield Buffer.from(JSON.stringify(recording));
  else for await (const chunk of recording) yield Buffer.from(chunk);
}

async function* resumed<Chunk>(start: readonly Chunk[], rest: AsyncIterator<Chunk>): AsyncIterable<Chunk> {
  try {
    yield* start;
    yield* { [Symbol.asyncIterator]: () => rest };
  } finally {
    await rest.return?.();
  }
}

/** The gzip data may start anywhere, as after `cat access.log access.log.2.gz`. */
async function* gunzipped(bytes: Bytes): Bytes {
  const iterator = bytes[Symbol.asyncIterator]();
  let [held, hasPlainText]: [Buffer, boolean] = [Buffer.of(), false];
  for await (const next of resumed([], iterator)) {
    const chunk = held.length ? Buffer.concat([held, next]) : next;
    const start = chunk.indexOf(GZIP_START);
    if (start >= 0) {
      if (hasPlainText || start > 0) yield Buffer.concat([chunk.subarray(0, start), Buffer.from('\n')]);
      yield* pipeline(Readable.from(resumed([chunk.subarray(start)], iterator)), createGunzip(), () => {});
      return;
    }
    // The three bytes may be split between two chunks.
    const split = chunk.indexOf(0x1f, -2);
    held = chunk.subarray(split < 0 ? chunk.length : split);
    hasPlainText ||= held.length < chunk.length;
    yield chunk.subarray(0, chunk.length - held.length);
  }
  yield held;
}

async function* decode(bytes: Bytes, [first, second]: Buffer): Text {
  // PowerShell and Excel write UTF-16. Without a byte order mark, the zero in an ASCII character shows it.
  const isLittleEndian = (first === 0xff && second === 0xfe) || (first && second === 0);
  if (isLittleEndian || (first === 0xfe && second === 0xff) || (first === 0 && second)) {
    const decoder = new TextDecoder(isLittleEndian ? 'utf-16le' : 'utf-16be');
    for await (const chunk of bytes) yield decoder.decode(chunk, { stream: true });
    return;
  }
  let held: Buffer = Buffer.of();
  for await (const next of bytes) {
    const chunk = held.length ? Buffer.concat([held, next]) : next;
    // The last character may go on in the next chunk.
    const lead = chunk.subarray(-3).findLastIndex((byte) => byte >= 0xc0);
    const end = lead < 0 ? chunk.length : Math.max(0, chunk.length - 3) + lead;
    held = chunk.subarray(end);
    yield fromUtf8OrWindows(chunk.subarray(0, end)).replaceAll('\ufeff', '');
  }
  yield fromUtf8OrWindows(held);
}

/** Bytes that are not UTF-8 are taken for Windows-1252, as Excel writes it. */
function fromUtf8OrWindows(bytes: Buffer): string {
  return isUtf8(bytes) ? bytes.toString() : fromMixedBytes(bytes);
}
