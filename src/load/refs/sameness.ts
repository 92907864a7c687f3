import { remember } from '../../support/collections.js';
import { childOf, isObject, type Json, type JsonObject } from '../../support/json.js';
import { type Cursor, referenceOf, type Targets } from '../cursor.js';

/** Two referenced values under comparison. */
interface ValuePair {
  a: Json | undefined;
  b: Json | undefined;
  differs: boolean;
  /** The pairs that refer to this one. Dropped once its answer is known. */
  users?: ValuePair[];
}

/**
 * Tells cheaply that two values are written alike, with everything they refer to. Most of a new version is untouched, and
 * this is how the rest of the tool avoids reading it. `false` only means that a closer look is needed.
 */
export class Sameness {
  /** Nearly every value is compared with only one other, and so needs no map of its own. */
  private readonly firstPairs = new Map<unknown, ValuePair>();
  private readonly laterPairs = new Map<unknown, Map<unknown, ValuePair>>();
  private pending: ValuePair[] = [];
  private targetsOfA: Targets = new Map();
  private targetsOfB: Targets = new Map();

  same(a: Cursor, b: Cursor): boolean {
    if (typeof a.value !== 'object' || typeof b.value !== 'object') return a.value === b.value;
    const known = this.find(a.value, b.value);
    if (known) return !known.differs;
    this.targetsOfA = a.targets;
    this.targetsOfB = b.targets;
    const start = this.add(a.value, b.value);
    // A work list and not recursion, since chains of references have any length. Cycles count as equal.
    for (const pair of this.pending) pair.differs = !this.alike(pair.a, pair.b, pair);
    const differing = this.pending.filter((pair) => pair.differs);
    for (const pair of differing) {
      for (const user of pair.users ?? []) {
        if (!user.differs) differing.push(user);
        user.differs = true;
      }
    }
    for (const pair of this.pending) pair.users = undefined;
    this.pending = [];
    return !start.differs;
  }

  private find(a: Json | undefined, b: Json | undefined): ValuePair | undefined {
    const first = this.firstPairs.get(a);
    return !first || first.b === b ? first : this.laterPairs.get(a)?.get(b);
  }

  private add(a: Json | undefined, b: Json | undefined): ValuePair {
    const pair: ValuePair = { a, b, differs: false, users: [] };
    if (this.firstPairs.has(a)) remember(this.laterPairs, a, () => new Map()).set(b, pair);
    else this.firstPairs.set(a, pair);
    this.pending.push(pair);
    return pair;
  }

  private alike(a: Json | undefined, b: Json | undefined, user: ValuePair): boolean {
    if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return a === b;
    if (Array.isArray(a) || Array.isArray(b)) {
      if (!Array.isArray(a) || !Array.isArray(b) || a.length !== b.length) return false;
      for (let index = 0; index < a.length; index++) if (!this.alike(a[index], b[index], user)) return false;
      return true;
    }
    let count = 0;
    for (const key in a) {
      count++;
      const value = a[key];
      if (value !== b[key] && !this.alike(value, b[key], user)) return false;
      if (key.charCodeAt(0) === 0x24 && !this.targetsAlike(a, b, user)) return false;
      if (key === 'discriminator' && selectsUnlisted(a)) return false;
    }
    for (const _ in b) count--;
    return count === 0;
  }

  private targetsAlike(a: JsonObject, b: JsonObject, user: ValuePair): boolean {
    const [targetOfA, targetOfB] = [this.targetsOfA.get(a), this.targetsOfB.get(b)];
    if (!targetOfA || !targetOfB) return targetOfA === targetOfB;
    const pair = this.find(targetOfA.value, targetOfB.value) ?? this.add(targetOfA.value, targetOfB.value);
    pair.users?.push(user);
    return !pair.differs;
  }
}

/** Whether a discriminator may select a schema that its owner does not refer to: a subtype, a default, or one only mapped. */
function selectsUnlisted({ discriminator, oneOf, anyOf }: JsonObject): boolean {
  const variants = oneOf ?? anyOf;
  if (!Array.isArray(variants) || childOf(discriminator, 'defaultMapping')) return true;
  const mapping = childOf(discriminator, 'mapping');
  if (!isObject(mapping)) return false;
  const listed = new Set(variants.map(referenceOf));
  return Object.values(mapping).some((target) => !listed.has(String(target)));
}
