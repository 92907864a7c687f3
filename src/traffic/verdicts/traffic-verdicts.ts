import type { Route } from '../../compare/edit.js';
import type { Fact } from '../../compare/fact.js';
import { spelledOut } from '../../compare/http/routes/folding.js';
import type { Analysis } from '../../diff/differ.js';
import type { Api } from '../../model/api.js';
import type { Operation } from '../../model/operation.js';
import { RULES } from '../../rules/catalogue.js';
import { type Change, isBreaking, type Usage } from '../../rules/change.js';
import { listOf } from '../../rules/words.js';
import { remember } from '../../support/collections.js';
import type { Notice } from '../../support/errors.js';
import { busiestClients, type Clients, type Sender, totalCalls } from '../clients.js';
import type { MatchedCall } from '../match/matched-call.js';
import { callableOperations } from '../match/matcher.js';
import type { CallObserver } from '../scan.js';
import { namesOfOperation } from '../usage/declared-names.js';
import { type SummaryCoverage, SummaryReader } from '../usage/stored-usage.js';
import type { UsageSummary } from '../usage/summary.js';
import { UsageNode } from '../usage/usage-node.js';
import { checksFor } from './checks.js';
import { EditGraph } from './edit-graph.js';
import { isKnownEdit } from './edits.js';
import { Impact, weakenByOutcome } from './impact.js';
import { judgeCall } from './judge-call.js';
import { judgeSummary } from './judge-summary.js';
import { addAffected, OperationChecks } from './operation-checks.js';

/** What a change does to every call to an operation, whatever the call holds. The strongest comes last. */
const EveryCall = { dependsOnCall: 0, exposedUnlessPact: 1, exposed: 2, breaks: 3 } as const;
type EveryCall = (typeof EveryCall)[keyof typeof EveryCall];

interface ReachedOperations {
  operations: Map<Operation, EveryCall>;
  /** No recording of the calls to the API can show the change to be unused, as for a webhook. */
  isNeverUnused: boolean;
}

/** Gives each error and warning of one comparison its verdict. */
export class TrafficVerdicts implements CallObserver {
  readonly api: Api;
  private readonly graph: EditGraph;
  private readonly checks = new Map<Operation, OperationChecks>();
  private readonly reached = new Map<Change, ReachedOperations>();
  /** Operations that were added or edited after a summary was written. */
  private readonly outdated = new Map<Operation, SummaryCoverage>();
  private readonly possiblyUsed = new Set<Operation>();
  /** Those of `possiblyUsed` that alone keep a change from being `unused`. */
  private readonly uncleared = new Set<Operation>();
  private hasCallsWithoutQuery = false;
  private readonly judge = (matched: MatchedCall, planned: OperationChecks) => judgeCall(matched, planned, this.graph);

  constructor({ diff, old, facts }: Analysis) {
    this.api = old;
    for (const operation of callableOperations(old)) this.checks.set(operation, new OperationChecks());
    const changes = diff.changes.filter(isBreaking);
    for (const change of changes)
      this.reached.set(change, { operations: new Map(), isNeverUnused: !facts.get(change.id)?.length });
    const pairs = changes.flatMap((change) => (facts.get(change.id) ?? []).map((fact) => [change, fact] as const));
    // What breaks generated code does so whatever a call holds.
    this.graph = new EditGraph(pairs.filter(([change]) => !change.codeOnly));
    this.planSchemaUses();
    for (const [change, fact] of pairs) this.planFact(change, fact);
    const changed = new Set([...this.reached.values()].flatMap(({ operations }) => [...operations.keys()]));
    for (const [operation, planned] of this.checks) planned.finishPlanning(changed.has(operation));
  }

  matched(matches: MatchedCall[]): void {
    for (const matched of matches) {
      const { call, operation, sender } = matched;
      const planned = this.checks.get(operation) as OperationChecks;
      if (!planned.isChanged) continue;
      const counts = planned.countsOf(sender);
      counts.calls += call.count;
      if (!planned.hasRequestChecks && !sender.isPact) continue;
      for (const [change, impact] of planned.judged(matched, this.judge)) {
        addAffected(counts, change, impact, call.count);
        this.hasCallsWithoutQuery ||= call.query === undefined && change.subject.in === 'query';
      }
    }
  }

  possiblyCalled(operation: Operation): void {
    this.possiblyUsed.add(operation);
  }

  summary(summary: UsageSummary, clients: Clients): SummaryReader['totals'] {
    const reader = new SummaryReader(summary, clients);
    for (const [operation, planned] of this.checks) {
      const root = new UsageNode(namesOfOperation(operation));
      const coverage = reader.read(operation, root);
      if (coverage !== 'all' && this.outdated.get(operation) !== 'nothing') this.outdated.set(operation, coverage);
      if (reader.isPossiblyCalled(operation)) this.possiblyCalled(operation);
      for (const [sender, calls] of root.calls) {
        const counts = planned.countsOf(sender);
        counts.calls += calls;
        for (const [change, { breaks, exposed }] of judgeSummary({ operation, root, sender }, planned, this.graph)) {
          addAffected(counts, change, Impact.breaks, breaks);
          addAffected(counts, change, Impact.exposed, exposed);
        }
      }
    }
    return reader.totals;
  }

