import type { Operation } from '../../model/operation.js';
import { Kind } from '../../schema/kinds.js';
import { byText, compact } from '../../support/collections.js';
import { canonical } from '../../support/json.js';
import type { Clients, Sender } from '../clients.js';
import { COUNTERS, type Counts, type StoredNode, type UsageSummary } from './summary.js';
import type { CallCounter, UsageNode } from './usage-node.js';

const { number: _, ...KINDS } = Kind;

/** The same whatever the path's variables are named. */
export function keyOfOperation({ method, template }: Operation): string {
  return `${method} ${template.address}`;
}

/** Writes every declared name, even without calls, so that a reader can tell "never sent" from "added since". */
export function storeNode(node: UsageNode, indexOf: (sender: Sender) => number): StoredNode {
  const counts = (counter: CallCounter | undefined): Counts | undefined => {
    if (!counter?.size) return undefined;
    const stored: Counts = {};
    for (const [sender, calls] of counter) stored[indexOf(sender)] = (stored[indexOf(sender)] ?? 0) + calls;
    return stored;
  };
  const own = Object.fromEntries(COUNTERS.map((name) => [name, counts(node[name])]));
  if (node.calls.size === 0) return compact({ ...own, shape: node.names.shape() || undefined });
  const { fields, values, items, others } = node.names.declared;
  const kinds = Object.entries(KINDS).flatMap(([name, kind]) =>
    node.kinds.get(kind)?.size ? [[name, counts(node.kinds.get(kind))]] : [],
  );
  const listed = [...values].map(([key, value]) =>
    compact({
      value,
      calls: counts(node.values.get(key)?.calls),
      unrecorded: counts(node.values.get(key)?.unrecorded),
    }),
  );
  const named = [...fields.keys()]
    .sort(byText)
    .map((name) => [name, storeNode(node.field(name) as UsageNode, indexOf)]);
  return compact({
    ...own,
    lastCall: node.lastCall,
    kinds: kinds.length ? Object.fromEntries(kinds) : undefined,
    values: listed.length ? listed : undefined,
    fields: named.length ? Object.fromEntries(named) : undefined,
    items: items || node.items ? storeNode(node.item(), indexOf) : undefined,
    others: others || node.others ? storeNode(node.other(), indexOf) : undefined,
  });
}

/** How much a summary says of an operation, which may have been added or edited since. */
export type SummaryCoverage = 'all' | 'that-it-was-not-called' | 'nothing';

/** Reads a summary's counts into the nodes of today's description, which may declare more or less than the summary's did. */
export class SummaryReader {
  private readonly senders: (Sender | undefined)[];
  private readonly seen = new Set<string>();
  readonly totals = { matched: 0, pacts: 0 };

  constructor(
    private readonly summary: UsageSummary,
    clients: Clients,
  ) {
    this.senders = summary.evidence.senders.map((sender) => clients.restore(sender));
  }

  read(operation: Operation, node: UsageNode): SummaryCoverage {
    const { operations } = this.summary.evidence;
    const key = [operation.label, keyOfOperation(operation)].find((one) => Object.hasOwn(operations, one));
    const stored = key === undefined ? undefined : operations[key];
    if (key === undefined || !stored) return 'nothing';
    if (!stored.calls) return (stored.shape ?? '') === node.names.shape() ? 'all' : 'that-it-was-not-called';
    for (const [sender, calls] of this.seen.has(key) ? [] : this.entries(stored.calls)) {
      this.totals.matched += calls;
      if (sender.isPact) this.totals.pacts += calls;
    }
    this.totals.matched = Math.min(this.totals.matched, this.summary.matched);
    this.seen.add(key);
    this.absorb(node, stored);
    return 'all';
  }

  isPossiblyCalled(operation: Operation): boolean {
    return this.summary.evidence.doubted?.includes(keyOfOperation(operation)) ?? false;
  }

  private absorb(node: UsageNode, stored: StoredNode): void {
    for (const name of COUNTERS) this.add(node[name], stored[name]);
    if (!stored.calls) return;
    node.noteDay(stored.lastCall);
    for (const [name, kind] of Object.entries(KINDS))
      if (stored.kinds?.[name]) this.add(node.kind(kind), stored.kinds[name]);
    this.absorbValues(node, stored);
    const { fields, items, others } = node.names.declared;
    const absorbChild = (child: UsageNode, earlier: StoredNode | undefined): void => {
      const isKnown = earlier && (earlier.calls || (earlier.shape ?? '') === child.names.shape());
      if (isKnown) this.absorb(child, earlier);
      else this.add(child.unrecorded, stored.calls);
    };
    const earlierFields = new Map(Object.entries(stored.fields ?? {}));
    for (const name of fields.keys()) absorbChild(node.field(name) as UsageNode, earlierFields.get(name));
    if (items || stored.items) absorbChild(node.item(), stored.items);
    if (others || stored.others) absorbChild(node.other(), stored.others);
    for (const [name, earlier] of earlierFields)
      if (!fields.has(name)) this.add(node.other().unrecorded, earlier.calls);
  }

  private absorbValues(node: UsageNode, stored: StoredNode): void {
    const { values } = node.names.declared;
    const earlier = new Map(stored.values?.map((entry) => [canonical(entry.value), entry]));
    for (const key of values.keys()) {
      this.add(node.value(key).calls, earlier.get(key)?.calls);
      this.add(node.value(key).unrecorded, earlier.has(key) ? earlier.get(key)?.unrecorded : stored.calls);
    }
    for (const [key, { calls }] of earlier) if (!values.has(key)) this.add(node.unlisted, calls);
  }

  private add(counter: CallCounter, counts: Counts | undefined): void {
    for (const [sender, calls] of this.entries(counts)) counter.add(sender, calls);
  }

  private entries(counts: Counts = {}): [Sender, number][] {
    return Object.entries(counts).flatMap(([index, calls]): [Sender, number][] => {
      const sender = this.senders[Number(index)];
      return sender ? [[sender, calls]] : [];
    });
  }
}
