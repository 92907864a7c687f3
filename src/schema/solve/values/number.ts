import { isMultiple, leastCommonMultiple, times } from '../../../support/decimal.js';
import type { Json } from '../../../support/json.js';
import { tightest } from '../../read/keywords.js';
import { atomsOf } from '../formula.js';
import { fits, type ValueRequest } from './request.js';

const TRIES = 200;
const FREE_STEPS = [1, 0.5, 0.25, 0.1, 0.01, 0.001, 1e-6, 1e-9];
const BEYOND_PRECISION = 'the bounds are beyond floating-point precision';

export function solveNumber(request: ValueRequest): Json | undefined {
  const { atoms } = request;
  const multiples = atomsOf(atoms, 'multiple');
  // Validators that divide in floating point would dispute 0.3 as a multiple of 0.1, so such values come last.
  const isUndisputed = (value: Json): boolean =>
    multiples.every(({ of, negated }) => Number.isInteger(Number(value) / of) !== negated);
  const suggested = request.suggestions.find((value) => fits(request, value) && isUndisputed(value));
  if (suggested !== undefined) return suggested;

  const lower = tightest(
    atomsOf(atoms, 'minimum').map((atom) => atom.bound),
    1,
  );
  const upper = tightest(
    atomsOf(atoms, 'maximum').map((atom) => atom.bound),
    -1,
  );
  if (lower && upper && lower.value >= upper.value) return fits(request, lower.value) ? lower.value : undefined;
  const [low, high] = [Number(lower?.value ?? -Infinity), Number(upper?.value ?? Infinity)];
  const required = multiples.filter((atom) => !atom.negated).map((atom) => atom.of);
  const step = required.length ? required.reduce(leastCommonMultiple) : undefined;
  if (step === Infinity) return request.doubt(BEYOND_PRECISION);
  if (step && multiples.some((atom) => atom.negated && isMultiple(step, atom.of))) return undefined;

  const tries = TRIES + atomsOf(atoms, 'among').reduce((sum, atom) => sum + atom.values.length, 0);
  let isExhausted = false;
  for (const stride of step ? [step] : FREE_STEPS) {
    const [first, last] = [Math.floor(low / stride), Math.ceil(high / stride)];
    const start = Math.min(Math.max(1, first), last);
    if (!Number.isSafeInteger(Math.abs(start) + tries) || Math.abs(start * stride) > 2 ** 53) continue;
    let disputed: number | undefined;
    for (let turn = 0; turn < 2 * tries; turn++) {
      const count = start + (turn % 2 ? (turn + 1) / 2 : -turn / 2);
      const value = count >= first && count <= last ? times(count, stride) : undefined;
      if (value === undefined || !fits(request, value)) continue;
      if (isUndisputed(value)) return value;
      disputed ??= value;
    }
    if (disputed !== undefined) return disputed;
    isExhausted = last - first < tries;
  }
  if (step && isExhausted) return undefined;
  const middle = (low + high) / 2;
  return Math.abs(middle) < 2 ** 53 && fits(request, middle) ? middle : request.doubt(BEYOND_PRECISION);
}
