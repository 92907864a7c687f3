import type { Cursor } from '../../load/cursor.js';
import type { Source } from '../../load/source.js';
import { remember } from '../../support/collections.js';
import { isWritable, portable } from '../../support/json.js';
import type { SourceSpot } from './counterparts.js';

const LINES_BEFORE = 3;
const LINES_AFTER = 2;
const MAX_LINES = 1000;
/** A value that starts further right than this is in a file without line breaks. */
const MAX_COLUMN = 300;

export interface SourceLine {
  /** Absent where the text is not the file's own. */
  number?: number;
  text: string;
  /** Whether it writes the edited thing, or lies around it. */
  part: 'before' | 'own' | 'after';
}

const linesBySource = new WeakMap<Source, string[]>();

/** The lines that write a value and a few around them, or the lines around a gap. */
export function excerptOf({ at, gap }: SourceSpot): SourceLine[] {
  const { line, column = 1 } = at.location;
  const { text } = at.source;
  if (text === undefined || line === undefined || column > MAX_COLUMN) return gap ? [] : rewritten(at);
  const lines = remember(linesBySource, at.source, () => text.trimEnd().split(/\r?\n/));
  const [first, end] = [line - 1, endOf(lines, line - 1, at)];
  const [start, stop] = gap === 'before' ? [first, first] : gap === 'after' ? [end, end] : [first, end];
  const shownStop = Math.min(stop, start + MAX_LINES);
  const from = Math.max(0, start - LINES_BEFORE);
  return lines.slice(from, shownStop + (shownStop === stop ? LINES_AFTER : 0)).map((written, index) => ({
    number: from + index + 1,
    text: written,
    part: from + index < start ? 'before' : from + index < stop ? 'own' : 'after',
  }));
}

/** The index of the first line after a value, by indentation, which is how YAML and all formatted JSON show it. */
function endOf(lines: string[], first: number, { value, parent }: Cursor): number {
  const opening = lines[first] ?? '';
  const isItem = Array.isArray(parent?.value);
  const indent = (isItem ? /^\s*/ : /^(?:\s|- )*/).exec(opening)?.[0].length ?? 0;
  let end = first + 1;
  for (let index = end; index < lines.length; index++) {
    const line = lines[index] ?? '';
    const depth = line.search(/\S/);
    if (depth < 0) continue;
    // YAML lets a list's dashes stand as far left as its key.
    const isOwnItem = depth === indent && !isItem && Array.isArray(value) && line[depth] === '-';
    if (depth === indent && /[\]}]/.test(line[depth] ?? '')) return index + 1;
    if (depth <= indent && !isOwnItem) break;
    end = index + 1;
  }
  return end;
}

function rewritten({ key, value = null, parent }: Cursor): SourceLine[] {
  const json = isWritable(value) ? JSON.stringify(portable(value), null, 2) : '…';
  const member = Array.isArray(parent?.value) ? json : `${JSON.stringify(key)}: ${json}`;
  return member.split('\n', MAX_LINES).map((text) => ({ text, part: 'own' }));
}
