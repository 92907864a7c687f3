import { compact } from '../../support/collections.js';
import { portable } from '../../support/json.js';
import type { Context } from '../context.js';
import type { Fact } from '../fact.js';
import type { Evidence } from './evidence.js';
import { replacementsOf } from './successors.js';

/** Adds to each fact's evidence what is the same for every kind of edit. Nothing is built until it is asked for. */
export function completeEvidence(_context: Context, facts: Fact[]): Fact[] {
  for (const fact of facts) {
    const own = fact.evidence;
    fact.evidence = (): Evidence => {
      const replacements = replacementsOf(fact).map((swap) => ({ old: portable(swap.old), new: portable(swap.new) }));
      return compact({ ...own?.(), replacements: replacements.length ? replacements : undefined });
    };
  }
  return facts;
}
