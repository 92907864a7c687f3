import { describe, expect, it } from 'vitest';
import { api, INTEGER, json, object, STRING, verdicts, wire, withOperation } from '../../helpers/specs.js';

const LIST = { type: 'array', items: STRING };
const MAP = { type: 'object', additionalProperties: STRING };
const REQUIRED = { required: true };
const query = (name, schema: object = STRING, rest = {}) => ({ name, in: 'query', schema, ...rest });
const deep = (name, schema, rest = {}) => query(name, schema, { style: 'deepObject', explode: true, ...rest });
const as = (type, media, rest = {}) => ({ name: 'q', in: 'query', content: { [type]: media }, ...rest });
const whole = (schema, encoding?) =>
  as('application/x-www-form-urlencoded', { schema, encoding }, { in: 'querystring' });
const taking = (parameters, version = '3.2.0') => withOperation({ parameters }, {}, version);
const edit = (old, next, version?) => verdicts(taking([old].flat(), version), taking([next].flat(), version));

describe('one query, two spellings', () => {
  it.each([
    ['brackets', [query('f[a]'), query('f[b]', INTEGER)], deep('f', object({ a: STRING, b: INTEGER }))],
    ['a required member', query('f[a]', STRING, REQUIRED), deep('f', object({ a: STRING }, ['a']), REQUIRED)],
    ['nested brackets', query('f[a][gt]', INTEGER), deep('f', object({ a: object({ gt: INTEGER }) }))],
    ['a list in brackets', query('f[a]', LIST, { explode: false }), deep('f', object({ a: LIST }))],
    ['a list with empty brackets', query('f[a][]', LIST), deep('f', object({ a: LIST }))],
    ['a list at the top', query('ids[]', LIST), deep('ids', LIST)],
    [
      'one member beside the object',
      [deep('f', object({ a: STRING })), query('f[b]')],
      deep('f', object({ a: STRING, b: STRING })),
    ],
    ['an exploded map renamed', query('f', MAP, REQUIRED), query('g', MAP, REQUIRED)],
    [
      'an exploded object renamed',
      query('f', object({ a: STRING, b: STRING }, ['a'])),
      query('g', object({ a: STRING, b: STRING }, ['a'])),
    ],
    [
      'cookies',
      query('a', STRING, { in: 'cookie' }),
      query('c', object({ a: STRING }), { in: 'cookie', style: 'cookie' }),
    ],
    [
      'a joined list in the query string',
      query('a', LIST, { explode: false }),
      whole(object({ a: LIST }), { a: { explode: false } }),
    ],
    [
      'JSON in the query string',
      as('application/json', { schema: object({ a: STRING }) }),
      whole(object({ q: object({ a: STRING }) })),
    ],
    [
      'brackets in the query string',
      query('f[a]'),
      whole(object({ f: object({ a: STRING }) }), { f: { style: 'deepObject' } }),
    ],
    ['a JSON number', query('q', INTEGER), as('application/json', { schema: INTEGER })],
    ['an object as plain text', as('text/plain', { schema: MAP }), as('application/json', { schema: MAP })],
    [
      'a style that a header cannot have',
      query('q', LIST, { in: 'header' }),
      query('q', LIST, { in: 'header', style: 'form' }),
    ],
    [
      'a single cookie in either style',
      query('q', STRING, { in: 'cookie' }),
      query('q', STRING, { in: 'cookie', style: 'cookie' }),
    ],
    ['reserved characters in a number', query('q', INTEGER, { allowReserved: true }), query('q', INTEGER)],
    [
      'an empty header',
      query('q', STRING, { in: 'header', allowEmptyValue: true }),
      query('q', STRING, { in: 'header' }),
    ],
  ])('%s', (_, old, next) => {
    expect([edit(old, next), edit(next, old)]).toEqual([[], []]);
  });

  it.each([
    ['a member narrowed', query('f[a]'), deep('f', object({ a: INTEGER })), ['error type-changed']],
    [
      'a member narrowed on the way out',
      deep('f', object({ a: STRING })),
      query('f[a]', INTEGER),
      ['error type-changed'],
    ],
    [
      'a member dropped',
      [query('f[a]'), query('f[b]', INTEGER)],
      deep('f', object({ a: STRING })),
      ['warning parameter-removed'],
    ],
    [
      'a member made required',
      query('f[a]'),
      deep('f', object({ a: STRING }, ['a']), REQUIRED),
      ['error became-required'],
    ],
    [
      'a member required beside the others',
      [query('f[a]'), query('f[b]')],
      deep('f', object({ a: STRING, b: STRING }, ['a'])),
      ['error became-required'],
    ],
    ['a member taken by a map', query('f[a]'), deep('f', MAP), ['info parameter-added']],
    [
      'a member that a map refuses',
      query('f[a]'),
      deep('f', { ...MAP, additionalProperties: INTEGER }),
      ['error type-changed', 'info parameter-added'],
    ],
    [
      'one of several maps dropped',
      [query('f', MAP), query('g', MAP)],
      [query('f', MAP), query('h', MAP)],
      ['warning parameter-removed', 'info parameter-added'],
    ],
    ['a parameter taken by an exploded map', query('a'), query('f', MAP), ['info parameter-added']],
    ['a map cut down to one member', deep('f', MAP), query('f[a]'), ['warning parameter-removed']],
    [
      'a renamed map narrowed',
      query('f', MAP),
      query('g', { ...MAP, additionalProperties: INTEGER }),
      ['error type-changed'],
    ],
    [
      'brackets lost',
      query('f[a]', STRING, REQUIRED),
      query('f', object({ a: STRING }, ['a']), REQUIRED),
      ['error parameter-renamed'],
    ],
    [
      'a field of the query string joined',
      whole(object({ a: LIST })),
      whole(object({ a: LIST }), { a: { explode: false } }),
      ['error serialization-changed'],
    ],
    [
      'a string that became JSON',
      query('q'),
      as('application/json', { schema: STRING }),
      ['error serialization-changed'],
    ],
    [
      'a JSON number that became any text',
      as('application/json', { schema: INTEGER }),
      query('q'),
      ['info type-changed'],
    ],
    [
      'the items of a stream',
      as('application/jsonl', { itemSchema: STRING }),
      as('application/jsonl', { itemSchema: INTEGER }),
      ['error type-changed'],
    ],
    [
      'a list of cookies restyled',
      query('q', LIST, { in: 'cookie' }),
      query('q', LIST, { in: 'cookie', style: 'cookie' }),
      ['error serialization-changed'],
    ],
    ['a joined list that became any text', query('q', LIST, { explode: false }), query('q'), ['warning type-changed']],
  ])('%s', (_, old, next, expected) => {
    expect(edit(old, next)).toEqual(expected);
  });

  it('holds from Swagger, and for what a webhook sends', () => {
    const swagger = {
      swagger: '2.0',
      paths: { '/things': { post: { parameters: [{ name: 'f[a]', in: 'query', type: 'string' }] } } },
    };
    expect(verdicts(swagger, taking([deep('f', object({ a: STRING }))], '3.0.3'))).toEqual([]);
    const hook = (parameter) => api({ webhooks: { ping: { post: { parameters: [parameter] } } } });
    expect(verdicts(hook(query('f[a]', STRING, REQUIRED)), hook(deep('f', object({ a: STRING }))))).toEqual([
      'error became-optional',
    ]);
  });
});

