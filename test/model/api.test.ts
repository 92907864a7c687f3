import { describe, expect, it } from 'vitest';
import { api, compare, INTEGER, STRING } from '../helpers/specs.js';

describe('x-ms-paths', () => {
  const counting = (type) => ({
    swagger: '2.0',
    paths: { '/trips': { get: { operationId: 'list' } } },
    'x-ms-paths': type
      ? { '/trips?op=count': { get: { responses: { 200: { schema: { $ref: '#/definitions/Count' } } } } } }
      : {},
    definitions: { Count: type ?? INTEGER },
  });
  const told = (old, next) => compare(old, next).changes.map(({ rule, endpoints }) => `${rule} ${endpoints}`);

  it('holds endpoints, told apart by the query string in their keys', () => {
    expect(told(counting(INTEGER), counting(STRING))).toEqual(['type-changed GET /trips?op=count']);
    expect(told(counting(INTEGER), counting(undefined))).toEqual(['endpoint-removed GET /trips?op=count']);
  });
});

it('reads x-webhooks beside webhooks', () => {
  const hooks = (more) => api({ webhooks: { a: { post: {} } }, 'x-webhooks': more });
  expect(compare(hooks({ b: { post: {} } }), hooks({})).changes).toMatchObject([{ rule: 'webhook-removed' }]);
});

it('warns of an endpoint whose path item the old version could not read', () => {
  const serving = (item) => api({ paths: { '/a': item } });
  expect(compare(serving({ $ref: '#/nowhere' }), serving({ get: {} })).changes).toMatchObject([
    { rule: 'not-compared', endpoints: ['GET /a'] },
  ]);
});
