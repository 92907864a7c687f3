import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { compareWithTraffic, summariseUsage } from '../../../src/index.js';
import { har, harEntry, harOf, judged, log, logLine, pact, stream, verdictsOn } from '../../helpers/recordings.js';
import { json, object, STRING, withOperation } from '../../helpers/specs.js';

const spec = withOperation({ parameters: [{ name: 'q', in: 'query', schema: STRING }] });
const read = (recording, options = {}) => summariseUsage(spec, { traffic: [recording], ...options });
const lines = (...records) => Buffer.from(records.map((record) => `${JSON.stringify(record)}\n`).join(''));

// Written by Playwright with Chromium, by nginx, by @pact-foundation/pact and by the loggers that they are named for,
// against a server on the loopback interface.
describe('recordings that the tools wrote', () => {
  const at = (name) => `test/traffic/read/recorded/${name}`;
  const [old, next] = ['old.yaml', 'new.yaml'].map((name) => readFileSync(at(name), 'utf8'));
  const [DELETE, EXPORT] = ['DELETE /items/{id}', 'GET /export'];
  const inPacts = [
    ['Item.name', 'colour', 'limit'],
    [DELETE, EXPORT, 'GET /slow', 'Item.sku', 'X-Legacy', 'caption', 'note', 'size', 'sort'],
  ];
  it.each([
    ['chromium.har', [DELETE, 'colour', 'limit', 'note'], [EXPORT, 'X-Legacy', 'size', 'sort']],
    ['chromium-no-bodies.har', [DELETE, 'limit'], [EXPORT, 'X-Legacy', 'sort']],
    ['nginx-combined.txt', [DELETE, 'limit'], [EXPORT, 'sort']],
    ['nginx-json.txt', [DELETE, 'limit'], [EXPORT, 'sort']],
    ['v2.pact', ...inPacts],
    ['v3.pact', ...inPacts],
    ['v4.pact', ...inPacts],
  ])('%s', async (name, breaks, unused) => {
    const changes = await judged(old, next, at(name));
    const named = (verdict) =>
      changes
        .filter(({ usage }) => usage.verdict === verdict)
        .map(({ subject }) => subject.name)
        .sort();
    expect([named('breaks'), named('unused')]).toEqual([breaks, unused]);
  });

  // Each logger got the same four calls, of which the one to /export was refused. OpenTelemetry traced both ends.
  it.each([
    ...['fastify', 'pino-http', 'winston', 'morgan-dev', 'morgan-short', 'morgan-tiny'],
    ...['haproxy', 'haproxy-clf', 'uvicorn-colour', 'gunicorn', 'otlp'],
  ])('%s', async (name) => {
    const { traffic, changes } = await compareWithTraffic(old, next, { traffic: [at(`${name}.txt`)] });
    const usageOf = (subject) => changes.find((change) => change.subject.name === subject).usage;
    expect(traffic).toEqual({ calls: 4, matched: 4 });
    expect([DELETE, 'limit', 'sort', EXPORT].map(usageOf)).toMatchObject([
      { verdict: 'breaks', calls: 1 },
      { verdict: 'breaks', calls: 1 },
      { verdict: 'unused' },
      { verdict: 'unused' },
    ]);
  });
});

describe('logs', () => {
  const [method, url, agent, time] = ['POST', '/things?q=1', 'ios/4.2 Darwin/1', '2030-01-05T10:00:00Z'];
  it.each([
    ['Apache with a virtual host', Buffer.from(`api.example.com:443 ${logLine('POST /things?q=1')}`)],
    ['a quote in the referrer', Buffer.from(logLine('POST /things?q=1').replace('"-"', '"a\\"b"'))],
    ['Docker', lines({ log: logLine('POST /things?q=1'), stream: 'stdout' })],
    [
      "nginx's own escapes",
      Buffer.from(
        String(lines({ method, url, agent, time, request_body: '' })).replace('""', '"{\\x22\\xC3\\xA9\\x22:1}"'),
      ),
    ],
    [
      'records that jq indented',
      Buffer.from(
        [
          { method, url, agent, time },
          { method, url: '/other' },
        ]
          .map((record) => `${JSON.stringify(record, null, 2)}\n`)
          .join(''),
      ),
    ],
    ['lines that end in CR', Buffer.from(String(log('GET /other', 'POST /things?q=1')).replaceAll('\n', '\r'))],
    ['plain names', lines({ method, url, status: 200, user_agent: agent, timestamp: time })],
    [
      'a request line',
      lines({
        request: `POST ${url} HTTP/1.1`,
        status: '200',
        http_user_agent: agent,
        time_local: '05/Jan/2030:10:00:00 +0000',
      }),
    ],
    [
      'a separate query',
      lines({ request_method: method, uri: '/things', args: 'q=1', userAgent: agent, '@timestamp': time }),
    ],
    ['a parsed query', lines({ method, path: '/things', query: { q: 1 }, headers: { 'User-Agent': agent }, time })],
    [
      'Caddy',
      lines({ ts: 1893837600.5, request: { method, uri: url, headers: { 'User-Agent': [agent] } }, status: 200 }),
    ],
    [
      'pino',
      lines({ time: 1893837600000, req: { method, url, headers: { 'user-agent': agent } }, res: { statusCode: 200 } }),
    ],
    [
      'Elastic',
      lines({
        '@timestamp': time,
        http: { request: { method } },
        url: { path: '/things', query: 'q=1' },
        user_agent: { original: agent },
      }),
    ],
    [
      'a list from Google Cloud',
      [
        {
          timestamp: time,
          httpRequest: { requestMethod: method, requestUrl: `https://api.example.com${url}`, userAgent: agent },
        },
      ],
    ],
  ])('reads %s', async (_, recording) => {
    const { operations } = await read(recording);
    expect(operations).toEqual([
      { endpoint: 'POST /things', calls: 1, lastCall: '2030-01-05', clients: [{ name: 'ios/4.2', calls: 1 }] },
    ]);
    expect(await verdictsOn(spec, withOperation({}), recording)).toBe('breaks breaks');
  });

  it('reads the common format, which names no client', async () => {
    const { clients } = await read(
      Buffer.from('::1 - bob [05/Jan/2030:10:00:00 -0700] "POST /things HTTP/1.0" 200 -\r\n'),
    );
    expect(clients).toEqual([{ name: '(unknown)', calls: 1 }]);
  });

  it('takes a path without a query for the whole target only if the log shows that it keeps queries', async () => {
    const bare = { method, path: '/things' };
    expect(await verdictsOn(spec, withOperation({}), lines(bare))).toBe('exposed exposed');
    expect(await verdictsOn(spec, withOperation({}), lines(bare, { method, path: '/things?z=1' }))).toBe(
      'unused unused',
    );
  });

  it('names a recording of which no call matches', async () => {
    const { notices } = await summariseUsage(spec, { traffic: [log('POST /things'), log('POST /gateway/things')] });
    expect(notices).toEqual([{ message: 'No call in <recording> matched an operation' }]);
  });

  it.each([
    [logLine('POST /things?q=1').slice(0, 66), 'exposed exposed'],
    ['{"url":"/things?q=1","method":"POST",}', 'exposed exposed'],
    ['{"method":"POST","url":"https://api.example.com/things?q', 'exposed exposed'],
    [logLine('POST /other?q=1').slice(0, 66), 'unused unused'],
    [logLine({ line: 'POST /things?q=a b', status: 400 }), 'unused unused'],
  ])('clears nothing that the unreadable line %s may have called', async (line, expected) => {
    expect(await verdictsOn(spec, withOperation({}), Buffer.from(logLine('POST /things?z=1') + line))).toBe(expected);
  });

  it('counts the lines that it cannot read', async () => {
    const { calls, unreadable, notices } = await read(
      Buffer.from(`{"level":"info"}\n\n${logLine('POST /things')}{"method":\nnoise`),
    );
    expect([calls, unreadable]).toEqual([1, 3]);
    expect(notices).toEqual([{ message: '3 lines of <recording> could not be read; the first is line 1' }]);
  });
});

