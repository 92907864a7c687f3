import type { Api } from '../../model/api.js';
import type { Operation } from '../../model/operation.js';
import { byText, compact, groupBy, isDefined, remember, uniqueBy } from '../../support/collections.js';
import { type Call, OUTCOMES } from '../call.js';
import { busiestClients, type Clients, OTHERS, type Sender, totalCalls } from '../clients.js';
import type { MatchedCall } from '../match/matched-call.js';
import { callableOperations, type Matcher } from '../match/matcher.js';
import type { CallObserver, CallTotals } from '../scan.js';
import { namesOfOperation } from './declared-names.js';
import { deprecatedIn, endpointUseOf } from './deprecated.js';
import { observeRequest, observeResponse } from './observe.js';
import { keyOfOperation, SummaryReader, storeNode } from './stored-usage.js';
import { type Misfit, SUMMARY_KIND, type UsageSummary } from './summary.js';
import { CallCounter, UsageNode } from './usage-node.js';

type Cause = Pick<Misfit, 'endpoint' | 'side' | 'cause'>;

/** Counts who calls what in one description. */
export class UsageCounter implements CallObserver {
  private readonly nodes: Map<Operation, UsageNode>;
  /** Operations that were added or edited after one of the given summaries was written. */
  private readonly unknown = new Set<Operation>();
  private readonly doubted = new Set<Operation>();
  private readonly misfits = new Map<string, Cause & { calls: CallCounter }>();
  private firstDay?: string;

  constructor(readonly api: Api) {
    this.nodes = new Map(
      callableOperations(api).map((operation) => [operation, new UsageNode(namesOfOperation(operation))]),
    );
  }

  matched(matches: MatchedCall[]): void {
    for (const matched of matches) {
      const { operation, call, sender } = matched;
      const node = this.nodes.get(operation) as UsageNode;
      node.reach(matched);
      this.noteDay(call.day);
      for (const [side, observe] of [
        ['request', observeRequest],
        ['response', observeResponse],
      ] as const)
        for (const cause of observe(matched, node))
          this.noteMisfit({ endpoint: operation.label, side, cause }, sender, call.count);
    }
  }

  /** The path of such a call may hold anything, so it is never shown. */
  unmatched(call: Call, sender: Sender, { router }: Matcher): void {
    const path = router.find(undefined, call.path)?.operations[0]?.path;
    const cause = path === undefined ? 'the path is not declared' : `the method is not declared for ${path}`;
    this.noteMisfit({ side: 'request', cause }, sender, call.count);
  }

  possiblyCalled(operation: Operation): void {
    this.doubted.add(operation);
  }

  summary(summary: UsageSummary, clients: Clients): SummaryReader['totals'] {
    const reader = new SummaryReader(summary, clients);
    for (const [operation, node] of this.nodes) {
      if (reader.read(operation, node) !== 'all') this.unknown.add(operation);
      if (reader.isPossiblyCalled(operation)) this.possiblyCalled(operation);
    }
    this.noteDay(summary.from);
    for (const { endpoint, side, cause, clients: callers } of summary.misfits) {
      for (const { name, calls } of callers) {
        const sender = clients.restore({ client: name, outcome: 'served', isPact: false });
        if (sender) this.noteMisfit({ endpoint, side, cause }, sender, calls);
      }
    }
    return reader.totals;
  }

  summarise({ calls, matched, otherHosts, unreadable, notices }: CallTotals, client: string | undefined): UsageSummary {
    const all = [...this.nodes];
    const called = all.filter(([, node]) => node.calls.size > 0);
    const clients = busiestClients(called.flatMap(([, node]) => [...node.calls]));
    const busiestFirst = <T extends { calls: number }>(list: T[]): T[] => list.sort((a, b) => b.calls - a.calls);
    const misfits = [...this.misfits]
      .sort(([a], [b]) => byText(a, b))
      .map(([, { calls: counter, ...cause }]) => {
        const callers = busiestClients(counter);
        return compact({ ...cause, calls: totalCalls(callers), clients: callers });
      });
    return compact({
      kind: SUMMARY_KIND,
      formatVersion: 1,
      spec: compact({ title: this.api.info.text('title'), version: this.api.info.text('version') }),
      client,
      from: this.firstDay,
      to: called
        .map(([, node]) => node.lastCall)
        .filter(isDefined)
        .sort()
        .at(-1),
      ...{ calls, matched, otherHosts, unreadable, clients },
      operations: busiestFirst(called.map(([operation, node]) => endpointUseOf(operation, node))),
      deprecated: busiestFirst(called.flatMap(([operation, node]) => deprecatedIn(operation, node))),
      neverCalled: all
        .filter(([operation, node]) => !node.calls.size && !this.unknown.has(operation) && !this.doubted.has(operation))
        .map(([{ label }]) => label),
      misfits: busiestFirst(misfits),
      notices,
      evidence: this.evidence(new Set(clients.map(({ name }) => name))),
    });
  }

  private evidence(shown: ReadonlySet<string>): UsageSummary['evidence'] {
    const folded = (sender: Sender): Sender => (shown.has(sender.client) ? sender : { ...sender, client: OTHERS });
    const keyOf = ({ client, outcome, isPact }: Sender): string => `${client} ${OUTCOMES.indexOf(outcome)} ${isPact}`;
    const everyone = [...this.nodes.values()].flatMap((node) => [...node.calls.keys()].map(folded));
    const senders = uniqueBy(everyone, keyOf).sort((a, b) => byText(keyOf(a), keyOf(b)));
    const indexes = new Map(senders.map((sender, index) => [keyOf(sender), index]));
    const indexOf = (sender: Sender): number => indexes.get(keyOf(folded(sender))) as number;
    const known = [...this.nodes].filter(([operation]) => !this.unknown.has(operation));
    const entries = [...groupBy(known, ([operation]) => keyOfOperation(operation))].flatMap(([key, alike]) =>
      alike.map(([{ label }, node]) => [alike.length > 1 ? label : key, storeNode(node, indexOf)]),
    );
    const doubted = this.doubted.size ? [...this.doubted].map(keyOfOperation).sort(byText) : undefined;
    return compact({ senders, operations: Object.fromEntries(entries), doubted });
  }

  private noteMisfit(cause: Cause, sender: Sender, calls: number): void {
    const key = `${cause.endpoint} ${cause.side} ${cause.cause}`;
    remember(this.misfits, key, () => ({ ...cause, calls: new CallCounter() })).calls.add(sender, calls);
  }

  private noteDay(day: string | undefined): void {
    if (day && day < (this.firstDay ?? '9')) this.firstDay = day;
  }
}
