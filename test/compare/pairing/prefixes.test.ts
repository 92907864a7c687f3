import { describe, expect, it } from 'vitest';
import { serving } from '../../helpers/branch.js';
import { api, compare, INTEGER, json, STRING } from '../../helpers/specs.js';

const V1_TO_V2 = { '/api/v1': '/api/v2' };
const typed = (schemas) =>
  api({
    paths: Object.fromEntries(
      Object.entries(schemas).map(([path, schema]) => [path, { get: { responses: { 200: json(schema) } } }]),
    ),
  });
const told = (old, next, mapPrefix = V1_TO_V2, options = {}) =>
  compare(old, next, { mapPrefix, ...options })
    .changes.map(({ rule, endpoints }) => [rule, ...endpoints].join(' '))
    .sort();

describe('mapPrefix', () => {
  it('compares the endpoints under the two prefixes, and the others as usual', () => {
    const old = typed({
      '/api/v1/a': STRING,
      '/api/v1/b': STRING,
      '/api/v1/gone': STRING,
      '/health': STRING,
      '/api/v10/a': STRING,
    });
    const next = typed({
      '/api/v2/a': STRING,
      '/api/v2/b': INTEGER,
      '/api/v2/new': STRING,
      '/health': INTEGER,
      '/api/v10/a': STRING,
    });
    expect(told(old, next)).toEqual([
      'endpoint-added GET /api/v2/new',
      'endpoint-removed GET /api/v1/gone',
      'type-changed GET /api/v2/b GET /health',
    ]);
  });

  it('compares two versions that one spec serves side by side, and each with its own past', () => {
    const spec = (v1) => typed({ '/api/v1/a': v1, '/api/v2/a': STRING, '/api/v2/new': STRING, '/health': STRING });
    expect(told(spec(INTEGER), spec(INTEGER))).toEqual([
      'endpoint-added GET /api/v2/new',
      'type-changed GET /api/v2/a',
    ]);
    expect(told(spec(STRING), spec(INTEGER))).toContain('type-changed GET /api/v1/a');
    expect(told(serving('/api/v1/a', '/api/v2/a', '/api/v2/b'), serving('/api/v2/a'))).toEqual([
      'endpoint-removed GET /api/v2/b',
    ]);
  });

  it.each([
    ['/api/v1', '/a', '/api/v2', '/a'],
    ['/api', '/v1/a', '/api', '/v2/a'],
    ['', '/api/v1/a', '/api/v2', '/a'],
    ['/base', '/api/v1/a', '/base', '/api/v2/a'],
  ])('finds a prefix in the server %j and the path %j', (oldBase, oldPath, newBase, newPath) => {
    const at = (host, base, path) => ({ ...serving(path), servers: [{ url: `https://${host}${base}` }] });
    const old = at('a.example', oldBase, oldPath);
    expect(told(old, at('a.example', newBase, newPath))).toEqual([]);
    expect(told(old, at('b.example', newBase, newPath))).toEqual([`server-changed GET ${newPath}`]);
  });

  it('adds, strips, nests and joins prefixes', () => {
    expect(told(serving('/a', '/health'), serving('/v2/a', '/health'), { '/': '/v2' })).toEqual([]);
    expect(told(serving('/v1/a', '/health'), serving('/a', '/health'), { '/v1/': '' })).toEqual([]);
    expect(told(serving('/api/a', '/api/v2/a'), serving('/api/v2/a'), { '/api': '/api/v2' })).toEqual([]);
    expect(told(serving('/x/a', '/x/y/b'), serving('/p/a', '/q/b'), { '/x': '/p', '/x/y': '/q' })).toEqual([]);
    expect(told(serving('/x/a', '/y/b'), serving('/z/a', '/z/b', '/z/c'), { '/x': '/z', '/y': '/z' })).toEqual([
      'endpoint-added GET /z/c',
    ]);
  });

  it('lets a filter name either prefix', () => {
    for (const include of [['/api/v1/**'], ['/api/v2/**']])
      expect(told(typed({ '/api/v1/a': STRING }), typed({ '/api/v2/a': INTEGER }), V1_TO_V2, { include })).toEqual([
        'type-changed GET /api/v2/a',
      ]);
  });

  it('says when a prefix matches nothing, and refuses what is no mapping', () => {
    expect(compare(serving('/a'), serving('/a'), { mapPrefix: V1_TO_V2 }).notices).toEqual([
      { message: 'No old endpoint is under the mapped prefix "/api/v1"' },
    ]);
    expect(() => compare(api(), api(), { mapPrefix: ['/v1=/v2'] })).toThrow(/mapPrefix must map/);
  });
});
