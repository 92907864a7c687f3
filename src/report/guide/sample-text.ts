import { diffArrays } from 'diff';
import type { Sample } from '../../model/samples/sample.js';
import { count, shorten } from '../../rules/words.js';
import { childOf, isObject, type Json } from '../../support/json.js';
import { curlOf } from './curl.js';
import { type EditedPlace, payloadLines } from './payload-text.js';

const MAX_DIFFED_LINES = 200;
const MAX_REQUEST_CHARS = 20_000;
const MAX_RUN = 14;
const KEPT_OF_RUN = 6;
const MAX_LINE_CHARS = 200;
const KEPT_OF_LINE = 100;
const KEPT_OF_EDIT = 60;

/** The line diff of an example. The new request is whole, so that it runs; all else is cut to the edit. */
export function exampleDiff(before: Sample, after: Sample, edited?: EditedPlace): string[] {
  const [old, next] = [sampleLines(before, after, edited), sampleLines(after, before, edited)];
  return diffRuns(old, next).flatMap(([mark, lines]) => {
    const isCut = mark === '-' || (mark === '+' && after.url === undefined);
    return (isCut ? abridged(lines, mark === '-' ? next : old) : lines).map((line) => `${mark} ${line}`);
  });
}

/** A request on its own. One that is over a limit may be too long to show whole. */
export function requestText(request: Sample): string {
  const lines = sampleLines(request);
  return (lines.join('').length > MAX_REQUEST_CHARS ? abridged(lines) : lines).join('\n');
}

/** A message on its own, or as it stands beside `other`. */
export function sampleLines(sample: Sample, other?: Sample, edited: EditedPlace = { path: [] }): string[] {
  const body = other?.body === undefined ? sample.body : sharedLast(sample.body as Json, other.body as Json);
  // Where a body comes or goes, a header that ended the command would show as edited, for its backslash.
  const endsWithHeaders = other !== undefined && (sample.body === undefined) !== (other.body === undefined);
  if (sample.url !== undefined)
    return curlOf({ ...sample, body, form: formBeside(sample, other) }, endsWithHeaders).split('\n');
  const headers = (sample.headers ?? []).map(([name, value]) => `${name}: ${value}`);
  if (body === undefined) return headers;
  const lines = sample.text?.split('\n') ?? payloadLines(body as Json, other?.body as Json, edited);
  return [...headers, ...lines];
}

/** Ends each object with a member that the other has too, or else its comma would show as an edit. */
function sharedLast(value: Json, other: Json | undefined): Json {
  if (Array.isArray(value)) return value.map((item, index) => sharedLast(item, childOf(other, String(index))));
  if (!isObject(value) || !isObject(other)) return value;
  const entries = Object.entries(value).map(([name, item]) => [name, sharedLast(item, childOf(other, name))] as const);
  return Object.fromEntries(endingOnShared(entries, Object.entries(other), ([name]) => name));
}

function formBeside({ form }: Sample, other: Sample | undefined): Sample['form'] {
  // Fields that share a name or an index are a list, whose order counts.
  return form && other?.form ? endingOnShared(form, other.form, ({ name }) => name.replace(/\[.*/, '')) : form;
}

function endingOnShared<T>(own: readonly T[], other: readonly T[], keyOf: (item: T) => string): T[] {
  const [ownKeys, otherKeys] = [own.map(keyOf), other.map(keyOf)];
  const last = ownKeys.findLast((key) => otherKeys.includes(key));
  const hasOwnEnd = (keys: string[]): boolean => keys.at(-1) !== last;
  if (hasOwnEnd(ownKeys) === hasOwnEnd(otherKeys)) return [...own];
  return [...own.filter((item) => keyOf(item) !== last), ...own.filter((item) => keyOf(item) === last)];
}

type Run = [mark: ' ' | '-' | '+', lines: string[]];

function diffRuns(old: string[], next: string[]): Run[] {
  const parts = diffArrays(old, next, { maxEditLength: MAX_DIFFED_LINES });
  if (parts) return parts.map(({ value, added, removed }) => [added ? '+' : removed ? '-' : ' ', value]);
  const start = old.findIndex((line, index) => line !== next[index]);
  const [gone, fresh] = [old.slice(start), next.slice(start)];
  const end: string[] = [];
  for (; gone.length && gone.at(-1) === fresh.at(-1); gone.pop()) end.unshift(fresh.pop() as string);
  return [
    [' ', old.slice(0, start)],
    ['-', gone],
    ['+', fresh],
    [' ', end],
  ];
}

function abridged(lines: string[], others: string[] = []): string[] {
  const kept = lines.length > MAX_RUN ? lines.slice(0, KEPT_OF_RUN) : lines;
  const short = kept.map((line) => (line.length > MAX_LINE_CHARS ? shortened(line, others) : line));
  return kept === lines ? short : [...short, `  … ${count(lines.length - KEPT_OF_RUN, 'more line')}`];
}

/** Cuts only past the point where the line parts from the other version's, since that is where the edit is. */
function shortened(line: string, others: string[]): string {
  const partsAt = (other: string): number => line.split('').findIndex((char, index) => char !== other[index]);
  const shared = Math.max(
    0,
    ...others
      .filter((other) => other.length > KEPT_OF_EDIT)
      .slice(0, MAX_DIFFED_LINES)
      .map(partsAt),
  );
  const end = Math.max(KEPT_OF_LINE, shared + KEPT_OF_EDIT);
  const rest = line.length - end;
  return rest < KEPT_OF_LINE ? line : `${shorten(line, end)} (${count(rest, 'more character')})`;
}
