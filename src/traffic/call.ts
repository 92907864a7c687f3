import type { Operation } from '../model/operation.js';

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
  /** Set for a pact, whose response is what the consumer relies on rather than what was sent. */
  consumer?: string;
  request: Message;
  response?: Message;
  /** The parts of a pact's request that have matching rules, and so stand for other values too. */
  examples?: ReadonlySet<string>;
}

export interface Message {
  /** By name in lower case. */
  headers: ReadonlyMap<string, string>;
  /** Which headers are known not to have been sent if they are not listed. */
  lists: 'all' | 'all-but-credentials' | 'some';
  /** `null` if there was none; absent if it was not recorded. */
  body?: Payload | null;
}

/** A body's text, or a form's fields. */
export type Payload = string | FormField[];
export type FormField = [name: string, value: string, isFile?: boolean];

/** What a log keeps of a request beside its first line. */
export const UNRECORDED: Message = { headers: new Map(), lists: 'some' };

export const OUTCOMES = ['served', 'unsure', 'refused'] as const;
export type Outcome = (typeof OUTCOMES)[number];

/** A timeout, a rate limit and a client that hung up say nothing against the request. */
const NOT_THE_REQUESTS_FAULT = new Set([408, 429, 499]);
/** These speak of the state of a resource. Where they are documented, they answer a request that was understood. */
const OF_THE_STATE = new Set([402, 404, 409, 410, 412, 423]);

export function outcomeOf({ status = 200, consumer }: Call, operation?: Operation): Outcome {
  if (status < 100 || status >= 500 || NOT_THE_REQUESTS_FAULT.has(status)) return 'unsure';
  if (status < 400) return 'served';
  if (!OF_THE_STATE.has(status)) return 'refused';
  const isExpected = consumer !== undefined || operation?.messages.responses.some((one) => one.status === `${status}`);
  return isExpected ? 'unsure' : 'refused';
}

type Address = Pick<Call, 'scheme' | 'host' | 'path' | 'query'>;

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
