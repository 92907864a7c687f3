import { describe, expect, it } from 'vitest';
import { compare, INTEGER, STRING } from '../helpers/specs.js';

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
