import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { matches, onlyLosesAnchors } from '../../../src/schema/patterns/pattern.js';
import { simulate } from '../../../src/schema/patterns/simulate.js';
import { unlessUndecided } from '../../../src/support/budget.js';
import { patterns, texts } from '../../helpers/random-patterns.js';
import { request, STRING, wire } from '../../helpers/specs.js';

describe('matching', () => {
  it('agrees with the engine', () => {
    const agrees = (pattern, text) => {
      const regex = new RegExp(pattern, 'u');
      return simulate(regex, text, () => {}) === regex.test(text);
    };
    fc.assert(fc.property(patterns({ lookarounds: true }), texts, agrees), { seed: 1, numRuns: 5000 });
  });

  it.each([
    ['^(\\w+)(,\\1)*$', 'ab,ab,ab', true],
    ['^(\\w+)(,\\1)*$', 'ab,ab,a', false],
    ['^(?:(.)(?!\\1))+$', 'abab', true],
    ['^(?:(.)(?!\\1))+$', 'abba', false],
    ['(?i)^(a+)(-\\1)+$', 'aA-Aa', true],
    ['^(.)+(?<=😀b)$', 'a😀b', true],
    ['^(?=(a+))(\\1b)+$', 'aab', undefined],
  ])('of %s against %s gives %s', (pattern, text, expected) => {
    expect(unlessUndecided(() => matches(pattern, text), undefined)).toBe(expected);
  });

  it.each(['^(a+)+$', '^(a|aa)*$', '^(\\w+\\s?)*$', 'a*a*a*b'])(
    'decides %s, on which the engine would not end',
    (pattern) => {
      expect(matches(pattern, `${'a'.repeat(400)}!`)).toBe(false);
    },
  );

  it('gives up after a number of steps', () => {
    expect(() => matches('(?=(a|b)*c)', 'a'.repeat(5000))).toThrow(/takes too many steps/);
  });

  it('proves a break under a pattern that backtracks', () => {
    const schema = { ...STRING, pattern: '^([a-z]+ ?)*$', example: `${'a'.repeat(60)}!` };
    const [change] = wire(request(schema), request({ ...schema, maxLength: 50 }));
    expect(change.counterexample.value).toMatch(/^[a-z ]{51,}$/);
  });
});

describe('character classes of other dialects', () => {
  it.each([
    '^[[:alpha:]]+$',
    '^[^[:^space:]_]+$',
    '^[:alnum:]+$',
    '^\\p{Alpha}+$',
    '^[\\P{Lower}_]+$',
    '^\\p{Alnum}+$',
    '^[a-z&&[^b]]+$',
    '^[a-z&&d-f]+$',
    '^[a-d[m-p]]+$',
    '^[a-z-[aeiou]]+$',
    '^[]a]+$',
  ])('leave %s undecided', (pattern) => {
    const changes = wire(request({ ...STRING, pattern }), request({ ...STRING, pattern: '^[a-zA-Z]+$' }));
    expect(changes).toMatchObject([{ severity: 'warning', reason: expect.stringMatching(/^Undecided/) }]);
    expect(changes[0].counterexample).toBeUndefined();
  });

  it.each([
    ['^[[\\]]+$', '[]'],
    ['^[a[]+$', 'a['],
    ['^\\[[a-z]]$', '[a]'],
    ['^[&a&]&&$', 'a&&'],
    ['^\\p{L}\\p{ASCII}$', 'éa'],
    ['^[:a-z:]+$', 'a:'],
  ])('are not seen in %s', (pattern, text) => {
    expect(matches(pattern, text)).toBe(true);
  });
});

it.each([
  ['^a+$', 'a+', true],
  ['^a+$', '^a+', true],
  ['\\Aa++\\z', 'a++', true],
  ['(?i)^a\\\\$', '(?i)a\\\\', true],
  ['a+', '^a+$', false],
  ['a\\$', 'a\\', false],
  ['a\\\\z', 'a\\', false],
])('that %s only loses anchors to become %s is %s', (tight, loose, expected) => {
  expect(onlyLosesAnchors(tight, loose)).toBe(expected);
});
