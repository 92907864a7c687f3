import { describe, expect, it } from 'vitest';
import { api, INTEGER, json, object, STRING, verdicts, wire } from '../../helpers/specs.js';

const oneOf = (...values) => ({ ...STRING, enum: values });
const get = (schema?, rest = {}, name = 'kind') => ({
  get: { parameters: schema ? [{ name, in: 'path', schema }] : [], ...rest },
});
const paths = (all, servers?) => api({ paths: all, servers });
const returning = (schema) => ({ responses: { 200: json(schema) } });
const alarms = (old, next) => verdicts(old, next).filter((verdict) => !verdict.startsWith('info'));

describe('plain paths and templates', () => {
  const PLAIN = paths({ '/export/csv': get(), '/export/pdf': get() });
  const general = (schema, rest?) => paths({ '/export/{kind}': get(schema, rest) });

  it.each([
    ['folded into a list', PLAIN, general(oneOf('csv', 'pdf')), []],
    ['unfolded', general(oneOf('csv', 'pdf')), PLAIN, []],
    ['folded within a segment', paths({ '/a.csv': get() }), paths({ '/a.{kind}': get(oneOf('csv')) }), []],
    ['folded at the front', paths({ '/v1/a': get() }), paths({ '/{kind}/a': get(oneOf('v1', 'v2')) }), []],
    ['folded from the server', paths({ '/a': get() }, [{ url: '/v1' }]), paths({ '/{kind}/a': get(oneOf('v1')) }), []],
    [
      'one value split off',
      general(oneOf('csv', 'pdf')),
      paths({ '/export/{kind}': get(oneOf('csv')), '/export/pdf': get() }),
      [],
    ],
    [
      'one of two lost values split off',
      general(oneOf('csv', 'pdf', 'xls')),
      paths({ '/export/{kind}': get(oneOf('csv')), '/export/pdf': get() }),
      ['error enum-value-removed'],
    ],
    ['one left out of the list', PLAIN, general(oneOf('csv')), ['error endpoint-removed']],
    ['one not unfolded', general(oneOf('csv', 'pdf', 'xls')), PLAIN, ['error endpoint-removed']],
    ['any text unfolded', general(STRING), PLAIN, ['error endpoint-removed']],
    ['folded into any text', PLAIN, general(STRING), Array(2).fill('warning endpoint-removed')],
    ['folded into a number', PLAIN, general(INTEGER), Array(2).fill('error endpoint-removed')],
    [
      'beside a new template that returns something else',
      PLAIN,
      general(STRING, returning(STRING)),
      Array(2).fill('error endpoint-removed'),
    ],
    [
      'beside a template that was always there',
      paths({ '/users/me': get(), '/users/{kind}': get(STRING) }),
      paths({ '/users/{kind}': get(STRING) }),
      ['error endpoint-removed'],
    ],
    [
      'folded, with a break',
      paths({ '/export/csv': get(undefined, returning(STRING)) }),
      general(oneOf('csv'), returning(INTEGER)),
      ['error type-changed'],
    ],
    [
      'unfolded, with a break',
      general(oneOf('csv'), returning(STRING)),
      paths({ '/export/csv': get(undefined, returning(INTEGER)) }),
      ['error type-changed'],
    ],
  ])('%s', (_, old, next, expected) => {
    expect(alarms(old, next)).toEqual(expected);
  });

  it('tells of the template as a new endpoint', () => {
    expect(wire(PLAIN, general(oneOf('csv', 'pdf'))).map(({ description }) => description)).toEqual([
      'Endpoint GET /export/{kind} added',
    ]);
  });

  it('compares the variables that both have', () => {
    const nested = (path, schema) =>
      paths({
        [path]: {
          get: {
            parameters: [
              { name: 'kind', in: 'path', schema: oneOf('csv') },
              { name: /\{(\w+)\}$/.exec(path)?.[1], in: 'path', schema },
            ],
          },
        },
      });
    expect(alarms(nested('/csv/{id}', STRING), nested('/{kind}/{key}', INTEGER))).toEqual(['error type-changed']);
  });
});

it('pairs paths of one shape by what they take and return', () => {
  const port = (name, schema, field) => ({
    [`/ports/{${name}}`]: get(schema, returning(object({ [field]: STRING }, [field])), name),
  });
  const old = paths({ ...port('id', INTEGER, 'a'), ...port('name', STRING, 'b') });
  expect(alarms(old, paths({ ...port('x', STRING, 'b'), ...port('y', INTEGER, 'a') }))).toEqual([]);
  expect(wire(old, paths(port('x', STRING, 'b')))).toMatchObject([{ description: 'Endpoint GET /ports/{id} removed' }]);
});

it('pairs the overloads of x-ms-paths by their ids, since their query strings are never sent', () => {
  const overloads = (first, second) => ({
    swagger: '2.0',
    'x-ms-paths': Object.fromEntries(
      [first, second].map(([key, type]) => [
        `/a?${key}`,
        { get: { operationId: type, responses: { 200: { schema: { type } } } } },
      ]),
    ),
  });
  expect(verdicts(overloads(['a', 'string'], ['b', 'boolean']), overloads(['c', 'boolean'], ['d', 'string']))).toEqual(
    [],
  );
});

