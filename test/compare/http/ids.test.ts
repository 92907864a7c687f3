import { expect, it } from 'vitest';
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
