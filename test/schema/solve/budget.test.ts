import { readFileSync } from 'node:fs';
import { afterEach, expect, it, vi } from 'vitest';
import { plantBreaks } from '../../../scripts/audit/audit.js';
import { Evaluator } from '../../../src/schema/solve/evaluate.js';
import { Allowance, Undecided } from '../../../src/support/deadline.js';
import { worst } from '../../helpers/specs.js';

afterEach(() => vi.restoreAllMocks());

it.each([
  ['all that they may', (steps) => steps + 1],
  ['just what they may', (steps) => steps],
  ['half of it', (steps) => steps / 2],
])('bounds the steps of a run whose questions use %s', (_, use) => {
  const [most, least, questions] = [1000, 10, 5000];
  const allowance = new Allowance(most, least);
  let total = 0;
  for (let count = 0; count < questions; count++) {
    total += Math.min(allowance.steps, use(allowance.steps));
    allowance.settle(use(allowance.steps));
  }
  expect(total).toBeLessThanOrEqual(100 * most + questions * least);
  expect(allowance.steps).toBeGreaterThanOrEqual(least);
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
