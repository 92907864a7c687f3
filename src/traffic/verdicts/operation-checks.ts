import type { Pair, Use } from '../../compare/schemas/graph/pair.js';
import type { Change } from '../../rules/change.js';
import { remember } from '../../support/collections.js';
import { copyOf, NOT_RECORDED } from '../call.js';
import type { Sender } from '../clients.js';
import type { MatchedCall } from '../match/matched-call.js';
import type { Check } from './checks.js';
import { Impact } from './impact.js';

const MOST_QUERIES_KEPT = 256;
const LONGEST_QUERY_KEPT = 200;

type Impacts = ReadonlyMap<Change, Impact>;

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
  private readonly byQuery = new Map<string | undefined, Impacts>();
  /** Whether any error or warning reaches the operation. */
  isChanged = false;
  hasRequestChecks = false;
  private dependsOnAddress = false;

  /** Works out once what would otherwise be asked for each call. */
  finishPlanning(isChanged: boolean): void {
    this.isChanged = isChanged;
    this.hasRequestChecks = this.checks.length + this.requestUses.length > 0;
    this.dependsOnAddress =
      this.checks.some(
        ({ check }) =>
          (check.on === 'call' && check.readsAddress) || (check.on === 'parameter' && check.slot.in === 'path'),
      ) || this.requestUses.some(({ use }) => use.parameters?.[0]?.in === 'path');
  }

  /** Most logs keep nothing of a request but its target, and the same queries come again and again. */
  judged(matched: MatchedCall, judge: (matched: MatchedCall, planned: OperationChecks) => Impacts): Impacts {
    const { query, request } = matched.call;
    if (request !== NOT_RECORDED || matched.sender.outcome !== 'served' || this.dependsOnAddress)
      return judge(matched, this);
    const known = this.byQuery.get(query);
    const impacts = known ?? judge(matched, this);
    if (!known && this.byQuery.size < MOST_QUERIES_KEPT && (query?.length ?? 0) < LONGEST_QUERY_KEPT)
      this.byQuery.set(query && copyOf(query), impacts);
    return impacts;
  }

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
