import { compact } from '../../../support/collections.js';
import { InputError, messageOf, type Position } from '../../../support/errors.js';
import { childOf, isObject, type Json, type JsonObject, parseInteger, setMember } from '../../../support/json.js';
import { MAX_DEPTH, TOO_DEEP } from '../../limits.js';
import { PATHS_KEPT_AS_TYPED, type Parsed } from '../../source.js';
import { Positions, ROOT_ENTRY } from '../positions.js';
import { findLiberties, withoutLiberties } from './leniency.js';

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const LONG_INTEGER = /-?\d{16,}(?![\d.eE])/y;
const KEY = /("(?:[^"\\]|\\.)*")\s*:\s*(-?[\d.]+)?/y;

interface Scan {
  keyCount: number;
  longIntegers: { entries: number[]; digits: string }[];
}

/** JSON, also with comments and trailing commas. */
export function parseJson(text: string, file: string | undefined): Parsed {
  const strict = parseStrict(text, file);
  if (!(strict instanceof SyntaxError)) return strict;
  const lines = new Positions(text, () => undefined);
  const placeOf = (offset: number): Position => ({ file, ...lines.positionAt(offset) });
  const liberties = findLiberties(text, placeOf);
  const [first] = liberties;
  const parsed = parseStrict(withoutLiberties(text, liberties), file);
  if (parsed instanceof SyntaxError || !first) throw new InputError(`invalid JSON: ${messageOf(parsed)}`, { file });
  const more = liberties.length > 1 ? `, as are ${liberties.length - 1} more comments or trailing commas` : '';
  const message = `JSON allows no ${first.what}: it is skipped${more}`;
  return { ...parsed, notice: { message, location: { pointer: '', ...compact(placeOf(first.offset)) } } };
}

/** `JSON.parse`, plus what it loses: positions, duplicate keys and the digits of long integers. */
function parseStrict(text: string, file: string | undefined): Parsed | SyntaxError {
  const memberAt = (entry: number): RegExpExecArray | null => {
    KEY.lastIndex = positions.offsetOf(entry);
    return KEY.exec(text);
  };
  const positions: Positions = new Positions(text, (entry) => {
    const key = memberAt(entry)?.[1];
    return key?.includes('\\') ? (JSON.parse(key) as string) : key?.slice(1, -1);
  });
  const { keyCount, longIntegers } = scan(text, positions, file);
  let value: Json;
  try {
    value = JSON.parse(text) as Json;
  } catch (error) {
    if (error instanceof SyntaxError) return error;
    throw error;
  }
  const keysByEntry = new Map<number, string>();
  const keyOf = (entry: number, parent: number): string => {
    if (!keysByEntry.has(entry)) for (const [key, child] of positions.children(parent)) keysByEntry.set(child, key);
    return keysByEntry.get(entry) ?? '';
  };
  for (const { entries, digits } of longIntegers) {
    const path = entries.slice(1).map((entry, index) => keyOf(entry, entries[index] ?? ROOT_ENTRY));
    replaceNumber(value, path, parseInteger(digits), Number(digits));
  }
  for (const path of PATHS_KEPT_AS_TYPED) {
    const entry = path.reduce((parent, key) => positions.child(parent, key) ?? parent, ROOT_ENTRY);
    const typed = memberAt(entry)?.[2];
    if (typed) replaceNumber(value, path, typed, Number(typed));
  }
  return {
    value,
    positions,
    duplicates: countKeys(value) === keyCount ? [] : findDuplicates(positions, ROOT_ENTRY, []),
  };
}

function scan(text: string, positions: Positions, file: string | undefined): Scan {
  const parents: number[] = [];
  const longIntegers: Scan['longIntegers'] = [];
  const lineStarts = [0];
  positions.lineStarts = lineStarts;
  let keyCount = 0;
  let entry = ROOT_ENTRY;
  let entryDue = false;
  for (let at = 0; at < text.length; at++) {
    let char = text.charCodeAt(at);
    while (char === 0x20) char = text.charCodeAt(++at);
    if (!(char > 0x20)) {
      if (char === 0x0a) lineStarts.push(at + 1);
      continue;
    }
    if (char === 0x7d || char === 0x5d) {
      positions.close(parents.pop() ?? ROOT_ENTRY);
      entryDue = false;
      continue;
    }
    if (entryDue) entry = positions.open(at);
    entryDue = false;
    if (char === QUOTE) at = endOfString(text, at);
    else if (char === 0x3a) keyCount++;
    else if (char === 0x2c) entryDue = true;
    else if (char === 0x7b || char === 0x5b) {
      if (parents.push(entry) > MAX_DEPTH) throw new InputError(TOO_DEEP, { file, ...positions.positionAt(at) });
      entryDue = true;
    } else if (char <= 0x39) {
      const start = at;
      while (text.charCodeAt(at + 1) >= 0x2d && text.charCodeAt(at + 1) <= 0x39) at++;
      LONG_INTEGER.lastIndex = start;
      const digits = at - start >= 15 ? LONG_INTEGER.exec(text)?.[0] : undefined;
      if (digits) longIntegers.push({ entries: [...parents, entry], digits });
    }
  }
  return { keyCount, longIntegers };
}

function endOfString(text: string, start: number): number {
  for (let at = text.indexOf('"', start + 1); at !== -1; at = text.indexOf('"', at + 1)) {
    let before = at - 1;
    while (text.charCodeAt(before) === BACKSLASH) before--;
    if ((at - before) % 2 === 1) return at;
  }
  return text.length;
}

function replaceNumber(root: Json, path: readonly string[], exact: Json, rounded: number): void {
  const holder = path.slice(0, -1).reduce<Json | undefined>(childOf, root);
  const key = path.at(-1) ?? '';
  if (childOf(holder, key) === rounded) setMember(holder as JsonObject, key, exact);
}

function countKeys(value: Json | undefined): number {
  let count = 0;
  if (Array.isArray(value)) {
    for (const item of value) if (typeof item === 'object') count += countKeys(item);
  } else if (isObject(value)) {
    for (const key in value) {
      const item = value[key];
      count += typeof item === 'object' ? 1 + countKeys(item) : 1;
    }
  }
  return count;
}

function findDuplicates(positions: Positions, entry: number, path: string[]): string[][] {
  const seen = new Set<string>();
  return positions.children(entry).flatMap(([key, child]) => {
    const here = seen.has(key) ? [[...path, key]] : [];
    seen.add(key);
    return here.concat(findDuplicates(positions, child, [...path, key]));
  });
}
