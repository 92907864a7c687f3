import type { Json } from '../../../support/json.js';
import { schemaOf } from '../../schema.js';
import { equalityKey } from '../evaluate.js';
import { atomsOf, type Claim, claimOf, sizeRange } from '../formula.js';
import type { ValueRequest } from './request.js';

const MAX_ITEMS = 20_000;
/** Counting demands are met by recursion, one level an item. */
const MAX_COUNTED_ITEMS = 100;

interface Count {
  op: 'minCount' | 'maxCount';
  from: number;
  claim: Claim;
  count: number;
}

/** The claims on each item of an array of settled length. */
type Slots = Claim[][];

export function solveArray(request: ValueRequest): Json | undefined {
  return new ArrayBuilder(request).build();
}

class ArrayBuilder {
  private readonly positional: { index: number; claim: Claim }[];
  /** "At most none" is a demand on every item; the other counts need a choice of items. */
  private readonly bans: Count[];
  private readonly counts: Count[];
  /** From this index on, all positions are alike. */
  private readonly tail: number;
  private readonly wantsUnique: boolean;
  private readonly wantsRepeat: boolean;
  private readonly wished: Json[];
  private readonly deadEnds = new Set<string>();
  private min: number;
  private readonly max: number;

  constructor(private readonly request: ValueRequest) {
    const { atoms, wish } = request;
    const all = [...atomsOf(atoms, 'minCount'), ...atomsOf(atoms, 'maxCount')];
    this.positional = atomsOf(atoms, 'item');
    this.bans = all.filter((atom) => atom.op === 'maxCount' && atom.count === 0);
    this.counts = all.filter((atom) => !this.bans.includes(atom));
    this.tail = Math.max(0, ...this.positional.map((atom) => atom.index + 1), ...all.map((atom) => atom.from));
    this.wantsUnique = atomsOf(atoms, 'unique').some((atom) => !atom.negated);
    this.wantsRepeat = atomsOf(atoms, 'unique').some((atom) => atom.negated);
    this.wished = Array.isArray(wish.like)
      ? wish.like
      : wish.like === undefined || wish.like === null
        ? []
        : [wish.like];
    [this.min, this.max] = sizeRange(atoms);
  }

  build(): Json | undefined {
    const least = Math.max(this.min, this.wantsRepeat ? 2 : 0);
    if (least > this.max || (this.wantsUnique && this.wantsRepeat)) return undefined;
    if (least > MAX_ITEMS) return this.request.doubt(`an array of ${least} items is too long to build`);
    const lengths = [Math.min(this.wished.length, this.max), least].filter((length) => length >= least);
    // The repeated pair may have to lie in the tail, or to stand apart from the counted items.
    const spare = this.wantsRepeat ? this.tail + this.counts.reduce((sum, atom) => sum + atom.count, 0) : 0;
    for (let extra = 1; extra <= Math.min(spare, MAX_COUNTED_ITEMS, this.max - least); extra++)
      lengths.push(least + extra);
    for (const length of new Set(lengths)) {
      this.min = length;
      this.deadEnds.clear();
      const array = this.extend(
        [],
        this.counts.map((atom) => atom.count),
      );
      if (array) return array;
    }
    return undefined;
  }

  private claimsAt(index: number): Claim[] {
    const own = this.positional.filter((atom) => atom.index === index).map((atom) => atom.claim);
    return [...own, ...this.bans.filter((atom) => atom.from <= index).map((atom) => atom.claim.opposite)];
  }

  private item(claims: Claim[], index: number): Json | undefined {
    return this.request.solve(claims, { name: this.request.wish.name, like: this.wished[index] });
  }

