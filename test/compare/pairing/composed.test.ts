import { describe, expect, it } from 'vitest';
import { api, compare, INTEGER, json, object, ref, STRING } from '../../helpers/specs.js';

const returning = (name, more = {}) => ({ get: { responses: { 200: json(ref(name)) }, ...more } });
const service = (title, paths, schemas = {}, parts = {}) =>
  api({ info: { title, version: '1.0.0' }, paths, components: { schemas }, ...parts });
const item = (id) => object({ id }, ['id']);
const told = (old, next, options?) =>
  compare(old, next, options).changes.map(({ severity, rule, endpoints }) => [severity, rule, ...endpoints].join(' '));

describe('a list of specs', () => {
  it('has no change where an endpoint moves with its schema, tag and scope', () => {
    const oauth = (...scopes) => ({
      type: 'oauth2',
      flows: {
        clientCredentials: { tokenUrl: '/token', scopes: Object.fromEntries(scopes.map((scope) => [scope, ''])) },
      },
    });
    const file = (title, ...names) =>
      api({
        info: { title },
        tags: names.map((name) => ({ name })),
        paths: Object.fromEntries(
          names.map((name) => [`/${name}`, returning(name, { security: [{ oauth: [name] }] })]),
        ),
        components: {
          schemas: Object.fromEntries(names.map((name) => [name, item(STRING)])),
          securitySchemes: { oauth: oauth(...names) },
        },
      });
    const old = [file('A', 'users', 'carts'), file('B', 'orders')];
    for (const next of [
      [file('B', 'orders', 'carts'), file('A', 'users')],
      [file('A', 'users', 'orders'), file('B', 'carts')],
      [file('C', 'carts'), file('A', 'users'), file('B', 'orders')],
      file('A', 'users', 'carts', 'orders'),
    ])
      expect(told(old, next, { profile: 'sdk' })).toEqual([]);
  });

  it("keeps each file's component names to itself", () => {
    const users = (id) => service('Users', { '/users': returning('Item') }, { Item: item(id) });
    const orders = service('Orders', { '/orders': returning('Item') }, { Item: item(STRING) });
    expect(told([users(INTEGER), orders], [orders, users(INTEGER)])).toEqual([]);
    expect(told([users(INTEGER), orders], [users(STRING), orders])).toEqual(['error type-changed GET /users']);
    const merged = service(
      'Orders',
      { '/orders': returning('Item'), '/users': returning('Item') },
      { Item: item(STRING) },
    );
    expect(told([users(INTEGER), orders], merged)).toEqual(['error type-changed GET /users']);
  });

  it("keeps each file's servers, security and dialect", () => {
    const moved = (parts) => {
      const [one, other] = [{ servers: [{ url: 'https://a.example/v1' }] }, parts];
      const paths = { '/a': { get: {} } };
      return told(
        [service('A', paths, {}, one), service('B', {}, {}, other)],
        [service('A', {}, {}, one), service('B', paths, {}, other)],
      );
    };
    expect(moved({ servers: [{ url: 'https://a.example/v2' }] })).toEqual(['error base-path-changed GET /a']);
    const components = { securitySchemes: { key: { type: 'http', scheme: 'basic' } } };
    expect(moved({ servers: [{ url: 'https://a.example/v1' }], security: [{ key: [] }], components })).toEqual([
      'error security-changed GET /a',
    ]);
    expect(
      moved({ openapi: undefined, swagger: '2.0', host: 'a.example', basePath: '/v1', schemes: ['https'] }),
    ).toEqual([]);
  });

  it('refuses one endpoint in two files, but not one path on two servers', () => {
    const at = (title, url, path = '/items/{id}', id = STRING) =>
      service(title, { [path]: returning('Item') }, { Item: item(id) }, url ? { servers: [{ url }] } : {});
    for (const twins of [
      [at('A', ''), at('B', '', '/items/{key}')],
      [at('A', 'https://a.example'), at('B', '')],
      [at('A', 'https://a.example/items', '/{id}'), at('B', 'https://a.example')],
    ])
      expect(() => compare(api(), twins)).toThrow(/is in both description 1 and description 2/);
    for (const [one, other] of [
      ['https://a.example', 'https://b.example'],
      ['/a', '/b'],
    ]) {
      const old = [at('A', one), at('B', other, undefined, INTEGER)];
      expect(told(old, old.toReversed())).toEqual([]);
      expect(told(old, [at('B', other), at('A', one)])).toEqual(['error type-changed GET /items/{id}']);
    }
  });

  it('takes its title and version from the first file that both versions have', () => {
    const versioned = (title, version) => ({
      ...service(title, { [`/${title}`]: { get: {} } }),
      info: { title, version },
    });
    const diff = compare([versioned('B', '1.0.0')], [versioned('A', '9.0.0'), versioned('B', '1.1.0')]);
    expect([diff.old, diff.new]).toEqual([
      { title: 'B', version: '1.0.0' },
      { title: 'B', version: '1.1.0' },
    ]);
  });

  it('cannot be empty', () => {
    expect(() => compare([], api())).toThrow(/not an OpenAPI description/);
  });
});
