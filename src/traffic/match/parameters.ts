import { isJson } from '../../model/media-type.js';
import type { Operation } from '../../model/operation.js';
import { FORM_STYLE } from '../../model/serialise.js';
import type { Parameter, Serialisation } from '../../model/types.js';
import { alternativesOf } from '../../schema/alternatives.js';
import { Kind } from '../../schema/kinds.js';
import { ANY, type Schema } from '../../schema/schema.js';
import { remember } from '../../support/collections.js';
import type { Json } from '../../support/json.js';
import type { FormField, Message } from '../call.js';
import { ABSENT, type Exchange, formFields, type Part, type Reading, UNKNOWN } from './exchange.js';
import { decoded } from './path-tree.js';
import { nested, parseJson, typed } from './text-values.js';
import { kindsIn } from './validity.js';

/** What it takes to find a parameter in a call. */
export type Slot = Pick<Parameter, 'in' | 'name' | 'serialisation' | 'schema'>;

type Found = Json | typeof ABSENT | typeof UNKNOWN;

const DELIMITERS: Record<string, string> = { spaceDelimited: ' ', pipeDelimited: '|', tabDelimited: '\t' };

/** For a name of which nothing more is declared. */
export function plainSlot(place: string, name: string): Slot {
  return { in: place, name, schema: ANY, serialisation: FORM_STYLE };
}

export function valueFor({ value, isText }: Part, schema: Schema): Json {
  return isText ? typed(value, schema) : value;
}

/** A request's parameter, decoded by its style. */
export function readParameter(exchange: Exchange, slot: Slot): Reading {
  const { examples, request } = exchange.call;
  const isRedactable = request.lists === 'some' && slot.in !== 'query' && slot.in !== 'path';
  return partOf(
    find(exchange, slot),
    slot,
    isRedactable || (examples?.has(slot.in === 'cookie' ? 'header' : slot.in) ?? false),
  );
}

export function readHeader(message: Message, slot: Slot): Reading {
  return partOf(findHeader(message, slot), slot, false);
}

function partOf(found: Found, { serialisation }: Slot, isInexact: boolean): Reading {
  if (typeof found === 'symbol') return found;
  const parsed = typeof found === 'string' && isJson(serialisation.mediaType ?? '') ? parseJson(found) : undefined;
  return { value: parsed === undefined ? found : parsed, isText: parsed === undefined, isInexact };
}

function find(exchange: Exchange, slot: Slot): Found {
  const { call, operation } = exchange;
  switch (slot.in) {
    case 'path': {
      const text = exchange.pathValue(slot.name);
      return text === undefined ? UNKNOWN : fromSegment(decoded(text), slot);
    }
    case 'query': {
      const { query } = exchange;
      const found = query ? fromFields(query, slot, operation) : UNKNOWN;
      return found === ABSENT && query?.some(([key]) => isInAnotherCase(key, slot.name, operation)) ? UNKNOWN : found;
    }
    case 'querystring':
      if (!call.query) return call.query === undefined ? UNKNOWN : ABSENT;
      return isJson(slot.serialisation.mediaType ?? '')
        ? decoded(call.query)
        : nested(formFields(call.query), () => false);
    case 'header':
      return findHeader(call.request, slot);
    case 'cookie': {
      const header = call.request.headers.get('cookie');
      if (header === undefined) return call.request.lists === 'all' ? ABSENT : UNKNOWN;
      const found = fromFields(header.split(/;\s*/).map(assignment), slot, operation);
      return found === ABSENT && call.request.lists === 'some' ? UNKNOWN : found;
    }
    default:
      return UNKNOWN;
  }
}

/** ASP.NET takes `pagesize` for `PageSize`, and other servers do not. */
function isInAnotherCase(key: string, name: string, operation: Operation): boolean {
  return key.length === name.length && key.toLowerCase() === name.toLowerCase() && !isClaimed(key, operation, 'query');
}

function findHeader({ headers, lists }: Message, slot: Slot): Found {
  const name = slot.name.toLowerCase();
  const text = headers.get(name);
  if (text !== undefined) return fromSegment(text, slot);
  return lists === 'all' || (lists === 'all-but-credentials' && !/^(authorization|cookie)$/.test(name))
    ? ABSENT
    : UNKNOWN;
}

function assignment(text: string): FormField {
  const [name = '', value = ''] = text.split(/=(.*)/s);
  return [name, decoded(value)];
}

