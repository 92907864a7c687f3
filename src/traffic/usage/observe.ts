import type { Schema } from '../../schema/schema.js';
import { isDefined } from '../../support/collections.js';
import { isRedacted } from '../call.js';
import { type Content, readRequestBody, readResponseBody } from '../match/bodies.js';
import { ABSENT, type Exchange, type Reading, UNKNOWN } from '../match/exchange.js';
import { hasUndeclaredQuery, readHeader, readParameter, valueFor } from '../match/parameters.js';
import { bodyMisfit, parameterMisfit } from './misfits.js';
import { BODY, keyOfParameter, keyOfResponse } from './outline.js';
import type { Place } from './place.js';

/** Counts what a request holds, unless it was refused anyway. Returns the ways in which it does not fit the description. */
export function observeRequest(exchange: Exchange, root: Place): string[] {
  const { operation, sender } = exchange;
  const { parameters, body } = operation.messages;
  const place = sender.outcome === 'refused' ? undefined : root;
  const causes = parameters.map((parameter) => {
    const reading = readParameter(exchange, parameter);
    recordReading(place?.field(keyOfParameter(parameter, operation)), reading, parameter.schema, exchange);
    return parameterMisfit(parameter, reading);
  });
  if (!exchange.query || exchange.query.some(([key]) => isRedacted(key))) place?.other().unrecorded.count(exchange);
  else if (hasUndeclaredQuery(exchange)) {
    place?.other().reach(exchange);
    causes.push('a query parameter is not declared');
  }
  const content = readRequestBody(exchange);
  const holder = place?.field(BODY);
  if (content.isSent === undefined) holder?.unrecorded.count(exchange);
  else if (content.isSent && holder) recordContent(holder, content, exchange);
  if (exchange.call.request.body === null && body?.required) causes.push('the body is required and missing');
  return [...causes, bodyMisfit(content, body !== undefined, false)].filter(isDefined);
}

/** The same for a response. Only a pact's is counted, since only a pact says what its client reads. */
export function observeResponse(exchange: Exchange, root: Place): string[] {
  const { call, operation, response, sender } = exchange;
  if (!call.status || operation.messages.responses.length === 0) return [];
  if (!response && sender.isPact)
    for (const { status } of operation.messages.responses)
      root.field(keyOfResponse(status))?.unrecorded.count(exchange);
  // A cache's 304 and nginx's 499 are no answers of the API's.
  if (!response) return call.status === 304 || call.status === 499 ? [] : [`status ${call.status} is not declared`];
  const message = call.response;
  if (!message) return [];
  const place = sender.isPact ? root.field(keyOfResponse(response.status)) : undefined;
  place?.reach(exchange);
  const causes = response.headers.map((header) => {
    const reading = readHeader(message, header);
    recordReading(place?.field(keyOfParameter(header, operation)), reading, header.schema, exchange);
    return reading === ABSENT ? undefined : parameterMisfit(header, reading);
  });
  const content = readResponseBody(exchange);
  if (content.isSent && place) recordContent(place, content, exchange);
  // Descriptions commonly leave out the bodies of their errors.
  if (response.content.length) causes.push(bodyMisfit(content, true, sender.isPact));
  return causes.filter(isDefined).map((cause) => `in the ${response.status} response, ${cause}`);
}

function recordContent(holder: Place, { media, reading }: Content, exchange: Exchange): void {
  holder.reach(exchange);
  if (media) holder.field(media.type)?.reach(exchange);
  if (media) recordReading(holder.field(media.type), reading, media.schema, exchange);
  else for (const name of holder.outline.declared.fields.keys()) holder.field(name)?.unrecorded.count(exchange);
}

function recordReading(place: Place | undefined, reading: Reading, schema: Schema, exchange: Exchange): void {
  if (reading === UNKNOWN) place?.unrecorded.count(exchange);
  else if (reading !== ABSENT) place?.record(valueFor(reading, schema), exchange, reading.isInexact);
}
