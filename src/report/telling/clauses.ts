import { type Place, pathText } from '../../compare/wire/place.js';
import type { Change } from '../../rules/change.js';
import { capitalise, count } from '../../rules/words.js';
import { groupBy, unique } from '../../support/collections.js';
import { code, joined, LINE_CHARS, type Line, lengthOf, runsOf, some } from './line.js';
import { type Api, allPlaces, endpointNames, type Phrases, phrasesOf, splitAtLeaf } from './places.js';
import type { Predicate } from './predicates.js';
import type { Telling } from './telling.js';

/** Changes that one sentence can tell. */
export interface Clause {
  changes: readonly Change[];
  predicate(many: boolean): Predicate;
  /** Leads the sentence, as `Required` does. */
  adjective?: string;
}

const NAMED_CHARS = 170;
const MAX_DETAILS = 12;

/** `response field`, `query parameter`. */
function nounOf(places: readonly Place[]): string {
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
export function tellClause({ changes, predicate, adjective }: Clause, api: Api, isLone: boolean): Telling {
  const places = allPlaces(changes);
  const [first] = places as [Place];
  const lead = (noun: string): string => capitalise([adjective, noun].filter(Boolean).join(' '));
  const names = unique(places.map(({ path, resource, in: part }) => `${part} ${pathText(path, resource)}`));
  const { line, lists = [], preposition } = predicate(false);
  const where = whereVariant(places);
  if (names.length === 1 && (first.resource || isLone || first.endpoints.length === 0)) {
    const name = pathText(first.path, first.resource);
    const noun = lead(first.resource && !first.path.length ? '' : nounOf(places));
    return { text: [noun && `${noun} `, ...(name ? [code(name), ' '] : []), ...line, ...where], details: lists };
  }
  const leaves = unique(places.map((place) => pathText(splitAtLeaf(place)[1])));
  const [leaf = ''] = leaves;
  if (leaves.length > 1 || !leaf) {
    const phrases = phrasesOf(places, api, isLone);
    const { phrase, rest } = fitted(phrases, LINE_CHARS - lengthOf(line), ' ');
    const [start = '', ...more] = phrase;
    const said = predicate(
      phrases.named.length + phrases.inline.length > 1 || (first.endpoints.length > 1 && !first.resource),
    ).line;
    return {
      text: [typeof start === 'string' ? capitalise(start) : start, ...more, ' ', ...said, ...where],
      details: [...lists, ...rest],
    };
  }
  if (names.length === 1 && first.in !== 'body' && unique(places.map(({ side }) => side)).length === 1) {
    const endpoints = endpointNames(unique(places.flatMap((place) => place.endpoints)), api);
    const subject = [`${lead(nounOf(places))} `, code(pathText(first.path))];
    return { text: [...subject, ' ', ...line, ` ${preposition ?? 'on'} `, ...endpoints], details: lists };
  }
  const start: Line = [adjective ? `${lead('field')} ` : '', code(leaf), ' ', ...line];
  const { text, details } = inHolders(start, preposition ?? 'in', places, api, isLone);
  return { text: [...text, ...where], details: [...lists, ...details] };
}

/** The start of a sentence, followed by the objects that hold the fields. */
export function inHolders(start: Line, preposition: string, places: Place[], api: Api, isLone: boolean): Telling {
  const holders = places.map((place) => ({ ...place, path: splitAtLeaf(place)[0] }));
  const { phrase, rest } = fitted(phrasesOf(holders, api, isLone), LINE_CHARS - lengthOf(start), ` ${preposition} `);
  return { text: [...start, ` ${preposition} `, ...phrase], details: rest };
}

/** The places as one phrase, and as lines of their own those for which there is no room. */
function fitted({ named, inline }: Phrases, room: number, link: string): { phrase: Line; rest: Line[] } {
  const parts = [...(named.length ? [joined(named)] : []), ...inline];
  const whole = parts.flatMap((part, index) =>
    index ? [`${index < parts.length - 1 ? ',' : ', and'}${link}`, ...part] : part,
  );
  if (named.length + inline.length === 1 || (parts.length <= 3 && lengthOf(whole) <= room))
    return { phrase: whole, rest: [] };
  const [shown = []] = runsOf(named, NAMED_CHARS);
  const others = named.length + inline.length - shown.length;
  const lines = [...runsOf(named.slice(shown.length)).map((run) => joined(run)), ...inline];
  const tail = lines.length > MAX_DETAILS + 1 ? [[`…and ${count(lines.length - MAX_DETAILS, 'more such line')}`]] : [];
  const counted = others ? [[count(others, shown.length ? 'other place' : 'place')]] : [];
  return {
    phrase: joined([...shown, ...counted]),
    rest: tail.length ? [...lines.slice(0, MAX_DETAILS), ...tail] : lines,
  };
}

/** Narrows the places to the variants that were edited, if all of them lie in variants. */
function whereVariant(places: readonly Place[]): Line {
  const byField = groupBy(
    places.flatMap(({ variant }) => variant ?? []),
    ({ field }) => field,
  );
  const [[field, tags] = ['', []]] = byField;
  const isNarrowed = places.every(({ variant, resource, path }) => variant ?? (resource && path.length <= 1));
  if (byField.size !== 1 || !isNarrowed) return [];
  const values = unique(tags.map(({ value }) => value)).map((value) => [code(value)]);
  const listed = some(values, 'variant').map((span) => (span === ' and ' ? ' or ' : span));
  return [', where ', code(field), ' is ', ...listed];
}
