import { expect, it } from 'vitest';
import { ChangelogGenerator } from '../../src/index.js';
import { api, compare, INTEGER, json, object, ref, response, STRING, withOperation } from '../helpers/specs.js';

const underSdk = (old, next, options?) => compare(old, next, { profile: 'sdk', ...options }).changes;
const query = (name, schema = STRING, more = {}) => ({ name, in: 'query', schema, ...more });
const asking = (...parameters) => withOperation({ parameters });
const answering = (responses) => withOperation({ responses });
const inPath = (schema) =>
  api({ paths: { '/pots/{id}': { get: { parameters: [{ name: 'id', in: 'path', schema }] } } } });
const header = (schema) => answering({ 200: { headers: { Left: { schema } } } });
const form = (schema) =>
  withOperation({
    requestBody: { content: { 'application/x-www-form-urlencoded': { schema: object({ a: schema }) } } },
  });
const unused = (schema) => withOperation({}, { components: { schemas: { Spare: schema } } });
const field = (schema) => response(object({ first_name: { ...STRING, ...schema } }));
const states = (values, names?) => response({ enum: values, ...(names && { 'x-enum-varnames': names }) });
const pets = (...names) =>
  response(
    { oneOf: names.map(ref) },
    { Cat: object({ purrs: STRING }, ['purrs']), Dog: object({ barks: STRING }, ['barks']) },
  );
const KEY = { name: 'X-Key', in: 'header' };
const SIZE = object({ width: INTEGER });

it.each([
  ['a received variant removed', pets('Cat', 'Dog'), pets('Cat'), 'error variant-removed'],
  ['a received type lost', response({ oneOf: [STRING, INTEGER] }), response(STRING), 'error type-changed'],
  ['a received value swapped', states(['a', 'b']), states(['a', 'c']), 'error enum-changed'],
  [
    'a field removed after its sunset',
    field({ deprecated: true, 'x-sunset': '2020-01-01' }),
    response(object({})),
    'error field-removed',
  ],
  ['a path parameter retyped', inPath(INTEGER), inPath(STRING), 'error type-changed'],
  ['a received header retyped', header(STRING), header(INTEGER), 'error type-changed'],
  ['a form field retyped', form({ type: 'boolean' }), form(STRING), 'error type-changed'],
  [
    'a parameter made a list',
    asking(query('a')),
    asking(query('a', { type: 'array', items: STRING })),
    'error type-changed',
  ],
  [
    'the items of a parameter retyped',
    asking(query('a', { type: 'array', items: INTEGER })),
    asking(query('a', { type: 'array', items: STRING })),
    'error type-changed',
  ],
  [
    'listed numbers quoted',
    asking(query('a', { type: 'integer', enum: [1, 2] })),
    asking(query('a', { type: 'string', enum: ['1', '2'] })),
    'error type-changed',
  ],
  ['an integer widened', asking(query('a', INTEGER)), asking(query('a', { type: 'number' })), ''],
  ['a first body', withOperation({}), withOperation({ requestBody: json(SIZE) }), 'error body-added'],
  ['a second query parameter', asking(query('a')), asking(query('a'), query('b')), ''],
  [
    'an object respelt as its fields',
    asking(query('size', SIZE)),
    asking(query('width', INTEGER)),
    'error arguments-changed',
  ],
  [
    'an API key respelt as a scheme',
    asking({ ...KEY, required: true, schema: STRING }),
    withOperation(
      { security: [{ key: [] }] },
      { components: { securitySchemes: { key: { type: 'apiKey', ...KEY } } } },
    ),
    'error arguments-changed',
  ],
  [
    'an empty success beside a full one',
    answering({ 200: json(SIZE) }),
    answering({ 200: json(SIZE), 204: {} }),
    'error status-added',
  ],
  ['an unused field retyped', unused(SIZE), unused(object({ width: STRING })), 'error type-changed'],
  ['an unused field now required', unused(SIZE), unused({ ...SIZE, required: ['width'] }), 'error became-required'],
  ['an unused value removed', unused({ enum: ['a', 'b'] }), unused({ enum: ['a'] }), 'error enum-value-removed'],
  ['an unused value added', unused({ enum: ['a'] }), unused({ enum: ['a', 'b'] }), ''],
  ['an unused limit', unused(STRING), unused({ ...STRING, maxLength: 5 }), ''],
  ['a client name given', field({}), field({ 'x-ms-client-name': 'givenName' }), 'error extension-changed'],
  ['a client name dropped', field({ 'x-ms-client-name': 'givenName' }), field({}), 'error extension-changed'],
  ['the client name that it had anyway', field({}), field({ 'x-ms-client-name': 'firstName' }), ''],
  ['another extension', field({ 'x-owner': 'a' }), field({ 'x-owner': 'b' }), ''],
  [
    'the name of a value changed',
    states([1, 2], ['On', 'Off']),
    states([1, 2], ['On', 'Out']),
    'error extension-changed',
  ],
  ['a value added with its name', states([1], ['On']), states([1, 2], ['On', 'Off']), 'warning enum-value-added'],
  [
    'an inline field of a component named',
    response(ref('Pot'), { Pot: object({ size: SIZE }) }),
    response(ref('Pot'), { Pot: object({ size: ref('Size') }), Size: SIZE }),
    'warning inline-type-named',
  ],
  [
    'a base given to an inline object',
    response(SIZE),
    response({ ...SIZE, allOf: [ref('Base')] }, { Base: object({}) }),
    '',
  ],
  ['a plain string named', response(STRING), response(ref('Name'), { Name: STRING }), ''],
])('under sdk, %s', (_, old, next, expected) => {
  const alarms = underSdk(old, next).filter(({ severity }) => severity !== 'info');
  expect(alarms.map(({ severity, rule }) => `${severity} ${rule}`).join()).toBe(expected);
});

it('sees names in extensions, though other extensions are ignored', () => {
  const changes = underSdk(field({}), field({ 'x-go-name': 'Given', 'x-owner': 'a' }), { ignoreExtensions: true });
  expect(changes).toMatchObject([{ severity: 'error', details: { keyword: 'x-go-name' } }]);
});

it('asks nothing on the wire for what breaks only code', () => {
  const [change] = underSdk(asking(), asking(query('expand')));
  expect(change).toMatchObject({
    codeOnly: true,
    advice: 'In generated clients, adapt your code to query parameter "expand"',
    remedy: 'Offer it in a new operation, or wait for the next major version.',
  });
  expect(change.example).toBeUndefined();
});

it.each([
  [asking(), asking(query('expand')), /`expand` added\n {2}- Generated methods gain an argument/],
  [
    response(ref('Pot'), { Pot: object({ size: SIZE }) }),
    response(ref('Pot'), { Pot: object({ size: ref('Size') }), Size: SIZE }),
    /`Pot.size` is now of the named type `Size`\n {2}- With some generators/,
  ],
])('says in the notes why a harmless edit breaks: %#', (old, next, text) => {
  expect(new ChangelogGenerator().generate(compare(old, next, { profile: 'sdk' }))).toMatch(text);
});

it('does not offer a sunset as the way out of a removal', () => {
  expect(underSdk(field({}), response(object({})))[0].remedy).toMatch(/^Keep it until the next major version/);
});
