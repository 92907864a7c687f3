import { diffArrays, diffWordsWithSpace } from 'diff';
import { count, shorten } from '../../rules/words.js';
import { type Both, both, eachVersion } from '../../support/both.js';
import { formatPosition } from '../../support/errors.js';
import { escapeMarkup } from '../escape.js';
import type { SourceSpot } from './counterparts.js';
import { excerptOf, type SourceLine } from './excerpt.js';

const MAX_LINE_EDITS = 200;
const MAX_WORD_EDITS = 30;
const KEPT_AROUND_EDIT = 3;
const MAX_EDITED_RUN = 12;
const MAX_ROWS = 50;
const MAX_CONTEXT_CHARS = 110;
const MAX_EDITED_CHARS = 400;

interface SourceRow {
  lines: Both<SourceLine | undefined>;
  isEdit: boolean;
}

/** A table of the old source beside the new, line against line. */
export function sideBySide(spots: Both<SourceSpot | undefined>): string {
  const excerpts = both(spots, (spot) => dedented(spot ? excerptOf(spot) : []));
  if (excerpts.every((lines) => lines.length === 0)) return '';
  const heads = eachVersion((version) => {
    const spot = spots[version];
    const line = spot?.gap ? undefined : spot?.at.location.line;
    const place = escapeMarkup(formatPosition({ file: spot?.at.source.name, line }));
    return `<th colspan=2 scope=col>${version ? 'New' : 'Old'} <span>${place}</span>`;
  });
  const runs = rowRuns(excerpts);
  const rows = runs.flatMap((run, index) => shownOf(run, index === 0, index === runs.length - 1));
  const rest = rows.length > MAX_ROWS ? [foldRow('More follows')] : [];
  const body = [...rows.slice(0, MAX_ROWS), ...rest].join('');
  return `<table class="source"><col class=n><col><col class=n><col><tr>${heads.join('')}${body}</table>`;
}

function dedented(lines: SourceLine[]): SourceLine[] {
  const indent = Math.min(...lines.map(({ text }) => text.search(/\S/)).filter((depth) => depth >= 0));
  return lines.map((line) => ({ ...line, text: line.text.slice(indent).replaceAll('\t', '  ') }));
}

/** Stretches that are alike in both, and between them the edits. The lines around are never marked, even if they differ. */
function rowRuns(excerpts: Both<SourceLine[]>): SourceRow[][] {
  const partOf = (part: SourceLine['part']): Both<SourceLine[]> =>
    both(excerpts, (lines) => lines.filter((line) => line.part === part));
  const rows = [...zip(...partOf('before'), false), ...compared(partOf('own')), ...zip(...partOf('after'), false)];
  const runs: SourceRow[][] = [];
  for (const row of rows) {
    if (runs.at(-1)?.[0]?.isEdit === row.isEdit) runs.at(-1)?.push(row);
    else runs.push([row]);
  }
  return runs;
}

function compared([old, next]: Both<SourceLine[]>): SourceRow[] {
  const keyOf = ({ text }: SourceLine): string => text.trim().replace(/,$/, '');
  const parts = diffArrays(old.map(keyOf), next.map(keyOf), { maxEditLength: MAX_LINE_EDITS }) ?? [];
  const [left, right] = [[...old], [...next]];
  const rows: SourceRow[] = [];
  let [gone, fresh] = [0, 0];
  for (const { added, removed, count: length } of parts) {
    if (removed) gone += length;
    else if (added) fresh += length;
    else {
      rows.push(...zip(left.splice(0, gone), right.splice(0, fresh), true));
      rows.push(...zip(left.splice(0, length), right.splice(0, length), false));
      [gone, fresh] = [0, 0];
    }
  }
  return [...rows, ...zip(left, right, true)];
}

function zip(old: SourceLine[], next: SourceLine[], isEdit: boolean): SourceRow[] {
  return Array.from({ length: Math.max(old.length, next.length) }, (_, index) => ({
    lines: [old[index], next[index]],
    isEdit,
  }));
}

