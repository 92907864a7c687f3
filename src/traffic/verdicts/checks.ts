import type { Route } from '../../compare/edit.js';
import type { Fact } from '../../compare/fact.js';
import { withObjectsSpread } from '../../compare/http/parameters/spreading.js';
import { securityWithKeys } from '../../compare/http/security/api-keys.js';
import { parameterKey } from '../../model/messages.js';
import type { Operation } from '../../model/operation.js';
import type { Parameter, Response } from '../../model/types.js';
import { RULES } from '../../rules/catalogue.js';
import type { TrafficEvidence } from '../../rules/rule.js';
import type { VersionIndex } from '../../support/both.js';
import { type Both, both, eachVersion } from '../../support/both.js';
import { deepEqual } from '../../support/json.js';
import type { MatchedCall, SentValue } from '../match/matched-call.js';
import { type ParameterSlot, readSentParameter, valueFor } from '../match/parameters.js';
import { accepts, isScalar } from '../match/validity.js';
import { judgeBasePath, judgeServer } from './addresses.js';
import { judgeSecurity } from './credentials.js';
import { Impact, impactIf } from './impact.js';

/** What to look for in a call, for a change that is not inside a schema. */
export type Check =
  | { on: 'operation'; impact: Impact }
  /** `inspect` takes the place of `sent` where the value is at hand. */
  | {
      on: 'parameter';
      slot: ParameterSlot;
      sent: Impact;
      omitted: Impact;
      inspect?: (part: SentValue, matched: MatchedCall) => Impact;
    }
  | { on: 'body'; mediaType?: string; sent: Impact; omitted: Impact }
  /** What a pact expects. Every other call is exposed to it. */
  | { on: 'response'; statuses: string[]; header?: string; mediaType?: string; impact: Impact }
  /** What a summary does not keep: credentials, or with `readsAddress` the host and the base path. */
  | { on: 'call'; readsAddress?: true; judge: (matched: MatchedCall) => Impact };

type Operations = Both<Operation>;
type Plan = (fact: Fact, operations: Operations) => Check[];

const { clear, exposed, breaks } = Impact;
const PLAIN_STYLE = /^(form|simple|cookie|\w+Delimited)$/;
const EXPOSED: Check[] = [{ on: 'operation', impact: exposed }];

const PLANS: Record<NonNullable<TrafficEvidence['call']>, Plan> = {
  'any call breaks': () => [{ on: 'operation', impact: breaks }],
  'any call is exposed': () => EXPOSED,
  'use breaks': checksForUse(breaks),
  'use is exposed': checksForUse(exposed),
  'expecting it breaks': (fact, operations) =>
    checksForUse(fact.side === 'response' ? breaks : exposed)(fact, operations),
  'omission breaks': checksForRequirement,
  'old name': checksForOldName,
  'old encoding': checksForOldEncoding,
  'old base path': (fact) => [{ on: 'call', readsAddress: true, judge: (matched) => judgeBasePath(matched, fact) }],
  'old server': (_, [, next]) => [{ on: 'call', readsAddress: true, judge: (matched) => judgeServer(matched, next) }],
  'old credentials': (fact, operations) => {
    const security = securityWithKeys(operations);
    return [{ on: 'call', judge: (matched) => judgeSecurity(matched, security, fact) }];
  },
};

/** Nothing for a rule that traffic cannot clear. */
export function checksFor(fact: Fact, { old, new: next }: Route): Check[] | undefined {
  const test = RULES[fact.kind].traffic?.call;
  return old && test && PLANS[test](fact, [old, next ?? old]);
}

/** The parameter as the comparison saw it, which may be one field of an object in the query. */
function parameterIn(operations: Operations, version: VersionIndex, place = 'query', name = ''): Parameter | undefined {
  const lists = both(operations, ({ messages }) => messages.parameters);
  const key = parameterKey({ in: place, name });
  return withObjectsSpread(lists, 1)[version].find((one) => parameterKey(one) === key && !isRemainder(one));
}

/** What is left of a map in the query when its named fields are compared one by one. A call does not set it apart. */
export function isRemainder(parameter: Parameter): boolean {
  return 'isRemainder' in parameter && parameter.isRemainder === true;
}

