import type { Cursor } from '../load/cursor.js';
import { isObject, type Json } from '../support/json.js';
import { isJson } from './media-type.js';
import type { Dialect, Serialisation } from './types.js';

export type Pair = [name: string, value: string];

const DELIMITERS = new Map([
  ['spaceDelimited', ' '],
  ['pipeDelimited', '|'],
  ['tabDelimited', '\t'],
]);

export const FORM_STYLE: Serialisation = { style: 'form', explode: true, allowReserved: false };

export function readSerialisation(at: Cursor, place: string, dialect: Dialect): Serialisation {
  const isSimple = place === 'path' || place === 'header';
  const written = at.text('style');
  // Generators write `form` on paths and headers, which have no pairs of name and value.
  const style = isSimple && (written ?? 'form') === 'form' ? 'simple' : (written ?? 'form');
  const explode = at.raw('explode') === undefined ? style === 'form' || style === 'cookie' : at.flag('explode');
  return { style, explode, allowReserved: at.flag('allowReserved') && mayKeepReserved(place, style, dialect) };
}

/** `allowReserved` is for the query. 3.2 extends it to whatever else is percent-encoded. */
function mayKeepReserved(place: string, style: string, { root, isLegacy }: Dialect): boolean {
  if (place === 'query') return true;
  if (isLegacy || /^3\.1(\.|$)/.test(root.text('openapi') ?? '')) return false;
  return place === 'path' || (place === 'cookie' && style === 'form');
}

export function asText(value: Json): string {
  return typeof value === 'object' && value !== null ? JSON.stringify(value) : String(value ?? '');
}

function membersOf(value: Json): string[] {
  if (isObject(value)) return Object.entries(value).flatMap(([key, item]) => [key, asText(item)]);
  return [value].flat().map(asText);
}

/** A value as the name and value pairs of a query string, a cookie header or a form. Nothing is escaped yet. */
export function toPairs(name: string, value: Json, { style, explode, mediaType }: Serialisation): Pair[] {
  if (mediaType) return [[name, isJson(mediaType) ? JSON.stringify(value) : asText(value)]];
  if (style === 'deepObject') return nestedPairs(name, value);
  if (explode && isObject(value)) return Object.entries(value).map(([key, item]) => [key, asText(item)]);
  if (explode) return membersOf(value).map((item) => [name, item]);
  return [[name, membersOf(value).join(DELIMITERS.get(style) ?? ',')]];
}

function nestedPairs(name: string, value: Json): Pair[] {
  if (typeof value !== 'object' || value === null) return [[name, asText(value)]];
  return Object.entries(value).flatMap(([key, item]) => nestedPairs(`${name}[${key}]`, item));
}

/** A value as it stands in a path or a header. */
export function toSegment(
  name: string,
  value: Json,
  serialisation: Serialisation,
  encode: (text: string) => string,
): string {
  const { style, explode, mediaType } = serialisation;
  if (mediaType) return encode(isJson(mediaType) ? JSON.stringify(value) : asText(value));
  if (style === 'matrix')
    return toPairs(name, value, serialisation)
      .map(([key, text]) => `;${key}=${encode(text)}`)
      .join('');
  const isSpread = explode && isObject(value);
  const members = isSpread
    ? toPairs(name, value, serialisation).map((pair) => pair.map(encode).join('='))
    : membersOf(value).map(encode);
  return style === 'label' ? `.${members.join(explode ? '.' : ',')}` : members.join(DELIMITERS.get(style) ?? ',');
}

export function percentEncode(text: string): string {
  return encodeURIComponent(text.replace(/\p{Surrogate}/gu, '\ufffd')).replaceAll('%2C', ',');
}
