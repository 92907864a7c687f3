import { describe, expect, it } from 'vitest';
import {
  api,
  compare,
  INTEGER,
  json,
  object,
  ref,
  STRING,
  verdicts,
  wire,
  withOperation,
} from '../../helpers/specs.js';

const edit = (old, next, options?) => verdicts(withOperation(old), withOperation(next), options);
const query = (rest = {}) => ({ parameters: [{ name: 'q', in: 'query', schema: STRING, ...rest }] });
const LIST = { type: 'array', items: STRING };

describe('endpoints', () => {
  const at = (url, ...paths) =>
    api({
      servers: url && [url].flat().map((one) => ({ url: one })),
      paths: Object.fromEntries(paths.map((path) => [path, { get: {} }])),
    });

  it.each([
    ['a prefix moved into the server', at('https://h.example', '/v1/a'), at('https://h.example/v1/', '/a'), []],
    ['a renamed path parameter', at(undefined, '/a/{id:[0-9]{3}}'), at(undefined, '/a/{key}'), []],
    ['a new base path', at('/v1', '/a', '/b'), at('/v2', '/a', '/b'), ['error base-path-changed']],
    [
      'a new prefix on every path',
      at(undefined, '/v1/a', '/v1/b'),
      at(undefined, '/v2/a', '/v2/b'),
      ['error base-path-changed'],
    ],
    ['a first server', at(undefined, '/a'), at('https://h.example', '/a'), ['info server-added']],
    [
      'a new host',
      at('https://a.example', '/a', '/b'),
      at('https://b.example', '/a', '/b'),
      ['warning server-changed'],
    ],
    ['a host in other case, with its port', at('https://H.example:443', '/a'), at('https://h.example', '/a'), []],
    [
      'a server removed',
      at(['https://a.example', 'https://b.example'], '/a'),
      at('https://b.example', '/a'),
      ['warning server-removed'],
    ],
    ['all servers removed', at('https://a.example', '/a'), at(undefined, '/a'), ['warning server-removed']],
    ['a trailing slash', at(undefined, '/a'), at(undefined, '/a/'), ['error endpoint-removed', 'info endpoint-added']],
  ])('%s', (_, old, next, expected) => {
    expect(verdicts(old, next)).toEqual(expected);
  });

  it('fills in server variables', () => {
    const regions = (...values) =>
      api({
        servers: [{ url: 'https://{r}.example', variables: { r: { default: 'eu', enum: values } } }],
        paths: { '/a': { get: {} } },
      });
    expect(wire(regions('eu', 'us'), regions('eu'))).toMatchObject([
      { rule: 'server-removed', before: 'https://us.example' },
    ]);
  });

  it('follows an operationId to its new place, and compares it there', () => {
    const old = api({ paths: { '/a': { get: { operationId: 'x' } } } });
    const next = api({ paths: { '/b': { post: { operationId: 'x', ...query({ required: true }) } } } });
    expect(wire(old, next).map(({ description }) => description)).toEqual([
      'Endpoint GET /a moved to POST /b',
      'Required query parameter "q" added',
    ]);
  });

  it('names the evident replacement of a removed endpoint', () => {
    const next = { '/v2/a': { get: {} }, '/c': { get: {} } };
    const old = api({
      paths: {
        ...next,
        '/v1/a': { get: {} },
        '/b': { get: { description: 'Use `GET /c` instead.' } },
        '/d': { get: {} },
      },
    });
    expect(wire(old, api({ paths: next })).map(({ advice }) => advice)).toEqual([
      'Remove calls to GET /v1/a; use GET /v2/a instead',
      'Remove calls to GET /b; use GET /c instead',
      'Remove calls to GET /d',
    ]);
  });

  it('holds for bare fragments', () => {
    const fragment = (methods) => ({ paths: { '/users/{id}': methods } });
    const diff = compare(fragment({ get: {}, delete: {} }), fragment({ get: {} }));
    expect(diff.breakingChanges).toMatchObject([
      { type: 'endpoint-removed', severity: 'error', method: 'DELETE', path: '/users/{id}' },
    ]);
    expect(diff.notices).toMatchObject([{ message: expect.stringContaining('fragment') }]);
    const schemas = (name, schema) => ({ components: { schemas: { [name]: schema } } });
    expect(verdicts(schemas('User', object({ legacy_id: STRING })), schemas('User', object({})))).toEqual([
      'warning field-removed',
    ]);
    expect(
      verdicts(schemas('CreateUser', object({})), schemas('CreateUser', object({ role: STRING }, ['role']))),
    ).toEqual(['error field-added']);
    const returning = (id) => fragment({ get: { responses: { 200: json(object({ id })) } } });
    expect(verdicts(returning(INTEGER), returning({ ...STRING, format: 'uuid' }))).toEqual(['error type-changed']);
  });
});

