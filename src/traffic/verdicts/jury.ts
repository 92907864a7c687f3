import type { Route } from '../../compare/edit.js';
import type { Fact } from '../../compare/fact.js';
import { spelledOut } from '../../compare/http/routes/folding.js';
import type { Analysis } from '../../diff/differ.js';
import type { Api } from '../../model/api.js';
import type { Operation } from '../../model/operation.js';
import { type Change, isBreaking, type Usage } from '../../rules/change.js';
import { remember } from '../../support/collections.js';
import { type Clients, ranked, type Sender, totalOf } from '../clients.js';
import type { Exchange } from '../match/exchange.js';
import { endpointsOf } from '../match/matcher.js';
import type { CallObserver } from '../scan.js';
import { outlineOfOperation } from '../usage/outline.js';
import { Place } from '../usage/place.js';
import { type Knowledge, SummaryReader } from '../usage/stored-places.js';
import type { UsageSummary } from '../usage/summary.js';
import { checksFor } from './checks.js';
import { EditGraph } from './edit-graph.js';
import { isKnownEdit } from './edits.js';
import { judgeCall } from './judge-call.js';
import { judgeSummary } from './judge-summary.js';
import { forRequestOf, Level } from './level.js';
import { addHits, Watch } from './watch.js';

/** What a change does to every call to an operation: breaks it, exposes it, or exposes it unless it is a pact. */
const Sweep = { none: 0, responses: 1, all: 2, removal: 3 } as const;
type Sweep = (typeof Sweep)[keyof typeof Sweep];

interface Case {
  /** The operations that it reaches. */
  sweeps: Map<Operation, Sweep>;
  /** No recording of the calls to the API can show it to be unused. */
  isOpen: boolean;
}

/** Gives each error and warning of one comparison its verdict. */
export class Jury implements CallObserver {
  readonly api: Api;
  private readonly graph: EditGraph;
  private readonly watches = new Map<Operation, Watch>();
  private readonly cases = new Map<Change, Case>();
  /** Operations that have unreadable calls, or were added or edited after a summary was written. */
  private readonly gaps = new Map<Operation, Knowledge>();

  constructor({ diff, old, facts }: Analysis) {
    this.api = old;
    for (const operation of endpointsOf(old)) this.watches.set(operation, new Watch());
    const alarms = diff.changes.filter(isBreaking);
    for (const change of alarms) this.cases.set(change, { sweeps: new Map(), isOpen: !facts.get(change.id)?.length });
    const told = alarms.flatMap((change) => (facts.get(change.id) ?? []).map((fact) => [change, fact] as const));
    this.graph = new EditGraph(told);
    this.watchUses();
    for (const [change, fact] of told) this.watchFact(change, fact);
  }

  matched(exchanges: Exchange[]): void {
    for (const exchange of exchanges) {
      const watch = this.watches.get(exchange.operation) as Watch;
      const tally = watch.tallyOf(exchange.sender);
      tally.calls += exchange.call.count;
      if (watch.checks.length + watch.requestUses.length === 0 && !exchange.sender.isPact) continue;
      for (const [change, level] of judgeCall(exchange, watch, this.graph))
        addHits(tally, change, level, exchange.call.count);
    }
  }

  possiblyCalled(operation: Operation): void {
    this.gaps.set(operation, 'nothing');
  }

  summary(summary: UsageSummary, clients: Clients): SummaryReader['totals'] {
    const reader = new SummaryReader(summary, clients);
    for (const [operation, watch] of this.watches) {
      const root = new Place(outlineOfOperation(operation));
      const knowledge = reader.read(operation, root);
      if (knowledge !== 'all' && this.gaps.get(operation) !== 'nothing') this.gaps.set(operation, knowledge);
      if (reader.doubts(operation)) this.possiblyCalled(operation);
      for (const [sender, calls] of root.calls) {
        const tally = watch.tallyOf(sender);
        tally.calls += calls;
        for (const [change, { breaks, exposed }] of judgeSummary({ operation, root, sender }, watch, this.graph)) {
          addHits(tally, change, Level.breaks, breaks);
          addHits(tally, change, Level.exposed, exposed);
        }
      }
    }
    return reader.totals;
  }

