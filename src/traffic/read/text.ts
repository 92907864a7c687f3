import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError, MissingError } from '../../support/errors.js';
import type { Recording } from '../options.js';

type Bytes = AsyncIterable<Buffer>;

const FAULTS: Record<string, string> = {
  EISDIR: 'is a folder, not a file',
  EACCES: 'cannot be read: permission denied',
  Z_BUF_ERROR: 'the gzip data ends early',
  Z_DATA_ERROR: 'the gzip data is damaged',
};

export function nameOf(recording: Recording): string {
  return typeof recording !== 'string' ? '<recording>' : recording === '-' ? '<stdin>' : recording;
}

/** A recording as UTF-8 without a byte order mark, a chunk at a time, whether or not it is gzipped or in UTF-16. */
export async function* bytesOf(recording: Recording): Bytes {
  const file = nameOf(recording);
  try {
    const [magic, raw] = await peek(open(recording), 2);
    const isGzip = magic[0] === 0x1f && magic[1] === 0x8b;
    const [mark, bytes] = await peek(isGzip ? pipeline(Readable.from(raw), createGunzip(), () => {}) : raw, 3);
    const start = mark.toString('hex', 0, 3);
    if (start.startsWith('fffe')) yield* fromUtf16(bytes);
    else yield* start === 'efbbbf' ? skipping(3, bytes) : bytes;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') throw new MissingError('no such file', { file });
    throw code ? new InputError(FAULTS[code] ?? `cannot be read: ${code}`, { file }) : error;
  }
}

async function* open(recording: Recording): Bytes {
  if (typeof recording === 'string') yield* recording === '-' ? process.stdin : createReadStream(recording);
  else if (recording instanceof Uint8Array) yield Buffer.from(recording);
  else if (!(Symbol.asyncIterator in recording)) yield Buffer.from(JSON.stringify(recording));
  else for await (const chunk of recording) yield Buffer.from(chunk);
}

/** At least `size` bytes from the start of a stream, if it has as many, and the whole stream again. */
export async function peek(bytes: Bytes, size: number): Promise<[Buffer, Bytes]> {
  const iterator = bytes[Symbol.asyncIterator]();
  const chunks: Buffer[] = [];
  for (let length = 0; length < size; ) {
    const { done, value } = await iterator.next();
    if (done) break;
    chunks.push(value);
    length += value.length;
  }
  const head = Buffer.concat(chunks);
  async function* again(): Bytes {
    try {
      yield head;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return [head, again()];
}

/** The first chunk holds at least `size` bytes. */
async function* skipping(size: number, bytes: Bytes): Bytes {
  let start = size;
  for await (const chunk of bytes) {
    yield chunk.subarray(start);
    start = 0;
  }
}

/** Windows PowerShell writes UTF-16 when output is redirected. */
async function* fromUtf16(bytes: Bytes): Bytes {
  const decoder = new TextDecoder('utf-16le');
  for await (const chunk of bytes) yield Buffer.from(decoder.decode(chunk, { stream: true }));
}
