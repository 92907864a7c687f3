import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { summariseUsage } from '../../../src/index.js';
import { har, log, logLine, pact, verdictsOn } from '../../helpers/recordings.js';
import { api, INTEGER, json, object, request, STRING, withOperation } from '../../helpers/specs.js';

// Each verdict is given twice: from the recording, then from its summary.

const lines = (...records) =>
  Buffer.from(records.map((record) => `${typeof record === 'string' ? record : JSON.stringify(record)}\n`).join(''));
const post = (more) => ({ method: 'POST', url: '/things', status: 200, ...more });

describe('a query that is missing', () => {
  const versions = [withOperation({ parameters: [{ name: 'q', in: 'query', schema: STRING }] }), withOperation({})];
  const many = (count) => log(...Array(count).fill('POST /things'));
  it.each([
    ['a log that shows none', many(2), 'exposed exposed'],
    ['a log that shows one at its end', Buffer.concat([many(20_000), log('POST /other?z=1')]), 'unused unused'],
    ['an empty field for it', lines(post({ query: '-' })), 'exposed exposed'],
    ['a field that is filled elsewhere', lines(post({ query: '-' }), post({ query: 'z=1' })), 'unused unused'],
    ['a search under the same name', lines(post({}), post({ query: 'shoes' })), 'exposed exposed'],
    ["Azure's routing in its place", lines(post({ requestQuery: 'SERVER-ROUTED=10.0.0.4' })), 'exposed exposed'],
    [
      'a query in another kind of line',
      lines('method=POST path=/things status=200', logLine('POST /things?z=1')),
      'exposed exposed',
    ],
    ['a query that was blanked out', lines(post({ url: '/things?[FILTERED]' })), 'exposed exposed'],
    ['a pair that was blanked out', lines(post({ url: '/things?z=1&<redacted>' })), 'exposed exposed'],
    [
      'a query too deep to walk',
      lines(JSON.stringify(post({ query: 0 })).replace(':0', `:${'{"a":'.repeat(9000)}1${'}'.repeat(9000)}`)),
      'exposed exposed',
    ],
    ['a HAR', har('POST /things'), 'unused unused'],
  ])('%s', async (_, recording, expected) => {
    expect(await verdictsOn(...versions, recording)).toBe(expected);
  });
});

