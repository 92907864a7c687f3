import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { compare, worst } from '../helpers/specs.js';

// Model-written and model-labelled pairs, each a kind of mistake that other tools make.
const CASES = JSON.parse(readFileSync('fixtures/verdicts.json', 'utf8'));

describe.each(CASES)('$name', ({ old, new: next, expect: expected }) => {
  it(`is ${expected}`, () => {
    expect(worst(old, next)).toBe(expected === 'safe' ? 'info' : expected);
  });

  it('is silent against itself', () => {
    expect(compare(old, old).changes).toEqual([]);
    expect(compare(next, next).changes).toEqual([]);
  });
});
