import type { Operation } from '../../model/operation.js';
import {
  FORM_STYLE,
  fromPairs,
  fromSegment,
  isKeyOf,
  isSpreadObject,
  nestPairs,
  parseAssignment,
  parseQuery,
} from '../../model/serialise.js';
import type { Parameter } from '../../model/types.js';
import { alternativesOf } from '../../schema/alternatives.js';
import { ANY, type Schema } from '../../schema/schema.js';
import { remember } from '../../support/collections.js';
import type { Json } from '../../support/json.js';
import { isJson } from '../../support/media-type.js';
import { percentDecode } from '../../support/text.js';
import { type FormField, isRedacted, type Message } from '../call.js';
import { ABSENT, type MatchedCall, type Reading, type SentValue, UNKNOWN } from './matched-call.js';
import { parseJson, typed } from './text-values.js';

/** What it takes to find a parameter in a call. */
export type ParameterSlot = Pick<Parameter, 'in' | 'name' | 'serialisation' | 'schema'>;

type FoundValue = Json | typeof ABSENT | typeof UNKNOWN;

/** A log of routes has `{id}`, `:id` or `<id>` where the value was. */
const ROUTE_VARIABLE = /^(\{.*\}|:[a-z_]\w*|<.*>)$/i;

/** For a name of which nothing more is declared. */
export function plainSlot(place: string, name: string): ParameterSlot {
  return { in: place, name, schema: ANY, serialisation: FORM_STYLE };
}

export function valueFor({ value, isText }: SentValue, schema: Schema): Json {
  return isText ? typed(value, schema) : value;
}

/** A request's parameter, decoded by its style. */
export function readSentParameter(matched: MatchedCall, slot: ParameterSlot): Reading {
  const { examples, request } = matched.call;
  const isRedactable = request.lists === 'some' && slot.in !== 'query' && slot.in !== 'path';
  return toReading(
    find(matched, slot),
    slot,
    isRedactable || (examples?.has(slot.in === 'cookie' ? 'header' : slot.in) ?? false),
  );
}

export function readHeader(message: Message, slot: ParameterSlot): Reading {
  return toReading(findHeader(message, slot), slot, false);
}

function toReading(found: FoundValue, { serialisation }: ParameterSlot, isInexact: boolean): Reading {
  if (typeof found === 'symbol') return found;
  const parsed = typeof found === 'string' && isJson(serialisation.mediaType ?? '') ? parseJson(found) : undefined;
  return { value: parsed === undefined ? found : parsed, isText: parsed === undefined, isInexact };
}

function find(matched: MatchedCall, slot: ParameterSlot): FoundValue {
  const { call, operation } = matched;
  const isTaken = (key: string): boolean => isClaimed(key, operation, slot.in);
  switch (slot.in) {
    case 'path': {
      const text = matched.pathValue(slot.name);
      return text === undefined || ROUTE_VARIABLE.test(text) ? UNKNOWN : fromSegment(percentDecode(text), slot);
    }
    case 'query': {
      const { query } = matched;
      const found = query ? (fromPairs(query, slot, isTaken) ?? ABSENT) : UNKNOWN;
      // Datadog blanks out a name together with its value.
      const mayBeIt = ([key, value]: FormField): boolean =>
        isInAnotherCase(key, slot.name, operation) || (!value && isRedacted(key));
      return found === ABSENT && query?.some(mayBeIt) ? UNKNOWN : found;
    }
    case 'querystring':
      if (!call.query) return call.query === undefined ? UNKNOWN : ABSENT;
      return isJson(slot.serialisation.mediaType ?? '') ? percentDecode(call.query) : nestPairs(parseQuery(call.query));
    case 'header':
      return findHeader(call.request, slot);
    case 'cookie': {
      const header = call.request.headers.get('cookie');
      if (header === undefined) return call.request.lists === 'all' ? ABSENT : UNKNOWN;
      const found = fromPairs(header.split(/;\s*/).map(parseAssignment), slot, isTaken) ?? ABSENT;
      return found === ABSENT && (call.request.lists === 'some' || isRedacted(header)) ? UNKNOWN : found;
    }
    default:
      return UNKNOWN;
  }
}

/** ASP.NET takes `pagesize` for `PageSize`, and other servers do not. */
function isInAnotherCase(key: string, name: string, operation: Operation): boolean {
  return key.length === name.length && key.toLowerCase() === name.toLowerCase() && !isClaimed(key, operation, 'query');
}

function findHeader({ headers, lists }: Message, slot: ParameterSlot): FoundValue {
  const name = slot.name.toLowerCase();
  const text = headers.get(name);
  if (text !== undefined) return fromSegment(text, slot);
  return lists === 'all' || (lists === 'all-but-credentials' && !/^(authorization|cookie)$/.test(name))
    ? ABSENT
    : UNKNOWN;
}

const claimed = new WeakMap<Operation, { in: string; name: string }[]>();

/** Whether a name is that of one of the operation's parameters or API keys. */
function isClaimed(key: string, operation: Operation, place: string): boolean {
  const slots = remember(claimed, operation, () => [
    ...operation.messages.parameters,
    ...operation.security.options.flat().flatMap((credential) => credential.key ?? []),
  ]);
  return slots.some((slot) => slot.in === place && isKeyOf(key, slot.name));
}

/** Whether the query has a name that the operation does not declare. */
export function hasUndeclaredQuery({ query = [], operation }: MatchedCall): boolean {
  const takes = (key: string) => (parameter: Parameter) =>
    parameter.in === 'querystring' ||
    (parameter.in === 'query' &&
      isSpreadObject(parameter) &&
      alternativesOf(parameter.schema).some(
        (one) => !one.fieldNames.length || one.fieldNames.some((name) => isKeyOf(key, name)),
      ));
  return query.some(([key]) => !isClaimed(key, operation, 'query') && !operation.messages.parameters.some(takes(key)));
}