it.each([
  ['header', '3.2.0', []],
  ['cookie', '3.1.0', []],
  ['cookie', '3.2.0', ['error serialization-changed']],
  ['query', '3.0.3', ['error serialization-changed']],
])('judges allowReserved withdrawn from a %s in %s', (place, version, expected) => {
  expect(
    edit(query('q', STRING, { in: place, allowReserved: true }), query('q', STRING, { in: place }), version),
  ).toEqual(expected);
});

describe('path parameters', () => {
  const at = (path, name?, schema: object = STRING, rest = {}) =>
    api({ paths: { [path]: { get: { parameters: name ? [{ name, in: 'path', schema, ...rest }] : [] } } } });
  const MATRIX = { style: 'matrix' };

  it.each([
    ['a colon made braces', at('/a/:id', 'id'), at('/a/{key}', 'key'), []],
    ['an undeclared colon made braces', at('/a/:id'), at('/a/{id}', 'id'), []],
    ['angle brackets', at('/a/<int:id>', 'id', INTEGER), at('/a/{id}', 'id', INTEGER), []],
    ['narrowed behind a colon', at('/a/:id', 'id'), at('/a/{id}', 'id', INTEGER), ['error type-changed']],
    ['a colon that is plain text', at('/a/:find'), at('/a/:seek'), ['error endpoint-removed', 'info endpoint-added']],
    [
      'a custom method',
      at('/a/{id}:id', 'id'),
      at('/a/{id}:go', 'id'),
      ['error endpoint-removed', 'info endpoint-added'],
    ],
    ['a misspelt name mended', at('/a/{plantId}', 'id'), at('/a/{plantId}', 'plantId'), []],
    [
      'narrowed under a misspelt name',
      at('/a/{plantId}', 'id'),
      at('/a/{plantId}', 'id', INTEGER),
      ['error type-changed'],
    ],
    ['narrowed with no place in the path', at('/a', 'id'), at('/a', 'id', INTEGER), ['error type-changed']],
    ['first described, as any text', at('/a/{id}'), at('/a/{id}', 'id'), []],
    ['first described, as a number', at('/a/{id}'), at('/a/{id}', 'id', INTEGER), ['warning not-compared']],
    ['given a pattern in the template', at('/a/{id}', 'id'), at('/a/{id:[0-9]+}', 'id'), ['error constraint-changed']],
    [
      'renamed where the name is sent',
      at('/a/{id}', 'id', STRING, MATRIX),
      at('/a/{key}', 'key', STRING, MATRIX),
      ['error parameter-renamed'],
    ],
    [
      'made a list in another style',
      at('/a/{id}', 'id'),
      at('/a/{id}', 'id', LIST, MATRIX),
      ['error serialization-changed', 'info type-changed'],
    ],
  ])('%s', (_, old, next, expected) => {
    expect(verdicts(old, next)).toEqual(expected);
  });
});

