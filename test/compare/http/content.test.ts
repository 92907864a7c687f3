import { describe, expect, it } from 'vitest';
import { INTEGER, object, STRING, verdicts, wire, withOperation } from '../../helpers/specs.js';

const [FORM, PARTS, MIXED] = ['application/x-www-form-urlencoded', 'multipart/form-data', 'multipart/mixed'];
const FILE = { ...STRING, format: 'binary' };
const THING = object({ a: STRING });
const listOf = (items) => ({ type: 'array', items });
const LIST = listOf(STRING);
const sending = (content, version = '3.2.0') => withOperation({ requestBody: { content } }, {}, version);
const replying = (responses) => withOperation({ responses });
const getting = (content) => replying({ 200: { content } });
const field = (type, schema, encoding?, version?) =>
  sending({ [type]: { schema: object({ f: schema }), encoding: encoding && { f: encoding } } }, version);
const RESERIALISED = ['error serialization-changed'];

describe('encodings', () => {
  const JOINED = { style: 'form', explode: false };
  const parts = (media) => sending({ [MIXED]: { schema: { type: 'array', prefixItems: [THING, STRING] }, ...media } });
  const nested = (contentType) => field(PARTS, listOf({}), { contentType: MIXED, itemEncoding: { contentType } });

  it.each([
    ['a list with its default style', field(FORM, LIST), field(FORM, LIST, { style: 'form', explode: true })],
    ['an object with its default type', field(FORM, THING), field(FORM, THING, { contentType: 'application/json' })],
    [
      'an untyped part with its default type',
      field(PARTS, {}),
      field(PARTS, {}, { contentType: 'application/octet-stream' }),
    ],
    [
      'an encoded part with its default type',
      field(PARTS, { ...STRING, contentEncoding: 'base64' }),
      field(PARTS, { ...STRING, contentEncoding: 'base64' }, { contentType: 'application/octet-stream' }),
    ],
    ['a number as JSON', field(FORM, INTEGER), field(FORM, INTEGER, { contentType: 'application/json' })],
    [
      'a content type beside a style',
      field(FORM, THING, { style: 'deepObject', contentType: 'text/plain' }),
      field(FORM, THING, { style: 'deepObject' }),
    ],
    ['an encoding in JSON', field('application/json', LIST, JOINED), field('application/json', LIST)],
    ['a style on a part in 3.0', field(PARTS, LIST, JOINED, '3.0.3'), field(PARTS, LIST, undefined, '3.0.3')],
    [
      'a style on a part taken from 3.0 to 3.1',
      field(PARTS, LIST, JOINED, '3.0.3'),
      field(PARTS, LIST, JOINED, '3.1.0'),
    ],
    ['a style outside form data', field(MIXED, LIST, JOINED), field(MIXED, LIST)],
    ['reserved characters in a part', field(PARTS, STRING, { allowReserved: true }), field(PARTS, STRING)],
    [
      'headers outside multipart',
      field(FORM, STRING, { headers: { 'X-Sum': { required: true } } }),
      field(FORM, STRING),
    ],
    [
      'positions with their default types',
      parts({}),
      parts({ prefixEncoding: [{ contentType: 'application/json' }, { contentType: 'text/plain' }] }),
    ],
    [
      'a position that the other items cover',
      parts({ itemEncoding: { contentType: 'a/b' } }),
      parts({ prefixEncoding: [{ contentType: 'a/b' }], itemEncoding: { contentType: 'a/b' } }),
    ],
    ['a file in 3.0 and 3.1', field(PARTS, FILE, undefined, '3.0.3'), field(PARTS, {})],
    ['files in 3.0 and 3.1', field(PARTS, listOf(FILE), undefined, '3.0.3'), field(PARTS, listOf({}))],
  ])('finds no change in %s', (_, old, next) => {
    expect([verdicts(old, next), verdicts(next, old)]).toEqual([[], []]);
  });

  it.each([
    ['an object taken apart', field(FORM, THING), field(FORM, THING, { explode: true })],
    ['an object put together', field(FORM, THING, { style: 'deepObject' }), field(FORM, THING)],
    ['an object taken apart in 3.1 parts', field(PARTS, THING), field(PARTS, THING, { style: 'form' })],
    ['a list joined in 3.1 parts', field(PARTS, LIST), field(PARTS, LIST, JOINED)],
    [
      'a string made JSON',
      field(FORM, STRING, { style: 'form' }),
      field(FORM, STRING, { contentType: 'application/json' }),
    ],
    ['an untyped part made JSON', field(PARTS, {}), field(PARTS, {}, { contentType: 'application/json' })],
    [
      'a type beside a style that 3.0 ignores',
      field(PARTS, FILE, { style: 'form' }, '3.0.3'),
      field(PARTS, FILE, { style: 'form', contentType: 'image/png' }, '3.0.3'),
    ],
    ['a position retyped', parts({}), parts({ prefixEncoding: [{}, { contentType: 'text/html' }] })],
    ['a nested part retyped', nested('image/png'), nested('application/pdf')],
  ])('finds the break in %s', (_, old, next) => {
    expect(verdicts(old, next)).toEqual(RESERIALISED);
  });

  it("compares whether Swagger's form fields may be empty, which OpenAPI 3 cannot say", () => {
    const swagger = (allowEmptyValue) => ({
      swagger: '2.0',
      paths: { '/things': { post: { parameters: [{ name: 'f', in: 'formData', type: 'string', allowEmptyValue }] } } },
    });
    expect(verdicts(swagger(true), swagger(false))).toEqual(RESERIALISED);
    expect(verdicts(swagger(true), field(FORM, STRING))).toEqual([]);
  });
});

