import { Kind, type Kinds, kindOf } from '../../schema/kinds.js';
import { remember } from '../../support/collections.js';
import { canonical, isObject, type Json } from '../../support/json.js';
import { isRedacted } from '../call.js';
import type { Sender } from '../clients.js';
import type { Exchange } from '../match/exchange.js';
import { NOTHING, type Outline } from './outline.js';

export const DEEPEST_PLACE = 20;
/** A recursive schema has places without end. */
const MOST_PLACES = 20_000;

/** Calls by sender. */
export class Counter extends Map<Sender, number> {
  private lastSerial = 0;

  of(sender: Sender): number {
    return this.get(sender) ?? 0;
  }

  add(sender: Sender, calls: number): void {
    if (calls > 0) this.set(sender, this.of(sender) + calls);
  }

  /** A call counts once, however often it comes to a place. */
  count(exchange: Exchange): void {
    if (!this.includes(exchange)) this.add(exchange.sender, exchange.call.count);
    this.lastSerial = exchange.serial;
  }

  includes({ serial }: Exchange): boolean {
    return serial === this.lastSerial;
  }
}

export interface ValueCounts {
  calls: Counter;
  unrecorded: Counter;
}

/** What the calls had at one place of an operation: the operation itself, a parameter, a body, a field. */
export class Place {
  readonly calls = new Counter();
  /** The calls that may or may not have had it. */
  readonly unrecorded = new Counter();
  /** The calls that had it in some items of a list and not in others. */
  readonly partly = new Counter();
  /** The calls with a scalar here that is not known to be among `values`. */
  readonly unlisted = new Counter();
  readonly kinds = new Map<Kinds, Counter>();
  /** Only those that the description declares, by their canonical text. */
  readonly values = new Map<string, ValueCounts>();
  readonly fields = new Map<string, Place>();
  items?: Place;
  /** All the fields that the description does not name. */
  others?: Place;
  lastCall?: string;

  constructor(
    readonly outline: Outline,
    private readonly depth = 0,
    private readonly budget = { places: MOST_PLACES },
  ) {}

  /** Nothing for a name that is not declared. */
  field(name: string): Place | undefined {
    const known = this.fields.get(name);
    const outline = known ? undefined : this.outline.declared.fields.get(name);
    return outline ? remember(this.fields, name, () => this.child(outline)) : known;
  }

  item(): Place {
    this.items ??= this.child(this.outline.declared.items);
    return this.items;
  }

  other(): Place {
    this.others ??= this.child(this.outline.declared.others);
    return this.others;
  }

  kind(kind: Kinds): Counter {
    return remember(this.kinds, kind, () => new Counter());
  }

  value(key: string): ValueCounts {
    return remember(this.values, key, () => ({ calls: new Counter(), unrecorded: new Counter() }));
  }

  noteDay(day: string | undefined): void {
    if (day && day > (this.lastCall ?? '')) this.lastCall = day;
  }

  reach(exchange: Exchange): void {
    this.calls.count(exchange);
    this.noteDay(exchange.call.day);
  }

  record(value: Json, exchange: Exchange, isInexact: boolean): void {
    this.reach(exchange);
    if (isRedacted(value)) {
      this.unrecorded.count(exchange);
      return;
    }
    const kind = this.kind(kindOf(value));
    const isRepeat = kind.includes(exchange);
    kind.count(exchange);
    if (typeof value !== 'object') {
      const { values } = this.outline.declared;
      const isListed = values.size > 0 && values.has(canonical(value));
      if (isListed) this.value(canonical(value)).calls.count(exchange);
      if (!isListed || isInexact) this.unlisted.count(exchange);
    } else if (value === null) return;
    else if (this.outline === NOTHING || this.depth >= DEEPEST_PLACE || this.budget.places < 0)
      this.unrecorded.count(exchange);
    else if (!isObject(value)) for (const item of value) this.item().record(item, exchange, isInexact);
    else {
      if (isRepeat) this.notePartly(Object.keys(value), exchange);
      for (const [name, inner] of Object.entries(value))
        (this.field(name) ?? this.other()).record(inner, exchange, isInexact);
    }
  }

  /** How many of a sender's calls had an object here without the field. */
  lacking(field: Place, sender: Sender): number {
    const objects = this.depth === 0 ? this.calls : this.kind(Kind.object);
    return Math.max(
      0,
      objects.of(sender) - field.calls.of(sender) - field.unrecorded.of(sender) + field.partly.of(sender),
    );
  }

  private notePartly(names: string[], exchange: Exchange): void {
    for (const name of names) this.field(name);
    for (const [name, field] of this.fields)
      if (field.calls.includes(exchange) !== names.includes(name)) field.partly.count(exchange);
  }

  private child(outline = NOTHING): Place {
    this.budget.places--;
    return new Place(outline, this.depth + 1, this.budget);
  }
}