  /** Nothing for a change that is no error or warning. Without `hasCalls`, nothing is known of the API at all. */
  usageOf(change: Change, hasCalls: boolean): Usage | undefined {
    const found = this.cases.get(change);
    if (!found) return undefined;
    const [breaking, exposed]: [[Sender, number][], [Sender, number][]] = [[], []];
    let isOpen = found.isOpen || !hasCalls;
    for (const [operation, sweep] of found.sweeps) {
      const gap = this.gaps.get(operation);
      isOpen ||= gap === 'nothing' || (gap !== undefined && sweep !== Sweep.removal);
      for (const [sender, { calls, hits }] of this.watches.get(operation)?.tallies ?? []) {
        const level = levelOf(sweep, sender);
        breaking.push([sender, level === Level.breaks ? calls : (hits?.get(change)?.breaks ?? 0)]);
        exposed.push([sender, level === Level.exposed ? calls : (hits?.get(change)?.exposed ?? 0)]);
      }
    }
    const broken = ranked(breaking);
    const clients = broken.length ? broken : ranked(exposed);
    const verdict = broken.length ? 'breaks' : clients.length || isOpen ? 'exposed' : 'unused';
    return { verdict, calls: totalOf(clients), clients };
  }

  private watchUses(): void {
    for (const entry of this.graph.uses) {
      const { use, pair } = entry;
      const old = use.route?.old;
      if (!old || isForOneValue(use.route as Route)) continue;
      if (!use.subject.via)
        this.watches.get(old)?.[pair.side === 'request' ? 'requestUses' : 'responseUses'].push(entry);
      else
        for (const alarm of this.graph.alarmsBelow(pair))
          if (this.graph.isOnWay(alarm, use, [])) this.leaveOpen(alarm.change, [old]);
    }
  }

  private watchFact(change: Change, fact: Fact): void {
    if (fact.routes.length === 0) this.leaveOpen(change, this.watches.keys());
    for (const route of fact.routes) {
      const sweep = route.old?.kind === 'endpoint' ? this.plan(change, fact, route) : undefined;
      if (sweep === undefined) this.leaveOpen(change, route.old ? [route.old] : []);
      else this.sweep(change, route.old as Operation, sweep);
    }
  }

  /** Nothing if the calls to the API cannot speak for the fact. */
  private plan(change: Change, fact: Fact, route: Route): Sweep | undefined {
    const watch = this.watches.get(route.old as Operation);
    if (!watch || fact.subject.via) return undefined;
    if (isForOneValue(route)) return Sweep.all;
    if (fact.origin) {
      if (!isKnownEdit(fact.kind)) return undefined;
      if (fact.origin.pair.side === 'response') return watch.responseUses.length ? Sweep.responses : Sweep.all;
      return watch.requestUses.length ? Sweep.none : Sweep.all;
    }
    const sweeps = checksFor(fact, route)?.map((check): Sweep => {
      if (check.on === 'operation') return check.level === Level.breaks ? Sweep.removal : Sweep.all;
      watch.checks.push({ change, check });
      return check.on === 'response' ? Sweep.responses : Sweep.none;
    });
    return sweeps && (Math.max(...sweeps) as Sweep);
  }

  private sweep(change: Change, operation: Operation, sweep: Sweep): void {
    const { sweeps } = this.cases.get(change) as Case;
    if (sweep > remember(sweeps, operation, () => sweep)) sweeps.set(operation, sweep);
  }

  private leaveOpen(change: Change, operations: Iterable<Operation>): void {
    (this.cases.get(change) as Case).isOpen = true;
    for (const operation of operations) this.sweep(change, operation, Sweep.all);
  }
}

function levelOf(sweep: Sweep, sender: Sender): Level {
  // A pact that expects a refusal still expects the endpoint to be there.
  if (sweep === Sweep.removal)
    return forRequestOf(sender, Level.breaks) || (sender.isPact ? Level.exposed : Level.clear);
  return sweep === Sweep.all || (sweep === Sweep.responses && !sender.isPact) ? Level.exposed : Level.clear;
}

/** `/export/{kind}` compared with `/export/csv`: what differs concerns only some of its calls. */
function isForOneValue({ old, new: next }: Route): boolean {
  if (!old || !next || old.template.names.length <= next.template.names.length) return false;
  return spelledOut(old, [next]).length > 0;
}
