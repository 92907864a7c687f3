import type { Pair, Use } from '../../compare/schemas/graph/pair.js';
import type { Change } from '../../rules/change.js';
import { remember } from '../../support/collections.js';
import type { Sender } from '../clients.js';
import type { Check } from './checks.js';
import { Impact } from './impact.js';

/** How many calls a change breaks, and how many more are exposed to it. */
export interface AffectedCalls {
  breaks: number;
  exposed: number;
}

export interface SenderCounts {
  calls: number;
  affected: Map<Change, AffectedCalls> | undefined;
}

/** What to look for in the calls to one operation, and what was found. */
export class OperationChecks {
  /** Only the checks that depend on the call. A removed endpoint needs just the number of calls. */
  readonly checks: { change: Change; check: Check }[] = [];
  readonly requestUses: { use: Use; pair: Pair }[] = [];
  readonly responseUses: { use: Use; pair: Pair }[] = [];
  readonly bySender = new Map<Sender, SenderCounts>();

  countsOf(sender: Sender): SenderCounts {
    let counts = this.bySender.get(sender);
    if (!counts) {
      counts = { calls: 0, affected: undefined };
      this.bySender.set(sender, counts);
    }
    return counts;
  }
}

export function addAffected(counts: SenderCounts, change: Change, impact: Impact, calls: number): void {
  if (impact === Impact.clear) return;
  counts.affected ??= new Map();
  remember(counts.affected, change, () => ({ breaks: 0, exposed: 0 }))[
    impact === Impact.breaks ? 'breaks' : 'exposed'
  ] += calls;
}
