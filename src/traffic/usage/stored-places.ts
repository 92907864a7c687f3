import type { Operation } from '../../model/operation.js';
import { Kind } from '../../schema/kinds.js';
import { byText, compact } from '../../support/collections.js';
import { canonical } from '../../support/json.js';
import type { Clients, Sender } from '../clients.js';
import type { Counter, Place } from './place.js';
import { COUNTERS, type Counts, type StoredPlace, type UsageSummary } from './summary.js';

const { number: _, ...KINDS } = Kind;

/** The same whatever the path's variables are named. */
export function keyOfOperation({ method, template }: Operation): string {
  return `${method} ${template.address}`;
}

/** Writes out a place with every name that is declared in it, so that a later reader can tell "never sent" from "not known". */
export function storePlace(place: Place, indexOf: (sender: Sender) => number): StoredPlace {
  const counts = (counter: Counter | undefined): Counts | undefined => {
    if (!counter?.size) return undefined;
    const stored: Counts = {};
    for (const [sender, calls] of counter) stored[indexOf(sender)] = (stored[indexOf(sender)] ?? 0) + calls;
    return stored;
  };
  const own = Object.fromEntries(COUNTERS.map((name) => [name, counts(place[name])]));
  if (place.calls.size === 0) return compact({ ...own, shape: place.outline.shape() || undefined });
  const { fields, values, items, others } = place.outline.declared;
  const kinds = Object.entries(KINDS).flatMap(([name, kind]) =>
    place.kinds.get(kind)?.size ? [[name, counts(place.kinds.get(kind))]] : [],
  );
  const listed = [...values].map(([key, value]) =>
    compact({
      value,
      calls: counts(place.values.get(key)?.calls),
      unrecorded: counts(place.values.get(key)?.unrecorded),
    }),
  );
  const named = [...fields.keys()].sort(byText).map((name) => [name, storePlace(place.field(name) as Place, indexOf)]);
  return compact({
    ...own,
    lastCall: place.lastCall,
    kinds: kinds.length ? Object.fromEntries(kinds) : undefined,
    values: listed.length ? listed : undefined,
    fields: named.length ? Object.fromEntries(named) : undefined,
    items: items || place.items ? storePlace(place.item(), indexOf) : undefined,
    others: others || place.others ? storePlace(place.other(), indexOf) : undefined,
  });
}

/** What a summary knows of an operation as it is now. */
export type Knowledge = 'all' | 'that-it-was-not-called' | 'nothing';

/** Reads a summary's counts into the places of today's description, which may declare more or less than the summary's did. */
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

  read(operation: Operation, place: Place): Knowledge {
    const { operations } = this.summary.evidence;
    const key = [operation.label, keyOfOperation(operation)].find((one) => Object.hasOwn(operations, one));
    const stored = key === undefined ? undefined : operations[key];
    if (key === undefined || !stored) return 'nothing';
    if (!stored.calls) return (stored.shape ?? '') === place.outline.shape() ? 'all' : 'that-it-was-not-called';
    for (const [sender, calls] of this.seen.has(key) ? [] : this.entries(stored.calls)) {
      this.totals.matched += calls;
      if (sender.isPact) this.totals.pacts += calls;
    }
    this.totals.matched = Math.min(this.totals.matched, this.summary.matched);
    this.seen.add(key);
    this.absorb(place, stored);
    return 'all';
  }

  doubts(operation: Operation): boolean {
    return this.summary.evidence.doubted?.includes(keyOfOperation(operation)) ?? false;
  }

  private absorb(place: Place, stored: StoredPlace): void {
    for (const name of COUNTERS) this.add(place[name], stored[name]);
    if (!stored.calls) return;
    place.noteDay(stored.lastCall);
    for (const [name, kind] of Object.entries(KINDS))
      if (stored.kinds?.[name]) this.add(place.kind(kind), stored.kinds[name]);
    this.absorbValues(place, stored);
    const { fields, items, others } = place.outline.declared;
    const absorbChild = (child: Place, earlier: StoredPlace | undefined): void => {
      const isKnown = earlier && (earlier.calls || (earlier.shape ?? '') === child.outline.shape());
      if (isKnown) this.absorb(child, earlier);
      else this.add(child.unrecorded, stored.calls);
    };
    const earlierFields = new Map(Object.entries(stored.fields ?? {}));
    for (const name of fields.keys()) absorbChild(place.field(name) as Place, earlierFields.get(name));
    if (items || stored.items) absorbChild(place.item(), stored.items);
    if (others || stored.others) absorbChild(place.other(), stored.others);
    for (const [name, earlier] of earlierFields)
      if (!fields.has(name)) this.add(place.other().unrecorded, earlier.calls);
  }

  private absorbValues(place: Place, stored: StoredPlace): void {
    const { values } = place.outline.declared;
    const earlier = new Map(stored.values?.map((entry) => [canonical(entry.value), entry]));
    for (const key of values.keys()) {
      this.add(place.value(key).calls, earlier.get(key)?.calls);
      this.add(place.value(key).unrecorded, earlier.has(key) ? earlier.get(key)?.unrecorded : stored.calls);
    }
    for (const [key, { calls }] of earlier) if (!values.has(key)) this.add(place.unlisted, calls);
  }

  private add(counter: Counter, counts: Counts | undefined): void {
    for (const [sender, calls] of this.entries(counts)) counter.add(sender, calls);
  }

  private entries(counts: Counts = {}): [Sender, number][] {
    return Object.entries(counts).flatMap(([index, calls]): [Sender, number][] => {
      const sender = this.senders[Number(index)];
      return sender ? [[sender, calls]] : [];
    });
  }
}
