import type { Json } from '../../support/json.js';
import type { CallSink } from '../call.js';
import { type Call, isRedacted, type Message, NOT_RECORDED } from '../call.js';
import type { LogRecord, Target } from './fields.js';

// These bound the memory of the calls that wait for a later record.
const LONGEST_WAIT = 8 * 2 ** 20;
const MOST_WAITING = 100_000;
const MOST_UNANSWERED = 10_000;

type RequestRecord = LogRecord & { target: Target };

/**
 * Turns the records of one recording into calls. What a record lacks means something only in view of the others: no query
 * was sent only if the log keeps queries, and a call without a status was served only if the log has no statuses.
 * So such a record waits until the log has shown which it is.
 */
export class LogCalls {
  /** How many had a method and a target. */
  records = 0;
  /** Whether any record had a status. */
  hasStatuses = false;
  /** By layout. False once the wait is over and no query has come. */
  private readonly keepsQueries = new Map<string, boolean>();
  private hasWaitedForStatuses = false;
  private waiting: RequestRecord[] = [];
  private waitingSince = 0;
  /** Requests whose status may follow in another record, by their id. */
  private readonly unanswered = new Map<string, { request: RequestRecord; since: number }>();
  private position = 0;

  constructor(
    private readonly sink: CallSink,
    private readonly clientHeader: string | undefined,
  ) {}

  /** False if the record is neither a call nor a part of one. */
  add(record: LogRecord): boolean {
    const { target, status, requestId } = record;
    if (status !== undefined) this.hasStatuses = true;
    record.method = target?.method ?? record.method;
    const isJoined = requestId !== undefined && (status === undefined || this.unanswered.size > 0) && this.join(record);
    if (!target || !record.method) return isJoined;
    this.records++;
    if (!isJoined) this.deliverOrHold(record as RequestRecord);
    return true;
  }

  /** Tells how much text was read, so that no call waits for ever. */
  advance(characters: number): void {
    this.position += characters;
    this.release(this.position - LONGEST_WAIT);
  }

  finish(): void {
    this.release(Number.POSITIVE_INFINITY);
  }

  /** Fastify logs a request and its status apart. pino-http and Serilog repeat the request on each line about it. */
  private join(record: LogRecord): boolean {
    const { target, status, method } = record;
    const id = `${record.machine} ${record.process} ${record.requestId}`;
    const earlier = this.unanswered.get(id)?.request;
    if (!target) {
      if (!earlier || status === undefined || !record.isResponseStatus) return earlier !== undefined;
      this.unanswered.delete(id);
      this.deliverOrHold({ ...earlier, status });
      return true;
    }
    this.unanswered.delete(id);
    const isSame = earlier?.target.path === target.path && (!earlier.method || !method || earlier.method === method);
    if (earlier && !isSame) this.deliverOrHold(earlier);
    if (isSame) Object.assign(record, { ...earlier, ...record, method: method ?? earlier.method });
    if (status === undefined) this.unanswered.set(id, { request: record as RequestRecord, since: this.position });
    return status === undefined;
  }

  private deliverOrHold(request: RequestRecord): void {
    const { layout, status, method, target } = request;
    if (!method) {
      this.sink.possibleCall({ path: target.path });
      return;
    }
    const query = queryIn(request);
    const keepsQueries = this.keepsQueries.get(layout);
    if (query && !keepsQueries) this.keepsQueries.set(layout, true);
    const needsQueries = query === '' && keepsQueries === undefined;
    if (!needsQueries && (status !== undefined || this.hasStatuses || this.hasWaitedForStatuses)) this.deliver(request);
    else if (this.waiting.push(request) === 1) this.waitingSince = this.position;
  }

  private release(before: number): void {
    for (const [id, { request, since }] of this.unanswered) {
      if (since > before && this.unanswered.size <= MOST_UNANSWERED) break;
      this.unanswered.delete(id);
      this.deliverOrHold(request);
    }
    if (this.waitingSince > before && this.waiting.length <= MOST_WAITING) return;
    for (const request of this.waiting.splice(0)) {
      if (!this.keepsQueries.has(request.layout)) this.keepsQueries.set(request.layout, false);
      this.hasWaitedForStatuses = true;
      this.deliver(request);
    }
  }

  private deliver(request: RequestRecord): void {
    const { target, status, count } = request;
    const query = queryIn(request);
    // A route such as `/users/{id}` never has the query, whatever other records do.
    const isQueryKnown = query || (this.keepsQueries.get(request.layout) && !target.path.includes('{'));
    const message = this.messageOf(request);
    const call: Call = {
      method: request.method as string,
      path: target.path,
      query: isQueryKnown ? query : undefined,
      host: target.host ?? message.headers.get('host')?.toLowerCase() ?? request.host,
      status: status ?? (this.hasStatuses || request.mayHaveFailed ? 0 : undefined),
      day: request.time,
      userAgent: message.headers.get('user-agent') ?? request.userAgent,
      client: request.client,
      count: count || 1,
      request: message,
    };
    // Outside a table, `count` may be the application's own: a search that found nothing was still a call.
    if (count === 0) this.sink.possibleCall(call);
    else this.sink.call(call);
  }

  private messageOf({ headers, contentType, contentLength, clientHeader, body }: LogRecord): Message {
    if (!(headers || contentType || contentLength || clientHeader || body)) return NOT_RECORDED;
    const all = new Map(headers);
    const add = (name: string | undefined, value: string | undefined): void => {
      if (name && value && !all.has(name)) all.set(name, value);
    };
    add('content-type', contentType);
    add('content-length', contentLength);
    add(this.clientHeader?.toLowerCase(), clientHeader);
    return { headers: all, lists: 'some', body: loggedBodyOf(body, all.get('content-length')) };
  }
}

/** Empty if the record shows none, and nothing if it was blanked out. */
function queryIn({ target, query }: RequestRecord): string | undefined {
  if (!target.query) return query === null ? undefined : (query ?? '');
  return !target.query.includes('=') && isRedacted(target.query) ? undefined : target.query;
}

/** An empty field is no proof of an empty body: nginx logs only the bodies that it held in memory. */
function loggedBodyOf(logged: Json | undefined, contentLength: string | undefined): Message['body'] {
  if (contentLength === '0') return null;
  if (typeof logged !== 'object') return typeof logged === 'string' ? logged : undefined;
  const text = JSON.stringify(logged);
  // Express gives `{}` for a body that it did not parse, and for none at all.
  return text === '{}' && contentLength !== '2' ? undefined : text;
}
