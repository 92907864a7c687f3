import { describe, expect, it } from 'vitest';
import { Differ } from '../../src/index.js';
import { Folder } from '../helpers/cli.js';
import { api, compare, json, object, ref, STRING, wire } from '../helpers/specs.js';

const OPERATIONS = {
  '/beta/users': { operationId: 'beta.listUsers' },
  '/users': { operationId: 'listUsers', tags: ['Preview'] },
};
const spec = (fields, operations = OPERATIONS) =>
  api({
    paths: Object.fromEntries(
      Object.entries(operations).map(([path, more]) => [
        path,
        { get: { ...more, responses: { 200: json(ref('User')) } } },
      ]),
    ),
    components: { schemas: { User: object(fields, Object.keys(fields)) } },
  });
const [OLD, NEXT] = [spec({ id: STRING, name: STRING }), spec({ id: STRING })];
const override = (match, level) => ({ match, rules: { 'field-removed': level } });

describe('overrides', () => {
  it.each([
    ['hold for a change that reaches only their operations', [override(['/beta/**', 'tag:Preview'], 'info')], ['info']],
    ['leave a change that also reaches others as it is', [override(['/beta/**'], 'info')], ['error']],
    [
      'give the strictest of their levels',
      [override(['/beta/**'], 'warning'), override(['listUsers'], 'info')],
      ['warning'],
    ],
    ['let the later one win', [override(['/**'], 'info'), override(['/**'], 'warning')], ['warning']],
    ['switch a rule off everywhere', [override(['/**'], 'off')], []],
    ['switch a rule off only where they match', [override(['/beta/**'], 'off')], ['error']],
    ['pass over the other side', [override(['/**'], 'warning'), override(['/**'], { request: 'info' })], ['warning']],
  ])('%s', (_, overrides, severities) => {
    expect(wire(OLD, NEXT, { overrides }).map(({ severity }) => severity)).toEqual(severities);
  });

  it('win over the rules, even one that is off, and keep the id', () => {
    const options = { rules: { 'field-removed': 'off' }, overrides: [override(['GET /users'], 'error')] };
    expect(wire(OLD, NEXT, options)).toEqual(wire(OLD, NEXT));
  });

  it.each([
    [[{ '*': 'info' }], 'info'],
    [[{ '*': 'info', 'field-removed': 'warning' }], 'warning'],
    [[{ '*': 'info', 'field-removed': { request: 'warning' } }], 'info'],
    [[{ 'field-removed': 'warning' }, { '*': 'info' }], 'info'],
    [[{ '*': { request: 'info' } }], 'error'],
  ])('take * for the rules that they do not name: %j', (levels, severity) => {
    const overrides = levels.map((rules) => ({ match: ['/**'], rules }));
    expect(wire(OLD, NEXT, { overrides })[0].severity).toBe(severity);
  });

  it.each([
    ['x-state=Experimental*', 'Experimental (since 2.1)', 'info'],
    ['x-state=Experimental*', ['Paid', 'Experimental'], 'info'],
    ['x-state=Experimental*', 'Not Experimental', 'error'],
    ['x-state=*/b.ta', 'a/beta', 'error'],
    ['x-state=a=b', 'a=b', 'info'],
    ['x-state=*', undefined, 'error'],
  ])('match the marker %s against %j: %s', (pattern, state, severity) => {
    const operations = { '/users': state ? { 'x-state': state } : {} };
    const [old, next] = [{ id: STRING }, {}].map((fields) => spec(fields, operations));
    expect(wire(old, next, { overrides: [override([pattern], 'info')] })[0].severity).toBe(severity);
  });

  it('are read anew by each comparison', () => {
    const overrides = [override(['/**'], 'info')];
    expect(wire(OLD, NEXT, { overrides })[0].severity).toBe('info');
    overrides[0].match = ['/beta/**'];
    expect(wire(OLD, NEXT, { overrides })[0].severity).toBe('error');
  });

  it('go by the old version', () => {
    const next = spec({ id: STRING }, { ...OPERATIONS, '/beta/users': { tags: ['Preview'] } });
    expect(wire(OLD, next, { overrides: [override(['tag:Preview'], 'info')] })[0].severity).toBe('error');
  });

  it('are checked', () => {
    expect(compare(OLD, NEXT, { overrides: [override(['/btea/**'], 'info')] }).notices).toEqual([
      { message: 'The pattern "/btea/**" in overrides matches no operation' },
    ]);
    expect(() => new Differ({ overrides: [override('/beta/**', 'info')] })).toThrow('a list of patterns');
    expect(() => new Differ({ overrides: [override([], 'info')] })).toThrow('a list of patterns');
    expect(() => new Differ({ overrides: [override(['/**'], 'low')] })).toThrow('must be one of');
  });

  it.each([
    ['- { match: ["/**"], rules: { field-removed: info } }', 0, /^$/],
    ['- { match: ["/**"], rules: { feild-removed: info } }', 2, /:2:\d+: unknown rule "feild-removed"/],
    ['- { match: ["/**"], rules: { "*": info } }', 0, /^$/],
    ['- { match: [], rules: {} }', 2, /"overrides.0.match" must be a list with something in it/],
    ['- { rules: {} }', 2, /needs the key "match"/],
  ])('in the config, %s exits %i', (entry, code, stderr) => {
    const folder = new Folder().write({ 'a.yaml': OLD, 'b.yaml': NEXT, 'specdelta.yaml': `overrides:\n${entry}` });
    expect(folder.run(['check', 'a.yaml', 'b.yaml'])).toMatchObject({ code, stderr: expect.stringMatching(stderr) });
  });
});

it.each([
  [{ include: ['listUsers'] }, ['listUsers']],
  [{ include: ['operationId:listUsers'] }, ['listUsers']],
  [{ include: ['operationId:beta.*'] }, ['beta.listUsers']],
  [{ exclude: ['listUsers'] }, ['beta.listUsers']],
  [{ exclude: ['*', 'listusers'] }, ['beta.listUsers', 'listUsers']],
])('filters by operationId with %j, which the JSON has', (options, ids) => {
  expect(Object.values(compare(OLD, NEXT, options).endpoints).map(({ operationId }) => operationId)).toEqual(ids);
});
