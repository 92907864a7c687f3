import { groupBy, remember } from '../../support/collections.js';
import type { Json, JsonObject } from '../../support/json.js';
import { Cursor, referenceOf, type Targets } from '../cursor.js';
import type { Gap } from '../gaps.js';

/** The dynamic anchors in force, by name. The outermost declaration of a name wins. */
type DynamicScope = ReadonlyMap<string, Cursor>;

/** Nested generics can multiply without end. */
const MAX_COPIED_VALUES = 100_000;

/**
 * Makes each `$dynamicRef` lead to one place, so that later stages need not know of dynamic scope: a generic schema is
 * copied for each set of anchors that it is used with. A copy keeps the location of its original.
 */
export class DynamicBinder {
  private readonly plain: Targets;
  private readonly declared = new Map<unknown, Cursor[]>();
  /** Values from which a `$dynamicRef` can be reached. */
  private readonly generic = new Set<unknown>();
  private readonly instances = new Map<unknown, Map<string, Cursor>>();
  private readonly numbers = new Map<unknown, number>();
  private readonly pending: { holder: Cursor; written: Cursor; scope: DynamicScope }[] = [];
  private copied = 0;

  /** `links` are the objects that hold a reference or declare an anchor. */
  constructor(
    private readonly links: readonly Cursor[],
    private readonly targets: Targets,
    private readonly gaps: Gap[],
  ) {
    this.plain = new Map(targets);
  }

  /** Redirects the references that dynamic scope affects, and gives their holders. */
  bind(): Cursor[] {
    for (const anchor of this.links.filter((at) => at.text('$dynamicAnchor')))
      remember(this.declared, schemaResourceOf(anchor).value, () => []).push(anchor);
    this.markGeneric();
    for (const at of this.links)
      if (this.generic.has(at.value)) this.pending.push({ holder: at, written: at, scope: this.scopeAt(at) });
    for (const { holder, written, scope } of this.pending) {
      const target = this.targetIn(scope, written);
      if (target) this.targets.set(holder.value as JsonObject, this.instance(target, scope));
    }
    if (this.copied > MAX_COPIED_VALUES) {
      const why = 'they are combined in too many ways, so some $dynamicRef are read as a plain $ref';
      this.gaps.push({ part: ['generic schemas'], why, at: this.links.find(isDynamic) });
    }
    return this.pending.map(({ holder }) => holder);
  }

  private markGeneric(): void {
    const users = groupBy(this.links, (at) => at.target?.value);
    const reached = this.links.filter(isDynamic);
    for (const start of reached) {
      for (let at: Cursor | undefined = start; at && !this.generic.has(at.value); at = at.parent) {
        this.generic.add(at.value);
        for (const user of users.get(at.value) ?? []) reached.push(user);
      }
    }
  }

  private targetIn(scope: DynamicScope, written: Cursor): Cursor | undefined {
    const target = this.plain.get(written.value as JsonObject);
    const name = isDynamic(written) ? referenceOf(written.value)?.split('#')[1] : undefined;
    return (name !== undefined && target?.text('$dynamicAnchor') === name && scope.get(name)) || target;
  }

  private instance(target: Cursor, outer: DynamicScope): Cursor {
    if (!this.generic.has(target.value)) return target;
    const own = this.scopeAt(target);
    if ([...outer].every(([name, anchor]) => own.get(name)?.value === anchor.value)) return target;
    const scope = new Map([...own, ...outer]);
    const key = [...scope.values()].map((anchor) => this.numberOf(anchor.value)).sort();
    return remember(
      remember(this.instances, target.value, () => new Map()),
      key.join(),
      () => (this.copied > MAX_COPIED_VALUES ? target : this.copy(target, scope)),
    );
  }

  private copy(written: Cursor, outer: DynamicScope): Cursor {
    this.copied++;
    if (!this.generic.has(written.value)) return written;
    const scope = this.enter(outer, written);
    const value = Array.isArray(written.value)
      ? written.items().map((item) => this.copy(item, scope).value)
      : Object.fromEntries(written.members().map((member) => [member.key, this.copy(member, scope).value]));
    const holder = new Cursor(value as Json, written.source, this.targets, written.parent, written.key);
    if (referenceOf(holder.value) !== undefined) this.pending.push({ holder, written, scope });
    return holder;
  }

  private scopeAt(at: Cursor): DynamicScope {
    return at.ancestry().reduceRight<DynamicScope>((scope, cursor) => this.enter(scope, cursor), new Map());
  }

  private enter(outer: DynamicScope, at: Cursor): DynamicScope {
    const anchors = this.declared.get(at.value);
    if (!anchors) return outer;
    return new Map([...anchors.map((anchor) => [anchor.text('$dynamicAnchor') ?? '', anchor] as const), ...outer]);
  }

  private numberOf(value: unknown): string {
    return String(remember(this.numbers, value, () => this.numbers.size));
  }
}

export function isDynamic(at: Cursor): boolean {
  return at.raw('$ref') === undefined && typeof at.raw('$dynamicRef') === 'string';
}

/** The schema whose use brings an anchor into force. Authors often leave out the `$id` that should mark it. */
function schemaResourceOf(anchor: Cursor): Cursor {
  const around = anchor.parent?.key === '$defs' ? anchor.parent.parent : undefined;
  return anchor.ancestry().find((at) => at.text('$id')) ?? around ?? anchor;
}
