import type { Pair, Use } from '../../compare/schemas/graph/pair.js';
import type { Change } from '../../rules/change.js';
import { holdsRedaction } from '../call.js';
import { type BodyReading, readRequestBody, readResponseBody } from '../match/bodies.js';
import { ABSENT, type MatchedCall, type Reading, UNKNOWN } from '../match/matched-call.js';
import { plainSlot, readHeader, readSentParameter } from '../match/parameters.js';
import { type Check, isRemainder } from './checks.js';
import type { EditGraph } from './edit-graph.js';
import { atMostExposed, Impact, impactIf, weakenByOutcome } from './impact.js';
import type { OperationChecks } from './operation-checks.js';
import { ValueWalk } from './value-walk.js';

/** The changes that one call breaks or is exposed to. */
export function judgeCall(matched: MatchedCall, planned: OperationChecks, graph: EditGraph): Map<Change, Impact> {
  const { sender, call } = matched;
  const marks = new Map<Change, Impact>();
  const mark = (change: Change, impact: Impact): void => {
    if (impact > (marks.get(change) ?? Impact.clear)) marks.set(change, impact);
  };
  const markRequest = (change: Change, impact: Impact): void => mark(change, weakenByOutcome(sender, impact));
  const body = readRequestBody(matched);
  for (const { change, check } of planned.checks) {
    if (check.on !== 'response') markRequest(change, judgeRequest(check, matched, body));
    else if (sender.isPact) mark(change, judgeExpectation(check, matched));
  }
  for (const { use, pair } of sender.outcome === 'refused' ? [] : planned.requestUses) {
    const reading = use.subject.kind === 'parameter' ? parameterOf(use, pair, matched) : bodyFor(use, body);
    if (reading) new ValueWalk(graph, use, pair, markRequest).follow(reading);
  }
  if (!sender.isPact || !call.response) return marks;
  const expected = readResponseBody(matched);
  for (const { use, pair } of planned.responseUses) {
    if (matched.response && use.statuses && use.statuses[0] !== matched.response.status) continue;
    const header = use.parameters?.[0];
    const reading = header ? readHeader(call.response, header) : bodyFor(use, expected);
    if (reading) new ValueWalk(graph, use, pair, mark).follow(reading);
  }
  return marks;
}

function parameterOf({ parameters, isPartial }: Use, { schemas }: Pair, matched: MatchedCall): Reading {
  const parameter = parameters?.[0];
  if (!parameter || isRemainder(parameter)) return UNKNOWN;
  return readSentParameter(matched, isPartial ? { ...parameter, schema: schemas[0] } : parameter);
}

/** Nothing if the message has no body of the use's media type. */
function bodyFor(
  { mediaTypes, isPartial, isBetweenParts }: Use,
  { isSent, media, reading }: BodyReading,
): Reading | undefined {
  if (isSent === false) return isBetweenParts ? UNKNOWN : ABSENT;
  if (media && mediaTypes && media.type !== mediaTypes[0]) return undefined;
  return isPartial || !mediaTypes ? UNKNOWN : reading;
}

function judgeRequest(check: Exclude<Check, { on: 'response' }>, matched: MatchedCall, body: BodyReading): Impact {
  if (check.on === 'operation') return check.impact;
  if (check.on === 'call') return check.judge(matched);
  const unknown = atMostExposed(Math.max(check.sent, check.omitted) as Impact);
  if (check.on === 'body') {
    if (!body.isSent) return body.isSent === false ? check.omitted : unknown;
    return impactIf(!check.mediaType || (body.media ? body.media.type === check.mediaType : undefined), check.sent);
  }
  const reading = readSentParameter(matched, check.slot);
  if (typeof reading === 'symbol') return reading === ABSENT ? check.omitted : unknown;
  if (!check.inspect) return check.sent;
  return holdsRedaction(reading.value) ? Impact.exposed : check.inspect(reading, matched);
}

function judgeExpectation(
  { statuses, header, mediaType, impact }: Extract<Check, { on: 'response' }>,
  matched: MatchedCall,
): Impact {
  const { response, call } = matched;
  if (!response || !call.response) return Impact.exposed;
  if (!statuses.includes(response.status)) return Impact.clear;
  if (header) return impactIf(readHeader(call.response, plainSlot('header', header)) !== ABSENT, impact);
  const { isSent, media } = readResponseBody(matched);
  return impactIf(!mediaType || (isSent && (media ? media.type === mediaType : undefined)), impact);
}
