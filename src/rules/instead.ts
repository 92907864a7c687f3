import { replacementsOf } from '../compare/evidence/successors.js';
import type { Fact } from '../compare/fact.js';
import { listOf, quote } from './words.js';

const MAX_NAMED = 10;

/** `; use "x" instead`, to end a piece of advice. Empty unless the descriptions point to a replacement. */
export function instead(fact: Fact): string {
  const { replacement, removed = [] } = fact.details ?? {};
  if (replacement) return `; use ${replacement} instead`;
  const [first, ...others] = replacementsOf(fact);
  if (!first) return '';
  if (removed.length <= 1) return `; use ${quote(first.new)} instead`;
  const swaps = [first, ...others].map((swap) => `${quote(swap.new)} for ${quote(swap.old)}`);
  return `; use ${listOf(swaps, MAX_NAMED)}`;
}
