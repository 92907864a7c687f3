import type { Schema } from '../../schema/schema.js';
import { isDefined } from '../../support/collections.js';
import { isRedacted } from '../call.js';
import { type BodyReading, readRequestBody, readResponseBody } from '../match/bodies.js';
import { ABSENT, type MatchedCall, type Reading, UNKNOWN } from '../match/matched-call.js';
import { hasUndeclaredQuery, readHeader, readSentParameter, valueFor } from '../match/parameters.js';
import { BODY, keyOfParameter, keyOfResponse } from './declared-names.js';
import { bodyMisfit, parameterMisfit } from './misfits.js';
import type { UsageNode } from './usage-node.js';

/** Counts what a request holds, unless it was refused anyway. Returns the ways in which it does not fit the description. */
export function observeRequest(matched: MatchedCall, root: UsageNode): string[] {
  const { operation, sender } = matched;
  const { parameters, body } = operation.messages;
  const node = sender.outcome === 'refused' ? undefined : root;
  const causes = parameters.map((parameter) => {
    const reading = readSentParameter(matched, parameter);
    recordReading(node?.field(keyOfParameter(parameter, operation)), reading, parameter.schema, matched);
    return parameterMisfit(parameter, reading);
  });
  if (!matched.query || matched.query.some(([key]) => isRedacted(key))) node?.other().unrecorded.count(matched);
  else if (hasUndeclaredQuery(matched)) {
    node?.other().reach(matched);
    causes.push('a query parameter is not declared');
  }
  const content = readRequestBody(matched);
  const holder = node?.field(BODY);
  if (content.isSent === undefined) holder?.unrecorded.count(matched);
  else if (content.isSent && holder) recordContent(holder, content, matched);
  if (matched.call.request.body === null && body?.required) causes.push('the body is required and missing');
  return [...causes, bodyMisfit(content, body !== undefined, false)].filter(isDefined);
}

/** The same for a response. Only a pact's is counted, since only a pact says what its client reads. */
export function observeResponse(matched: MatchedCall, root: UsageNode): string[] {
  const { call, operation, response, sender } = matched;
  if (!call.status || operation.messages.responses.length === 0) return [];
  if (!response && sender.isPact)
    for (const { status } of operation.messages.responses) root.field(keyOfResponse(status))?.unrecorded.count(matched);
  // A cache's 304 and nginx's 499 are no answers of the API's.
  if (!response) return call.status === 304 || call.status === 499 ? [] : [`status ${call.status} is not declared`];
  const message = call.response;
  if (!message) return [];
  const node = sender.isPact ? root.field(keyOfResponse(response.status)) : undefined;
  node?.reach(matched);
  const causes = response.headers.map((header) => {
    const reading = readHeader(message, header);
    recordReading(node?.field(keyOfParameter(header, operation)), reading, header.schema, matched);
    return reading === ABSENT ? undefined : parameterMisfit(header, reading);
  });
  const content = readResponseBody(matched);
  if (content.isSent && node) recordContent(node, content, matched);
  // Descriptions commonly leave out the bodies of their errors.
  if (response.content.length) causes.push(bodyMisfit(content, true, sender.isPact));
  return causes.filter(isDefined).map((cause) => `in the ${response.status} response, ${cause}`);
}

function recordContent(holder: UsageNode, { media, reading }: BodyReading, matched: MatchedCall): void {
  holder.reach(matched);
  if (media) holder.field(media.type)?.reach(matched);
  if (media) recordReading(holder.field(media.type), reading, media.schema, matched);
  else for (const name of holder.names.declared.fields.keys()) holder.field(name)?.unrecorded.count(matched);
}

function recordReading(node: UsageNode | undefined, reading: Reading, schema: Schema, matched: MatchedCall): void {
  if (reading === UNKNOWN) node?.unrecorded.count(matched);
  else if (reading !== ABSENT) node?.record(valueFor(reading, schema), matched, reading.isInexact);
}
