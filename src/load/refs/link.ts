import { unique } from '../../support/collections.js';
import { InputError, type Notice } from '../../support/errors.js';
import { isObject, type Json, type JsonObject, setMember } from '../../support/json.js';
import { Cursor, referenceOf, type Targets } from '../cursor.js';
import type { Gap, Part } from '../gaps.js';
import type { Source } from '../source.js';
import { DynamicBinder, isDynamic } from './dynamic-refs.js';
import { type FoundLink, findLinks, holdsObject, isCapitalisedType } from './find-links.js';
import { type NamedReference, namedReferencesIn, subtypesBeside } from './named-references.js';
import { type Failure, type Linking, Resolver } from './resolver.js';

const HAS_SCHEME = /^[a-z][a-z\d+.-]+:/i;

/** Finds where every reference of a description leads. */
export class Linker {
  private readonly root: Cursor;
  private readonly targets: Targets = new Map();
  private readonly resolver: Resolver;
  private readonly walked = new Set<unknown>();
  private readonly links: FoundLink[] = [];
  /** How many of `links` have had their first try. */
  private tried = 0;
  /** Steps that run last, since a file that is not read yet may declare their target with an `$id`. */
  private readonly later: (() => Linking<void>)[] = [];
  /** References to references. */
  private readonly chained: Cursor[] = [];
  /** References to what is no object. */
  private readonly toValues: Cursor[] = [];

  constructor(
    source: Source,
    private readonly notices: Notice[],
    private readonly gaps: Gap[],
  ) {
    this.root = new Cursor(source.value, source, this.targets);
    this.resolver = new Resolver(this.root);
  }

  *link(): Linking<Cursor> {
    this.walk(this.root, false);
    yield* this.tryNewLinks();
    for (const step of this.later) {
      yield* step();
      yield* this.tryNewLinks();
    }
    const links = this.links.map(({ at }) => at);
    const bound = links.some(isDynamic) ? new DynamicBinder(links, this.targets, this.gaps).bind() : [];
    this.cutLoops(unique([...this.chained, ...bound]));
    this.noteCapitalisedTypes();
    for (const at of [...this.toValues, ...this.chained]) inlinePlainValue(at);
    return this.root;
  }

  private *tryNewLinks(): Linking<void> {
    const { resolver } = this;
    while (this.tried < this.links.length) {
      const link = this.links[this.tried++] as FoundLink;
      const reference = referenceOf(link.at.value);
      if (reference === undefined || this.targets.has(link.at.value as JsonObject)) continue;
      const target =
        resolver.known(link.at, reference) ??
        (HAS_SCHEME.test(reference) ? undefined : yield* resolver.follow(link.at, reference));
      if (target instanceof Cursor) this.connect(link, target);
      else this.later.push(() => this.resolveLate(link, reference));
    }
  }

  private *resolveLate(link: FoundLink, reference: string): Linking<void> {
    const target = yield* this.resolver.follow(link.at, reference);
    if (target instanceof Cursor) return this.connect(link, target);
    if (target.isRefusal)
      throw new InputError(`$ref "${reference}" is not followed: ${target.cause}`, link.at.location);
    this.report(link.at, target.cause);
    if (target.isMissing) this.noteMissing(link.at, target);
  }

  private *resolveNamedReferences(referrer: Cursor): Linking<void> {
    for (const subtype of subtypesBeside(referrer, this.root))
      if (!this.walked.has(subtype.value)) this.walk(subtype, false);
    for (const named of namedReferencesIn(referrer, this.root)) {
      const { at, component, mayBeUri, fallback } = named;
      if (this.targets.has(at.value as JsonObject)) continue;
      const found =
        component ??
        (mayBeUri
          ? yield* this.resolver.follow(at, referenceOf(at.value) ?? '')
          : { cause: 'no schema has that name' });
      if (found instanceof Cursor) this.connect({ at, isNameMap: false }, found);
      else if (fallback) this.connect({ at, isNameMap: false }, fallback);
      else this.reportNamedReference(named, found);
    }
  }

