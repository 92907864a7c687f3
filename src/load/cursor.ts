import { remember, uniqueBy } from '../support/collections.js';
import type { Location } from '../support/errors.js';
import { childOf, isObject, isTrue, type Json, type JsonObject, member } from '../support/json.js';
import type { Source } from './source.js';

/** Where the references of one description lead, by the object that holds the reference. */
export type Targets = Map<JsonObject, Cursor>;

export function referenceOf(value: Json | undefined): string | undefined {
  if (!isObject(value)) return undefined;
  const reference = value.$ref ?? value.$dynamicRef ?? value.$recursiveRef;
  return typeof reference === 'string' ? reference : undefined;
}

/** For each description, where its chains of references end. With it, resolving every link of a chain takes linear time. */
const chainEndsByTargets = new WeakMap<Targets, Map<object, Cursor>>();

/** The `$ref` objects that `asReference` has made, so that each member always gets the same one. */
const madeReferences = new WeakMap<object, Map<string, JsonObject>>();

/** A value together with its place in a file. Stepping to a member that is not there gives a cursor with no value. */
export class Cursor {
  constructor(
    readonly value: Json | undefined,
    readonly source: Source,
    readonly targets: Targets,
    readonly parent?: Cursor,
    readonly key: string = '',
  ) {}

  get exists(): boolean {
    return this.value !== undefined;
  }

  get(key: string): Cursor {
    return new Cursor(childOf(this.value, key), this.source, this.targets, this, key);
  }

  /** The member, if it is there. */
  find(key: string): Cursor | undefined {
    return this.raw(key) === undefined ? undefined : this.get(key);
  }

  raw(key: string): Json | undefined {
    return isObject(this.value) ? member(this.value, key) : undefined;
  }

  text(key: string): string | undefined {
    const value = this.raw(key);
    return value === undefined || typeof value === 'object' ? undefined : String(value);
  }

  flag(key: string): boolean {
    return isTrue(this.raw(key));
  }

  /** A lone string is a list of one whose author forgot the brackets, unless it stands for a boolean. */
  strings(key: string): string[] {
    const value = this.raw(key);
    if (typeof value === 'string') return /^(true|false|yes|no|on|off|)$/i.test(value) ? [] : [value];
    return Array.isArray(value) ? value.filter((item) => typeof item !== 'object').map(String) : [];
  }

  keys(): string[] {
    return isObject(this.value) ? Object.keys(this.value) : [];
  }

  members(): Cursor[] {
    const { value } = this;
    if (!isObject(value)) return [];
    return Object.keys(value).map((key) => new Cursor(value[key], this.source, this.targets, this, key));
  }

  items(): Cursor[] {
    if (!Array.isArray(this.value)) return [];
    return this.value.map((item, index) => new Cursor(item, this.source, this.targets, this, String(index)));
  }

  /** Where this value's own reference leads. */
  get target(): Cursor | undefined {
    return referenceOf(this.value) === undefined ? undefined : this.targets.get(this.value as JsonObject);
  }

  /**
   * A member that names its target without `$ref`, as if it were a `$ref` in the same place: an entry of a discriminator's
   * `mapping`, its `defaultMapping`, or a member of a security requirement, whose key is the name.
   */
  asReference(): Cursor {
    const holder = this.parent?.value;
    if (!isObject(holder) || !this.exists) return this;
    const reference = remember(
      remember(madeReferences, holder, () => new Map()),
      this.key,
      () => ({ $ref: typeof this.value === 'string' ? this.value : this.key }),
    );
    return new Cursor(reference, this.source, this.targets, this.parent, this.key);
  }

  /** This value, then each that its references lead through, to the last. */
  chain(): Cursor[] {
    const chain: Cursor[] = [];
    for (let cursor: Cursor | undefined = this; cursor; cursor = cursor.target) chain.push(cursor);
    return chain;
  }

  /** The end of the chain of references that starts here. A broken chain ends at its last reference. */
  resolve(): Cursor {
    const first = this.target;
    if (!first?.target) return first ?? this;
    const chainEnds = remember(chainEndsByTargets, this.targets, () => new Map());
    const chain: object[] = [];
    let cursor = first;
    for (let next = cursor.target; next; next = cursor.target) {
      chain.push(cursor.value as object);
      cursor = chainEnds.get(cursor.value as object) ?? next;
    }
    for (const link of chain) chainEnds.set(link, cursor);
    return cursor;
  }

  /** The reference that this chain ends on because it leads nowhere. */
  get brokenReference(): string | undefined {
    return referenceOf(this.resolve().value);
  }

  /** The members of the mapping at `key`. It may refer to another mapping, and then adds to that one's members. */
  entries(key: string): Cursor[] {
    const mapping = this.find(key);
    if (referenceOf(mapping?.value) === undefined) return mapping?.members() ?? [];
    const members = mapping?.chain().flatMap((link) => {
      const all = link.members();
      return referenceOf(link.value) === undefined ? all : all.filter(({ value }) => isObject(value));
    });
    return uniqueBy(members ?? [], (member) => member.key);
  }

  /** This cursor and those around it, innermost first. */
  ancestry(): Cursor[] {
    const chain: Cursor[] = [];
    for (let cursor: Cursor | undefined = this; cursor; cursor = cursor.parent) chain.push(cursor);
    return chain;
  }

  get segments(): string[] {
    const keys = this.ancestry().map((cursor) => cursor.key);
    return keys.slice(0, -1).reverse();
  }

  get location(): Location {
    return this.source.locate(this.segments);
  }
}
