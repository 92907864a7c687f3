import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { load } from 'js-yaml';
import { describe, expect, it } from 'vitest';
import { audit, plantBreaks, rewrite } from '../../scripts/audit/audit.js';
import { separates } from '../../scripts/audit/oracle.js';
import { Place } from '../../scripts/audit/place.js';
import { compare, INTEGER, object, ref, request, STRING } from '../helpers/specs.js';

const OPTIONS = { seed: '1', count: 100 };
const PETSHOP = load(readFileSync('fixtures/petshop-3.0.yaml', 'utf8'));
const kindsOf = (trials) => trials.map(({ area, kind }) => `${area}: ${kind}`);

describe('the oracle', () => {
  const SCHEMAS = { Tree: object({ next: ref('Tree'), id: INTEGER }) };
  const placeOf = (schema) =>
    new Place(request(STRING, { ...SCHEMAS, Tested: schema }, '3.0.3')).follow(ref('Tested').$ref);

  it.each([
    ['a number for a string', 7, INTEGER, STRING, 'body', true],
    ['the same in a URL', 7, INTEGER, STRING, 'parameter', false],
    ['a value that was never valid', 'a', INTEGER, object({}), 'body', false],
    ['a value that another variant takes', 7, INTEGER, { oneOf: [STRING, INTEGER, INTEGER] }, 'body', false],
    ['a list for an object without a type', [], { type: 'array' }, { properties: {} }, 'body', true],
    ['null', null, { ...STRING, nullable: true }, STRING, 'body', true],
    ['a read-only field that is required', {}, {}, object({ id: { readOnly: true } }, ['id']), 'body', false],
    ['a value deep in a cycle', { next: { next: { id: 'a' } } }, {}, ref('Tree'), 'body', true],
    ['a keyword that it does not translate', 7, { if: {} }, STRING, 'body', false],
  ])('on %s', (_, value, accepting, refusing, carrier, expected) => {
    expect(separates(value, placeOf(accepting), placeOf(refusing), { carrier, isSent: true })).toBe(expected);
  });
});

it('plants the same breaks for the same seed, and leaves the spec as it was', () => {
  const before = structuredClone(PETSHOP);
  const plant = (seed) => [...plantBreaks(PETSHOP, { seed, count: 5 })];
  expect(plant('1')).toEqual(plant('1'));
  expect(plant('1')).not.toEqual(plant('2'));
  expect(PETSHOP).toEqual(before);
});

it('does not count an edit that changes nothing', () => {
  const spec = request({ ...STRING, pattern: '^[g-k]{2,8}$', example: 'high' });
  const trials = [...plantBreaks(spec, { ...OPTIONS, only: /pattern imposed/ })];
  expect(trials).toMatchObject([{ hasEffect: false }]);
});

it('keeps a reference on its target when a rewrite moves that', () => {
  const spec = request({ $ref: '#/components/schemas/Either/oneOf/0' }, { Either: { oneOf: [STRING, INTEGER] } });
  const [{ document }] = rewrite(spec, { only: /variants/ });
  expect(JSON.stringify(document.paths)).toContain('#/components/schemas/Either/oneOf/1');
});

it('faults every break for a product that sees nothing, and every rewrite for one that always objects', () => {
  const faulted = (changes) => [...audit(PETSHOP, () => changes, OPTIONS)].filter(({ fault }) => fault);
  const breaks = [...plantBreaks(PETSHOP, OPTIONS)].filter(({ hasEffect }) => hasEffect);
  expect(breaks.length).toBeGreaterThan(30);
  expect(kindsOf(faulted([]))).toEqual(kindsOf(breaks));
  // The one error that it always gives is accepted along with the outer edit, so it hides each break beneath that.
  const hidden = breaks.filter(({ outer }) => outer);
  expect(hidden.length).toBeGreaterThan(10);
  expect(kindsOf(faulted([{ id: 'c1', severity: 'error' }]))).toEqual(kindsOf([...hidden, ...rewrite(PETSHOP)]));
});

it.each(['2.0', '3.0', '3.1'])('finds no fault of specdelta on a spec in version %s', (version) => {
  const spec = load(readFileSync(`fixtures/petshop-${version}.yaml`, 'utf8'));
  const trials = [...audit(spec, (old, edited) => compare(old, edited, { profile: 'api' }).changes, OPTIONS)];
  expect(trials.length).toBeGreaterThan(30);
  expect(trials.flatMap(({ kind, fault }) => (fault ? `${kind} ${fault}` : []))).toEqual([]);
});

describe('the command', () => {
  const run = (...args) => spawnSync(process.execPath, ['scripts/audit/run.js', ...args], { encoding: 'utf8' });

  it('sums up a folder', () => {
    const { status, stdout } = run('fixtures', '--file', 'petshop', '--breaks', '4');
    expect(stdout).toMatch(/3 specs.*\| All breaks \| \d+ \| 12 \| 0 \|/s);
    expect(status).toBe(0);
  });

  it('fails where there is nothing to audit', () => {
    expect(run('bin')).toMatchObject({ status: 2, stderr: expect.stringMatching(/^no spec/) });
  });
});