describe('parameters', () => {
  it.each([
    ['made required', query(), query({ required: true }), ['error became-required']],
    ['made optional', query({ required: true }), query(), ['info became-optional']],
    ['required and removed', query({ required: true }), {}, ['warning parameter-removed']],
    [
      'required and renamed',
      query({ name: 'page_size', required: true }),
      query({ name: 'pageSize', required: true }),
      ['error parameter-renamed'],
    ],
    ['moved to a cookie', query(), query({ in: 'cookie' }), ['warning parameter-moved']],
    ['integer to string, the same bytes', query({ schema: INTEGER }), query(), ['info type-changed']],
    [
      'integer to uuid',
      query({ schema: INTEGER }),
      query({ schema: { ...STRING, format: 'uuid' } }),
      ['error type-changed'],
    ],
    ['string to integer', query(), query({ schema: INTEGER }), ['error type-changed']],
    ['list to single value', query({ schema: LIST }), query(), ['error type-changed']],
    [
      'single value to a list of narrower ones',
      query(),
      query({ schema: { type: 'array', items: INTEGER } }),
      ['error type-changed', 'info type-changed'],
    ],
    ['explode on a scalar', query(), query({ explode: false }), []],
    [
      'defaults written out',
      query({ schema: LIST }),
      query({ schema: LIST, style: 'form', explode: true, required: false }),
      [],
    ],
    [
      'another delimiter',
      query({ schema: LIST, explode: false }),
      query({ schema: LIST, style: 'pipeDelimited' }),
      ['error serialization-changed'],
    ],
    [
      'deepObject',
      query({ schema: object({}) }),
      query({ schema: object({}), style: 'deepObject' }),
      ['error serialization-changed'],
    ],
    [
      'JSON content',
      query({ schema: object({}) }),
      query({ schema: undefined, ...json(object({})) }),
      ['error serialization-changed'],
    ],
    [
      'an edit inside content',
      query({ schema: undefined, ...json(INTEGER) }),
      query({ schema: undefined, ...json(STRING) }),
      ['error type-changed'],
    ],
    ['allowReserved withdrawn', query({ allowReserved: true }), query(), ['error serialization-changed']],
    ['an exploded object and its fields', query({ name: 'filter', schema: object({ q: STRING }) }), query(), []],
    ['a header that OpenAPI ignores', {}, query({ in: 'header', name: 'Accept', required: true }), []],
  ])('%s', (_, old, next, expected) => {
    expect(edit(old, next)).toEqual(expected);
  });

  it('proves a break with the parameter value', () => {
    const [change] = wire(
      withOperation(query({ schema: { ...INTEGER, maximum: 9 } })),
      withOperation(query({ schema: { ...INTEGER, maximum: 5 } })),
    );
    expect(change.counterexample).toMatchObject({ endpoint: 'POST /things', in: 'query', name: 'q', value: 6 });
  });

  it('compares path parameters by position', () => {
    const path = (name, rest) =>
      api({ paths: { [`/a/{${name}}`]: { get: { parameters: [{ name, in: 'path', schema: STRING, ...rest }] } } } });
    expect(verdicts(path('id', {}), path('key', { style: 'label' }))).toEqual(['error serialization-changed']);
  });
});

