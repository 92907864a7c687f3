import type { Cursor } from '../load/cursor.js';
import { alternativesOf, kindsIn } from '../schema/alternatives.js';
import { Kind, type Kinds } from '../schema/kinds.js';
import type { Schema } from '../schema/schema.js';
import type { Both } from '../support/both.js';
import { isObject, type Json, type JsonObject, member, setMember } from '../support/json.js';
import { isJson, isXml } from '../support/media-type.js';
import { percentDecode } from '../support/text.js';
import type { Dialect, Parameter, Serialisation } from './types.js';

// Parameter styles, both ways: samples are written with `toPairs` and `toSegment`, and recorded calls are read back with
// `fromPairs` and `fromSegment`.

export type NameValue = [name: string, value: string];
type Pairs = readonly (readonly [name: string, value: string, ...rest: unknown[]])[];
type Styled = Pick<Parameter, 'name' | 'serialisation' | 'schema'>;

const STYLE_DELIMITERS = new Map([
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

/** What stands between the members of a list or an object that is written as one text. */
function separatorOf({ style, explode }: Serialisation): string {
  return style === 'label' && explode ? '.' : (STYLE_DELIMITERS.get(style) ?? ',');
}

/** Whether an object's fields stand under their own names, as in `?x=1&y=2`, so that its name is not sent. */
export function isSpreadObject({ serialisation: { style, explode, mediaType }, schema }: Styled): boolean {
  return explode && !mediaType && style !== 'deepObject' && containerOf(schema) === 'object';
}

/** The kind of container that a schema asks for, unless plain text would do as well. */
function containerOf(schema: Schema): 'array' | 'object' | undefined {
  const kinds = kindsIn(schema);
  return kinds === Kind.object ? 'object' : kinds & Kind.array && !(kinds & Kind.string) ? 'array' : undefined;
}

export function asText(value: Json): string {
  return typeof value === 'object' && value !== null ? JSON.stringify(value) : String(value ?? '');
}

function memberTexts(value: Json): string[] {
  if (isObject(value)) return Object.entries(value).flatMap(([key, item]) => [key, asText(item)]);
  return [value].flat().map(asText);
}

/** A value as the name and value pairs of a query string, a cookie header or a form. Nothing is escaped yet. */
export function toPairs(name: string, value: Json, serialisation: Serialisation): NameValue[] {
  const { style, explode, mediaType } = serialisation;
  if (mediaType) return [[name, isJson(mediaType) ? JSON.stringify(value) : asText(value)]];
  if (style === 'deepObject') return bracketedPairs(name, value);
  if (explode && isObject(value)) return Object.entries(value).map(([key, item]) => [key, asText(item)]);
  if (explode) return memberTexts(value).map((item) => [name, item]);
  return [[name, memberTexts(value).join(separatorOf(serialisation))]];
}

function bracketedPairs(name: string, value: Json): NameValue[] {
  if (typeof value !== 'object' || value === null) return [[name, asText(value)]];
  return Object.entries(value).flatMap(([key, item]) => bracketedPairs(`${name}[${key}]`, item));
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
    : memberTexts(value).map(encode);
  return (style === 'label' ? '.' : '') + members.join(separatorOf(serialisation));
}

const PATH_STYLES = ['simple', 'label', 'matrix'];
const KNOWN_STYLES = [...PATH_STYLES, 'form', 'cookie', 'deepObject', ...STYLE_DELIMITERS.keys()];
/** A value of each shape that styles tell apart. */
const PROBES: [Kinds, Json][] = [
  [Kind.string, 'a'],
  [Kind.number | Kind.boolean, 1],
  [Kind.array, ['a', 'b']],
  [Kind.object, { a: 'b', c: 'd' }],
];

/** Whether values of these kinds are the same bytes either way, as `a,b` is under `simple` and under `form` unexploded. */
export function areWrittenAlike([one, other]: Both<Serialisation>, kinds: Kinds): boolean {
  return PROBES.every(([kind, value]) => !(kinds & kind) || probeText(value, one) === probeText(value, other));
}

/** The text of a value, less the `name=` before a lone one. A way of writing that is not known stands for itself. */
function probeText(value: Json, serialisation: Serialisation): string {
  const { style, explode, mediaType } = serialisation;
  if (mediaType && isXml(mediaType)) return 'xml';
  const isKnown = mediaType ? isJson(mediaType) || mediaType.startsWith('text/plain') : KNOWN_STYLES.includes(style);
  if (!isKnown && typeof value === 'object') return mediaType ?? `${style} ${explode}`;
  if (PATH_STYLES.includes(style)) return toSegment('name', value, serialisation, String);
  const pairs = toPairs('name', value, serialisation);
  return pairs.map((pair) => (pairs.length > 1 ? pair.join('=') : pair[1])).join(style === 'cookie' ? '; ' : '&');
}

export function percentEncode(text: string): string {
  return encodeURIComponent(text.replace(/\p{Surrogate}/gu, '\ufffd')).replaceAll('%2C', ',');
}

/** `name=value`, as in a cookie or a `matrix` segment. */
export function parseAssignment(text: string): NameValue {
  const mark = text.indexOf('=');
  return mark < 0 ? [text, ''] : [text.slice(0, mark), percentDecode(text.slice(mark + 1))];
}

/** A query string, or a URL-encoded form. */
export function parseQuery(text: string): NameValue[] {
  const pairs = text.replaceAll('+', ' ').split('&').filter(Boolean).map(parseAssignment);
  for (const pair of pairs) pair[0] = percentDecode(pair[0]);
  return pairs;
}

/** Whether a key is the name itself, or leads into its value as `name[0]` does. */
export function isKeyOf(key: string, name: string): boolean {
  return key === name || (key[name.length] === '[' && key.startsWith(name));
}

/** The reverse of `toPairs`, with every scalar left as text. `isTaken` marks the names of other parameters. */
export function fromPairs(pairs: Pairs, parameter: Styled, isTaken?: (key: string) => boolean): Json | undefined {
  const { name, serialisation, schema } = parameter;
  const own = pairs.filter(([key]) => isKeyOf(key, name));
  const [first] = own;
  if (first) {
    // The name may have brackets of its own, so `_` stands in for it.
    const nested = (): Json => nestPairs(own.map(([key, text]) => [`_${key.slice(name.length)}`, text]))._ ?? first[1];
    return splitJoined(own.length === 1 && first[0] === name ? first[1] : nested(), serialisation, schema);
  }
  if (!isSpreadObject(parameter)) return undefined;
  const alternatives = alternativesOf(schema);
  const isDeclared = (key: string): boolean => alternatives.some((one) => one.declares(key));
  const isMap = alternatives.some(
    (one) => !one.fieldNames.length || one.all('additionalProperties').some((rest) => !rest.isNever),
  );
  const free = pairs.filter(([key]) => !isTaken?.(key));
  const object = nestPairs(free, isDeclared);
  return Object.keys(object).some((key) => isMap || isDeclared(key)) ? object : undefined;
}

/** The reverse of `toSegment`, with every scalar left as text. */
export function fromSegment(text: string, parameter: Styled): Json {
  const { serialisation, schema } = parameter;
  const { style, explode, mediaType } = serialisation;
  if (mediaType) return text;
  if (style === 'matrix' && text.startsWith(';'))
    return fromPairs(text.slice(1).split(';').map(parseAssignment), parameter) ?? text;
  const rest = style === 'label' ? text.replace(/^\./, '') : text;
  const container = containerOf(schema);
  if (!container) return rest;
  const members = rest.split(separatorOf(serialisation)).map((one) => one.trim());
  if (container === 'array') return members;
  return explode ? Object.fromEntries(members.map(parseAssignment)) : objectOfMembers(members);
}

/** Splits `a,b` where the style joins a list or an object into one text. */
export function splitJoined(value: Json, serialisation: Serialisation, schema: Schema): Json {
  const { style, explode, mediaType } = serialisation;
  if (typeof value !== 'string' || explode || mediaType || style === 'deepObject') return value;
  const [container, separator] = [containerOf(schema), separatorOf(serialisation)];
  if (!container && !(kindsIn(schema) & Kind.array && !schema.isAny && value.includes(separator))) return value;
  const members = value ? value.split(separator) : [];
  return container === 'object' ? objectOfMembers(members) : members;
}

/** `x,1,y,2` is `{x: 1, y: 2}`. */
function objectOfMembers(members: string[]): Json {
  return Object.fromEntries(members.flatMap((name, index) => (index % 2 ? [] : [[name, members[index + 1] ?? '']])));
}

/** Pairs as an object: `a[b][]=1` nests, and a repeated name is a list. `isName` marks names whose brackets are their own. */
export function nestPairs(pairs: Pairs, isName?: (name: string) => boolean): JsonObject {
  const root: JsonObject = {};
  for (const [name, value] of pairs) {
    const isPlain = isName?.(name) || !/^[^[]+(\[[^[\]]*\]){1,20}$/.test(name);
    const keys = isPlain
      ? [name]
      : name
          .replace(/\[\]$/, '')
          .split('[')
          .map((key) => key.replace(/\]$/, '') || '0');
    const last = keys.pop() as string;
    let holder = root;
    for (const key of keys) {
      if (!isObject(member(holder, key))) setMember(holder, key, {});
      holder = holder[key] as JsonObject;
    }
    const earlier = member(holder, last);
    if (Array.isArray(earlier)) earlier.push(value);
    else if (earlier !== undefined) setMember(holder, last, [earlier, value]);
    else setMember(holder, last, !isPlain && name.endsWith('[]') ? [value] : value);
  }
  return root;
}
