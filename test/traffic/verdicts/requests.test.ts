import { describe, expect, it } from 'vitest';
import { har, harEntry, harOf, judged, log, pact, verdictsOn } from '../../helpers/recordings.js';
import { api, INTEGER, json, object, ref, request, STRING, withOperation } from '../../helpers/specs.js';

// Each verdict is given twice: from the recording, then from its summary.

const taking = (...parameters) => withOperation({ parameters });
const query = (schema, more = {}) => taking({ name: 'q', in: 'query', schema, ...more });
const header = (more = {}) => taking({ name: 'X-Mode', in: 'header', schema: STRING, ...more });
const list = (items) => ({ type: 'array', items });
const post = (body, more = {}) => har({ line: 'POST /things', body, ...more });
const typed = (type, body) => post(body, { headers: { 'Content-Type': type } });
/** The refused call shows that the log keeps queries. */
const get = (search) => log(`POST /things${search}`, { line: 'POST /things?any=1', status: 401 });
const bodyOf = (type, schema) => withOperation({ requestBody: { content: { [type]: { schema } } } });
const FORM = 'application/x-www-form-urlencoded';

describe('parameters', () => {
  const limits = [query({ ...INTEGER, maximum: 500 }), query({ ...INTEGER, maximum: 100 })];
  const enums = [query({ enum: ['a', 'b'] }), query({ enum: ['a'] })];
  const required = [query(STRING), query(STRING, { required: true })];
  const styles = [query(list(STRING)), query(list(STRING), { explode: false })];
  const deep = [10, 5].map((maximum) => query(object({ n: { ...INTEGER, maximum } }), { style: 'deepObject' }));
  const spread = [query(object({ a: STRING, b: INTEGER })), taking({ name: 'a', in: 'query', schema: STRING })];
  const defaults = [1, 2].map((value) => query({ ...INTEGER, default: value }));
  const renamed = ['page_size', 'pageSize'].map((name) => taking({ name, in: 'query', schema: INTEGER }));
  const wholeQuery = [true, false].map((explode) => {
    const form = { schema: object({ ids: list(INTEGER) }), encoding: { ids: { explode } } };
    return withOperation({ parameters: [{ name: 'all', in: 'querystring', content: { [FORM]: form } }] }, {}, '3.2.0');
  });
  const cookies = [taking({ name: 'mode', in: 'cookie', schema: STRING }), taking()];
  it.each([
    ['a value beyond a new limit', limits, get('?q=200'), 'breaks exposed'],
    ['a value within it', limits, get('?q=50'), 'unused exposed'],
    ['no value', limits, get(''), 'unused unused'],
    ['a value that neither version takes', limits, get('?q=900'), 'exposed exposed'],
    ['a value given twice', limits, get('?q=1&q=200'), 'exposed exposed'],
    ['a removed enum value', enums, get('?q=%62'), 'breaks breaks'],
    ['a kept enum value', enums, get('?q=a'), 'unused unused'],
    ['a removed parameter', [query(STRING), taking()], get('?q='), 'breaks breaks'],
    ['a parameter with a like name', [query(STRING), taking()], get('?qq=1'), 'unused unused'],
    ['a missing required parameter', required, get(''), 'breaks breaks'],
    ['a required parameter that is sent', required, get('?q=1'), 'unused unused'],
    ['a new required parameter', [taking(), required[1]], get(''), 'breaks breaks'],
    ['one that was sent before it was declared', [taking(), required[1]], get('?q=1'), 'unused exposed'],
    ['a renamed parameter', renamed, get('?page_size=1'), 'breaks breaks'],
    ['text that is a number too', [query(STRING), query(INTEGER)], get('?q=5'), 'unused exposed'],
    ['text that is no number', [query(STRING), query(INTEGER)], get('?q=x'), 'breaks exposed'],
    ['a list in the old style', styles, get('?q=a&q=b'), 'breaks exposed'],
    ['a list of one', styles, get('?q=a'), 'unused exposed'],
    ['a form as the whole query', wholeQuery, har('POST /things?ids=1&ids=2'), 'exposed exposed'],
    ['a field of a deep object', deep, get('?q%5Bn%5D=7'), 'breaks exposed'],
    ['a field of an exploded object', spread, get('?b=1'), 'breaks exposed'],
    ['another field of it', spread, get('?a=1'), 'unused exposed'],
    ['a call that relies on a default', defaults, get(''), 'exposed exposed'],
    ['a call that does not', defaults, get('?q=3'), 'unused unused'],
    ['a header that a log does not keep', [header(), taking()], get(''), 'exposed exposed'],
    ['a header that was not sent', [header(), taking()], post(undefined), 'unused unused'],
    ['a header that was', [header(), taking()], post(undefined, { headers: { 'x-mode': 'a' } }), 'breaks breaks'],
    ['a cookie', cookies, post(undefined, { headers: { Cookie: 'a=1; mode=x' } }), 'breaks breaks'],
    ['a cookie that Chrome left out', cookies, harOf([harEntry('POST /things')], 'WebInspector'), 'exposed exposed'],
  ])('%s', async (_, [old, next], recording, expected) => {
    expect(await verdictsOn(old, next, recording)).toBe(expected);
  });

  it.each([
    ['simple', false, '1,9'],
    ['label', false, '.1,9'],
    ['label', true, '.1.9'],
    ['matrix', false, ';ids=1,9'],
    ['matrix', true, ';ids=1;ids=9'],
  ])('decodes a path in style %s, exploded: %s', async (style, explode, text) => {
    const [old, next] = [10, 5].map((maximum) => {
      const parameters = [{ name: 'ids', in: 'path', style, explode, schema: list({ ...INTEGER, maximum }) }];
      return api({ paths: { '/things/{ids}': { get: { parameters } } } });
    });
    expect(await verdictsOn(old, next, log(`GET /things/${text}`))).toBe('breaks exposed');
    expect(await verdictsOn(old, next, log(`GET /things/${text.replace('9', '2')}`))).toBe('unused exposed');
  });
});

