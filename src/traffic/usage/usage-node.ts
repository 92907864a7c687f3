import { Kind, type Kinds, kindOf } from '../../schema/kinds.js';
import { remember } from '../../support/collections.js';
import { canonical, isObject, type Json } from '../../support/json.js';
import { isRedacted } from '../call.js';
import type { Sender } from '../clients.js';
import type { MatchedCall } from '../match/matched-call.js';
import { type DeclaredNames, UNDECLARED } from './declared-names.js';

export const DEEPEST_NODE = 20;
/** A recursive schema would give nodes without end. */
const MOST_NODES = 20_000;

/** Calls by sender. */
export class CallCounter extends Map<Sender, number> {
  private lastSerial = 0;

  of(sender: Sender): number {
    return this.get(sender) ?? 0;
  }

  add(sender: Sender, calls: number): void {
    if (calls > 0) this.set(sender, this.of(sender) + calls);
  }

  /** A call counts once, even if each item of its list has the field. */
  count(matched: MatchedCall): void {
    if (!this.includes(matched)) this.add(matched.sender, matched.call.count);
    this.lastSerial = matched.serial;
  }

  includes({ serial }: MatchedCall): boolean {
    return serial === this.lastSerial;
  }
}

export interface ValueCounts {
  calls: CallCounter;
  unrecorded: CallCounter;
}

/** Counts what calls sent, in a tree: an operation, its parameters and its body, and their fields. */
export class UsageNode {
  readonly calls = new CallCounter();
  /** The calls that may or may not have had it. */
  readonly unrecorded = new CallCounter();
  /** The calls that had it in some items of a list and not in others. */
  readonly partly = new CallCounter();
  /** The calls with a scalar here that is not known to be among `values`. */
  readonly unlisted = new CallCounter();
  readonly kinds = new Map<Kinds, CallCounter>();
  /** Only those that the description declares, by their canonical text. */
  readonly values = new Map<string, ValueCounts>();
  readonly fields = new Map<string, UsageNode>();
  items?: UsageNode;
  /** All the fields that the description does not name. */
  others?: UsageNode;
  lastCall?: string;

  constructor(
    readonly names: DeclaredNames,
    private readonly depth = 0,
    private readonly budget = { nodes: MOST_NODES },
  ) {}

  /** Nothing for a name that is not declared. */
  field(name: string): UsageNode | undefined {
    const known = this.fields.get(name);
    const names = known ? undefined : this.names.declared.fields.get(name);
    return names ? remember(this.fields, name, () => this.child(names)) : known;
  }

  item(): UsageNode {
    this.items ??= this.child(this.names.declared.items);
    return this.items;
  }

  other(): UsageNode {
    this.others ??= this.child(this.names.declared.others);
    return this.others;
  }

  kind(kind: Kinds): CallCounter {
    return remember(this.kinds, kind, () => new CallCounter());
  }

  value(key: string): ValueCounts {
    return remember(this.values, key, () => ({ calls: new CallCounter(), unrecorded: new CallCounter() }));
  }

  noteDay(day: string | undefined): void {
    if (day && day > (this.lastCall ?? '')) this.lastCall = day;
  }

  reach(matched: MatchedCall): void {
    this.calls.count(matched);
    this.noteDay(matched.call.day);
  }

  record(value: Json, matched: MatchedCall, isInexact: boolean): void {
    this.reach(matched);
    if (isRedacted(value)) {
      this.unrecorded.count(matched);
      return;
    }
    const kind = this.kind(kindOf(value));
    const isRepeat = kind.includes(matched);
    kind.count(matched);
    if (typeof value !== 'object') {
      const { values } = this.names.declared;
      const isListed = values.size > 0 && values.has(canonical(value));
      if (isListed) this.value(canonical(value)).calls.count(matched);
      if (!isListed || isInexact) this.unlisted.count(matched);
    } else if (value === null) return;
    else if (this.names === UNDECLARED || this.depth >= DEEPEST_NODE || this.budget.nodes < 0)
      this.unrecorded.count(matched);
    else if (!isObject(value)) for (const item of value) this.item().record(item, matched, isInexact);
    else {
      if (isRepeat) this.notePartly(Object.keys(value), matched);
      for (const [name, inner] of Object.entries(value))
        (this.field(name) ?? this.other()).record(inner, matched, isInexact);
    }
  }

  /** How many of a sender's calls had an object here without the field. */
  lacking(field: UsageNode, sender: Sender): number {
    const objects = this.depth === 0 ? this.calls : this.kind(Kind.object);
    return Math.max(
      0,
      objects.of(sender) - field.calls.of(sender) - field.unrecorded.of(sender) + field.partly.of(sender),
    );
  }

  private notePartly(names: string[], matched: MatchedCall): void {
    for (const name of names) this.field(name);
    for (const [name, field] of this.fields)
      if (field.calls.includes(matched) !== names.includes(name)) field.partly.count(matched);
  }

  private child(names = UNDECLARED): UsageNode {
    this.budget.nodes--;
    return new UsageNode(names, this.depth + 1, this.budget);
  }
}
