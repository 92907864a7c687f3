import { setFlagsFromString } from 'node:v8';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { RealisticValues } from '../../../src/schema/examples/realistic-values.js';
import { Kind } from '../../../src/schema/kinds.js';
import { WordFinder } from '../../../src/schema/patterns/word-search.js';
import { schemaOf } from '../../../src/schema/schema.js';
import { isInhabited } from '../../../src/schema/solve/containment.js';
import { Solver } from '../../../src/schema/solve/solver.js';
import { unlessUndecided } from '../../../src/support/budget.js';
import { allTexts, patterns } from '../../helpers/random-patterns.js';
import { request, response, STRING, wire } from '../../helpers/specs.js';

const ANY = { matching: [], missing: [], excluded: [], minLength: 0, maxLength: Infinity };
const SETTINGS = { seed: 1, numRuns: Number(process.env.RUNS ?? 150) };
const TEXTS = allTexts(5);

const queries = (pattern) =>
  fc.record({
    matching: fc.array(pattern, { maxLength: 2 }),
    missing: fc.array(pattern, { maxLength: 2 }),
    excluded: fc.subarray(allTexts(1)),
    minLength: fc.nat(4),
    maxLength: fc.constantFrom(3, 5, Infinity),
  });

function allowedBy({ matching, missing, excluded, minLength, maxLength }) {
  const [wanted, unwanted] = [matching, missing].map((all) => all.map((pattern) => new RegExp(pattern, 'u')));
  return (text) =>
    text.length >= minLength &&
    text.length <= maxLength &&
    !excluded.includes(text) &&
    wanted.every((regex) => regex.test(text)) &&
    !unwanted.some((regex) => regex.test(text));
}

/** Checks the answers to random queries. Counts nested in counts leave a few undecided. */
function checkAnswers(pattern, isRight) {
  let undecided = 0;
  const holds = (query) => {
    const word = unlessUndecided(() => new WordFinder().find(query), null);
    if (word === null) undecided++;
    return word === null || isRight(word, allowedBy(query));
  };
  fc.assert(fc.property(queries(pattern), holds), SETTINGS);
  expect(undecided).toBeLessThan(SETTINGS.numRuns / 50);
}

it('finds a word where one exists, and none is shorter', () => {
  checkAnswers(patterns(), (word, isAllowed) => {
    const shorter = TEXTS.filter((text) => text.length < (word?.length ?? Infinity));
    return (word === undefined || isAllowed(word)) && !shorter.some(isAllowed);
  });
});

it('is exact about lookaheads at the start', () => {
  const withLookahead = fc
    .tuple(fc.constantFrom('^(?=', '^(?!', '(?=^', '^(?!-)(?!', '(?!^ab)^(?='), patterns(), patterns())
    .map(([open, ahead, rest]) => `${open}${ahead})${rest}`);
  checkAnswers(withLookahead, (word, isAllowed) => (word === undefined ? !TEXTS.some(isAllowed) : isAllowed(word)));
});

it('is exact about lookaheads at one character', () => {
  const peeks = fc.constantFrom('(?!a)', '(?=[ab])', '(?![^b])', '$');
  const withPeeks = fc.tuple(patterns(), peeks, patterns(), peeks).map(([a, b, c, d]) => `${a}(${b}${c})*${d}`);
  checkAnswers(withPeeks, (word, isAllowed) => (word === undefined ? !TEXTS.some(isAllowed) : isAllowed(word)));
});

it('never denies a word that exists under other lookarounds', () => {
  checkAnswers(patterns({ lookarounds: true }), (word, isAllowed) => word !== undefined || !TEXTS.some(isAllowed));
});