describe('the values of a form', () => {
  const DEEP = { style: 'deepObject' };

  it.each([
    ['one file made many', field(PARTS, FILE), field(PARTS, listOf(FILE)), ['info type-changed']],
    ['one value made many', field(FORM, STRING), field(FORM, LIST), ['info type-changed']],
    [
      'one value made many narrower ones',
      field(PARTS, STRING),
      field(PARTS, listOf(INTEGER)),
      ['error type-changed', 'info type-changed'],
    ],
    [
      'one value made two or more',
      field(PARTS, STRING),
      field(PARTS, { ...LIST, minItems: 2 }),
      ['error type-changed'],
    ],
    ['many made one', field(PARTS, LIST), field(PARTS, STRING), ['error type-changed']],
    ['a list made a list of lists', field(PARTS, LIST), field(PARTS, listOf(LIST)), ['error type-changed']],
    ['one value made a list in brackets', field(FORM, STRING, DEEP), field(FORM, LIST, DEEP), ['error type-changed']],
    ['a number made text inside JSON', field(FORM, object({ a: INTEGER })), field(FORM, THING), ['error type-changed']],
    [
      'a number made text inside brackets',
      field(FORM, object({ a: INTEGER }), DEEP),
      field(FORM, THING, DEEP),
      ['info type-changed'],
    ],
  ])('%s', (_, old, next, expected) => {
    expect(verdicts(old, next)).toEqual(expected);
  });
});

it('does not take a list in brackets for one value, whatever else the form holds', () => {
  const form = (f) =>
    sending({ [FORM]: { schema: object({ f, json: THING }), encoding: { f: { style: 'deepObject' } } } });
  expect(verdicts(form(STRING), form(LIST))).toEqual(['error type-changed']);
});

describe('a form with brackets in its names', () => {
  const flat = (schema, required?) => sending({ [FORM]: { schema: object({ 'f[a]': schema }, required) } });
  const deep = (schema) => field(FORM, object({ a: schema }), { style: 'deepObject' });

  it('is the same as one with a deepObject', () => {
    expect([verdicts(flat(STRING), deep(STRING)), verdicts(deep(LIST), flat(LIST))]).toEqual([[], []]);
  });

  it('shows the breaks inside', () => {
    expect(verdicts(flat(STRING), deep(INTEGER))).toEqual(['error type-changed']);
    expect(verdicts(deep(STRING), flat(STRING, ['f[a]']))).toEqual(['error became-required']);
  });
});

it.each([
  [204, []],
  [200, ['error media-type-removed']],
])('judges a body that is dropped from a %i', (status, expected) => {
  const content = { 'application/json': { schema: THING } };
  expect(verdicts(replying({ [status]: { content } }), replying({ [status]: {} }))).toEqual(expected);
});