/** The calls that have the fact's subject, or expect it. */
function checksForUse(impact: Impact): Plan {
  return (fact, operations) => {
    const { subject, side, kind, before } = fact;
    const mediaType = kind === 'media-type-removed' ? String(before) : undefined;
    if (subject.kind === 'endpoint') return EXPOSED;
    if (side === 'response') {
      const header = subject.kind === 'header' ? subject.name : undefined;
      if (subject.kind === 'response') return [{ on: 'response', statuses: [subject.name ?? ''], impact }];
      return header || mediaType
        ? [{ on: 'response', statuses: statusesOf(fact, operations[0]), header, mediaType, impact }]
        : EXPOSED;
    }
    const slot = subject.kind === 'parameter' && parameterIn(operations, 0, subject.in, subject.name);
    if (slot) return [{ on: 'parameter', slot, sent: impact, omitted: clear }];
    if (subject.kind === 'body') return [{ on: 'body', mediaType, sent: impact, omitted: clear }];
    // The parts of a form, and their headers. A parameter can hold a form too.
    const isInBody = !operations[0].messages.parameters.some(({ media }) => media);
    return isInBody && (subject.kind === 'field' || subject.kind === 'header')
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

function checksForRequirement(fact: Fact, operations: Operations): Check[] {
  const { subject, side, effect, kind } = fact;
  if (side !== 'request' || effect?.narrows !== true) return EXPOSED;
  if (subject.kind === 'body') return [{ on: 'body', sent: kind === 'body-added' ? exposed : clear, omitted: breaks }];
  if (subject.kind !== 'parameter') return checksForUse(exposed)(fact, operations);
  return checksForRequiredParameter(parameterIn(operations, 1, subject.in, subject.name), kind !== 'became-required');
}

function checksForRequiredParameter(slot: Parameter | undefined, isNew: boolean): Check[] {
  if (!slot) return EXPOSED;
  // A field of an optional object is missed only by the calls that send the object.
  const omitted = 'requiredBeside' in slot && slot.requiredBeside ? exposed : breaks;
  // A call may have sent it before it was declared.
  const inspect = (part: SentValue): Impact => {
    const fits = accepts(slot.schema, valueFor(part, slot.schema));
    return impactIf(fits === undefined || part.isInexact ? undefined : !fits, breaks);
  };
  return [{ on: 'parameter', slot, omitted, ...(isNew ? { sent: exposed, inspect } : { sent: clear }) }];
}

function checksForOldName(fact: Fact, operations: Operations): Check[] {
  const { kind, subject, side, after, details } = fact;
  const checks = checksForUse(breaks)(fact, operations);
  if (side === 'response' || !details?.required) return checks;
  if (subject.kind !== 'parameter') return EXPOSED;
  const [place, name] = kind === 'parameter-moved' ? [String(after), details.replacement] : [subject.in, String(after)];
  return [...checks, ...checksForRequiredParameter(parameterIn(operations, 1, place, name), true)];
}

function checksForOldEncoding(fact: Fact, operations: Operations): Check[] {
  const { subject, side, details } = fact;
  if (side === 'response' || subject.kind !== 'parameter') return checksForUse(exposed)(fact, operations);
  const [before, after] = eachVersion((version) => parameterIn(operations, version, subject.in, subject.name));
  if (!before || !after) return EXPOSED;
  const inspect = (part: SentValue, matched: MatchedCall): Impact => {
    if (details?.keyword === 'allowEmptyValue') return impactIf(part.value === '', breaks);
    const meant = valueFor(part, before.schema);
    // Swagger's lists of lists are not decoded.
    const isDecoded = details?.keyword === 'style' && before.serialisation.inner === after.serialisation.inner;
    if (!isDecoded || part.isInexact || before.schema.isAny || !accepts(before.schema, meant)) return exposed;
    const isRepeated = before.in === 'query' && before.serialisation.explode && [part.value].flat().length > 1;
    if (isRepeated && !after.serialisation.explode) return breaks;
    const reread = readSentParameter(matched, { ...before, serialisation: after.serialisation });
    if (typeof reread === 'symbol' || !deepEqual(meant, valueFor(reread, before.schema))) return breaks;
    // Decoding forgives a style, so the same result proves the same bytes only for one plain value.
    const isPlain = [before, after].every(
      ({ serialisation: { style, mediaType } }) => !mediaType && PLAIN_STYLE.test(style),
    );
    return isPlain && [meant].flat().length === 1 && [meant].flat().every(isScalar) ? clear : exposed;
  };
  return [{ on: 'parameter', slot: before, sent: exposed, omitted: clear, inspect }];
}
