import type { Change } from '../../rules/change.js';
import { code, joined, type Line, lengthOf, runsOf, type Span } from '../../rules/text.js';
import { clipApart, count, NAMED_IN_A_SENTENCE, numeral } from '../../rules/words.js';
import { canonical } from '../../support/json.js';

/** What was done to a value, in words that can follow one name or several. */
export interface Predicate {
  line: Line;
  /** How it leads on to the places. */
  preposition?: 'to' | 'from';
  /** The values that are too many for the sentence. */
  lists?: Line[];
}

export interface Voice {
  many: boolean;
  /** Every place is in something that the client sends. */
  isSent: boolean;
}

type Wording = (change: Change, voice: Voice) => Predicate | Line;

const MAX_INLINE_CHARS = 150;
const LIMITS = new Map([
  ['minLength', 'minimum length'],
  ['maxLength', 'maximum length'],
  ['minItems', 'minimum item count'],
  ['maxItems', 'maximum item count'],
  ['minProperties', 'minimum field count'],
  ['maxProperties', 'maximum field count'],
  ['multipleOf', 'step'],
]);

const is = ({ many }: Voice): string => (many ? 'are' : 'is');
const has = ({ many }: Voice): string => (many ? 'have' : 'has');
const s = ({ many }: Voice): string => (many ? '' : 's');

function shown(value: unknown): Span {
  return code(typeof value === 'string' ? value : canonical(value));
}

/** The values after the words, or if they are many, a count here and the values in lists of their own. */
function offering(words: string, values: unknown[], counted: string, label: string, conjunction = 'or'): Predicate {
  const items = values.map((value) => [shown(value)]);
  if (lengthOf(joined(items)) <= MAX_INLINE_CHARS || items.length === 1)
    return { line: [`${words} `, ...joined(items, conjunction)] };
  const lists = runsOf(items).map(
    (run, index): Line => [
      `${label}${index ? ', continued' : ''}: `,
      ...run.flatMap((item, at) => (at ? [', ', ...item] : item)),
    ],
  );
  return { line: [`${words} ${counted}`], lists };
}

function exchange(removed: unknown[], added: unknown[], noun: string, voice: Voice, isOpen = false): Predicate {
  const [loses, gains] = voice.isSent
    ? [`no longer accept${s(voice)}`, `now accept${s(voice)}`]
    : ['can no longer be', 'may now be'];
  const of = voice.isSent ? '' : 'one of ';
  const parts = [
    ...(removed.length
      ? [
          offering(
            isOpen ? `no longer list${s(voice)}` : loses,
            removed,
            `${of}${count(removed.length, `former ${noun}`)}`,
            'Removed',
          ),
        ]
      : []),
    ...(added.length ? [offering(gains, added, `${of}${count(added.length, `new ${noun}`)}`, 'New')] : []),
  ];
  return {
    line: parts.flatMap(({ line }, index) => (index ? [', and ', ...line] : line)),
    lists: parts.flatMap(({ lists = [] }) => lists),
  };
}

const values: Wording = ({ details, scope }, voice) =>
  exchange(details?.removed ?? [], details?.added ?? [], 'value', voice, scope === 'docs');

const variants = ({ variants: tags, details, type }: Change, voice: Voice): Predicate => {
  const names = tags ?? details?.added ?? details?.removed ?? [];
  const noun = names.length > 1 ? 'variants' : 'variant';
  const words = type === 'added' ? `${has(voice)} the new ${noun}` : `no longer ${has(voice)} the ${noun}`;
  const { line, lists } = offering(words, names, '', type === 'added' ? 'New' : 'Removed', 'and');
  if (!lists) return { line };
  return {
    line: [
      type === 'added'
        ? `${has(voice)} ${count(names.length, 'new variant')}`
        : `lost ${count(names.length, 'variant')}`,
    ],
    lists,
  };
};

function setting(name: string, { before, after }: Change, voice: Voice): Line {
  const [old, next] = clipApart(before, after).map((value) =>
    typeof value !== 'number' ? shown(value) : Number.isInteger(value) ? numeral(value) : String(value),
  ) as [Span, Span];
  const naming = (value: Span): Line =>
    typeof value === 'string' ? [`a ${name} of ${value}`] : [`the ${name} `, value];
  if (before === undefined) return [`now ${has(voice)} `, ...naming(next)];
  if (after === undefined) return [`no longer ${has(voice)} `, ...naming(old)];
  return ['changed ', `${name} from `, old, ' to ', next];
}

