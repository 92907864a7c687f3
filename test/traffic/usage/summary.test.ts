import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { summariseUsage } from '../../../src/index.js';
import { har, judged, log, summaryOf } from '../../helpers/recordings.js';
import { api, INTEGER, json, object, STRING } from '../../helpers/specs.js';

const query = (name, schema = STRING, more = {}) => ({ name, in: 'query', schema, ...more });

describe('the report', () => {
  const body = object(
    { name: STRING, nick: { ...STRING, deprecated: true }, tags: { type: 'object', additionalProperties: INTEGER } },
    ['name'],
  );
  const spec = api({
    paths: {
      '/users': {
        get: {
          parameters: [query('limit', { ...INTEGER, maximum: 9 }), query('page', INTEGER, { deprecated: true })],
          responses: { 200: json(object({ id: INTEGER })) },
        },
        post: { requestBody: json(body) },
      },
      '/old': { get: { deprecated: true, 'x-sunset': '2031-01-01' } },
      '/idle': { get: { deprecated: true } },
    },
  });
  const recording = har(
    ...[
      'GET /old',
      'GET /users?page=1&limit=10',
      'GET /users?limit=11',
      'GET /users?debug=1',
      'PUT /users',
      'GET /else',
    ],
    { line: 'GET /users', reply: { id: 'x' } },
    { line: 'GET /users', status: 418 },
    { line: 'POST /users', body: { nick: 'n' } },
    { line: 'POST /users', body: { name: 'n', tags: { mine: 'x' } } },
  );

  it('lists what is deprecated and in use, and what is never called', async () => {
    const { deprecated, neverCalled } = await summaryOf(spec, recording);
    expect(deprecated.map(({ endpoint, what, lastCall, sunset }) => [endpoint, what, lastCall, sunset])).toEqual([
      ['GET /users', 'query parameter "page"', '2030-01-05', undefined],
      ['POST /users', 'request field "nick"', '2030-01-05', undefined],
      ['GET /old', 'endpoint', '2030-01-05', '2031-01-01'],
    ]);
    expect(neverCalled).toEqual(['GET /idle']);
  });

  it('groups what does not fit by its cause', async () => {
    const { misfits } = await summaryOf(spec, recording);
    expect(misfits.map(({ calls, cause }) => `${calls} ${cause}`).sort()).toEqual([
      '1 a query parameter is not declared',
      '1 field "name" is required and missing',
      '1 field "tags.*" has the wrong type',
      '1 in the 200 response, field "id" has the wrong type',
      '1 status 418 is not declared',
      '1 the method is not declared for /users',
      '1 the path is not declared',
      '2 query parameter "limit" fails its maximum',
    ]);
  });

  it('adds a summary to a recording as it would add the recording behind it', async () => {
    const more = log({ line: 'GET /users?page=2', agent: 'web/1' });
    expect(await summaryOf(spec, await summaryOf(spec, recording), more)).toEqual(
      await summaryOf(spec, recording, more),
    );
  });
});

describe('a summary of an earlier version', () => {
  const version = ({ paths = {}, parameters = [], values = ['a', 'b'], fields = {}, inner = {}, idle = [] }) =>
    api({
      paths: {
        '/users': {
          post: {
            parameters: [query('sort', { enum: values }), ...parameters],
            requestBody: json(object({ name: STRING, address: object(inner), ...fields })),
          },
        },
        '/idle': { get: { parameters: idle } },
        ...paths,
      },
    });
  const first = version({});
  const recording = har({ line: 'POST /users?sort=a', body: { name: 'n' } });
  const verdictOn = async (old, next) =>
    (await judged(old, next, await summaryOf(first, recording))).map(({ usage }) => usage.verdict);

  it.each([
    ['an endpoint', { paths: { '/new': { get: {} } } }],
    ['a parameter', { parameters: [query('new')] }],
    ['an enum value', { values: ['a', 'b', 'new'] }],
    ['a field', { fields: { new: STRING } }],
    ['a field of one that was never sent', { inner: { new: STRING } }],
    ['a parameter of an endpoint that was never called', { idle: [query('new')] }],
  ])('cannot clear %s that came after it', async (_, added) => {
    expect(await verdictOn(version(added), first)).toEqual(['exposed']);
  });

  it('still clears what it knew', async () => {
    const added = { parameters: [query('new')], fields: { new: STRING } };
    expect(await verdictOn(version(added), version({ ...added, values: ['a'] }))).toEqual(['unused']);
  });

  it.each([
    [{ formatVersion: 2 }, 'a format that this version of specdelta does not know'],
    [{ evidence: undefined }, 'the "evidence" of this usage summary is damaged'],
    [{ evidence: { senders: [], operations: { 'POST /users': { calls: { 0: 1 } } } } }, 'is damaged'],
    [{ client: 'ios' }, 'holds only the calls of some clients'],
  ])('is refused with %j', async (edit, message) => {
    await expect(judged(first, first, { ...(await summaryOf(first, recording)), ...edit })).rejects.toThrow(message);
  });
});

describe('clients', () => {
  const spec = api({ paths: { '/a': { get: {} }, '/b': { get: {} } } });
  const next = api({ paths: { '/b': { get: {} } } });

  it('are named by the header, or else by the first product', async () => {
    const traffic = [
      har(
        { line: 'GET /a', headers: { 'X-App': 'Till \u001b[31m2' } },
        { line: 'GET /a', agent: 'okhttp/4 (x) y/2' },
        { line: 'GET /a', agent: '10.0.0.9' },
      ),
    ];
    const { clients } = await summariseUsage(spec, { traffic, clientHeader: 'x-app' });
    expect(clients.map(({ name }) => name)).toEqual(['(unknown)', 'Till [31m2', 'okhttp/4']);
  });

  it('are bounded in number, and one beyond the bound is never cleared', async () => {
    const crowd = Array.from({ length: 3000 }, (_, index) => ({ line: 'GET /a', agent: `bot/${index}` }));
    const summary = await summaryOf(
      spec,
      log({ line: 'GET /b', agent: 'zeta/1' }, { line: 'GET /b', agent: 'zeta/1' }, ...crowd, {
        line: 'GET /a',
        agent: 'zeta/2',
      }),
    );
    expect([summary.clients.length, summary.evidence.senders.length]).toEqual([51, 51]);
    expect(summary.clients.at(-1)).toEqual({ name: '(others)', calls: 2952 });
    const [{ usage }] = await judged(spec, next, summary, { client: 'zeta' });
    expect(usage.verdict).toBe('exposed');
  });
});

it('still opens a summary that release 0.2.0 wrote', async () => {
  const [old, next] = ['v1', 'v2'].map((name) => readFileSync(`fixtures/${name}.yaml`, 'utf8'));
  const verdictsFrom = async (recording) => (await judged(old, next, recording)).map(({ id, usage }) => [id, usage]);
  const stored = await verdictsFrom('fixtures/stored/usage-v1.json');
  expect(stored).toEqual(await verdictsFrom(await summaryOf(old, 'fixtures/calls.jsonl')));
  expect(new Set(stored.map(([, { verdict }]) => verdict))).toEqual(new Set(['exposed', 'unused']));
});