describe('bodies and responses', () => {
  const body = (content, required = true) => ({ requestBody: { required, content } });
  const replies = (responses) => ({ responses });
  const form = (encoding) =>
    body({ 'multipart/form-data': { schema: object({ file: { ...STRING, format: 'binary' } }), encoding } });
  const [THING, ERROR] = [json(object({ id: STRING }, ['id'])), json(object({ message: STRING }, ['message']))];

  it.each([
    ['an optional body added', {}, body({ 'text/csv': {} }, false), ['info body-added']],
    ['a body made required', body({}, false), body({}), ['error became-required']],
    [
      'media type case and charset',
      body({ 'application/json': {} }),
      body({ 'Application/JSON; charset=UTF-8': {} }),
      [],
    ],
    ['a media type swapped', body({ 'application/json': {} }), body({ 'text/csv': {} }), ['error media-type-removed']],
    ['a media type widened to a range', body({ 'image/png': {} }), body({ 'image/*': {} }), ['info media-type-added']],
    ['a range narrowed in a request', body({ 'image/*': {} }), body({ 'image/png': {} }), ['error media-type-removed']],
    [
      'a range narrowed in a response',
      replies({ 200: { content: { '*/*': {} } } }),
      replies({ 200: json({}) }),
      ['info media-type-added'],
    ],
    [
      'a file body in 3.0 and 3.1',
      body({ 'image/png': { schema: { ...STRING, format: 'binary' } } }),
      body({ 'image/png': {} }),
      [],
    ],
    [
      'a part type narrowed',
      form({ file: { contentType: 'image/png, image/gif' } }),
      form({ file: { contentType: 'image/png' } }),
      ['error serialization-changed'],
    ],
    ['a part type written out', form({}), form({ file: { contentType: 'application/octet-stream' } }), []],
    [
      'a part header required',
      form({}),
      form({ file: { headers: { 'X-Sum': { required: true } } } }),
      ['error header-added'],
    ],
    ['a response body removed', replies({ 200: THING }), replies({ 200: {} }), ['error media-type-removed']],
    [
      'error statuses',
      replies({ 200: {}, 404: {} }),
      replies({ 200: {}, 410: {} }),
      ['info status-added', 'info status-removed'],
    ],
    [
      'a status folded into its range',
      replies({ 200: THING }),
      replies({ '2xx': THING }),
      ['info status-added', 'info status-removed'],
    ],
    [
      'a status folded into default',
      replies({ 200: THING }),
      replies({ default: THING }),
      ['info status-added', 'info status-removed'],
    ],
    [
      'a success that only an error default is left for',
      replies({ 201: THING, default: ERROR }),
      replies({ default: ERROR }),
      ['error status-removed'],
    ],
    [
      'an edit behind a range',
      replies({ 200: THING }),
      replies({ '2XX': json(object({ id: STRING })) }),
      ['error became-optional', 'info status-added', 'info status-removed'],
    ],
    [
      'an optional header removed',
      replies({ 200: { headers: { ETag: {} } } }),
      replies({ 200: {} }),
      ['warning header-removed'],
    ],
    [
      'a header made optional',
      replies({ 200: { headers: { ETag: { required: true } } } }),
      replies({ 200: { headers: { etag: {} } } }),
      ['error became-optional'],
    ],
    [
      'a header that is now any text',
      replies({ 200: { headers: { Age: { schema: INTEGER } } } }),
      replies({ 200: { headers: { Age: { schema: STRING } } } }),
      ['error type-changed'],
    ],
  ])('%s', (_, old, next, expected) => {
    expect(edit(old, next)).toEqual(expected);
  });

  it('reverses the sides in a callback', () => {
    const callback = (sentToClient, reply) => ({
      callbacks: {
        done: {
          '{$request.body#/url}': { post: { requestBody: json(sentToClient), responses: { 200: json(reply) } } },
        },
      },
    });
    const [optional, required] = [object({ a: STRING }), object({ a: STRING }, ['a'])];
    expect(
      wire(withOperation(callback(required, optional)), withOperation(callback(optional, required))).map(
        ({ severity, description }) => `${severity} ${description}`,
      ),
    ).toEqual([
      'error Callback reply field "a" is now required',
      'error Callback payload field "a" may now be missing',
    ]);
    expect(edit(callback(optional, required), callback(required, optional))).toEqual([
      'info became-required',
      'info became-optional',
    ]);
  });

  it('warns of a reference that newly leads nowhere, and invents no removals', () => {
    const missing = { $ref: '#/components/nothing' };
    const old = { ...query({ required: true }), responses: { 200: THING, 201: THING } };
    expect(edit(old, { parameters: [missing], responses: { 200: missing, 201: json(ref('Gone')) } })).toEqual(
      Array(3).fill('warning reference-broken'),
    );
    expect(verdicts(withOperation(old), api({ paths: { '/things': missing } }))).toEqual(['warning reference-broken']);
  });
});