  /** `left` is how many more items each count needs or allows. */
  private extend(slots: Slots, left: number[]): Json[] | undefined {
    const index = slots.length;
    const isNeeded = (at: number): boolean => this.counts[at]?.op === 'minCount' && (left[at] ?? 0) > 0;
    const isSatisfied = !left.some((_, at) => isNeeded(at));
    if (isSatisfied && (index >= this.min || this.counts.every((atom) => atom.op === 'minCount'))) {
      const rest = Array.from({ length: Math.max(0, this.min - index) }, (_, at) => this.claimsAt(index + at));
      return this.realise([...slots, ...rest]);
    }
    const state = `${index} ${left}`;
    if (index >= this.max || this.deadEnds.has(state)) return undefined;
    if (index > MAX_COUNTED_ITEMS) return this.request.doubt('"contains" counts too many items');
    const mustAdvance = index >= Math.max(this.min, this.tail);
    for (const [claims, after] of this.choices(index, this.claimsAt(index), left, 0)) {
      if (mustAdvance && !after.some((count, at) => isNeeded(at) && count !== left[at])) continue;
      const array = this.extend([...slots, claims], after);
      if (array) return array;
    }
    // With demands across items, the same counts can fail or succeed depending on the items before.
    if (!this.wantsUnique && !this.wantsRepeat) this.deadEnds.add(state);
    return undefined;
  }

  /** Each possible way for one item to count, or not, towards each count. */
  private *choices(index: number, claims: Claim[], left: number[], at: number): Generator<[Claim[], number[]]> {
    const atom = this.counts[at];
    const remaining = left[at] ?? 0;
    if (this.item(claims, index) === undefined) return;
    if (!atom) return yield [claims, left];
    const counted = left.with(at, remaining - 1);
    const applies = atom.from <= index;
    if (applies && atom.op === 'minCount' && remaining > 0)
      yield* this.choices(index, [...claims, atom.claim], counted, at + 1);
    if (!applies || atom.op === 'minCount') return yield* this.choices(index, claims, left, at + 1);
    yield* this.choices(index, [...claims, atom.claim.opposite], left, at + 1);
    if (remaining > 0) yield* this.choices(index, claims, counted, at + 1);
  }

  private realise(slots: Slots): Json[] | undefined {
    const items: Json[] = [];
    for (const [index, claims] of slots.entries()) {
      const isLikeLast = index > Math.max(this.tail, this.wished.length) && this.counts.length === 0;
      const item = isLikeLast ? items[index - 1] : this.item(claims, index);
      if (item === undefined) return undefined;
      items.push(item);
    }
    if (this.wantsRepeat) return this.repeatOne(slots, items);
    return this.wantsUnique ? this.makeDistinct(slots, items) : items;
  }

  private repeatOne(slots: Slots, items: Json[]): Json[] | undefined {
    for (const [second, claims] of slots.entries()) {
      for (const [first, earlier] of slots.slice(0, second).entries()) {
        const item = this.item([...earlier, ...claims], first);
        if (item !== undefined) return items.with(first, item).with(second, item);
      }
    }
    return undefined;
  }

  /** Bipartite matching: a slot that has fewer possible values than there are slots has them all listed. */
  private makeDistinct(slots: Slots, first: Json[]): Json[] | undefined {
    const items: Json[] = [];
    const owners = new Map<string, number>();
    const otherThan = (values: Json[]): Claim => claimOf(schemaOf({ values }), true, true);
    const place = (index: number, tried: Json[]): boolean => {
      const claims = slots[index] ?? [];
      const preferred = first[index] as Json;
      this.request.evaluator.spend(items.length);
      let item = owners.has(equalityKey(preferred)) ? this.item([...claims, otherThan([...items])], index) : preferred;
      while (item === undefined) {
        const taken = this.item([...claims, otherThan([...tried])], index);
        if (taken === undefined) return false;
        tried.push(taken);
        const owner = owners.get(equalityKey(taken));
        if (owner === undefined || place(owner, tried)) item = taken;
      }
      items[index] = item;
      owners.set(equalityKey(item), index);
      return true;
    };
    return slots.every((_, index) => place(index, [])) ? items : undefined;
  }
}