function shownOf(run: SourceRow[], isFirst: boolean, isLast: boolean): string[] {
  const isEdit = run[0]?.isEdit;
  const head = isEdit ? MAX_EDITED_RUN : KEPT_AROUND_EDIT + Number(isFirst);
  const tail = isEdit || (isLast && !isFirst) ? 0 : KEPT_AROUND_EDIT;
  if (run.length <= head + tail + 2) return run.map(sourceRowHtml);
  const folded = count(run.length - head - tail, isEdit ? 'more line' : 'unchanged line');
  return [
    ...run.slice(0, head).map(sourceRowHtml),
    foldRow(folded),
    ...run.slice(run.length - tail).map(sourceRowHtml),
  ];
}

function foldRow(words: string): string {
  return `<tr class=fold><td colspan=4>${words}`;
}

/** End tags are optional in a table, and a large report has tens of thousands of rows. */
function sourceRowHtml({ lines, isEdit }: SourceRow): string {
  const texts = isEdit
    ? marked(lines)
    : both(lines, (line) => escapeMarkup(shorten(line?.text ?? '', MAX_CONTEXT_CHARS)));
  const cells = eachVersion((version) => {
    const line = lines[version];
    const kind = !line ? ' class=none' : isEdit ? ` class=${version ? 'new' : 'old'}` : '';
    return `<td${kind}>${line?.number ?? ''}<td${kind}>${texts[version]}`;
  });
  return `<tr${isEdit ? ' class=edit' : ''}>${cells.join('')}`;
}

/** Two lines with the words that differ marked, and long stretches between those cut short. */
function marked(lines: Both<SourceLine | undefined>): Both<string> {
  const [old, next] = lines;
  const pieces = old && next ? piecesOf(old.text, next.text) : [];
  const shared = pieces.reduce(
    (sum, { added, removed, value }) => sum + (added || removed ? 0 : value.trim().length),
    0,
  );
  const shorter = Math.min(old?.text.trim().length ?? 0, next?.text.trim().length ?? 0);
  if (shared === 0 || (3 * shared < shorter && shared < MAX_CONTEXT_CHARS))
    return both(lines, (line) => escapeMarkup(shorten(line?.text ?? '', MAX_EDITED_CHARS)));
  return both(['del', 'ins'], (tag) =>
    pieces
      .filter(({ added, removed }) => !(tag === 'del' ? added : removed))
      .map(({ added, removed, value }) =>
        (added || removed) && value.trim()
          ? `<${tag}>${escapeMarkup(shorten(value, MAX_EDITED_CHARS))}</${tag}>`
          : escapeMarkup(withoutMiddle(value)),
      )
      .join(''),
  );
}

interface Piece {
  value: string;
  added?: boolean;
  removed?: boolean;
}

/** Where the lines differ in too many words to find each, all between their common start and end is one edit. */
function piecesOf(old: string, next: string): Piece[] {
  const [gone, fresh] = both([old, next], (text) => text.split(/(?<=\W)(?=\w)|(?<=\w)(?=\W)/u));
  const differing = gone.findIndex((word, index) => word !== fresh[index]);
  const start = gone.splice(0, differing < 0 ? gone.length : differing);
  fresh.splice(0, start.length);
  const end: string[] = [];
  for (; gone.length && gone.at(-1) === fresh.at(-1); gone.pop()) end.push(fresh.pop() as string);
  const [before, after] = [gone.join(''), fresh.join('')];
  const middle = diffWordsWithSpace(before, after, { maxEditLength: MAX_WORD_EDITS }) ?? [
    { value: before, removed: true },
    { value: after, added: true },
  ];
  return [{ value: start.join('') }, ...middle, { value: end.reverse().join('') }];
}

function withoutMiddle(text: string): string {
  const half = MAX_CONTEXT_CHARS / 2;
  return text.length > 3 * half ? `${shorten(text, half)}${text.slice(-half).replace(/^\S*/, '')}` : text;
}