describe('security', () => {
  const flow = (tokenUrl = 'https://auth.example/token') => ({ tokenUrl, scopes: { read: '', write: '' } });
  const SCHEMES = {
    bearer: { type: 'http', scheme: 'bearer' },
    jwt: { type: 'http', scheme: 'Bearer', bearerFormat: 'JWT' },
    basic: { type: 'http', scheme: 'basic' },
    header: { type: 'apiKey', in: 'header', name: 'key' },
    capitals: { type: 'apiKey', in: 'header', name: 'KEY' },
    query: { type: 'apiKey', in: 'query', name: 'key' },
    cookie: { type: 'apiKey', in: 'cookie', name: 'key' },
    oauth: { type: 'oauth2', flows: { password: flow(), clientCredentials: flow() } },
    oneFlow: { type: 'oauth2', flows: { password: flow() } },
    elsewhere: { type: 'oauth2', flows: { password: flow('https://id.example/token') } },
    oidc: { type: 'openIdConnect', openIdConnectUrl: 'https://a.example' },
    otherOidc: { type: 'openIdConnect', openIdConnectUrl: 'https://b.example' },
    tls: { type: 'mutualTLS' },
  };
  const secured = (security, own?) => {
    const used = [...security, ...(own ?? [])].flatMap(Object.keys).map((name) => [name, SCHEMES[name]]);
    return withOperation({ security: own }, { security, components: { securitySchemes: Object.fromEntries(used) } });
  };
  const any = (...names) => names.map((name) => ({ [name]: [] }));

  describe('an API key as a parameter', () => {
    const plain = (place, required = true) =>
      withOperation({ parameters: [{ name: 'key', in: place, required, schema: STRING }] });

    it.each(['header', 'query', 'cookie'])('in a %s is the same as its scheme', (place) => {
      expect(verdicts(plain(place), secured(any(place)))).toEqual([]);
      expect(verdicts(secured(any(place)), plain(place))).toEqual([]);
    });

    it.each([
      ['was optional', plain('header', false), secured(any('header'))],
      ['was in another place', plain('query'), secured(any('header'))],
      ['is no longer enough', plain('header'), secured([{ header: [], basic: [] }])],
      ['needs a role now', plain('header'), secured([{ header: ['admin'] }])],
      ['was one of two ways in', secured(any('header', 'basic')), plain('header')],
    ])('breaks if it %s', (_, old, next) => {
      expect(verdicts(old, next)).toContain('error security-changed');
    });

    it('breaks once if it is now demanded beside either way in', () => {
      const old = secured(any('header', 'basic'));
      const next = { ...old, paths: plain('header').paths };
      expect(verdicts(old, next)).toEqual(['error security-changed']);
      expect(wire(old, next)[0].example.after.headers.filter(([name]) => name === 'key')).toEqual([
        ['key', 'YOUR_API_KEY'],
      ]);
    });

    it('may become one of two ways in', () => {
      expect(verdicts(plain('header'), secured(any('header', 'basic')))).toEqual(['info security-changed']);
    });
  });

  it.each([
    ['a scheme under another name', any('bearer'), any('jwt'), undefined],
    ['a header key in other case', any('header'), any('capitals'), undefined],
    ['alternatives reordered', any('basic', 'bearer'), any('bearer', 'basic'), undefined],
    ['newly required', [], any('bearer'), 'error'],
    ['no longer optional', [{}, { bearer: [] }], any('bearer'), 'error'],
    ['dropped', any('bearer'), [], 'info'],
    ['an alternative added', any('bearer'), any('bearer', 'basic'), 'info'],
    ['an alternative removed', any('bearer', 'basic'), any('bearer'), 'error'],
    ['a second credential', any('bearer'), [{ bearer: [], tls: [] }], 'error'],
    ['a key moved to the query', any('header'), any('query'), 'error'],
    ['a key moved to a cookie', any('query'), any('cookie'), 'error'],
    ['a scope added', [{ oauth: ['read'] }], [{ oauth: ['read', 'write'] }], 'error'],
    ['a scope dropped', [{ oauth: ['read', 'write'] }], [{ oauth: ['read'] }], 'info'],
    ['a flow removed', any('oauth'), any('oneFlow'), 'error'],
    ['a flow added', any('oneFlow'), any('oauth'), 'info'],
    ['a token URL moved', any('oneFlow'), any('elsewhere'), 'error'],
    ['a discovery URL moved', any('oidc'), any('otherOidc'), 'error'],
  ])('%s', (_, old, next, severity) => {
    const expected = severity ? [`${severity} security-changed`] : [];
    expect(verdicts(secured(old), secured(next))).toEqual(expected);
    expect(verdicts(secured(old), secured(any('tls'), next))).toEqual(expected);
  });

  it('reports an edit to a scheme once, whatever scopes each operation needs', () => {
    const served = (scheme) =>
      api({
        paths: { '/a': { get: { security: [{ auth: ['read'] }] }, put: { security: [{ auth: ['write'] }] } } },
        components: { securitySchemes: { auth: scheme } },
      });
    expect(wire(served(SCHEMES.oneFlow), served(SCHEMES.elsewhere))).toMatchObject([
      { severity: 'error', endpoints: ['GET /a', 'PUT /a'] },
    ]);
  });
});

