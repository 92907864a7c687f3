import type { Operation } from '../model/operation.js';
import type { Json, JsonObject } from '../support/json.js';

/** One recorded exchange, whatever recorded it. It holds secrets: nothing in it may reach an output. */
export interface Call {
  method: string;
  /** Percent-encoded, as it was sent. */
  path: string;
  /** Without the `?`. Absent where the recording may have dropped it. */
  query?: string;
  host?: string;
  /** Absent in a log, which may stand behind a proxy that ends TLS. */
  scheme?: string;
  /** 0 if no answer came. */
  status?: number;
  /** `YYYY-MM-DD`. */
  day?: string;
  userAgent?: string;
  /** From the field that `--traffic-field client=NAME` names. */
  client?: string;
  /** How many calls it stands for, in a log that was aggregated. */
  count: number;
  /** Set for a pact, whose response is what the consumer relies on rather than what was sent. */
  consumer?: string;
  request: Message;
  response?: Message;
  /** The parts of a pact's request that have matching rules, and so stand for other values too. */
  examples?: ReadonlySet<string>;
}

/** What is known of a call that could not be read, or that matches no operation as it stands. */
export interface PossibleCall {
  method?: string;
  path: string;
  /** The path may have gone on. */
  isCut?: boolean;
}

export interface Message {
  /** By name in lower case. */
  headers: ReadonlyMap<string, string>;
  /** Which headers are known not to have been sent if they are not listed. */
  lists: 'all' | 'all-but-credentials' | 'some';
  /** `null` if there was none; absent if it was not recorded. */
  body?: RecordedBody | null;
}

/** A body's text, or a form's fields. */
export type RecordedBody = string | FormField[];
export type FormField = [name: string, value: string, isFile?: boolean];

/** Takes what a recording holds, as it is read. */
export interface CallSink {
  call(call: Call): void;
  possibleCall(call: PossibleCall): void;
  summary(document: JsonObject, file: string): void;
}

/** What a log keeps of a request beside its first line. */
export const NOT_RECORDED: Message = { headers: new Map(), lists: 'some' };

/** Whether the server took the request. `unsure` if the status does not say, as a 503 or a 429 does not. */
export const OUTCOMES = ['served', 'unsure', 'refused'] as const;
export type CallOutcome = (typeof OUTCOMES)[number];

/** A timeout, a rate limit, a client that hung up: the same request may succeed next time. */
const NOT_THE_REQUESTS_FAULT = new Set([408, 429, 499]);
/** Where the operation declares one of these, the request was understood and the resource's state refused it. */
const ABOUT_THE_RESOURCE = new Set([402, 404, 409, 410, 412, 423]);

export function outcomeOf({ status = 200, consumer }: Call, operation?: Operation): CallOutcome {
  if (status < 100 || status >= 500 || NOT_THE_REQUESTS_FAULT.has(status)) return 'unsure';
  if (status < 300 || status === 304) return 'served';
  const isExpected = consumer !== undefined || declaresStatus(operation, `${status}`);
  // A redirect that the operation does not declare came from a proxy or a router, as from HTTP to HTTPS.
  if (status < 400) return isExpected || declaresStatus(operation, '3XX') ? 'served' : 'unsure';
  return isExpected && ABOUT_THE_RESOURCE.has(status) ? 'unsure' : 'refused';
}

function declaresStatus(operation: Operation | undefined, status: string): boolean {
  return operation?.messages.responses.some((response) => response.status === status) ?? false;
}

/** A page's `data:` and `chrome-extension:` URLs are calls to no server. */
export function isHttpCall({ scheme }: Call): boolean {
  return scheme === undefined || /^(http|ws)s?$/.test(scheme);
}

const REDACTION_MARK =
  /^[[<({*_]+(redacted|filtered|masked|hidden|removed|scrubbed|censored|sanitized|omitted|secret|sensitive|private|truncated|circular|object|array)\b[^\]>]*[\]>)}*_]$|^(\w+ )?redacted$|^x{5,}$|\*{3}|•{3}|\[(redacted|filtered)\]$/i;

/** Whether a logger put this in the place of a value: `[Redacted]`, `[FILTERED]`, `***`, `4242********4242`. */
export function isRedacted(value: unknown): boolean {
  return typeof value === 'string' && value.length < 200 && REDACTION_MARK.test(value);
}

export function holdsRedaction(value: Json): boolean {
  return typeof value === 'object' && value !== null ? Object.values(value).some(holdsRedaction) : isRedacted(value);
}

/** A slice of a string keeps the whole of it alive, and here the whole is a chunk of the recording. */
export function copyOf(text: string): string {
  return Buffer.from(text).toString();
}

export type Address = Pick<Call, 'scheme' | 'host' | 'path' | 'query'>;

const ABSOLUTE_URL = /^([a-z][a-z\d+.-]*):\/\/(?:[^/?#]*@)?([^/?#]*)([^?#]*)(?:\?([^#]*))?/i;

/** The parts of a request target or an absolute URL. Nothing for any other text. */
export function addressOf(target: string): Address | undefined {
  if (target[0] === '/') {
    const mark = target.indexOf('?');
    return mark < 0 ? { path: target, query: '' } : { path: target.slice(0, mark), query: target.slice(mark + 1) };
  }
  const [, scheme, host, path, query = ''] = ABSOLUTE_URL.exec(target) ?? [];
  return scheme ? { scheme: scheme.toLowerCase(), host: host?.toLowerCase(), path: path || '/', query } : undefined;
}
