import { readFileSync } from 'node:fs';
import { afterEach, expect, it, vi } from 'vitest';
import { plantBreaks } from '../../../scripts/audit/audit.js';
import { Evaluator } from '../../../src/schema/solve/evaluate.js';
import { StepBudget, Undecided } from '../../../src/support/budget.js';
import { INTEGER, object, request, STRING, verdicts, worst } from '../../helpers/specs.js';

afterEach(() => vi.restoreAllMocks());

it.each([
  ['all that they may', (steps) => steps + 1],
  ['just what they may', (steps) => steps],
  ['half of it', (steps) => steps / 2],
])('bounds the steps of a run whose questions use %s', (_, use) => {
  const [most, least, questions] = [1000, 10, 5000];
  const budget = new StepBudget(most, least);
  let total = 0;
  for (let count = 0; count < questions; count++) {
    total += Math.min(budget.steps, use(budget.steps));
    budget.settle(use(budget.steps));
  }
  expect(total).toBeLessThanOrEqual(100 * most + questions * least);
  expect(budget.steps).toBeGreaterThanOrEqual(least);
});

it('lets no break through unseen when every question runs out of steps', () => {
  vi.spyOn(Evaluator.prototype, 'spend').mockImplementation(() => {
    throw new Undecided('no steps are left');
  });
  const spec = JSON.parse(readFileSync('fixtures/orders-old.json', 'utf8'));
  const breaks = [...plantBreaks(spec, { seed: '1', count: 40, only: /: (sent|received)/ })];
  const verdicts = breaks.filter(({ hasEffect }) => hasEffect).map(({ document }) => worst(spec, document));
  expect(new Set(verdicts)).toEqual(new Set(['error', 'warning']));
});

it('doubts that variants overlap only where one of them was edited', () => {
  vi.spyOn(Evaluator.prototype, 'spend').mockImplementation(() => {
    throw new Undecided('no steps are left');
  });
  const union = (first) => request({ oneOf: [first, object({ a: INTEGER, c: STRING })] });
  const old = union(object({ a: STRING, b: STRING }));
  const split = (a) => union({ allOf: [object({ a }), object({ b: STRING })] });
  expect(verdicts(old, split(STRING))).toEqual([]);
  expect(verdicts(old, split({ type: ['string', 'integer'] }))).toContain('warning variants-overlap');
});