describe('documentation and extensions', () => {
  const [old, next] = ['a', 'b'].map((text) =>
    withOperation({
      summary: text,
      'x-team': text,
      requestBody: json(object({ description: { example: text }, 'x-id': { description: text } })),
    }),
  );
  const scopes = (options) => compare(old, next, options).changes.map(({ scope }) => scope);

  it('can each be ignored', () => {
    expect(scopes({})).toEqual(['docs', 'docs', 'docs', 'extension']);
    expect(scopes({ ignoreDescriptions: true })).toEqual(['extension']);
    expect(scopes({ ignoreExtensions: true })).toEqual(['docs', 'docs', 'docs']);
  });

  it('are not confused with fields of the same name', () => {
    const fields = (
      type,
    ) => `paths: { /a: { get: { responses: { 200: { content: { application/json: { schema: { properties: {
      $ref: { type: ${type} }, description: { type: ${type} }, x-id: { type: ${type} }, __proto__: { type: ${type} } } } } } } } } } }`;
    const changes = wire(fields('string'), fields('boolean'), { ignoreDescriptions: true, ignoreExtensions: true });
    expect(changes.map(({ subject, counterexample }) => [subject.name, JSON.stringify(counterexample.value)])).toEqual(
      ['$ref', 'description', 'x-id', '__proto__'].map((name) => [name, `{"${name}":true}`]),
    );
  });
});