describe('bodies', () => {
  const fields = { name: STRING, note: STRING };
  const removed = [request(object(fields)), request(object({ name: STRING }))];
  const demanded = [request(list(object(fields))), request(list(object(fields, ['note'])))];
  const closed = [request(object(fields)), request({ ...object(fields), additionalProperties: false })];
  const nulls = [request(object({ note: { type: ['string', 'null'] } })), request(object({ note: STRING }))];
  const retyped = [request(object({ n: { type: 'number' } })), request(object({ n: INTEGER }))];
  const formats = (format) => [request(object({ at: STRING })), request(object({ at: { ...STRING, format } }))];
  const maps = [9, 3].map((maxLength) => request({ type: 'object', additionalProperties: { ...STRING, maxLength } }));
  const pets = (required) =>
    request(
      { oneOf: [ref('Cat'), ref('Dog')], discriminator: { propertyName: 'kind' } },
      {
        Cat: object({ kind: STRING, lives: INTEGER }, required),
        Dog: object({ kind: STRING, bark: STRING }, ['kind']),
      },
    );
  const heirs = [[], ['lives']].map((required) =>
    request(ref('Pet'), {
      Pet: { ...object({ kind: STRING }, ['kind']), discriminator: { propertyName: 'kind' } },
      Cat: { allOf: [ref('Pet'), object({ kind: { const: 'Cat' }, lives: INTEGER }, required)] },
    }),
  );
  const variants = [pets(['kind']), pets(['kind', 'lives'])];
  const forms = (type) =>
    [9, 3].map((maximum) => bodyOf(type, object({ card: object({ n: { ...INTEGER, maximum } }) })));
  const parts = '--x\r\nContent-Disposition: form-data; name="card"\r\n\r\n{"n":5}\r\n--x--\r\n';
  const content = { 'application/json': { schema: {} }, 'text/csv': { schema: STRING } };
  const types = [withOperation({ requestBody: { content } }), withOperation({ requestBody: json({}) })];
  const bodies = [false, true].map((required) => withOperation({ requestBody: { required, ...json(STRING) } }));
  const xml = [object(fields), object({ name: STRING })].map((schema) => bodyOf('application/xml', schema));
  it.each([
    ['a removed field', removed, post({ note: 'x' }), 'breaks breaks'],
    ['another field', removed, post({ name: 'x' }), 'unused unused'],
    ['a body that a log does not keep', removed, get(''), 'exposed exposed'],
    ['a required body that a HAR left out', removed, post(undefined), 'exposed exposed'],
    ['a body that was cut short', removed, typed('application/json', '{"name":'), 'exposed exposed'],
    ['XML', xml, typed('application/xml', '<a><name/></a>'), 'exposed exposed'],
    ['one item without a required field', demanded, post([{ note: 'x' }, {}]), 'breaks breaks'],
    ['the same, with a fault beside it', demanded, post([{ name: 5 }]), 'breaks breaks'],
    ['all items with it', demanded, post([{ note: 'x' }, { note: 'y' }]), 'unused unused'],
    ['an undeclared field', closed, post({ other: 1 }), 'breaks exposed'],
    ['declared fields', closed, post({ name: 'x' }), 'unused unused'],
    ['null', nulls, post({ note: null }), 'breaks breaks'],
    ['no null', nulls, post({ note: 'x' }), 'unused unused'],
    ['a lost type', retyped, post({ n: 1.5 }), 'breaks breaks'],
    ['a kept type', retyped, post({ n: 1 }), 'unused unused'],
    ['a value without the new format', formats('date'), post({ at: 'soon' }), 'breaks exposed'],
    ['a value with it', formats('date'), post({ at: '2030-01-01' }), 'unused exposed'],
    ['a format that cannot be checked', formats('phone'), post({ at: 'x' }), 'exposed exposed'],
    ['a value of a map', maps, post({ any: 'long' }), 'breaks exposed'],
    ['the edited variant', variants, post({ kind: 'Cat' }), 'breaks exposed'],
    ['another variant', variants, post({ kind: 'Dog' }), 'unused exposed'],
    ['the edited subtype', heirs, post({ kind: 'Cat' }), 'breaks exposed'],
    ['another subtype', heirs, post({ kind: 'Dog' }), 'unused exposed'],
    ['a nested form', forms(FORM), typed(FORM, 'card%5Bn%5D=5'), 'breaks exposed'],
    ['JSON in a part', forms('multipart/form-data'), typed('multipart/form-data; boundary=x', parts), 'breaks exposed'],
    ['a removed media type', types, typed('text/csv; charset=utf-8', 'a,b'), 'breaks breaks'],
    ['a kept media type', types, post({}), 'unused unused'],
    ['no body where one is now required', bodies, post(undefined), 'breaks breaks'],
    ['a body', bodies, post('x'), 'unused unused'],
  ])('%s', async (_, [old, next], recording, expected) => {
    expect(await verdictsOn(old, next, recording)).toBe(expected);
  });

  it('gives each of two fields that share their schemas its own calls', async () => {
    const schemas = { Loose: { type: ['string', 'integer'] }, Strict: STRING };
    const [old, next] = ['Loose', 'Strict'].map((name) =>
      request(ref('Body'), { ...schemas, Body: object({ a: ref(name), b: ref(name) }) }),
    );
    const changes = await judged(old, next, post({ a: 1, b: 'x' }));
    expect(changes.map(({ subject, usage }) => `${subject.name} ${usage.verdict}`)).toEqual([
      'Body.a breaks',
      'Body.b unused',
    ]);
  });

  it("takes a pact's value under a matching rule for one of many", async () => {
    const [old, next] = [9, 3].map((maxLength) => request(object({ name: { ...STRING, maxLength } })));
    const contract = pact({ line: 'POST /things', body: { name: 'ab' } });
    expect(await verdictsOn(old, next, contract)).toBe('unused exposed');
    contract.interactions[0].request.matchingRules = { '$.body.name': { match: 'type' } };
    expect(await verdictsOn(old, next, contract)).toBe('exposed exposed');
  });
});