it('reads every path item of a chain', () => {
  const chain = (middle) =>
    api({
      paths: { '/a': { $ref: '#/components/pathItems/middle' } },
      components: { pathItems: { middle: { $ref: '#/components/pathItems/end', ...middle }, end: { get: {} } } },
    });
  expect(verdicts(chain({ post: {} }), chain({}))).toEqual(['error endpoint-removed']);
  expect(verdicts(chain({}), chain({ parameters: [{ name: 'q', in: 'query', required: true }] }))).toEqual([
    'error parameter-added',
  ]);
});

it.each([
  [{ parameters: [{ name: 'q', in: 'query', required: true }] }, 'error parameter-added'],
  [{ security: [{ key: [] }] }, 'error security-changed'],
  [{ requestBody: { required: true, ...json(STRING) } }, 'error body-added'],
  [returning(INTEGER), 'error type-changed'],
])("reads %j beside an operation's reference", (beside, expected) => {
  const referring = (rest) =>
    api({ paths: { '/a': { get: { $ref: '#/x-operation', ...rest } } }, 'x-operation': returning(STRING) });
  expect(verdicts(referring({}), referring(beside))).toEqual([expected]);
});

it('keeps the letter case of additional methods', () => {
  const method = (name) => api({ paths: { '/a': { additionalOperations: { [name]: {} } } } }, '3.2.0');
  expect(verdicts(method('Purge'), method('PURGE'))).toEqual(['error endpoint-removed', 'info endpoint-added']);
});

it.each([
  ['{$request.header.X-Url}', '{$request.header.x-url}', []],
  ['$request.body#/url', '{$request.body#/url}', []],
  ['{$request.query.Url}', '{$request.query.url}', ['error callback-removed']],
])('judges the callback %s made %s', (before, after, expected) => {
  const calling = (url) => paths({ '/a': { post: { callbacks: { done: { [url]: { post: {} } } } } } });
  expect(alarms(calling(before), calling(after))).toEqual(expected);
});

describe('servers', () => {
  const server = (url, usual?, values?) => ({ url, variables: usual && { kind: { default: usual, enum: values } } });
  const at = (...servers) => paths({ '/a': get() }, servers);
  const HOST = 'https://{kind}.example';

  it.each([
    ['a list opened', at(server(HOST, 'eu', ['eu', 'us'])), at(server(HOST, 'eu')), ['info server-added']],
    [
      'hosts made one variable',
      at(server('https://eu.example'), server('https://us.example')),
      at(server(HOST, 'eu')),
      ['info server-added'],
    ],
    ['any value made a list', at(server(HOST, 'eu')), at(server(HOST, 'eu', ['eu', 'us'])), ['warning server-removed']],
    ['any value pinned', at(server(HOST, 'eu')), at(server('https://eu.example')), ['warning server-removed']],
    ['a default moved', at(server(HOST, 'eu')), at(server(HOST, 'us')), ['warning server-changed']],
    [
      'a default base path moved',
      at(server('/{kind}', 'v1')),
      at(server('/{kind}', 'v2')),
      ['error base-path-changed'],
    ],
    ['a first server for a relative one', at(server('/v1')), at(server('https://h.example/v1')), ['info server-added']],
  ])('%s', (_, old, next, expected) => {
    expect(verdicts(old, next)).toEqual(expected);
  });

  describe('a variable of the server or of the path', () => {
    const inServer = (...values) => at(server('https://h.example/{kind}', 'eu', values.length ? values : undefined));
    const inPath = (schema) => paths({ '/{kind}/a': get(schema) }, [server('https://h.example')]);

    it.each([
      ['any text', inServer(), inPath(STRING)],
      ['a list', inServer('eu', 'us'), inPath(oneOf('eu', 'us'))],
    ])('is the same, as %s', (_, old, next) => {
      expect([verdicts(old, next), verdicts(next, old)]).toEqual([[], []]);
    });

    it.each([
      [inServer('eu', 'us'), inPath(oneOf('eu')), ['error enum-value-removed']],
      [inPath(oneOf('eu', 'us')), inServer('eu'), ['error enum-value-removed']],
      [inServer(), inPath(INTEGER), ['warning not-compared']],
    ])('may be narrowed on the way', (old, next, expected) => {
      expect(verdicts(old, next)).toEqual(expected);
    });
  });

  const regions = (count) =>
    at(
      server(
        HOST,
        'r0',
        Array.from({ length: count }, (_, index) => `r${index}`),
      ),
    );

  it('names a template, and not each of its URLs', () => {
    expect(wire(regions(30), regions(1))).toMatchObject([
      { description: `Server ${HOST} (29 addresses) removed`, advice: `Stop calling ${HOST} (29 addresses)` },
    ]);
  });

  it('warns where a template has too many URLs to compare', () => {
    expect(verdicts(regions(2100), regions(2099))).toEqual(['warning not-compared']);
    expect(verdicts(regions(2100), regions(2100))).toEqual([]);
  });
});
