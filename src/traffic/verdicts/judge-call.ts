import type { Pair, Use } from '../../compare/schemas/graph/pair.js';
import type { Change } from '../../rules/change.js';
import { holdsRedaction } from '../call.js';
import { type Content, readRequestBody, readResponseBody } from '../match/bodies.js';
import { ABSENT, type Exchange, type Reading, UNKNOWN } from '../match/exchange.js';
import { plainSlot, readHeader, readParameter } from '../match/parameters.js';
import { type Check, isRemainder } from './checks.js';
import type { EditGraph } from './edit-graph.js';
import { forRequestOf, inDoubt, Level, levelIf } from './level.js';
import { ValueWalk } from './value-walk.js';
import type { Watch } from './watch.js';

/** The changes that one call breaks or is exposed to. */
export function judgeCall(exchange: Exchange, watch: Watch, graph: EditGraph): Map<Change, Level> {
  const { sender, call } = exchange;
  const marks = new Map<Change, Level>();
  const mark = (change: Change, level: Level): void => {
    if (level > (marks.get(change) ?? Level.clear)) marks.set(change, level);
  };
  const markRequest = (change: Change, level: Level): void => mark(change, forRequestOf(sender, level));
  const body = readRequestBody(exchange);
  for (const { change, check } of watch.checks) {
    if (check.on !== 'response') markRequest(change, judgeRequest(check, exchange, body));
    else if (sender.isPact) mark(change, judgeExpectation(check, exchange));
  }
  for (const { use, pair } of sender.outcome === 'refused' ? [] : watch.requestUses) {
    const reading = use.subject.kind === 'parameter' ? parameterOf(use, pair, exchange) : partOf(use, body);
    if (reading) new ValueWalk(graph, use, pair, markRequest).follow(reading);
  }
  if (!sender.isPact || !call.response) return marks;
  const expected = readResponseBody(exchange);
  for (const { use, pair } of watch.responseUses) {
    if (exchange.response && use.statuses && use.statuses[0] !== exchange.response.status) continue;
    const header = use.parameters?.[0];
    const reading = header ? readHeader(call.response, header) : partOf(use, expected);
    if (reading) new ValueWalk(graph, use, pair, mark).follow(reading);
  }
  return marks;
}

function parameterOf({ parameters, isPartial }: Use, { schemas }: Pair, exchange: Exchange): Reading {
  const parameter = parameters?.[0];
  if (!parameter || isRemainder(parameter)) return UNKNOWN;
  return readParameter(exchange, isPartial ? { ...parameter, schema: schemas[0] } : parameter);
}

/** Nothing if the message has no body of the use's media type. */
function partOf({ mediaTypes, isPartial }: Use, { isSent, media, reading }: Content): Reading | undefined {
  if (isSent === false) return ABSENT;
  if (media && mediaTypes && media.type !== mediaTypes[0]) return undefined;
  return isPartial || !mediaTypes ? UNKNOWN : reading;
}

function judgeRequest(check: Exclude<Check, { on: 'response' }>, exchange: Exchange, body: Content): Level {
  if (check.on === 'operation') return check.level;
  if (check.on === 'call') return check.judge(exchange);
  const unknown = inDoubt(Math.max(check.sent, check.omitted) as Level);
  if (check.on === 'body') {
    if (!body.isSent) return body.isSent === false ? check.omitted : unknown;
    return levelIf(!check.mediaType || (body.media ? body.media.type === check.mediaType : undefined), check.sent);
  }
  const reading = readParameter(exchange, check.slot);
  if (typeof reading === 'symbol') return reading === ABSENT ? check.omitted : unknown;
  if (!check.inspect) return check.sent;
  return holdsRedaction(reading.value) ? Level.exposed : check.inspect(reading, exchange);
}

function judgeExpectation(
  { statuses, header, mediaType, level }: Extract<Check, { on: 'response' }>,
  exchange: Exchange,
): Level {
  const { response, call } = exchange;
  if (!response || !call.response) return Level.exposed;
  if (!statuses.includes(response.status)) return Level.clear;
  if (header) return levelIf(readHeader(call.response, plainSlot('header', header)) !== ABSENT, level);
  const { isSent, media } = readResponseBody(exchange);
  return levelIf(!mediaType || (isSent && (media ? media.type === mediaType : undefined)), level);
}
