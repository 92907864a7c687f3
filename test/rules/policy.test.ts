import { describe, expect, it } from 'vitest';
import { applyGate, hasFailed } from '../../src/diff/gate.js';
import { Differ } from '../../src/index.js';
import { RULES } from '../../src/rules/catalogue.js';
import { exampleDocuments } from '../../src/rules/examples.js';
import {
  api,
  compare,
  INTEGER,
  json,
  object,
  ref,
  request,
  response,
  STRING,
  verdicts,
  wire,
  withOperation,
  worst,
} from '../helpers/specs.js';

describe.each(Object.entries(RULES))('the rule %s', (id, rule) => {
  const [old, next] = exampleDocuments(rule);

  it('fires on its example, with advice if that breaks', () => {
    const changes = compare(old, next, { profile: 'sdk' }).changes.filter((change) => change.rule === id);
    expect(changes).toHaveLength(1);
    const [{ severity, description, advice, reason, remedy }] = changes;
    expect(`${description} ${advice ?? ''}`).not.toMatch(/undefined|\[object/);
    expect([Boolean(advice), Boolean(reason), Boolean(remedy)]).toEqual([
      severity !== 'info' || id === 'deprecated',
      severity !== 'info',
      severity !== 'info',
    ]);
  });

  it('has an opposite', () => {
    expect(compare(next, old, { profile: 'sdk' }).changes.length).toBeGreaterThan(0);
  });

  it.runIf(rule.remedy)('has a remedy that gets its example through the gate', () => {
    const releases = [old, ...exampleDocuments(rule, rule.remedy.releases)];
    // Where generated code asks for more than the API does, the change has a remedy of its own.
    const profile = rule.scope === 'wire' ? 'api' : 'sdk';
    const diffs = releases.slice(1).map((release, index) => compare(releases[index], release, { profile }));
    expect(new Set(releases).size).toBe(releases.length);
    expect(diffs.flatMap((diff) => [...applyGate(diff, {}).failing].map(({ description }) => description))).toEqual([]);
    expect(diffs.at(-1).breakingChanges).toEqual([]);
  });
});

it.each([
  'field-removed',
  'parameter-removed',
  'header-removed',
  'endpoint-removed',
  'field-renamed',
  'endpoint-moved',
])('lets the example of %s through from the sunset that its remedy sets, and not before', (id) => {
  const [, next] = exampleDocuments(RULES[id]);
  const [announced] = exampleDocuments(RULES[id], RULES[id].remedy.releases);
  const severityOn = (date) => worst(announced, next, { profile: 'api', date });
  expect(['2098-12-31', '2099-01-01'].map(severityOn)).toEqual(['error', 'info']);
});

describe('deprecation', () => {
  const THINGS = {
    operation: (marks) => (marks ? withOperation(marks) : api()),
    parameter: (marks) => withOperation({ parameters: marks ? [{ name: 'q', in: 'query', ...marks }] : [] }),
    field: (marks) => response(marks ? object({ a: { ...STRING, ...marks } }, ['a']) : object({})),
  };
  const until = (date) => ({ deprecated: true, 'x-sunset': date });

  describe.each(Object.entries(THINGS))('of a %s', (_, thing) => {
    it.each([
      ['announced', {}, until('2030-01-02'), 'info'],
      ['removed with no sunset', { deprecated: true }, undefined, 'warning'],
      ['removed before its sunset', until('2030-01-02'), undefined, 'error'],
      ['removed on its sunset', until('2030-01-01'), undefined, 'info'],
      ['removed after a sunset with a time', until('2029-12-31T23:00:00Z'), undefined, 'info'],
      [
        'removed before a sunset in the form of the HTTP header',
        until('Sat, 02 Feb 2030 00:00:00 GMT'),
        undefined,
        'error',
      ],
      ['removed with an ambiguous sunset', until('01/02/2029'), undefined, 'warning'],
      ['sunset moved earlier', until('2030-06-01'), until('2030-05-01'), 'error'],
      ['sunset moved later', until('2030-06-01'), until('2030-07-01'), 'info'],
      ['removed as alpha', { 'x-stability-level': 'alpha' }, undefined, 'info'],
    ])('%s', (_, old, next, severity) => {
      expect(wire(thing(old), thing(next)).map((change) => change.severity)).toEqual([severity]);
    });

    it('needs the configured notice', () => {
      const severityOf = (marks) => worst(thing({}), thing(marks), { minNoticeDays: 30 });
      expect([until('2030-01-30'), until('2030-01-31'), { deprecated: true }].map(severityOf)).toEqual([
        'error',
        'info',
        'error',
      ]);
    });
  });

  it('does not excuse a break that also reaches a stable operation, or that comes with the alpha mark', () => {
    const shared = (id, levels) =>
      api({
        paths: Object.fromEntries(
          levels.map((level, index) => [
            `/${index}`,
            { get: { 'x-stability-level': level, responses: { 200: json(object({ id })) } } },
          ]),
        ),
      });
    expect(worst(shared(INTEGER, ['draft', 'alpha']), shared(STRING, ['draft', 'alpha']))).toBe('info');
    expect(worst(shared(INTEGER, ['alpha', 'beta']), shared(STRING, ['alpha', 'beta']))).toBe('error');
    expect(worst(shared(INTEGER, ['stable']), shared(STRING, ['alpha']))).toBe('error');
  });
});

describe('options', () => {
  const values = (place, ...list) => place({ enum: list });

  it('set a level for a rule, or for one side of it', () => {
    const grow = (place, rules) => verdicts(values(place, 'a'), values(place, 'a', 'b'), { rules });
    expect(grow(response, { 'enum-value-added': 'off' })).toEqual([]);
    expect(grow(response, { 'enum-value-added': { response: 'error' } })).toEqual(['error enum-value-added']);
    expect(grow(request, { 'enum-value-added': { response: 'error' } })).toEqual(['info enum-value-added']);
    expect(() => new Differ({ rules: { nope: 'off' } })).toThrow('unknown rule "nope"');
    expect(() => new Differ({ rules: { 'field-added': 'warn' } })).toThrow('must be one of');
  });

  it.each([
    [{ include: ['/users/**'] }, ['GET /users', 'GET /users/{id}']],
    [{ include: ['/users/{id}'] }, ['GET /users/{id}']],
    [{ include: ['/*'], exclude: ['tag:Admin'] }, ['GET /users']],
    [{ exclude: ['x-internal', 'GET /users'] }, ['GET /admin']],
  ])('filter by %j', (options, expected) => {
    const paths = {
      '/users': { get: {} },
      '/users/{id}': { 'x-internal': true, get: {} },
      '/admin': { get: { tags: ['Admin'] } },
    };
    expect(wire(api({ paths }), api(), options).flatMap(({ endpoints }) => endpoints)).toEqual(expected);
  });

  it('do not hide a break that comes with the marker', () => {
    const next = withOperation({ 'x-internal': true, parameters: [{ name: 'q', in: 'query', required: true }] });
    expect(verdicts(withOperation({}), next, { exclude: ['x-internal'] })).toEqual(['error parameter-added']);
  });

  it('leave out marked fields', () => {
    const old = response(object({ a: { ...STRING, 'x-internal': true }, b: INTEGER }));
    expect(wire(old, response(object({})), { exclude: ['x-internal'] })).toMatchObject([{ subject: { name: 'b' } }]);
  });

  it('make only renamed code an error in the sdk profile', () => {
    const severities = (old, next) =>
      compare(withOperation(old), withOperation(next), { profile: 'sdk' }).changes.map(({ severity }) => severity);
    expect(severities({ operationId: 'a' }, { operationId: 'b' })).toEqual(['error']);
    expect(severities({ tags: ['a'] }, { tags: ['a', 'b'] })).toEqual(['info']);
  });
});

describe('ids', () => {
  const idOf = (old, next) => compare(old, next).breakingChanges[0].id;
  const user = (properties) => request(ref('User'), { User: object(properties) });
  const old = user({ role: { enum: ['a', 'b', 'c'] }, name: STRING });

  it('survive reordering, harmless edits and new uses', () => {
    const id = idOf(old, user({ role: { enum: ['a', 'b'] }, name: STRING }));
    const next = user({ age: INTEGER, name: STRING, role: { description: 'New', enum: ['z', 'b', 'a'] } });
    const used = (document) => ({ ...document, paths: { '/more': document.paths['/things'], ...document.paths } });
    expect([idOf(old, next), idOf(used(old), used(next))]).toEqual([id, id]);
  });

  it('differ for another break at the same place, or the same break at another', () => {
    const removing = (...kept) => idOf(old, user({ role: { enum: kept }, name: STRING }));
    expect(new Set([removing('a', 'b'), removing('a', 'c'), removing('a')]).size).toBe(3);
    const needing = (...paths) =>
      api({
        paths: Object.fromEntries(
          ['/a', '/b'].map((path) => [
            path,
            { get: { parameters: paths.includes(path) ? [{ name: 'q', in: 'query', required: true }] : [] } },
          ]),
        ),
      });
    expect(new Set([['/a'], ['/b'], ['/a', '/b']].map((paths) => idOf(needing(), needing(...paths)))).size).toBe(3);
  });
});

describe('the version gate', () => {
  const versioned = (version, ...paths) => ({
    ...api({ paths: Object.fromEntries(paths.map((path) => [path, { get: {} }])) }),
    info: { version },
  });
  const EDITS = { break: [], feature: ['/a', '/b'], none: ['/a'] };
  const gate = (from, to, edit, options) =>
    applyGate(compare(versioned(from, '/a'), versioned(to, ...EDITS[edit])), options);

  it.each([
    ['1.2.3', '2.0.0', 'break', true],
    ['1.2.3', '1.3.0', 'break', false],
    ['1.2.3', 'v1.10', 'feature', true],
    ['1.2.3', '1.2.4', 'feature', false],
    ['1.2.3', '1.2.3', 'none', true],
    ['2.0.0', '1.9.0', 'feature', false],
    ['0.2.3', '0.3.0', 'break', true],
    ['0.2.3', '0.2.4', 'break', false],
    ['0.2.3', '0.2.4', 'feature', true],
    ['2.0.0-rc.1', '2.0.0', 'break', true],
  ])('%s to %s with a %s passes: %s', (from, to, edit, passes) => {
    expect(!hasFailed(gate(from, to, edit, { failOn: 'never', requireBump: true }))).toBe(passes);
  });

  it('only notes other version schemes', () => {
    const outcome = gate('2024-01-01', '2024-02-01', 'feature', { failOn: 'error', requireBump: true });
    expect([hasFailed(outcome), outcome.diff.notices[0].message]).toEqual([
      false,
      expect.stringContaining('not a semantic version'),
    ]);
  });

  it('lets breaks through only with a new major version', () => {
    const fails = (to) => hasFailed(gate('1.0.0', to, 'break', { failOn: 'error', allowMajor: true }));
    expect([fails('2.0.0'), fails('1.1.0')]).toEqual([false, true]);
  });
});
