import { type Place, pathText } from '../../compare/wire/place.js';
import type { Change } from '../../rules/change.js';
import { endpointsAmong } from '../../rules/change.js';
import type { Predicate } from '../../rules/rule.js';
import { asManyAsFit, code, joined, LINE_CHARS, type Line, lengthOf, runsOf } from '../../rules/text.js';
import { capitalise, count } from '../../rules/words.js';
import { unique } from '../../support/collections.js';
import {
  allPlaces,
  endpointNames,
  type KnownEndpoints,
  type Phrases,
  phrasesOf,
  splitAtLeaf,
  variantsOf,
} from './places.js';
import type { Telling } from './telling.js';

/** Changes that one sentence can tell. */
export interface Clause {
  changes: readonly Change[];
  predicate(many: boolean): Predicate;
  /** Leads the sentence, as `Required` does. */
  adjective?: string;
}

const NAMED_CHARS = 170;
const MAX_NAMED_LINES = 2;
const MAX_INLINE_LINES = 10;

/** `response field`, `query parameter`. */
export function nounOf(places: readonly Place[]): string {
  const nouns = places.map(({ in: part, side, via, error, path }) => {
    if (part === 'query' || part === 'path') return `${part} parameter`;
    if (part !== 'body') return side === 'response' && !via ? `response ${part}` : part;
    const message = via
      ? `${via} ${side === 'request' ? 'reply' : 'payload'}`
      : `${error ? 'error ' : ''}${side ?? ''}`;
    return `${message} ${path.length ? 'field' : 'body'}`.trim();
  });
  return unique(nouns).length === 1 ? (nouns[0] ?? '') : places[0]?.path.length ? 'field' : 'body';
}

/** With `isLone`, the one endpoint has been named already. */
export function tellClause(clause: Clause, api: KnownEndpoints, isLone: boolean): Telling {
  const places = allPlaces(clause.changes);
  const { text, details } = sentenceOf(clause, places, api, isLone);
  const { remark = [], lists = [] } = clause.predicate(false);
  return { text: [...text, ...whereVariant(places), ...remark], details: [...lists, ...details] };
}

function sentenceOf({ predicate, adjective }: Clause, places: Place[], api: KnownEndpoints, isLone: boolean): Telling {
  const [first] = places as [Place];
  const { line, preposition } = predicate(false);
  const lead = (noun: string): string => `${capitalise([adjective, noun].filter(Boolean).join(' '))} `.trimStart();
  const name = pathText(first.path, first.resource);
  const isOneName = places.every((place) => pathText(place.path, place.resource) === name && place.in === first.in);
  const labels = endpointsAmong(places);
  const named: Line = [
    lead(first.resource && !first.path.length ? '' : nounOf(places)),
    ...(name ? [code(name), ' '] : []),
  ];
  if (isOneName && (first.resource || isLone || labels.length === 0)) return { text: [...named, ...line], details: [] };
  if (isOneName && first.in !== 'body')
    return { text: [...named, ...line, ` ${preposition ?? 'on'} `, ...endpointNames(labels, api)], details: [] };
  const leaves = unique(places.map((place) => pathText(splitAtLeaf(place)[1])));
  const [leaf = ''] = leaves;
  if (leaves.length === 1 && leaf) {
    const start: Line = [adjective ? lead('field') : '', code(isOneName ? name : leaf), ' ', ...line];
    return inHolders(
      start,
      preposition ?? 'in',
      isOneName ? places.map((place) => ({ ...place, path: [] })) : places,
      api,
      isLone,
    );
  }
  const phrases = phrasesOf(places, api, { isLone, withVariants: !isInVariants(places) });
  const { phrase, rest } = fitted(phrases, api, LINE_CHARS - lengthOf(line));
  const [opening = '', ...more] = phrase;
  const isMany =
    places.some(({ path }) => pathText(path) !== pathText(first.path)) ||
    phrases.named.length + phrases.inline.length > 1 ||
    (!name && labels.length > 1);
  return {
    text: [typeof opening === 'string' ? capitalise(opening) : opening, ...more, ' ', ...predicate(isMany).line],
    details: rest,
  };
}

/** The start of a sentence, followed by the objects that hold the fields. */
export function inHolders(
  start: Line,
  preposition: string,
  places: Place[],
  api: KnownEndpoints,
  isLone: boolean,
): Telling {
  const holders = places.map((place) => ({ ...place, path: splitAtLeaf(place)[0] }));
  const phrases = phrasesOf(holders, api, { isLone, withVariants: !isInVariants(places) });
  const { phrase, rest } = fitted(phrases, api, LINE_CHARS - lengthOf(start), preposition);
  return { text: [...start, ...phrase], details: rest };
}

/** The places as one phrase, and as lines of their own those for which there is no room. */
function fitted(
  { named, inline }: Phrases,
  { isExhaustive }: KnownEndpoints,
  room: number,
  preposition?: string,
): { phrase: Line; rest: Line[] } {
  // "under `address` in the request" reads better than two of "in".
  const led = (part: Line, isInline: boolean): Line =>
    preposition
      ? [`${preposition === 'in' && isInline && typeof part[0] !== 'string' ? 'under' : preposition} `, ...part]
      : part;
  const parts = [...(named.length ? [led(joined(named), false)] : []), ...inline.map((part) => led(part, true))];
  const gap = preposition ? ' ' : '';
  const whole = parts.flatMap((part, index) => [index ? (index < parts.length - 1 ? ', ' : ', and ') : gap, ...part]);
  if (named.length + inline.length === 1 || (parts.length <= 3 && lengthOf(whole) <= room))
    return { phrase: preposition ? whole : joined([...named, ...inline]), rest: [] };
  const [shown = []] = runsOf(named, NAMED_CHARS);
  const runs = runsOf(named.slice(shown.length));
  const later = inline.slice(shown.length ? 0 : 1);
  const [namedLines, inlineLines] = isExhaustive ? [runs.length, later.length] : [MAX_NAMED_LINES, MAX_INLINE_LINES];
  const lines = [
    ...runs.slice(0, namedLines).map((run) => led(joined(run), false)),
    ...later.slice(0, inlineLines).map((part) => led(part, true)),
  ];
  const omitted = runs.slice(namedLines).flat().length + later.slice(inlineLines).length;
  const rest = [
    ...lines.map((line): Line => [preposition ? 'Also ' : 'Likewise ', ...line]),
    ...(omitted ? [[`…and ${count(omitted, 'more place')}`]] : []),
  ];
  const others = preposition ? 'elsewhere' : 'others';
  const opening = shown.length
    ? led(joined([...shown, [others]]), false)
    : [...led(inline[0] ?? [], true), `, and ${others}`];
  return { phrase: [gap, ...opening].filter((span) => span !== ''), rest };
}

function isInVariants(places: readonly Place[]): boolean {
  return places.every(({ variant }) => variant && variant.field === places[0]?.variant?.field);
}

/** Narrows the places to the variants that were edited, if all of them lie in variants. */
export function whereVariant(places: readonly Place[]): Line {
  if (!places[0]?.variant || !isInVariants(places)) return [];
  const listed = asManyAsFit(variantsOf(places), 'variant', NAMED_CHARS, 'or');
  const { field } = places[0].variant;
  return field ? [', where ', code(field), ' is ', ...listed] : [', in the variant ', ...listed];
}