describe('a removed endpoint', () => {
  const servers = [{ url: 'https://api.example.com/v1' }];
  const kept = { '/ping': { get: {} }, '/users/{id}': { get: {} }, '/teams/{id}': { delete: {} } };
  const removing = (path, operation = {}) => [
    api({ servers, paths: { ...kept, [path]: { ...kept[path], delete: operation } } }),
    api({ servers, paths: kept }),
  ];
  const versions = removing('/users/{id}');
  const ping = { method: 'GET', url: '/v1/ping', status: 200 };
  const removal = (more = {}) => ({ method: 'DELETE', url: '/v1/users/7', status: 204, ...more });
  const verdictWith = async (...records) => {
    const [first, second] = (await verdictsOn(...versions, lines(ping, ...records))).split(' ');
    expect(second).toBe(first);
    return first;
  };

  it.each([
    ['another prefix', { url: '/gateway/api/users/7' }, 'exposed'],
    ['another version', { url: '/v2/users/7' }, 'exposed'],
    ['an alias of the host', { host: 'eu.example.net' }, 'exposed'],
    ['a route that takes any path', { url: '/{proxy+}' }, 'exposed'],
    ["API Gateway's default route", { url: undefined, routeKey: '$default' }, 'exposed'],
    ['a route that takes other paths', { url: '/teams/{proxy+}' }, 'unused'],
    ['another prefix, refused', { url: '/gateway/users/7', status: 404 }, 'unused'],
    ['another prefix and method', { url: '/gateway/users/7', method: 'GET' }, 'unused'],
    ['another prefix and path', { url: '/gateway/teams/7' }, 'unused'],
    ['a path that is not alike', { url: '/cache/7' }, 'unused'],
    ['a redirect', { status: 301 }, 'exposed'],
    ['no status', { status: undefined }, 'exposed'],
    ['a status with its text', { status: '401 Unauthorized' }, 'unused'],
    ['a count of nothing', { count: 0 }, 'exposed'],
  ])('a call with %s', async (_, more, expected) => {
    expect(await verdictWith(removal(more))).toBe(expected);
  });

  it.each(['/v1/users.json', '/v1/users;jsessionid=1', '/x/users.json'])('may be %s', async (url) => {
    expect(await verdictsOn(...removing('/users'), lines(ping, removal({ url })))).toBe('exposed exposed');
  });

  it('may be a call that matches a template only by its ending', async () => {
    const recording = lines(removal({ url: '/v1/teams/mine.json' }));
    expect(await verdictsOn(...removing('/teams/mine'), recording)).toBe('exposed exposed');
  });

  it('may be a call that lacks the prefix of all paths', async () => {
    const paths = { '/shop/ping': { get: {} } };
    const pair = [api({ paths: { ...paths, '/shop/users': { delete: {} } } }), api({ paths })];
    expect(await verdictsOn(...pair, log('GET /shop/ping', 'DELETE /users'))).toBe('exposed exposed');
  });

  it('is used by a redirect that it declares', async () => {
    const pair = removing('/users/{id}', { responses: { 303: { description: '' } } });
    expect(await verdictsOn(...pair, lines(removal({ status: 303 })))).toBe('breaks breaks');
  });

  it.each([
    ['{"method":"DELETE","url":"\\/v1\\/users\\/7","sta', 'exposed'],
    ['{"log":"\\"DELETE \\u002fv1\\u002fusers\\u002f7 HTTP', 'exposed'],
    ['{"method":"DELETE","url":"/v1/us', 'exposed'],
    ['{"method":"DELETE","url":"/v1/us{"method":"GET","url":"/v1/ping","status":200}', 'exposed'],
    ['{"method":"DELETE","ur', 'exposed'],
    ['{"url":"/v1/users/7","meth', 'exposed'],
    ['{"a":{"b":"delete","c":"/v1/users/7"}}', 'exposed'],
    ['at=info method=DELETE path="/v1/us', 'exposed'],
    [logLine('DELETE /v1/users/7').slice(0, 60) + logLine('GET /v1/ping'), 'exposed'],
    [logLine('GET /v1/ping').trim() + logLine('DELETE /v1/users/7'), 'exposed'],
    ['{"method":"DELETE","url":"/v1/te', 'unused'],
    ['{"method":"GET","url":"/v1/users/7","sta', 'unused'],
    ['    at remove (/app/users/index.js:3:9)', 'unused'],
  ])('the unreadable line %s', async (line, expected) => {
    expect(await verdictWith(line)).toBe(expected);
  });

  it.each([
    [
      'an entry of a HAR',
      { log: { entries: [...har('GET /v1/ping').log.entries, { request: { url: '/v1/users/7' } }] } },
    ],
    [
      'an event of CloudWatch',
      { events: [logLine('GET /v1/ping'), '"DELETE /v1/users/7 HT'].map((message) => ({ message })) },
    ],
    ['a row that is short', lines('method,url,status', 'GET,/v1/ping,200', 'DELETE,/v1/us')],
    ['a row that is long', lines('method,url,status', 'GET,/v1/ping,200', 'DELETE,/v1/users/7?a=1,401,204')],
    [
      'a row with no number for its count',
      lines('method,url,status,count', 'GET,/v1/ping,200,1', 'DELETE,/v1/users/7,204,many'),
    ],
  ])('is not cleared by %s that cannot be read', async (_, recording) => {
    expect(await verdictsOn(...versions, recording)).toBe('exposed exposed');
  });

  it('is found in gzip data after plain text', async () => {
    const recording = Buffer.concat([log('GET /v1/ping'), gzipSync(log('DELETE /v1/users/7'))]);
    expect(await verdictsOn(...versions, recording)).toBe('breaks breaks');
  });

  it('follows a header that changes between joined exports', async () => {
    const recording = lines('method,url,status', 'GET,/v1/ping,200', 'status,method,url', '204,DELETE,/v1/users/7');
    expect(await verdictsOn(...versions, recording)).toBe('breaks breaks');
  });

  it.each([
    [{}, 'breaks breaks'],
    [{ bytes: 404 }, 'breaks breaks'],
    [{ outcome: 401 }, 'exposed exposed'],
  ])('in a log without statuses, with %j', async (more, expected) => {
    const recording = lines(removal({ status: undefined, ...more }));
    expect(await verdictsOn(...versions, recording)).toBe(expected);
    expect((await summariseUsage(versions[0], { traffic: [recording] })).notices[0].message).toContain('status=NAME');
  });

  const opened = (reqId, more = {}) => ({ reqId, req: removal({ status: undefined }), ...more });
  const closed = (reqId, statusCode, more = {}) => ({ reqId, res: { statusCode }, ...more });
  it.each([
    ['in a later record', [opened('a'), opened('b'), closed('b', 401), closed('a', 204)], 'breaks'],
    ['that never comes', [opened('a'), closed('b', 204)], 'exposed'],
    ['of another process', [opened('a', { pid: 1 }), closed('a', 401, { pid: 2 })], 'exposed'],
    ['of something else', [opened('a'), { reqId: 'a', status: 404 }], 'exposed'],
    ['on the last of several lines', [opened('a'), opened('a'), opened('a', closed('a', 401))], 'unused'],
    [
      'after lines without the method',
      [{ RequestId: 'a', RequestPath: '/v1/users/7' }, removal({ RequestId: 'a', status: 401 })],
      'unused',
    ],
  ])('a status %s', async (_, records, expected) => {
    expect(await verdictWith(...records)).toBe(expected);
  });
});

