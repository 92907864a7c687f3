import type { Fact, FactKind, Route } from '../../compare/fact.js';
import { parameterKey } from '../../model/messages.js';
import type { Operation } from '../../model/operation.js';
import type { Response } from '../../model/types.js';
import { deepEqual } from '../../support/json.js';
import type { Exchange, Part } from '../match/exchange.js';
import { plainSlot, readParameter, type Slot, valueFor } from '../match/parameters.js';
import { accepts } from '../match/validity.js';
import { judgeBasePath, judgeServer } from './addresses.js';
import { judgeSecurity } from './credentials.js';
import { Level, levelIf } from './level.js';

/** What to look for in a call, for a change that is not inside a schema. */
export type Check =
  | { on: 'operation'; level: Level }
  /** `inspect` takes the place of `sent` where the value is at hand. */
  | { on: 'parameter'; slot: Slot; sent: Level; omitted: Level; inspect?: (part: Part, exchange: Exchange) => Level }
  | { on: 'body'; mediaType?: string; sent: Level; omitted: Level }
  /** What a pact expects. Every other call is exposed to it. */
  | { on: 'response'; statuses: string[]; header?: string; mediaType?: string; level: Level }
  /** What only the call itself can show. */
  | { on: 'call'; judge: (exchange: Exchange) => Level };

type Plan = (fact: Fact, old: Operation, next: Operation | undefined) => Check[];

const { clear, exposed, breaks } = Level;
const EXPOSED: Check[] = [{ on: 'operation', level: exposed }];
const reached: Plan = () => EXPOSED;
const gone: Plan = () => [{ on: 'operation', level: breaks }];
const byServer: Plan = (_, __, next) => [{ on: 'call', judge: (exchange) => judgeServer(exchange, next) }];

/** A rule that is not here is never `unused`. */
const PLANS: Partial<Record<FactKind, Plan>> = {
  'endpoint-removed': gone,
  'endpoint-moved': gone,
  'base-path-changed': (fact) => [{ on: 'call', judge: (exchange) => judgeBasePath(exchange, fact) }],
  'server-removed': byServer,
  'server-changed': byServer,
  'security-changed': (fact, _, next) => [{ on: 'call', judge: (exchange) => judgeSecurity(exchange, next, fact) }],
  'parameter-added': demanded,
  'body-added': demanded,
  'header-added': demanded,
  'became-required': demanded,
  'parameter-removed': using(breaks),
  'body-removed': using(breaks),
  'header-removed': using(breaks),
  'media-type-removed': using(breaks),
  'status-removed': using(breaks),
  'status-changed': using(breaks),
  'became-optional': (fact, old, next) => using(fact.side === 'response' ? breaks : exposed)(fact, old, next),
  'parameter-renamed': replaced,
  'parameter-moved': replaced,
  'serialization-changed': reserialised,
  'type-changed': using(exposed),
  deprecated: using(exposed),
  'sunset-changed': using(exposed),
  'stability-changed': using(exposed),
  'status-added': reached,
  'reference-broken': reached,
  'operation-id-changed': reached,
  'tags-changed': reached,
  'path-parameter-renamed': reached,
};

/** Nothing for a rule that traffic cannot clear. */
export function checksFor(fact: Fact, { old, new: next }: Route): Check[] | undefined {
  return old && PLANS[fact.kind]?.(fact, old, next);
}

function slotOf(operation: Operation | undefined, place = 'query', name = ''): Slot {
  const key = parameterKey({ in: place, name });
  return operation?.messages.parameters.find((one) => parameterKey(one) === key) ?? plainSlot(place, name);
}