  private connect({ at, isNameMap }: FoundLink, target: Cursor): void {
    const { value } = target;
    if (!target.parent && (value === null || (typeof value === 'string' && holdsObject(at)))) {
      // As a schema it would accept anything. This happens when git checks out a symbolic link as a text file.
      const cause = value === null ? 'the file is empty' : 'the file holds only text';
      this.report(at, cause);
      this.noteMissing(at, { cause });
      return;
    }
    this.targets.set(at.value as JsonObject, target);
    if (!isObject(value)) this.toValues.push(at);
    else if (referenceOf(value) !== undefined) this.chained.push(at);
    if (!this.isInWalkedPart(target)) this.walk(target, isNameMap);
  }

  private isInWalkedPart(target: Cursor): boolean {
    if (this.walked.has(target.value)) return true;
    const [section, , ...rest] = target.segments;
    const isComponent = section === 'components' ? rest.length === 1 : section === 'definitions' && rest.length === 0;
    if (!isComponent || target.source !== this.root.source || target.parent?.key.startsWith('x-')) return false;
    this.walked.add(target.value);
    return true;
  }

  private walk(start: Cursor, isNameMap: boolean): void {
    this.walked.add(start.value);
    const { links, nameReferrers, malformedReferences } = findLinks(start, isNameMap);
    this.resolver.register(links);
    for (const link of links) this.links.push(link);
    for (const at of malformedReferences) {
      const why =
        at.value === null ? 'it is empty; in YAML, put quotes around one that starts with #' : 'it lacks "$ref:"';
      this.gaps.push({ part: ['reference', at.location.pointer], why, at });
    }
    for (const referrer of nameReferrers) this.later.push(() => this.resolveNamedReferences(referrer));
  }

  /** Breaks each loop of references that never reaches a value, so that following a chain always ends. */
  private cutLoops(holders: Cursor[]): void {
    const chainOf = new Map<unknown, Cursor>();
    for (const start of holders) {
      let cursor: Cursor | undefined = start;
      while (cursor && !chainOf.has(cursor.value)) {
        chainOf.set(cursor.value, start);
        cursor = cursor.target;
      }
      if (cursor?.target && chainOf.get(cursor.value) === start && isObject(cursor.value)) {
        this.targets.delete(cursor.value);
        this.report(cursor, 'it leads back to itself');
      }
    }
  }

  private noteCapitalisedTypes(): void {
    const [first, ...others] = this.links.filter(({ at }) => isCapitalisedType(at.text('type') ?? ''));
    if (!first) return;
    const more = others.length ? `, as are ${others.length} more` : '';
    const message = `Type "${first.at.text('type')}" is read in lower case${more}`;
    this.notices.push({ message, location: first.at.get('type').location });
  }

  private report(at: Cursor, cause: string): void {
    const message = `$ref "${referenceOf(at.value)}" leads nowhere: ${cause}`;
    this.notices.push({ message, location: at.location });
  }

  private noteMissing(at: Cursor, { cause }: Failure): void {
    const part: Part = ['document', referenceOf(at.value)?.replace(/#.*/s, '') ?? ''];
    this.gaps.push({ part, why: `neither version can read it (${cause})`, at, isBrokenReference: true });
  }

  private reportNamedReference({ at, onlyPathTo }: NamedReference, failure: Failure): void {
    if (!onlyPathTo) return;
    const name = referenceOf(at.value) ?? '';
    // The comparison itself warns of a security scheme that it lacks.
    const isSubtype = onlyPathTo === 'subtype';
    if (isSubtype && failure.isRefusal) this.gaps.push({ part: ['subtype', name], why: failure.cause, at });
    else
      this.notices.push({
        message: `The ${onlyPathTo} "${name}" is not read: ${failure.cause}`,
        location: at.location,
      });
    if (isSubtype && failure.isMissing) this.noteMissing(at, failure);
  }
}

/** Bundlers take a `$ref` for any value, as in `enum: { $ref: colours.yaml }`. Plain values are put in its place. */
function inlinePlainValue(at: Cursor): void {
  const { value } = at.resolve();
  const isPlain = (one: Json | undefined): boolean => typeof one !== 'object' || one === null;
  const isInlined = Array.isArray(value) ? value.every(isPlain) : isPlain(value) && typeof value !== 'boolean';
  if (!isInlined || value === undefined || !at.target || !isObject(at.parent?.value)) return;
  setMember(at.parent.value, at.key, value);
  at.source.isEdited = true;
}
