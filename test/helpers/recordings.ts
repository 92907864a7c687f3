import { Readable } from 'node:stream';
import { compareWithTraffic, summariseUsage } from '../../src/index.js';

export interface Sent {
  /** `GET /things?limit=5`. */
  line: string;
  agent?: string;
  status?: number;
  headers?: Record<string, string>;
  /** An object is sent as JSON. */
  body?: unknown;
  /** What came back, or what a pact expects. */
  reply?: unknown;
  replyHeaders?: Record<string, string>;
}

const spelledOut = (call: Sent | string) => {
  const sent = typeof call === 'string' ? { line: call } : call;
  const [method, target] = sent.line.split(' ');
  return { agent: 'ios/4.2', status: 200, headers: {}, replyHeaders: {}, method, target, ...sent };
};
const listed = (headers) => Object.entries(headers).map(([name, value]) => ({ name, value }));

export const stream = (...chunks) => Readable.from(chunks);

export function harEntry(call: Sent | string) {
  const { method, target, agent, status, headers, body, reply, replyHeaders } = spelledOut(call);
  const mimeType = headers['Content-Type'] ?? 'application/json';
  const text = typeof body === 'string' && headers['Content-Type'] ? body : JSON.stringify(body);
  return {
    startedDateTime: '2030-01-05T10:00:00.000Z',
    request: {
      method,
      url: target.startsWith('/') ? `https://api.example.com${target}` : target,
      headers: listed({ 'User-Agent': agent, ...headers }),
      bodySize: text?.length ?? 0,
      ...(text !== undefined && { postData: { mimeType, text } }),
    },
    response: {
      status,
      headers: listed(replyHeaders),
      content: reply === undefined ? {} : { mimeType: 'application/json', text: JSON.stringify(reply) },
    },
  };
}

export const harOf = (entries, creator = 'test') => ({ log: { version: '1.2', creator: { name: creator }, entries } });
export const har = (...calls: (Sent | string)[]) => harOf(calls.map(harEntry));

export function logLine(call: Sent | string) {
  const { line, agent, status } = spelledOut(call);
  return `203.0.113.7 - - [05/Jan/2030:10:00:00 +0000] "${line} HTTP/1.1" ${status} 12 "-" "${agent}"\n`;
}

export const log = (...calls: (Sent | string)[]) => Buffer.from(calls.map(logLine).join(''));

export function pact(...calls: (Sent | string)[]) {
  const interactions = calls.map(spelledOut).map(({ method, target, status, headers, body, reply, replyHeaders }) => {
    const [path, query] = target.split('?');
    return {
      request: { method, path, query, headers, body },
      response: { status, headers: replyHeaders, body: reply },
    };
  });
  return { consumer: { name: 'checkout' }, provider: { name: 'things' }, interactions };
}

export const summaryOf = async (spec, ...traffic) =>
  JSON.parse(JSON.stringify(await summariseUsage(spec, { traffic })));

/** The errors and warnings, each with its `usage`. */
export async function judged(old, next, recording, options = {}) {
  const diff = await compareWithTraffic(old, next, { date: '2030-01-01', traffic: [recording], ...options });
  return diff.changes.filter(({ severity }) => severity !== 'info');
}

/** The verdict on the one alarm, from the recording and then from its summary. */
export async function verdictsOn(old, next, recording, options?) {
  const found = [];
  for (const traffic of [recording, await summaryOf(old, recording)])
    found.push((await judged(old, next, traffic, options)).map(({ usage }) => usage.verdict).join('+'));
  return found.join(' ');
}