/** The calls that have the fact's subject, or expect it. */
function using(level: Level): Plan {
  return (fact, old) => {
    const { subject, side, kind, before } = fact;
    const mediaType = kind === 'media-type-removed' ? String(before) : undefined;
    if (subject.kind === 'endpoint') return EXPOSED;
    if (side === 'response') {
      const header = subject.kind === 'header' ? subject.name : undefined;
      if (subject.kind === 'response') return [{ on: 'response', statuses: [subject.name ?? ''], level }];
      return header || mediaType
        ? [{ on: 'response', statuses: statusesOf(fact, old), header, mediaType, level }]
        : EXPOSED;
    }
    if (subject.kind === 'parameter')
      return [{ on: 'parameter', slot: slotOf(old, subject.in, subject.name), sent: level, omitted: clear }];
    if (subject.kind === 'body') return [{ on: 'body', mediaType, sent: level, omitted: clear }];
    // The parts of a form, and their headers.
    return subject.kind === 'field' || subject.kind === 'header'
      ? [{ on: 'body', sent: exposed, omitted: clear }]
      : EXPOSED;
  };
}

/** The responses that hold the edited header or media type. */
function statusesOf({ old: place }: Fact, { messages: { responses } }: Operation): string[] {
  const around = new Set(place?.ancestry().map(({ value }) => value));
  const holds = ({ headers, content }: Response): boolean =>
    headers.some(({ written, at }) => around.has(written.value) || around.has(at.value)) ||
    content.some(({ at }) => around.has(at.value));
  return (responses.some(holds) ? responses.filter(holds) : responses).map(({ status }) => status);
}

function demanded(fact: Fact, old: Operation, next: Operation | undefined): Check[] {
  const { subject, side, effect, kind } = fact;
  if (side !== 'request' || effect?.narrows !== true) return EXPOSED;
  if (subject.kind === 'body') return [{ on: 'body', sent: kind === 'body-added' ? exposed : clear, omitted: breaks }];
  if (subject.kind !== 'parameter') return using(exposed)(fact, old, next);
  const slot = slotOf(next, subject.in, subject.name);
  return [kind === 'became-required' ? { on: 'parameter', slot, sent: clear, omitted: breaks } : newlyRequired(slot)];
}

/** A call may have sent it before it was declared. */
function newlyRequired(slot: Slot): Check {
  const inspect = (part: Part): Level => {
    const fits = accepts(slot.schema, valueFor(part, slot.schema));
    return levelIf(fits === undefined || part.isInexact ? undefined : !fits, breaks);
  };
  return { on: 'parameter', slot, sent: exposed, omitted: breaks, inspect };
}

function replaced(fact: Fact, old: Operation, next: Operation | undefined): Check[] {
  const { kind, subject, side, after, details } = fact;
  const checks = using(breaks)(fact, old, next);
  if (side === 'response' || !details?.required) return checks;
  if (subject.kind !== 'parameter') return EXPOSED;
  const [place, name] = kind === 'parameter-moved' ? [String(after), details.replacement] : [subject.in, String(after)];
  return [...checks, newlyRequired(slotOf(next, place, name))];
}

function reserialised(fact: Fact, old: Operation, next: Operation | undefined): Check[] {
  const { subject, side, details } = fact;
  if (side === 'response' || subject.kind !== 'parameter') return using(exposed)(fact, old, next);
  const [before, after] = [old, next].map((operation) => slotOf(operation, subject.in, subject.name)) as [Slot, Slot];
  const inspect = (part: Part, exchange: Exchange): Level => {
    if (details?.keyword === 'allowEmptyValue') return levelIf(part.value === '', breaks);
    if (details?.keyword !== 'style' || part.isInexact || before.schema.isAny || after.schema.isAny) return exposed;
    const reread = readParameter(exchange, { ...after, name: before.name });
    const meant = valueFor(part, before.schema);
    // Swagger's lists of lists are not decoded.
    if (before.serialisation.inner !== after.serialisation.inner || !accepts(before.schema, meant)) return exposed;
    return typeof reread === 'object' &&
      reread.isText === part.isText &&
      deepEqual(meant, valueFor(reread, before.schema))
      ? clear
      : breaks;
  };
  return [{ on: 'parameter', slot: before, sent: exposed, omitted: clear, inspect }];
}
