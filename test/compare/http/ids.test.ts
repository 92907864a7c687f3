import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { notCompared } from '../../../src/compare/change-id.js';
import { Differ } from '../../../src/index.js';
import { api, object, STRING, wire, withOperation } from '../../helpers/specs.js';

const colon = (parameters) =>
  api({ paths: { '/a/:id': { get: { parameters: [{ name: 'id', in: 'path' }, ...parameters] } } } });
const regions = (...values) =>
  api({
    servers: [{ url: 'https://{r}.example', variables: { r: { default: 'a', enum: values } } }],
    paths: { '/a': { get: {} } },
  });
const form = (encoding) =>
  withOperation({
    requestBody: {
      content: { 'application/x-www-form-urlencoded': { schema: object({ f: object({ a: STRING }) }), encoding } },
    },
  });
const BEARER = { type: 'http', scheme: 'bearer' };
const secured = (name, b: object = BEARER) =>
  withOperation({ security: [{ [name]: [] }] }, { components: { securitySchemes: { a: BEARER, b } } });
const method = (additionalOperations) => api({ paths: { '/a': { additionalOperations } } }, '3.2.0');

// Users store ids. These are the ones that version 0.1.0 gave.
it.each([
  ['ce94b281fc02', colon([]), colon([{ name: 'q', in: 'query', required: true }])],
  ['c4d950f774da', regions(...'abcdef'), regions('a')],
  ['cddc4eb59906', form({}), form({ f: { style: 'deepObject' } })],
  ['c396ce1be9d6', secured('a'), secured('b')],
  ['cf64e20629b6', secured('a'), secured('b', { type: 'oauth2', flows: { password: {} } })],
  ['cc2e2c18d366', method({ Purge: {} }), method({})],
  ['c827cd334dcf', api({ paths: { '/a/b': { get: {} } } }), api({ paths: { '/a/{x}': { get: {} } } })],
])('keeps the id %s', (id, old, next) => {
  expect(wire(old, next)[0].id).toBe(id);
});

it.each(JSON.parse(readFileSync('fixtures/stored/ids.json', 'utf8')))('keeps the id of a %s', (rule, id, old, next) => {
  const { changes } = new Differ({ profile: 'sdk' }).compare(old, next);
  expect(changes.find((change) => change.rule === rule).id).toBe(id);
});

it.each([
  [['generic schemas'], 'the generic schemas'],
  [['request body'], 'the request body'],
  [['file', 'a.yaml'], 'the file "a.yaml"'],
  [['required parameter', 'q'], 'the required parameter "q"'],
  [['reference', '/a'], 'the reference at /a'],
  [['referenced schema', '#/a'], 'the schema behind "#/a"'],
  [['endpoint', 'GET /a'], 'GET /a'],
  [['callbacks', 'GET /a'], 'the callbacks of GET /a'],
  [['server', '//a'], 'the server //a'],
  [['response', '200'], 'the response 200'],
  [['media type', 'text/csv'], 'the text/csv body'],
  [['keyword', 'enum', '/a'], '"enum" in /a'],
  [['keyword', 'enum', ''], '"enum" in a schema'],
])('keeps the text that an id hashes for %j', (part, text) => {
  expect(notCompared(part, 'of a reason').after).toBe(text);
});