/** The kind of container that a schema asks for, if it takes no scalar. */
function containerOf(schema: Schema): 'array' | 'object' | undefined {
  const kinds = kindsIn(schema);
  return kinds === Kind.object ? 'object' : kinds & Kind.array && !(kinds & Kind.string) ? 'array' : undefined;
}

/** The styles of a path and a header: `simple`, `label` and `matrix`. */
function fromSegment(text: string, slot: Slot): Json {
  const { style, explode, mediaType } = slot.serialisation;
  if (mediaType) return text;
  if (style === 'matrix' && text.startsWith(';')) {
    const found = fromFields(text.slice(1).split(';').map(assignment), slot);
    return typeof found === 'symbol' ? text : found;
  }
  const isLabel = style === 'label' && text.startsWith('.');
  const rest = isLabel ? text.slice(1) : text;
  const container = containerOf(slot.schema);
  if (!container) return rest;
  const members = rest.split(isLabel && explode ? '.' : (DELIMITERS[style] ?? ',')).map((one) => one.trim());
  if (container === 'array') return members;
  return explode ? Object.fromEntries(members.map(assignment)) : inPairs(members);
}

function inPairs(members: string[]): Json {
  return Object.fromEntries(members.flatMap((name, index) => (index % 2 ? [] : [[name, members[index + 1] ?? '']])));
}

/** The styles of a query, a cookie and a form. */
function fromFields(fields: readonly FormField[], slot: Slot, operation?: Operation): Json | typeof ABSENT {
  const { name, serialisation, schema } = slot;
  const own = fields.filter(([key]) => belongsTo(key, name));
  const [first] = own;
  if (first) {
    // The name may have brackets of its own, so another stands in for it.
    const below = (): Json =>
      nested(
        own.map(([key, text]) => [`_${key.slice(name.length)}`, text]),
        () => false,
      )._ ?? first[1];
    return delimited(own.length === 1 && first[0] === name ? first[1] : below(), serialisation, schema);
  }
  if (!isSpread(slot)) return ABSENT;
  const free = fields.filter(([key]) => !operation || !isClaimed(key, operation, slot.in));
  const alternatives = alternativesOf(schema);
  const isDeclared = (key: string): boolean => alternatives.some((one) => one.declares(key));
  const isMap = alternatives.some(
    (one) => !one.fieldNames.length || one.all('additionalProperties').some((rest) => !rest.isNever),
  );
  const object = nested(free, isDeclared);
  return Object.keys(object).some((key) => isMap || isDeclared(key)) ? object : ABSENT;
}

/** Splits `a,b` where the style joins a list or an object into one text. */
export function delimited(value: Json, { style, explode, mediaType }: Serialisation, schema: Schema): Json {
  if (typeof value !== 'string' || explode || mediaType || style === 'deepObject') return value;
  const container = containerOf(schema);
  const delimiter = DELIMITERS[style] ?? ',';
  if (!container && !(kindsIn(schema) & Kind.array && !schema.isAny && value.includes(delimiter))) return value;
  const members = value ? value.split(delimiter) : [];
  return container === 'object' ? inPairs(members) : members;
}

function belongsTo(key: string, name: string): boolean {
  return key === name || (key[name.length] === '[' && key.startsWith(name));
}

/** An exploded object, whose fields stand in the query under their own names. */
function isSpread({ serialisation: { style, explode, mediaType }, schema }: Slot): boolean {
  return explode && !mediaType && style !== 'deepObject' && containerOf(schema) === 'object';
}

const claimed = new WeakMap<Operation, { in: string; name: string }[]>();

/** Whether a name is that of one of the operation's parameters or API keys. */
function isClaimed(key: string, operation: Operation, place: string): boolean {
  const slots = remember(claimed, operation, () => [
    ...operation.messages.parameters,
    ...operation.security.options.flat().flatMap((credential) => credential.key ?? []),
  ]);
  return slots.some((slot) => slot.in === place && belongsTo(key, slot.name));
}

/** Whether the query has a name that the operation does not declare. */
export function hasUndeclaredQuery({ query = [], operation }: Exchange): boolean {
  const takes = (key: string) => (parameter: Parameter) =>
    parameter.in === 'querystring' ||
    (parameter.in === 'query' &&
      isSpread(parameter) &&
      alternativesOf(parameter.schema).some(
        (one) => !one.fieldNames.length || one.fieldNames.some((name) => belongsTo(key, name)),
      ));
  return query.some(([key]) => !isClaimed(key, operation, 'query') && !operation.messages.parameters.some(takes(key)));
}