describe('endpoints, servers and credentials', () => {
  const paths = (...names) => api({ paths: Object.fromEntries(names.map((name) => [name, { get: {} }])) });
  const gone = [paths('/a', '/b'), paths('/b')];
  const at = (...urls) => withOperation({}, { servers: urls.map((url) => ({ url })) });
  const bases = [at('https://api.example.com/v1'), at('https://api.example.com/v2')];
  const hosts = [at('https://api.example.com', 'https://eu.example.com'), at('https://api.example.com')];
  const securitySchemes = {
    key: { type: 'apiKey', in: 'header', name: 'X-Key' },
    basic: { type: 'http', scheme: 'basic' },
    token: { type: 'oauth2', flows: { clientCredentials: { tokenUrl: '/token', scopes: { a: '', b: '' } } } },
  };
  const secured = (...security) => withOperation({ security }, { components: { securitySchemes } });
  const locked = [secured({ key: [] }, { basic: [] }), secured({ key: [] })];
  const scopes = [secured({ token: ['a'] }), secured({ token: ['a', 'b'] })];
  const sending = (headers) => post(undefined, { headers });
  it.each([
    ['a removed endpoint', gone, log('GET /a'), 'breaks breaks'],
    ['another endpoint', gone, log('GET /b'), 'unused unused'],
    ['a call that was refused', gone, log({ line: 'GET /a', status: 401 }), 'unused unused'],
    ['a call that the server failed', gone, log({ line: 'GET /a', status: 503 }), 'exposed exposed'],
    ['a call that was rate-limited', gone, log({ line: 'GET /a', status: 429 }), 'exposed exposed'],
    ['an aborted call', gone, har({ line: 'GET /a', status: 0 }), 'exposed exposed'],
    ['a pact that expects a refusal', gone, pact({ line: 'GET /a', status: 404 }), 'exposed exposed'],
    ['the old base path', bases, log('POST /v1/things'), 'breaks exposed'],
    ['a path that a gateway stripped', bases, log('POST /things'), 'exposed exposed'],
    ['a removed server', hosts, har('POST https://eu.example.com/things'), 'breaks exposed'],
    ['a kept server', hosts, har('POST /things'), 'unused exposed'],
    ['no host', hosts, log('POST /things'), 'exposed exposed'],
    ['lost credentials', locked, sending({ Authorization: 'Basic eDp5' }), 'breaks exposed'],
    ['kept credentials', locked, sending({ 'X-Key': 'k' }), 'unused exposed'],
    ['credentials that a log does not keep', locked, get(''), 'exposed exposed'],
    ['credentials that a pact leaves out', locked, pact('POST /things'), 'exposed exposed'],
    ['a token whose scopes are unknown', scopes, sending({ Authorization: 'Bearer t' }), 'exposed exposed'],
  ])('%s', async (_, [old, next], recording, expected) => {
    expect(await verdictsOn(old, next, recording)).toBe(expected);
  });
});

