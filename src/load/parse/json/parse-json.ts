import { compact } from '../../../support/collections.js';
import { InputError, messageOf, type Position } from '../../../support/errors.js';
import { childOf, isObject, type Json, type JsonObject, parseInteger, setMember } from '../../../support/json.js';
import { PATHS_KEPT_AS_TYPED, type Parsed } from '../../source.js';
import { TextContent } from '../content.js';
import { type Positions, ROOT_ENTRY } from '../positions.js';
import { findLeniencies, withoutLeniencies } from './leniency.js';
import { scanJson } from './scan.js';

/** JSON, also with comments and trailing commas. `utf8` is the same text, if it is at hand in that form. */
export function parseJsonFile(text: string, file: string | undefined, utf8?: Buffer): Parsed {
  const strict = parseStrict(text, file, utf8);
  if (!(strict instanceof SyntaxError)) return strict;
  const lines = new TextContent(text);
  const placeOf = (offset: number): Position => ({ file, ...lines.positionAt(offset) });
  const leniencies = findLeniencies(text, placeOf);
  const [first] = leniencies;
  const parsed = parseStrict(withoutLeniencies(text, leniencies), file);
  if (parsed instanceof SyntaxError || !first) throw new InputError(`invalid JSON: ${messageOf(parsed)}`, { file });
  const more = leniencies.length > 1 ? `, like the ${leniencies.length - 1} more after it` : '';
  const message = `JSON allows no ${first.what}: it is skipped${more}`;
  return { ...parsed, notice: { message, location: { pointer: '', ...compact(placeOf(first.offset)) } } };
}

/** `JSON.parse`, plus what it loses: positions, duplicate keys and the digits of long integers. */
function parseStrict(text: string, file: string | undefined, utf8: Buffer = Buffer.from(text)): Parsed | SyntaxError {
  const { positions, keyCount, longIntegers, numberAt } = scanJson(utf8, file);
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
    const typed = numberAt(entry);
    if (typed) replaceNumber(value, path, typed, Number(typed));
  }
  return {
    value,
    positions,
    duplicates: countKeys(value) === keyCount ? [] : findDuplicates(positions, ROOT_ENTRY, []),
  };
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