describe('media types', () => {
  const typed = (...types) => Object.fromEntries(types.map((type) => [type, { schema: THING }]));
  const REMOVED = ['error media-type-removed'];

  it.each([
    [['*/*', 'application/json'], ['application/json'], REMOVED, []],
    [['text/csv; charset=utf-8'], ['text/csv; charset=utf-16'], REMOVED, REMOVED],
    [['text/csv; charset=iso-8859-1'], ['text/csv; charset=utf-8'], REMOVED, REMOVED],
    [['application/json'], ['application/json; charset=utf-16'], REMOVED, REMOVED],
    [['text/csv; charset=UTF8'], ['text/csv'], [], []],
    [['application/json', 'application/json; charset=utf-8'], ['application/json'], [], []],
  ])('judges %j made %j, sent and received', (before, after, sent, received) => {
    expect(verdicts(sending(typed(...before)), sending(typed(...after)))).toEqual(sent);
    expect(verdicts(getting(typed(...before)), getting(typed(...after)))).toEqual(received);
  });

  it('names both character sets', () => {
    const [change] = wire(getting(typed('text/csv; charset=utf-8')), getting(typed('text/csv; charset=utf-16')));
    expect(change.description).toBe(
      'Response body can no longer be text/csv;charset=utf-8, only text/csv;charset=utf-16',
    );
  });

  it('misses a range that stood for something else', () => {
    expect(
      verdicts(getting({ '*/*': { schema: FILE }, ...typed('application/json') }), getting(typed('application/json'))),
    ).toEqual(REMOVED);
  });

  it('warns of a media type whose reference newly leads nowhere', () => {
    expect(verdicts(sending(typed('a/b')), sending({ 'a/b': { $ref: '#/nothing' } }))).toEqual([
      'warning reference-broken',
    ]);
  });

  it('goes by the content of a response that also has a stray schema', () => {
    const both = (schema) => replying({ 200: { schema: THING, content: { 'application/json': { schema } } } });
    expect(verdicts(both(THING), both(STRING))).toEqual(['error type-changed']);
  });

  it('compares both spellings of one type', () => {
    const twice = (schema) =>
      getting({ 'application/json': { schema: THING }, 'application/json;charset=utf-8': { schema } });
    expect(verdicts(twice(THING), twice(STRING))).toEqual(['error type-changed']);
  });

  it.each([
    ['an object', (id) => object({ id }), ['error type-changed']],
    ['a list', listOf, ['error type-changed']],
    ['a single value', (schema) => schema, ['info type-changed']],
  ])('reads %s served as plain text', (_, wrap, expected) => {
    const text = (schema) => getting({ 'text/plain': { schema: wrap(schema) } });
    expect(verdicts(text(STRING), text(INTEGER))).toEqual(expected);
  });

  it('sees a limit on a stream that is restated as a list', () => {
    const stream = (media) => sending({ 'application/jsonl': media });
    expect(verdicts(stream({ itemSchema: THING }), stream({ schema: listOf(THING) }))).toEqual([]);
    expect(verdicts(stream({ itemSchema: THING }), stream({ schema: { ...listOf(THING), maxItems: 5 } }))).toEqual([
      'error constraint-changed',
    ]);
  });
});

it.each([
  [[302, 404], [404], 'error status-removed'],
  [[101], [400], 'error status-removed'],
  [[101, 200], [200], 'error status-removed'],
  [[302], [200], 'error status-removed'],
  [[302, 'default'], ['default'], 'error status-removed'],
  [[302], [303], 'error status-changed'],
  [[302], ['3XX'], 'info status-added'],
  [[404], [200, 404], 'info status-added'],
  [[200, 302], [200], 'info status-removed'],
  [[304, 'default'], ['default'], 'info status-removed'],
])('judges the statuses %j made %j', (before, after, worst) => {
  const [old, next] = [before, after].map((statuses) =>
    replying(Object.fromEntries(statuses.map((status) => [status, {}]))),
  );
  expect(verdicts(old, next)[0]).toBe(worst);
});