describe('encodings', () => {
  const kinds = {
    log: log('POST /things'),
    table: 'method,url,status\r\nPOST,/things,200\r\n',
    har: JSON.stringify(har('POST /things'), null, 2),
    pact: JSON.stringify(pact('POST /things')),
  };
  it.each(Object.entries(kinds))('reads a %s however it is stored', async (_, content) => {
    const text = String(content);
    const byteByByte = (bytes) => stream(...[...bytes].map((byte) => Buffer.of(byte)));
    const wide = [`\ufeff${text}`, text].flatMap((one) => [
      Buffer.from(one, 'utf16le'),
      Buffer.from(one, 'utf16le').swap16(),
    ]);
    for (const bytes of [gzipSync(text), Buffer.from(`\ufeff${text}`), ...wide])
      expect((await read(byteByByte(bytes))).matched).toBe(1);
  });

  it.each([
    [gzipSync(log('POST /things')).subarray(0, 40), 'the gzip data ends early'],
    [Buffer.from('{\n  "a": 1\n}\n{\n  "a":'), 'the JSON ends early'],
    [Buffer.from(kinds.har.slice(0, -20)), 'the JSON ends early'],
    [Buffer.from(kinds.har.replace('"POST"', 'POST')), 'is not valid JSON, between bytes 0 and'],
    [Buffer.from(JSON.stringify(spec, null, 2)), 'is not a HAR, an access log, a pact or a usage summary'],
    [Buffer.from('Started\nStopped\n'), 'no line of it can be read as a call'],
    [Buffer.from(''), 'the recordings hold no calls'],
    ['fixtures/*.none', 'fixtures/*.none: no file matches'],
    ['missing.log', 'missing.log: no such file'],
  ])('refuses what it cannot read (%#)', async (recording, message) => {
    await expect(read(recording)).rejects.toThrow(message);
  });
});

describe('HAR bodies', () => {
  const FORM = 'application/x-www-form-urlencoded';
  const [old, next] = [['a b', 'c'], ['c']].map((values) => {
    const schema = object({ v: { enum: values } });
    return withOperation({ requestBody: { content: { ...json(schema).content, [FORM]: { schema } } } });
  });
  const base64 = Buffer.from('{"v":"a b"}').toString('base64');
  it.each([
    [{ mimeType: 'application/json', text: base64, encoding: 'base64' }],
    [{ mimeType: 'application/json', text: base64 }],
    [{ mimeType: FORM, params: [{ name: 'v', value: 'a b' }] }],
    [{ mimeType: FORM, text: '', params: [{ name: 'v', value: 'a%20b' }] }],
  ])('reads %j', async (postData) => {
    const entry = harEntry('POST /things');
    entry.request.postData = postData;
    expect(await verdictsOn(old, next, harOf([entry]))).toBe('breaks breaks');
  });

  it('reads on past a byte that is not UTF-8', async () => {
    const recording = har({ line: 'POST /things', body: { v: 'a b' }, reply: 'é' });
    expect(await verdictsOn(old, next, Buffer.from(JSON.stringify(recording), 'latin1'))).toBe('breaks breaks');
  });

  it('counts the entries that it cannot read', async () => {
    const { notices } = await read(harOf([harEntry('POST /things'), { request: {} }, null]));
    expect(notices).toEqual([{ message: '2 entries of <recording> could not be read; the first is entry 2' }]);
  });
});