  /** Nothing for a change that is no error or warning. Without `hasCalls`, nothing is known of the API at all. */
  usageOf(change: Change, hasCalls: boolean): Usage | undefined {
    const reached = this.reached.get(change);
    if (!reached) return undefined;
    const [breaking, exposed]: [[Sender, number][], [Sender, number][]] = [[], []];
    let isUnknown = reached.isNeverUnused || !hasCalls;
    for (const [operation, everyCall] of reached.operations) {
      const coverage = this.outdated.get(operation);
      isUnknown ||= coverage === 'nothing' || (coverage !== undefined && everyCall !== EveryCall.breaks);
      for (const [sender, { calls, affected }] of this.checks.get(operation)?.bySender ?? []) {
        const impact = impactOfEveryCall(everyCall, sender);
        breaking.push([sender, impact === Impact.breaks ? calls : (affected?.get(change)?.breaks ?? 0)]);
        exposed.push([sender, impact === Impact.exposed ? calls : (affected?.get(change)?.exposed ?? 0)]);
      }
    }
    const broken = busiestClients(breaking);
    const clients = broken.length ? broken : busiestClients(exposed);
    if (clients.length || isUnknown)
      return { verdict: broken.length ? 'breaks' : 'exposed', calls: totalCalls(clients), clients };
    const possiblyUsed = [...reached.operations.keys()].filter((operation) => this.possiblyUsed.has(operation));
    for (const operation of possiblyUsed) this.uncleared.add(operation);
    return { verdict: possiblyUsed.length ? 'exposed' : 'unused', calls: 0, clients };
  }

  /** Why changes are `exposed` that a better recording could decide. Ask after `usageOf`. */
  notices(): Notice[] {
    const labels = [...this.uncleared].map(({ label }) => label);
    const messages = [
      labels.length > 0 &&
        `No change to ${listOf(labels, 3)} is unused: calls that could not be read, or came by another path or host, may have gone there`,
      this.hasCallsWithoutQuery &&
        'A log shows no query strings, so it cannot decide changes to query parameters; if a field holds them, name it with --traffic-field query=NAME',
    ];
    return messages.flatMap((message) => (message ? [{ message }] : []));
  }

  private planSchemaUses(): void {
    for (const entry of this.graph.uses) {
      const { use, pair } = entry;
      const old = use.route?.old;
      if (!old || isForOneValue(use.route as Route)) continue;
      if (!use.subject.via)
        this.checks.get(old)?.[pair.side === 'request' ? 'requestUses' : 'responseUses'].push(entry);
      else
        for (const breaking of this.graph.breakingBelow(pair))
          if (this.graph.isOnWay(breaking, use, [])) this.neverClear(breaking.change, [old]);
    }
  }

  private planFact(change: Change, fact: Fact): void {
    if (fact.routes.length === 0) this.neverClear(change, this.checks.keys());
    for (const route of fact.routes) {
      const everyCall = route.old?.kind === 'endpoint' ? this.planChecks(change, fact, route) : undefined;
      if (everyCall === undefined) this.neverClear(change, route.old ? [route.old] : []);
      else this.reach(change, route.old as Operation, everyCall);
    }
  }

  /** Nothing if calls to the API cannot show who uses what the fact is about. */
  private planChecks(change: Change, fact: Fact, route: Route): EveryCall | undefined {
    const planned = this.checks.get(route.old as Operation);
    if (!planned || fact.subject.via) return undefined;
    if (isForOneValue(route)) return EveryCall.exposed;
    const { call, sent } = RULES[fact.kind].traffic ?? {};
    if (change.codeOnly) return call || sent ? EveryCall.exposed : undefined;
    if (fact.origin) {
      if (!isKnownEdit(fact.kind)) return undefined;
      if (fact.origin.pair.side === 'response')
        return planned.responseUses.length ? EveryCall.exposedUnlessPact : EveryCall.exposed;
      return planned.requestUses.length ? EveryCall.dependsOnCall : EveryCall.exposed;
    }
    const effects = checksFor(fact, route)?.map((check): EveryCall => {
      if (check.on === 'operation') return check.impact === Impact.breaks ? EveryCall.breaks : EveryCall.exposed;
      planned.checks.push({ change, check });
      return check.on === 'response' ? EveryCall.exposedUnlessPact : EveryCall.dependsOnCall;
    });
    return effects && (Math.max(...effects) as EveryCall);
  }

  private reach(change: Change, operation: Operation, everyCall: EveryCall): void {
    const { operations } = this.reached.get(change) as ReachedOperations;
    if (everyCall > remember(operations, operation, () => everyCall)) operations.set(operation, everyCall);
  }

  private neverClear(change: Change, operations: Iterable<Operation>): void {
    (this.reached.get(change) as ReachedOperations).isNeverUnused = true;
    for (const operation of operations) this.reach(change, operation, EveryCall.exposed);
  }
}

function impactOfEveryCall(everyCall: EveryCall, sender: Sender): Impact {
  // A pact that expects a refusal still expects the endpoint to be there.
  if (everyCall === EveryCall.breaks)
    return weakenByOutcome(sender, Impact.breaks) || (sender.isPact ? Impact.exposed : Impact.clear);
  const isExposed = everyCall === EveryCall.exposed || (everyCall === EveryCall.exposedUnlessPact && !sender.isPact);
  return isExposed ? Impact.exposed : Impact.clear;
}

/** `/export/{kind}` compared with `/export/csv`: what differs concerns only some of its calls. */
function isForOneValue({ old, new: next }: Route): boolean {
  if (!old || !next || old.template.names.length <= next.template.names.length) return false;
  return spelledOut(old, [next]).length > 0;
}
