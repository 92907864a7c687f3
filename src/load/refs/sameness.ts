import { remember } from '../../support/collections.js';
import { childOf, isObject, type Json, type JsonObject } from '../../support/json.js';
import { type Cursor, referenceOf, type Targets } from '../cursor.js';

/** Two referenced values under comparison. */
interface Link {
  a: Json | undefined;
  b: Json | undefined;
  differs: boolean;
  /** The links that contain this one, until it is settled. */
  users?: Link[];
}

/**
 * Tells cheaply that two values are written alike, with everything they refer to. Most of a new version is untouched, and
 * this is how the rest of the tool avoids reading it. `false` only means that a closer look is needed.
 */
export class Sameness {
  /** Nearly every value has one partner, and so needs no map of its own. */
  private readonly firstLinks = new Map<unknown, Link>();
  private readonly laterLinks = new Map<unknown, Map<unknown, Link>>();
  private pending: Link[] = [];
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
    for (const link of this.pending) link.differs = !this.alike(link.a, link.b, link);
    const differing = this.pending.filter((link) => link.differs);
    for (const link of differing) {
      for (const user of link.users ?? []) {
        if (!user.differs) differing.push(user);
        user.differs = true;
      }
    }
    for (const link of this.pending) link.users = undefined;
    this.pending = [];
    return !start.differs;
  }

  private find(a: Json | undefined, b: Json | undefined): Link | undefined {
    const first = this.firstLinks.get(a);
    return !first || first.b === b ? first : this.laterLinks.get(a)?.get(b);
  }

  private add(a: Json | undefined, b: Json | undefined): Link {
    const link: Link = { a, b, differs: false, users: [] };
    if (this.firstLinks.has(a)) remember(this.laterLinks, a, () => new Map()).set(b, link);
    else this.firstLinks.set(a, link);
    this.pending.push(link);
    return link;
  }

  private alike(a: Json | undefined, b: Json | undefined, user: Link): boolean {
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

  private targetsAlike(a: JsonObject, b: JsonObject, user: Link): boolean {
    const [targetOfA, targetOfB] = [this.targetsOfA.get(a), this.targetsOfB.get(b)];
    if (!targetOfA || !targetOfB) return targetOfA === targetOfB;
    const link = this.find(targetOfA.value, targetOfB.value) ?? this.add(targetOfA.value, targetOfB.value);
    link.users?.push(user);
    return !link.differs;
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