describe.each([
  ['^[a-z][a-z0-9_]{2,254}$', '[a-z][a-z0-9_]{2,254}'],
  ['^[a-z][a-z0-9_]{2,254}$', '[a-z]\\w{2,300}$'],
  ['[a-zA-Z0-9][a-zA-Z0-9_]{1,47}', '[a-zA-Z0-9][a-zA-Z0-9_]{0,47}'],
  ['^s3://([a-z0-9][a-z0-9-.]{1,61}[a-z0-9])/(.{1,1024})$', 's3://([a-z0-9][a-z0-9-.]{1,61}[a-z0-9])/(.{1,2048})'],
  ['a.{1,200}b.{1,200}c', 'a.{1,401}c'],
  ['^[\\p{L}\\p{N}]{1,10000}$', '^[\\p{L}\\p{N}]{1,65535}$'],
  ['^(\\d{1,50},){1,20}$', '^(\\d{1,50},){1,30}$'],
  ['^[a-z]([a-z]|-(?!-)){1,61}[a-z]$', '^[a-z](([a-z]|-(?!-))*[a-z])?$'],
  ['^(?!aws:)[a-z:]{1,128}$', '^[a-z:]{1,256}$'],
])('from %s to %s', (tight, loose) => {
  const [before, after] = [tight, loose].map((pattern) => ({ ...STRING, pattern }));

  it('is safe to send', () => {
    const [change] = wire(request(before), request(after));
    expect(change.severity).toBe('info');
    expect(change.details.undecided).toBeUndefined();
  });

  it('has a new value to receive', () => {
    const [{ value }] = wire(response(before), response(after)).map(({ counterexample }) => counterexample);
    expect([tight, loose].map((pattern) => new RegExp(pattern, 'u').test(value))).toEqual([false, true]);
  });
});

it.each(['^[[:alpha:]]+$', '\\A\\w++\\z', '^(\\w+)-\\1$'])(
  'knows that %s only widens without its anchors',
  (pattern) => {
    const loose = pattern.replace(/^\^|^\\A|\$$|\\z$/g, '');
    const changes = wire(request({ ...STRING, pattern }), request({ ...STRING, pattern: loose }));
    expect(changes.map(({ severity }) => severity)).toEqual(['info']);
  },
);

it.each([
  ['uri', { minLength: 1 }],
  ['uuid', { pattern: '^[0-9a-fA-F-]+$' }],
  ['date', { pattern: '^\\d{4}-\\d\\d-\\d\\d$' }],
  ['ipv4', { maxLength: 15 }],
])('knows that the format %s implies %o', (format, limit) => {
  const region = { within: [schemaOf({ kinds: Kind.string, format })], outside: [schemaOf(limit)] };
  expect(isInhabited(new Solver(new RealisticValues()), region)).toBe(false);
});

describe('a pair that is too hard', () => {
  const hard = (count) => ({ ...ANY, matching: [`^[ab]*a[ab]{${count}}$`], missing: [`^.*a.{${count - 1}}[ab]$`] });
  const failureOf = (finder, query) => {
    try {
      return finder.find(query);
    } catch (error) {
      return error;
    }
  };

  it('is given up once', () => {
    const finder = new WordFinder();
    const failure = failureOf(finder, hard(30));
    expect(failure.message).toMatch(/too complex/);
    expect(failureOf(finder, hard(30))).toBe(failure);
  });

  it('is a warning, however many there are, and leaves room for an easy one', () => {
    // It spends the whole budget, which is long enough to repay the compiler that the other tests go without.
    setFlagsFromString('--opt');
    onTestFinished(() => setFlagsFromString('--no-opt'));
    const fields = (side, last) => {
      const entries = Array.from({ length: 60 }, (_, at) => [`f${at}`, { ...STRING, pattern: hard(30 + at)[side][0] }]);
      return request({
        type: 'object',
        properties: { ...Object.fromEntries(entries), z: { ...STRING, pattern: last } },
      });
    };
    const changes = wire(fields('matching', '^x{1,9}$'), fields('missing', '^x{1,8}$'));
    expect(changes.map(({ severity }) => severity)).toEqual(['error', ...Array(60).fill('warning')]);
  });
});