describe('what cannot be read', () => {
  const MISSING = { $ref: '#/nothing' };

  it.each([
    [
      'a parameter listed twice',
      { parameters: [query('q'), query('q')] },
      { parameters: [query('q'), query('q', INTEGER)] },
    ],
    [
      'a second media type',
      { parameters: [as('text/plain', {})] },
      { parameters: [{ ...as('', {}), content: { 'text/plain': {}, 'text/csv': {} } }] },
    ],
    ['parameters that are no list', {}, { parameters: { q: query('q', STRING, REQUIRED) } }],
    ['responses that are no map', {}, { responses: [{ 200: {} }] }],
    ['a body without content', { requestBody: { schema: STRING } }, { requestBody: { schema: INTEGER } }],
    [
      'a parameter whose reference was mended',
      { parameters: [MISSING] },
      { parameters: [query('q', STRING, REQUIRED)] },
    ],
    ['a response whose reference was mended', { responses: { 200: MISSING } }, { responses: { 200: json(STRING) } }],
  ])('warns of %s, unless it is as it was', (_, old, next) => {
    expect(verdicts(withOperation(old), withOperation(next))).toEqual(['warning not-compared']);
    expect(wire(withOperation(next), withOperation({ ...next, summary: 'Edited' }))).toEqual([]);
  });
});