it.each(['{id}', ':id', '[FILTERED]'])('takes %s in a path for no value', async (segment) => {
  const versions = [STRING, INTEGER].map((schema) =>
    api({ paths: { '/jobs/{id}': { get: { parameters: [{ name: 'id', in: 'path', schema }] } } } }),
  );
  expect(await verdictsOn(...versions, log(`GET /jobs/${segment}`))).toBe('exposed exposed');
});

describe('bodies', () => {
  const sending = (body, headers = {}) => lines({ req: { ...post(), headers, body }, res: { statusCode: 200 } });
  const required = [false, true].map((isRequired) =>
    withOperation({ requestBody: { required: isRequired, ...json(object({})) } }),
  );
  it.each([
    [{ 'content-length': '0' }, 'breaks breaks'],
    [{ 'content-length': '2' }, 'unused unused'],
    [{}, 'exposed exposed'],
  ])("Express's {} with the headers %j", async (headers, expected) => {
    expect(await verdictsOn(...required, sending({}, headers))).toBe(expected);
  });

  const field = (...schemas) => schemas.map((pin) => request(object(pin ? { pin } : {})));
  const variants = (...lengths) =>
    lengths.map((maxLength) => ({
      oneOf: [
        { ...STRING, maxLength },
        { ...STRING, minLength: 9 },
      ],
    }));
  it.each([
    ['a limit that the mark meets', field(STRING, { ...STRING, minLength: 2 }), 'exposed exposed'],
    ['a limit that the mark fails', field(STRING, { ...STRING, minLength: 20 }), 'exposed exposed'],
    ['a type', field({ type: ['string', 'integer'] }, STRING), 'exposed exposed'],
    ['a variant', field(...variants(8, 1)), 'exposed exposed'],
    ['a field inside', field(object({ a: STRING }), object({})), 'exposed exposed'],
    ['the field itself', field(STRING, undefined), 'breaks breaks'],
  ])('a redaction mark, against %s', async (_, versions, expected) => {
    for (const pin of ['[Redacted]', '[FILTERED]', '***', '12****78'])
      expect(await verdictsOn(...versions, sending({ pin }))).toBe(expected);
  });

  it('takes a redaction mark for no misfit', async () => {
    const { misfits } = await summariseUsage(field(INTEGER)[0], { traffic: [sending({ pin: '[Redacted]' })] });
    expect(misfits).toEqual([]);
  });

  const content = { 'text/csv': { schema: STRING }, ...json(STRING).content };
  const answers = [{ content }, json(STRING)].map((response) =>
    withOperation({ responses: { 200: { description: '', ...response } } }),
  );
  it.each([
    [{ replyHeaders: { 'Content-Type': 'text/csv' } }, 'breaks breaks'],
    [{ headers: { Accept: 'text/csv' } }, 'breaks breaks'],
    [{ replyHeaders: { 'Content-Type': 'application/json' } }, 'unused unused'],
  ])('a pact with %j and no body', async (more, expected) => {
    expect(await verdictsOn(...answers, pact({ line: 'POST /things', ...more }))).toBe(expected);
  });
});
