import type { Fact } from '../compare/fact.js';
import { canonical, type Json } from '../support/json.js';
import { isSent } from './rule.js';

/** How many of a list's items a description spells out. */
export const NAMED_IN_A_SENTENCE = 5;
const MAX_VALUE_CHARS = 80;
const MAX_TEXT_CHARS = 100;
const SECTION_NOUNS = new Map([
  ['schemas', 'Schema'],
  ['parameters', 'Shared parameter'],
  ['requestBodies', 'Shared request body'],
  ['responses', 'Shared response'],
  ['headers', 'Shared header'],
  ['securitySchemes', 'Security scheme'],
]);

export function capitalise(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function lower(text: string): string {
  return text.charAt(0).toLowerCase() + text.slice(1);
}

/** With thousands separated by hand, since loading `Intl` would slow every start. */
export function numeral(number: number): string {
  return String(number).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function count(number: number, singular: string, plural = `${singular}s`): string {
  return `${numeral(number)} ${number === 1 ? singular : plural}`;
}

export function shorten(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1).replace(/\p{Surrogate}$/u, '')}…` : text;
}

/** Two long texts, each cut to the stretch where they begin to differ. */
export function clipApart<T>(before: T, after: T): [T | string, T | string] {
  const [a = '', b = ''] = [before, after].map((value) => (typeof value === 'string' ? value : ''));
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const start = Math.max(a.length, b.length) > MAX_TEXT_CHARS ? Math.max(0, same - MAX_TEXT_CHARS / 4) : 0;
  const clip = (value: T): T | string =>
    typeof value === 'string' ? shorten(start ? `…${value.slice(start)}` : value, MAX_TEXT_CHARS) : value;
  return [clip(before), clip(after)];
}

/** A value as JSON, cut to fit in a sentence. */
export function quote(value: Json | undefined): string {
  return typeof value === 'string'
    ? JSON.stringify(shorten(value, MAX_VALUE_CHARS))
    : shorten(canonical(value), MAX_VALUE_CHARS);
}

/** `a, b and 3 more`. */
export function listOf(items: readonly string[], most: number, conjunction = 'and'): string {
  const shown = items.length > most + 1 ? [...items.slice(0, most), `${items.length - most} more`] : [...items];
  const last = shown.pop() ?? '';
  return shown.length ? `${shown.join(', ')} ${conjunction} ${last}` : last;
}

export function valuesOf(values: Json | undefined, most = NAMED_IN_A_SENTENCE, conjunction = 'and'): string {
  return listOf([values ?? []].flat().map(quote), most, conjunction);
}

export function namesOf(names: Json | undefined, most = NAMED_IN_A_SENTENCE, conjunction = 'and'): string {
  return listOf([names ?? []].flat().map(String), most, conjunction);
}

/** `Request`, `Response`, `Webhook payload`; empty where the change holds for both sides. */
function messageOf({ side, subject: { via, error } }: Fact): string {
  if (!side) return '';
  if (via) return `${capitalise(via)} ${side === 'response' ? 'payload' : 'reply'}`;
  return error ? 'Error response' : capitalise(side);
}

/** The subject of a sentence: `Response field "User.id"`, `Query parameter "limit"`. */
export function thing(fact: Fact): string {
  const { kind, name, via, in: place } = fact.subject;
  const qualified = (noun: string): string => capitalise(`${messageOf(fact)} ${noun}`.trim());
  switch (kind) {
    case 'api':
      return 'API';
    case 'endpoint': {
      const noun =
        via === 'callback'
          ? 'Callback'
          : (fact.routes[0]?.old ?? fact.routes[0]?.new)?.kind === 'webhook'
            ? 'Webhook'
            : 'Endpoint';
      return name ? `${noun} ${name}` : noun;
    }
    case 'parameter':
      return capitalise(
        `${via ?? ''} ${place === 'header' || place === 'cookie' ? place : `${place} parameter`} "${name}"`.trim(),
      );
    case 'body':
      return via && fact.side ? messageOf(fact) : qualified('body');
    case 'response':
      return `${via ? `${capitalise(via)} reply` : 'Response'} ${name}`;
    case 'component':
      return `${SECTION_NOUNS.get(place ?? '')} "${name}"`;
    case 'tag':
      return `Tag "${name}"`;
    default:
      return name === undefined ? qualified(kind) : `${qualified(kind)} "${name}"`;
  }
}

/** The same, inside a sentence. */
export function the(fact: Fact): string {
  const text = thing(fact);
  const isNamed = fact.subject.name !== undefined;
  return `${isNamed ? '' : 'the '}${text === 'API' ? text : lower(text)}`;
}

/** The messages that hold a field: `CreateUser requests`, `GET /users responses`. */
export function messagesOf(fact: Fact): string {
  const { schema, via } = fact.subject;
  const owner = schema ?? (fact.routes.length === 1 ? fact.routes[0]?.label : undefined);
  if (!fact.side && owner) return owner;
  const noun = via
    ? `${via} ${isSent(fact) ? 'replies' : 'payloads'}`
    : isSent(fact)
      ? 'requests'
      : `${fact.subject.error ? 'error ' : ''}responses`;
  return owner ? `${owner} ${noun}` : noun;
}

/** What a client acts on: `"role" in CreateUser requests`, `query parameter "limit"`. */
export function target(fact: Fact): string {
  const { kind, field, name } = fact.subject;
  if (kind === 'field') return `"${field}" in ${messagesOf(fact)}`;
  if (kind === 'schema' && name && !fact.side) return name;
  return kind === 'schema' && name
    ? `${name} in ${messagesOf({ ...fact, subject: { ...fact.subject, schema: undefined } })}`
    : the(fact);
}

/** `from 1 to 2`, `set to 2`, `removed`. */
export function transition({ before, after }: Fact, show: (value: Json) => string = quote): string {
  if (before === undefined) return `set to ${show(after ?? null)}`;
  return after === undefined ? `removed (was ${show(before)})` : `changed from ${show(before)} to ${show(after)}`;
}

/** What a new required thing must hold. */
export function expectation({ after, details }: Fact): string {
  if (details?.values) return `, set to ${valuesOf(details.values, 20, 'or')}`;
  return typeof after === 'string' && after !== 'any type' ? `, as ${after}` : '';
}
