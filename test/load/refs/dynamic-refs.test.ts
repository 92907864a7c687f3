import { describe, expect, it } from 'vitest';
import { api, compare, INTEGER, json, object, ref, request, STRING, verdicts, wire } from '../../helpers/specs.js';

const list = (items) => ({ type: 'array', items });
const binding = (name, schema) => ({ [name]: { $dynamicAnchor: name, ...schema } });
const returning = (schema) => ({ get: { responses: { 200: json(schema) } } });
const summarise = (changes) => changes.map(({ severity, subject, endpoints }) => [severity, subject.name, endpoints]);

describe.each([
  ['with $id', (name) => ({ $id: `https://schemas.example/${name}` })],
  ['without $id', () => ({})],
])('a generic page %s', (_, id) => {
  const pageOf = (name) => ({ ...id(`${name}-page`), ...ref('Page'), $defs: binding('item', ref(name)) });
  const spec = ({ name = STRING, total = INTEGER } = {}) =>
    api({
      paths: { '/users': returning(ref('UserPage')), '/groups': returning(pageOf('Group')) },
      components: {
        schemas: {
          Page: {
            ...id('page'),
            $defs: binding('item', { not: true }),
            ...object({ total, items: list({ $dynamicRef: '#item' }) }),
          },
          UserPage: pageOf('User'),
          User: object({ name }, ['name']),
          Group: object({ size: INTEGER }),
        },
      },
    });

  it('leads an edited item to the endpoints that bind it, with proof', () => {
    const { changes, notices } = compare(spec(), spec({ name: INTEGER }));
    expect(summarise(changes)).toEqual([['error', 'User.name', ['GET /users']]]);
    expect(changes[0].counterexample.value).toEqual({ items: [{ name: expect.any(Number) }] });
    expect(notices).toEqual([]);
  });

  it('tells an edit to the generic schema once', () => {
    expect(summarise(compare(spec(), spec({ total: STRING })).changes)).toEqual([
      ['error', 'Page.total', ['GET /users', 'GET /groups']],
    ]);
  });

  it('is the same contract as the pages written out', () => {
    const page = (item) => returning(object({ total: INTEGER, items: list(item) }));
    const paths = { '/users': page(object({ name: STRING }, ['name'])), '/groups': page(object({ size: INTEGER })) };
    expect(wire(spec(), api({ paths }))).toEqual([]);
  });
});

describe('dynamic scope', () => {
  const node = (name, keywords) => ({ $id: `https://schemas.example/${name}`, $dynamicAnchor: 'node', ...keywords });
  const tree = (child) => ({ Tree: node('tree', object({ children: list(child) })) });
  const named = node('named', { $ref: 'tree', required: ['name'] });

  it('applies an extension at every level of a recursive schema', () => {
    const [old, next] = [{ $ref: '#' }, { $dynamicRef: '#node' }].map((child) => request(named, tree(child)));
    const [change] = wire(old, next);
    expect(change.severity).toBe('error');
    expect(change.counterexample.value.children).toEqual([{}]);
  });

  it('does not override a plain $anchor', () => {
    const spec = (bound) =>
      request(
        { $id: 'https://schemas.example/outer', $ref: 'inner', $defs: binding('item', bound) },
        {
          Inner: {
            $id: 'https://schemas.example/inner',
            $defs: { a: { $anchor: 'item' } },
            items: { $dynamicRef: '#item' },
          },
        },
      );
    expect(verdicts(spec(STRING), spec(INTEGER))).toEqual([]);
  });

  it('notes an anchor that leads back to itself', () => {
    const spec = request({ $dynamicAnchor: 'loop', $dynamicRef: '#loop' });
    expect(compare(spec, spec).notices[0].message).toBe('$ref "#loop" leads nowhere: it leads back to itself');
  });

  it('stops copying, with a warning, when bindings multiply', () => {
    const levels = Array.from({ length: 40 }, (_, level) => {
      const next = (type) => ({ ...ref(`Level${level + 1}`), $defs: binding(`t${level}`, type) });
      return [`Level${level}`, object({ a: next(STRING), b: next(INTEGER), own: { $dynamicRef: `#t${level}` } })];
    });
    const spec = request(ref('Level0'), { ...Object.fromEntries(levels), Level40: STRING });
    expect(compare(spec, spec).changes).toMatchObject([
      { rule: 'not-compared', reason: expect.stringContaining('too many ways') },
    ]);
  });
});
