import type { Api } from '../../model/api.js';
import type { Operation } from '../../model/operation.js';
import { byText, compact, groupBy, isDefined, remember, uniqueBy } from '../../support/collections.js';
import { type Call, OUTCOMES } from '../call.js';
import { type Clients, OTHERS, ranked, type Sender, totalOf } from '../clients.js';
import type { Exchange } from '../match/exchange.js';
import { endpointsOf, type Matcher } from '../match/matcher.js';
import type { CallObserver, CallTotals } from '../scan.js';
import { deprecatedIn, useOf } from './deprecated.js';
import { observeRequest, observeResponse } from './observe.js';
import { outlineOfOperation } from './outline.js';
import { Counter, Place } from './place.js';
import { keyOfOperation, SummaryReader, storePlace } from './stored-places.js';
import { type Misfit, SUMMARY_KIND, type UsageSummary } from './summary.js';

type Cause = Pick<Misfit, 'endpoint' | 'side' | 'cause'>;

/** Counts who calls what in one description. */
export class Census implements CallObserver {
  private readonly places: Map<Operation, Place>;
  /** Operations that a summary among the recordings cannot speak for. */
  private readonly unknown = new Set<Operation>();
  private readonly doubted = new Set<Operation>();
  private readonly misfits = new Map<string, Cause & { calls: Counter }>();
  private firstDay?: string;

  constructor(readonly api: Api) {
    this.places = new Map(endpointsOf(api).map((operation) => [operation, new Place(outlineOfOperation(operation))]));
  }

  matched(exchanges: Exchange[]): void {
    for (const exchange of exchanges) {
      const { operation, call, sender } = exchange;
      const place = this.places.get(operation) as Place;
      place.reach(exchange);
      this.noteDay(call.day);
      for (const [side, observe] of [
        ['request', observeRequest],
        ['response', observeResponse],
      ] as const)
        for (const cause of observe(exchange, place))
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
    for (const [operation, place] of this.places) {
      if (reader.read(operation, place) !== 'all') this.unknown.add(operation);
      if (reader.doubts(operation)) this.possiblyCalled(operation);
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
    const all = [...this.places];
    const called = all.filter(([, place]) => place.calls.size > 0);
    const clients = ranked(called.flatMap(([, place]) => [...place.calls]));
    const busiestFirst = <T extends { calls: number }>(list: T[]): T[] => list.sort((a, b) => b.calls - a.calls);
    const misfits = [...this.misfits]
      .sort(([a], [b]) => byText(a, b))
      .map(([, { calls: counter, ...cause }]) => {
        const callers = ranked(counter);
        return compact({ ...cause, calls: totalOf(callers), clients: callers });
      });
    return compact({
      kind: SUMMARY_KIND,
      formatVersion: 1,
      spec: compact({ title: this.api.info.text('title'), version: this.api.info.text('version') }),
      client,
      from: this.firstDay,
      to: called
        .map(([, place]) => place.lastCall)
        .filter(isDefined)
        .sort()
        .at(-1),
      ...{ calls, matched, otherHosts, unreadable, clients },
      operations: busiestFirst(called.map(([operation, place]) => useOf(operation, place))),
      deprecated: busiestFirst(called.flatMap(([operation, place]) => deprecatedIn(operation, place))),
      neverCalled: all
        .filter(
          ([operation, place]) => !place.calls.size && !this.unknown.has(operation) && !this.doubted.has(operation),
        )
        .map(([{ label }]) => label),
      misfits: busiestFirst(misfits),
      notices,
      evidence: this.evidence(new Set(clients.map(({ name }) => name))),
    });
  }

  private evidence(shown: ReadonlySet<string>): UsageSummary['evidence'] {
    const folded = (sender: Sender): Sender => (shown.has(sender.client) ? sender : { ...sender, client: OTHERS });
    const keyOf = ({ client, outcome, isPact }: Sender): string => `${client} ${OUTCOMES.indexOf(outcome)} ${isPact}`;
    const everyone = [...this.places.values()].flatMap((place) => [...place.calls.keys()].map(folded));
    const senders = uniqueBy(everyone, keyOf).sort((a, b) => byText(keyOf(a), keyOf(b)));
    const indexes = new Map(senders.map((sender, index) => [keyOf(sender), index]));
    const indexOf = (sender: Sender): number => indexes.get(keyOf(folded(sender))) as number;
    const known = [...this.places].filter(([operation]) => !this.unknown.has(operation));
    const entries = [...groupBy(known, ([operation]) => keyOfOperation(operation))].flatMap(([key, alike]) =>
      alike.map(([{ label }, place]) => [alike.length > 1 ? label : key, storePlace(place, indexOf)]),
    );
    const doubted = this.doubted.size ? [...this.doubted].map(keyOfOperation).sort(byText) : undefined;
    return compact({ senders, operations: Object.fromEntries(entries), doubted });
  }

  private noteMisfit(cause: Cause, sender: Sender, calls: number): void {
    const key = `${cause.endpoint} ${cause.side} ${cause.cause}`;
    remember(this.misfits, key, () => ({ ...cause, calls: new Counter() })).calls.add(sender, calls);
  }

  private noteDay(day: string | undefined): void {
    if (day && day < (this.firstDay ?? '9')) this.firstDay = day;
  }
}
