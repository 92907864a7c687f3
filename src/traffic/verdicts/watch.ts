import type { Pair, Use } from '../../compare/schemas/graph/pair.js';
import type { Change } from '../../rules/change.js';
import { remember } from '../../support/collections.js';
import type { Sender } from '../clients.js';
import type { Check } from './checks.js';
import { Level } from './level.js';

/** How many calls a change breaks, and how many more are exposed to it. */
export interface Hits {
  breaks: number;
  exposed: number;
}

export interface Tally {
  calls: number;
  hits: Map<Change, Hits> | undefined;
}

/** What to look for in the calls to one operation, and what was found. */
export class Watch {
  /** Those that need a look at each call. What holds for all calls is worked out from their number. */
  readonly checks: { change: Change; check: Check }[] = [];
  readonly requestUses: { use: Use; pair: Pair }[] = [];
  readonly responseUses: { use: Use; pair: Pair }[] = [];
  readonly tallies = new Map<Sender, Tally>();

  tallyOf(sender: Sender): Tally {
    let tally = this.tallies.get(sender);
    if (!tally) {
      tally = { calls: 0, hits: undefined };
      this.tallies.set(sender, tally);
    }
    return tally;
  }
}

export function addHits(tally: Tally, change: Change, level: Level, calls: number): void {
  if (level === Level.clear) return;
  tally.hits ??= new Map();
  remember(tally.hits, change, () => ({ breaks: 0, exposed: 0 }))[level === Level.breaks ? 'breaks' : 'exposed'] +=
    calls;
}