const discriminator: Wording = (change, voice) => {
  const { keyword, added = [], removed = [] } = change.details ?? {};
  if (keyword !== 'mapping') return setting('discriminator', change, voice);
  const halves = [
    ['removed', removed],
    ['added', added],
  ] as const;
  return together(
    halves.flatMap(([type, tags]) =>
      tags.length ? variants({ ...change, type, variants: tags.map(String) }, voice) : [],
    ),
  );
};

const limit: Wording = (change, voice) => {
  const { before, after, details: { keyword = '' } = {} } = change;
  if (keyword === 'uniqueItems') return [after ? 'must now have unique items' : 'may now have duplicate items'];
  if (keyword !== 'enum') return setting(LIMITS.get(keyword) ?? keyword, change, voice);
  const listed = [after ?? before].flat();
  // Values that are all still valid are no news.
  if (!after && listed.length > NAMED_IN_A_SENTENCE) return [`${is(voice)} no longer limited to a list of values`];
  return offering(
    `${is(voice)} ${after ? 'now' : 'no longer'} limited to`,
    listed,
    count(listed.length, 'value'),
    'Values',
  );
};

const added: Wording = ({ details }, voice) =>
  details?.hidden
    ? [`${is(voice)} no longer ${voice.isSent ? 'read' : 'write'}-only`]
    : { line: ['added'], preposition: 'to' };
const removed: Wording = ({ details, side }, voice) =>
  details?.hidden
    ? [`${is(voice)} now ${side === 'request' ? 'read' : 'write'}-only`]
    : { line: ['removed'], preposition: 'from' };
const renamed: Wording = ({ after }) => ['renamed to ', shown(after)];

const WORDINGS = new Map<string, Wording>(
  Object.entries({
    'field-added': added,
    'parameter-added': added,
    'header-added': added,
    'field-removed': removed,
    'parameter-removed': removed,
    'header-removed': removed,
    'field-renamed': renamed,
    'parameter-renamed': renamed,
    'path-parameter-renamed': renamed,
    'parameter-moved': ({ after }) => [`moved to the ${after === 'query' ? after : `${after}s`}`],
    'became-required': ({ side }, voice) => [`${is(voice)} now ${side === 'response' ? 'always present' : 'required'}`],
    'became-optional': (_, voice) => (voice.isSent ? [`${is(voice)} now optional`] : ['may now be ', 'missing']),
    'nullable-changed': ({ after }) => [after ? 'may now be ' : 'can no longer be ', 'null'],
    'extra-fields-changed': ({ after }, voice) => [`${after ? 'now' : 'no longer'} allow${s(voice)} undeclared fields`],
    'type-changed': ({ before, after }) => [`changed type from ${before} to ${after}`],
    'format-changed': (change, voice) => setting('format', change, voice),
    'default-changed': (change, voice) => setting('default', change, voice),
    'constraint-changed': limit,
    'enum-value-added': values,
    'enum-value-removed': values,
    'enum-changed': values,
    'variant-added': variants,
    'variant-removed': variants,
    'variants-overlap': ({ after }, voice) => [
      after
        ? `now refuse${s(voice)} some values, because they match more than one variant`
        : `now allow${s(voice)} some values that used to match more than one variant`,
    ],
    'discriminator-changed': discriminator,
    deprecated: ({ details }) => [`deprecated${details?.sunset ? `, to be removed on ${details.sunset}` : ''}`],
    undeprecated: (_, voice) => [`${is(voice)} no longer deprecated`],
  } satisfies Record<string, Wording>),
);

/** Several things done to one value. Each line's first span is its verb, which is not said twice running. */
export function together(parts: readonly Predicate[]): Predicate {
  const lines = parts.map(({ line }, index) =>
    line.length > 1 && line[0] === parts[index - 1]?.line[0] ? line.slice(1) : line,
  );
  const isChoice = parts.every(({ line }) => line[0] === 'may now be ');
  return { ...parts[0], line: joined(lines, isChoice ? 'or' : 'and'), lists: parts.flatMap(({ lists = [] }) => lists) };
}

/** Nothing for a rule whose own description has to do. */
export function predicateOf(change: Change, voice: Voice): Predicate | undefined {
  const worded = WORDINGS.get(change.rule)?.(change, voice);
  return Array.isArray(worded) ? { line: worded } : worded;
}
