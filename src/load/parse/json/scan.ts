import { InputError } from '../../../support/errors.js';
import { MAX_DEPTH, TOO_DEEP } from '../../limits.js';
import { Utf8Content } from '../content.js';
import { Positions, ROOT_ENTRY } from '../positions.js';

const [QUOTE, BACKSLASH, COLON, COMMA] = [0x22, 0x5c, 0x3a, 0x2c];
const FOUR_SPACES = 0x20202020;
/** Integers of this many characters may be beyond a double. */
const LONG_INTEGER_CHARS = 16;

export interface JsonScan {
  positions: Positions;
  keyCount: number;
  /** Each with the entries that lead to it. */
  longIntegers: { entries: number[]; digits: string }[];
  /** The number that a member's value starts with, as it is written. */
  numberAt(entry: number): string | undefined;
}

/**
 * Notes where each member and item starts, and checks nothing but the depth: `JSON.parse` is the parser.
 * docs/performance.md has what this saves over a library that gives positions.
 */
export function scanJson(bytes: Buffer, file: string | undefined): JsonScan {
  const content = new Utf8Content(bytes);
  const positions: Positions = new Positions(content, (entry) => keyAt(bytes, positions.offsetOf(entry)));
  const longIntegers: JsonScan['longIntegers'] = [];
  const keyCount = scanEntries(bytes, positions, content.lineStarts, longIntegers, file);
  const numberAt = (entry: number): string | undefined => {
    const keyEnd = endOfString(bytes, positions.offsetOf(entry)) + 1;
    return /^\s*:\s*(-?[\d.]+)/.exec(bytes.toString('latin1', keyEnd, keyEnd + 200))?.[1];
  };
  return { positions, keyCount, longIntegers, numberAt };
}

function scanEntries(
  bytes: Buffer,
  positions: Positions,
  lineStarts: number[],
  longIntegers: JsonScan['longIntegers'],
  file: string | undefined,
): number {
  const { length } = bytes;
  const words = new DataView(bytes.buffer, bytes.byteOffset, length);
  const parents: number[] = [];
  let keyCount = 0;
  let entry = ROOT_ENTRY;
  let entryDue = false;
  for (let at = 0; at < length; at++) {
    const byte = bytes[at] as number;
    if (byte <= 0x20) {
      if (byte !== 0x0a) continue;
      lineStarts.push(at + 1);
      // Indentation is half of a big file.
      while (at + 5 <= length && words.getInt32(at + 1) === FOUR_SPACES) at += 4;
      continue;
    }
    if (byte === 0x7d || byte === 0x5d) {
      positions.close(parents.pop() ?? ROOT_ENTRY);
      entryDue = false;
      continue;
    }
    if (entryDue) entry = positions.open(at);
    entryDue = false;
    if (byte === QUOTE) at = endOfString(bytes, at);
    else if (byte === COLON) keyCount++;
    else if (byte === COMMA) entryDue = true;
    else if (byte === 0x7b || byte === 0x5b) {
      if (parents.push(entry) > MAX_DEPTH) throw new InputError(TOO_DEEP, { file, ...positions.positionAt(at) });
      entryDue = true;
    } else if (byte <= 0x39) {
      const start = at;
      while (at + 1 < length && isInNumber(bytes[at + 1] as number)) at++;
      const digits = at + 1 - start >= LONG_INTEGER_CHARS ? bytes.toString('latin1', start, at + 1) : undefined;
      if (digits && /^-?\d+$/.test(digits)) longIntegers.push({ entries: [...parents, entry], digits });
    }
  }
  return keyCount;
}

function isInNumber(byte: number): boolean {
  return (byte >= 0x2b && byte <= 0x39 && byte !== COMMA) || (byte | 0x20) === 0x65;
}

function endOfString(bytes: Buffer, start: number): number {
  const { length } = bytes;
  for (let at = start + 1; at < length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) return at;
    if (byte === BACKSLASH) at++;
  }
  return length;
}

/** Nothing for an item of a list. */
function keyAt(bytes: Buffer, start: number): string | undefined {
  if (bytes[start] !== QUOTE) return undefined;
  const end = endOfString(bytes, start);
  let next = end + 1;
  while ((bytes[next] as number) <= 0x20) next++;
  if (bytes[next] !== COLON) return undefined;
  const key = bytes.toString('utf8', start + 1, end);
  return key.includes('\\') ? (JSON.parse(`"${key}"`) as string) : key;
}
