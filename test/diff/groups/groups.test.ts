import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { lengthsOf } from '../../../src/schema/patterns/lengths.js';
import { casesIn } from '../../helpers/cases.js';
import { api, compare, INTEGER, json, object, request, response, STRING, withOperation } from '../../helpers/specs.js';

const alarms = (old, next) => compare(old, next).changes.filter(({ severity }) => severity !== 'info');
const groups = (old, next) => new Set(alarms(old, next).map(({ group }) => group)).size;
const paths = (...names) => api({ paths: Object.fromEntries(names.map((name) => [name, { get: {} }])) });
const two = (a, b) => response(object({ a: object(a), b: object(b) }));
const field = (schema) => request(object({ id: { ...STRING, ...schema } }));

const ONE_EDIT = [...casesIn('one-edit.json'), ...casesIn('generated.json.gz').filter(({ oneEdit }) => oneEdit)];

it.each(ONE_EDIT)('makes one group of the alarms of $name', ({ old, new: next }) => {
  expect(alarms(old, next)[0].group).toMatch(/^g[\da-f]{11}$/);
  expect(groups(old, next)).toBe(1);
});

it("leaves the fixture's eight breaks apart", () => {
  expect(groups(...['v1', 'v2'].map((name) => readFileSync(`fixtures/${name}.yaml`, 'utf8')))).toBe(8);
});

describe.each([
  [1, 'a field removed in two places', two({ x: STRING }, { x: STRING }), two({}, {})],
  [2, 'two fields removed', two({ x: STRING }, { y: STRING }), two({}, {})],
  [2, 'unlike fields of one name removed', two({ x: STRING }, { x: INTEGER }), two({}, {})],
  [
    2,
    'a field retyped in two ways',
    two({ x: STRING }, { x: STRING }),
    two({ x: INTEGER }, { x: { type: 'boolean' } }),
  ],
  [
    2,
    'one value added to unrelated lists',
    two({ x: { enum: ['a'] } }, { x: { enum: ['b'] } }),
    two({ x: { enum: ['a', 'z'] } }, { x: { enum: ['b', 'z'] } }),
  ],
  [
    1,
    'a field made optional and nullable',
    response(object({ x: STRING }, ['x'])),
    response(object({ x: { type: ['string', 'null'] } })),
  ],
  [
    2,
    'one field made optional and another nullable',
    response(object({ x: STRING, y: STRING }, ['x'])),
    response(object({ x: STRING, y: { type: ['string', 'null'] } })),
  ],
  [
    1,
    'values in another style',
    two({ x: { enum: ['in_use'] } }, { y: { enum: ['sold_out'] } }),
    two({ x: { enum: ['IN_USE'] } }, { y: { enum: ['SOLD_OUT'] } }),
  ],
  [2, 'a pattern and a length that it does not imply', field({}), field({ pattern: '^[a-z]+$', maxLength: 9 })],
  [
    1,
    'fields taken out of an envelope',
    response(object({ data: object({ x: STRING, y: STRING }) })),
    response(object({ x: STRING, y: STRING })),
  ],
  [1, 'a resource removed', paths('/a', '/a/{id}', '/a/{id}/b', '/c'), paths('/c')],
  [1, 'a branch of paths removed', paths('/a/x', '/a/y', '/c'), paths('/c')],
  [2, 'two endpoints of a branch that stays removed', paths('/a/x', '/a/y', '/a/z'), paths('/a/z')],
  [2, 'an item and a report removed from a resource that stays', paths('/a', '/a/{id}', '/a/top'), paths('/a')],
  [2, 'two resources removed', paths('/v1/a', '/v1/b', '/health'), paths('/health')],
  [
    1,
    'a new version prefix, without operation ids',
    paths('/v1/a', '/v1/b', '/health'),
    paths('/v2/a', '/v2/b', '/health'),
  ],
  [1, 'any new prefix, without operation ids', paths('/a', '/b', '/health'), paths('/shop/a', '/shop/b', '/health')],
  [1, 'trailing slashes, without operation ids', paths('/a/', '/b/', '/health'), paths('/a', '/b', '/health')],
])('%i for %s', (count, _, old, next) => {
  it('is the number of groups of alarms', () => expect(groups(old, next)).toBe(count));
});

it('groups a value dropped from a query and from a body', () => {
  const sorted = (...values) =>
    withOperation({
      parameters: [{ name: 'role', in: 'query', schema: { enum: values } }],
      requestBody: json(object({ role: { enum: values } })),
    });
  expect([alarms(sorted('a', 'b'), sorted('a')).length, groups(sorted('a', 'b'), sorted('a'))]).toEqual([2, 1]);
});

it('keeps a group id when the description is reordered, or edited elsewhere', () => {
  const ids = (old, next) => alarms(old, next).map(({ group }) => group);
  const [id] = ids(paths('/a', '/a/{id}', '/c'), paths('/c'));
  expect(ids(paths('/c', '/a/{id}', '/a'), paths('/d', '/c'))).toEqual([id, id]);
});

it.each([
  ['^KN[0-9a-f]{32}$', [34, 34]],
  ['^(a|bcd)?$', [0, 3]],
  ['ab', [2, Number.POSITIVE_INFINITY]],
  ['^(a*){0}$', [0, 0]],
  ['(', [0, Number.POSITIVE_INFINITY]],
])('bounds the length of what %s matches', (pattern, lengths) => {
  expect(lengthsOf(pattern)).toEqual(lengths);
});
