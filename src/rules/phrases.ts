import type { ValueType } from '../compare/payloads.js';
import type { Side } from '../schema/read/reader.js';
import type { Advising, Predicate, Voice } from './rule.js';
import { bare, joined, type Line, lengthOf, literal, runsOf, type Span, separated } from './text.js';
import { clipApart, count, cutShort } from './words.js';

/** How many of a list's items a sentence spells out, where it has no room for all. */
export const NAMED_IN_A_SENTENCE = 5;
const MAX_INLINE_CHARS = 150;

export const isOrAre = ({ many }: Voice): string => (many ? 'are' : 'is');
export const hasOrHave = ({ many }: Voice): string => (many ? 'have' : 'has');
export const verbEnding = ({ many }: Voice): string => (many ? '' : 's');

export function bySide<T>({ side }: { side?: Side }, sent: T, received: T, both: T = sent): T {
  return side === undefined ? both : side === 'request' ? sent : received;
}

export const sendOrRead = (step: Advising): string => bySide(step, 'Send', 'Read', 'Send and read');

export function sentence(line: Line): Predicate {
  return { line, isSentence: true };
}

/** `a, b and 3 more`. */
export function firstFew(items: readonly Span[], most = NAMED_IN_A_SENTENCE, conjunction = 'and'): Line {
  return joined(
    cutShort(items, most).map((item) => [item]),
    conjunction,
  );
}

/** `string (uuid)`, `array of integer`, `string or null`. */
export function typeText({ names, isAny, format, items }: ValueType): string {
  const named = (name: string): string =>
    name === 'array' && items ? `array of ${items}` : format && name !== 'null' ? `${name} (${format})` : name;
  return isAny ? 'any type' : names.map(named).join(' or ');
}

export function takesNoValue({ names, isAny }: ValueType): boolean {
  return !isAny && names.length === 0;
}

export interface ValueList {
  values: readonly unknown[];
  /** The words before the values. */
  lead: string;
  /** Stands for the lead and the values where those are too many: "may now be one of 15 new values". */
  counted: string;
  /** Leads the lines that then list them. */
  label: string;
  conjunction?: string;
}

export function listing({ values, lead, counted, label, conjunction = 'or' }: ValueList, voice: Voice): Predicate {
  const spans = values.map(literal);
  const whole = firstFew(spans, voice.hasRoom ? spans.length : NAMED_IN_A_SENTENCE, conjunction);
  if (!voice.hasRoom || lengthOf(whole) <= MAX_INLINE_CHARS || spans.length === 1)
    return { line: [`${lead} `, ...whole] };
  const lists = runsOf(spans.map((span) => [span])).map(
    (run, index): Line => [`${label}${index ? ', continued' : ''}: `, ...separated(run, ', ')],
  );
  return { line: [counted], lists };
}

/** The variants that came or went. */
export function variantList(type: 'added' | 'removed', values: readonly unknown[], voice: Voice): Predicate {
  const noun = values.length > 1 ? 'variants' : 'variant';
  const words =
    type === 'added'
      ? {
          lead: `${hasOrHave(voice)} the new ${noun}`,
          counted: `${hasOrHave(voice)} ${count(values.length, 'new variant')}`,
        }
      : { lead: `no longer ${hasOrHave(voice)} the ${noun}`, counted: `lost ${count(values.length, 'variant')}` };
  return listing({ ...words, values, label: type === 'added' ? 'New' : 'Removed', conjunction: 'and' }, voice);
}

/** A keyword that was set, changed or dropped: "now has a maximum of 5", "has its format changed from `a` to `b`". */
export function setting(
  name: string,
  { before, after }: { before?: unknown; after?: unknown },
  voice: Voice,
  show: (value: unknown) => Span = (value) => bare(String(value)),
): Predicate {
  const [old, next] = clipApart(before, after).map((value) =>
    typeof value === 'number' ? String(value) : show(value),
  ) as [Span, Span];
  const naming = (value: Span): Line =>
    typeof value === 'string' ? [`a ${name} of ${value}`] : [`the ${name} `, value];
  if (before === undefined) return { verb: `now ${hasOrHave(voice)} `, line: naming(next) };
  if (after === undefined) return { verb: `no longer ${hasOrHave(voice)} `, line: naming(old) };
  return {
    verb: `${hasOrHave(voice)} `,
    line: [`${voice.many ? 'their' : 'its'} ${name} changed from `, old, ' to ', next],
  };
}

/** Several things done to one value, as one predicate with its verb in its line. */
export function together(parts: readonly Predicate[]): Predicate {
  const lines = parts.map(({ verb, line }, index) =>
    verb && verb !== parts[index - 1]?.verb ? [verb, ...line] : line,
  );
  const isChoice = parts.every(({ verb, conjunction }) => conjunction && verb === parts[0]?.verb);
  return {
    ...parts[0],
    verb: undefined,
    line: joined(lines, isChoice ? 'or' : 'and'),
    remark: parts.find(({ remark }) => remark)?.remark,
    lists: parts.flatMap(({ lists = [] }) => lists),
  };
}