describe('calls that may not be what they seem', () => {
  const responses = { 200: { description: '' }, 409: { description: '' }, 422: { description: '' } };
  const parameters = [{ name: 'PageSize', in: 'query', schema: STRING }];
  const [old, next] = [withOperation({ parameters, responses }), withOperation({ responses })];
  const line = 'POST /things?PageSize=1';
  it.each([
    ['a documented answer about the state', log({ line, status: 409 }), 'exposed exposed'],
    ['one that is not documented', log({ line, status: 404 }), 'unused unused'],
    ['one that a pact expects', pact({ line, status: 404 }), 'exposed exposed'],
    ['a documented refusal of the request', log({ line, status: 422 }), 'unused unused'],
    ['a name in another case', log('POST /things?pagesize=1'), 'exposed exposed'],
  ])('%s', async (_, recording, expected) => {
    expect(await verdictsOn(old, next, recording)).toBe(expected);
  });
});

it('blames no variant for a refusal elsewhere, while another variant takes the value', async () => {
  const versions = [
    [9, 9],
    [1, 1],
  ].map(([inVariant, beside]) => {
    const variants = [object({ a: { ...STRING, maxLength: inVariant } }), object({ b: STRING })];
    return withOperation({
      requestBody: json(object({ u: { anyOf: variants }, v: { ...STRING, maxLength: beside } })),
    });
  });
  const alarms = await judged(...versions, har({ line: 'POST /things', body: { u: { a: 'long' }, v: 'long' } }));
  expect(alarms.filter(({ usage }) => usage.verdict === 'breaks').map(({ subject }) => subject.name)).toEqual(['v']);
});

it.each([
  [{ properties: { a: STRING } }, STRING],
  [{ type: ['boolean', 'null'] }, { type: ['boolean', 'null'], const: true }],
  [{}, { oneOf: [{ pattern: '^a' }, { type: 'null' }] }],
])('does not clear a null that a validator takes in %j and refuses in %j', async (...schemas) => {
  const [old, next] = schemas.map((v) => withOperation({ requestBody: json(object({ v })) }));
  expect(await verdictsOn(old, next, har({ line: 'POST /things', body: { v: null } }))).toBe('exposed exposed');
});

it('does not let a break in one field explain the refusal of another', async () => {
  const overlapping = { oneOf: [STRING, { type: 'boolean' }, { const: true }] };
  const versions = [
    { u: {}, v: STRING },
    { u: overlapping, v: INTEGER },
  ].map((fields) => withOperation({ requestBody: json(object(fields)) }));
  const alarms = await judged(...versions, har({ line: 'POST /things', body: { u: true, v: 'a' } }));
  expect(alarms.map(({ subject, usage }) => `${subject.name} ${usage.verdict}`)).toEqual(['v breaks', 'u exposed']);
});

it('does not say that a value breaks which a variant without a type lets through', async () => {
  const next = { anyOf: [{ ...INTEGER, const: 10 }, { properties: { a: INTEGER } }] };
  const versions = [{ minLength: 2 }, { minLength: 2, ...next }].map((v) =>
    withOperation({ requestBody: json(object({ v })) }),
  );
  const alarms = await judged(...versions, har({ line: 'POST /things', body: { v: -1 } }));
  expect(alarms.find(({ rule }) => rule === 'constraint-changed').usage.verdict).toBe('exposed');
});

it('judges each call by its own path and status, though their queries are the same', async () => {
  const versions = (place) =>
    [9, 3].map((maximum) => {
      const parameters = [{ name: 'n', in: place, schema: { ...INTEGER, maximum } }];
      return api({ paths: { '/things/{n}': { get: { parameters } } } });
    });
  const recording = log('GET /things/1?n=5', 'GET /things/5?n=5', { line: 'GET /things/5?n=5', status: 401 });
  const callsBroken = async (place) => (await judged(...versions(place), recording))[0].usage.calls;
  expect([await callsBroken('path'), await callsBroken('query')]).toEqual([1, 2]);
});
