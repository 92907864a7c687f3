import { remember, unique } from '../../support/collections.js';
import type { Notice } from '../../support/errors.js';
import { fromPointer, isObject, type JsonObject } from '../../support/json.js';
import { Cursor, referenceOf, type Targets } from '../cursor.js';
import type { Source } from '../source.js';
import { DynamicBinder, isDynamic } from './dynamic-refs.js';
import { type Found, findLinks, isCapitalisedType } from './find-links.js';

/** A file that a reference needs. The answer is the file, or why there is none. */
export interface FileRequest {
  url: string;
  from: Cursor;
}
export type Linking<T> = Generator<FileRequest, T, Source | string>;

const MAX_POINTER_HOPS = 50;

/** Finds where every reference leads. It asks for files by yielding, so one linker serves both sync and async loading. */
export class Linker {
  readonly root: Cursor;
  private readonly targets: Targets = new Map();
  private readonly files = new Map<string, Cursor | string>();
  /** Schemas by `$id`, and by base URL plus anchor. */
  private readonly named = new Map<string, Cursor>();
  private readonly resolved = new Map<string, Cursor | string>();
  private readonly walked = new Set<unknown>();
  private readonly queue: Found[] = [];
  private hasIds = false;

  constructor(
    source: Source,
    private readonly notices: Notice[],
  ) {
    this.root = new Cursor(source.value, source, this.targets);
    this.files.set(source.url, this.root);
  }

  *link(): Linking<Cursor> {
    this.enqueue(this.root, false);
    const holders: Cursor[] = [];
    for (const { at, isNameMap } of this.queue) {
      const reference = referenceOf(at.value);
      if (reference === undefined || this.targets.has(at.value as JsonObject)) continue;
      const target = this.resolved.get(this.keyOf(at, reference)) ?? (yield* this.follow(at, reference, 0));
      if (typeof target === 'string') this.report(at, target);
      else {
        this.targets.set(at.value as JsonObject, target);
        if (referenceOf(target.value) !== undefined) holders.push(at);
        if (!this.isInWalkedPart(target)) this.enqueue(target, isNameMap);
      }
    }
    const links = this.queue.map(({ at }) => at);
    const bound = links.some(isDynamic) ? new DynamicBinder(links, this.targets, this.notices).bind() : [];
    this.cutLoops(unique([...holders, ...bound]));
    this.noteCapitalisedTypes();
    return this.root;
  }

  private isInWalkedPart(target: Cursor): boolean {
    if (this.walked.has(target.value)) return true;
    const [section, , ...rest] = target.segments;
    const isComponent = section === 'components' ? rest.length === 1 : section === 'definitions' && rest.length === 0;
    if (!isComponent || target.source !== this.root.source || target.parent?.key.startsWith('x-')) return false;
    this.walked.add(target.value);
    return true;
  }

  private enqueue(start: Cursor, isNameMap: boolean): void {
    this.walked.add(start.value);
    const found = findLinks(start, isNameMap);
    this.register(found);
    for (const link of found) this.queue.push(link);
  }

  private register(found: Found[]): void {
    for (const { at } of found) {
      if (at.text('$id')) {
        this.hasIds = true;
        this.named.set(this.baseOf(at), at);
      }
      const anchor = at.text('$anchor') ?? at.text('$dynamicAnchor');
      if (anchor) this.named.set(`${this.baseOf(at)}#${anchor}`, at);
    }
  }

  private baseOf(at: Cursor): string {
    if (!this.hasIds) return at.source.url;
    return at.ancestry().reduceRight((base, cursor) => {
      const id = cursor.text('$id');
      return (id && absolute(id, base)) || base;
    }, at.source.url);
  }

  private keyOf(at: Cursor, reference: string): string {
    // A recursive reference depends on where it stands, so it is never shared.
    if (at.raw('$ref') === undefined) return `${at.source.url} ${at.segments.join('/')}`;
    return at.source === this.root.source && !this.hasIds
      ? reference
      : `${at.source.url} ${this.baseOf(at)} ${reference}`;
  }

  private *follow(at: Cursor, reference: string, hops: number): Linking<Cursor | string> {
    const target = this.recursiveTarget(at) ?? (yield* this.lookUp(at, reference, hops));
    return remember(this.resolved, this.keyOf(at, reference), () => target);
  }

  private recursiveTarget(at: Cursor): Cursor | undefined {
    if (at.raw('$recursiveRef') === undefined) return undefined;
    return at.ancestry().find((cursor) => cursor.flag('$recursiveAnchor') || cursor.parent?.key === 'schemas');
  }

  private *lookUp(at: Cursor, reference: string, hops: number): Linking<Cursor | string> {
    const hash = reference.indexOf('#');
    const address = hash < 0 ? reference : reference.slice(0, hash);
    const fragment = hash < 0 ? '' : reference.slice(hash + 1);
    const base = this.baseOf(at);
    const resource = this.named.get((address ? absolute(address, base) : base) ?? '');
    const inResource = resource && (yield* this.descend(resource, fragment, hops));
    if (inResource) return inResource;
    // Authors who set an $id still write references relative to the file.
    const url = address ? absolute(address.replaceAll('\\', '/'), at.source.url) : at.source.url;
    if (url === undefined) return 'it is not a valid URL';
    const file = this.files.get(url) ?? (yield* this.open(url, at));
    if (typeof file === 'string') return file;
    return (yield* this.descend(file, fragment, hops)) ?? 'there is nothing at that place';
  }

  private *open(url: string, from: Cursor): Linking<Cursor | string> {
    const source = yield { url, from };
    const file = typeof source === 'string' ? source : new Cursor(source.value, source, this.targets);
    this.files.set(url, file);
    if (typeof file !== 'string') this.register(findLinks(file, false));
    return file;
  }

  private *descend(start: Cursor, fragment: string, hops: number): Linking<Cursor | undefined> {
    if (fragment && !/^(\/|%2f)/i.test(fragment)) return this.named.get(`${this.baseOf(start)}#${fragment}`);
    let cursor = start;
    for (const written of fromPointer(fragment.startsWith('/') ? fragment : percentDecode(fragment))) {
      const keys = [percentDecode(written), written];
      let key = keys.find((candidate) => cursor.get(candidate).exists);
      // A pointer may pass through another reference.
      for (let hop = hops; key === undefined; hop++) {
        const reference = referenceOf(cursor.value);
        if (reference === undefined || hop >= MAX_POINTER_HOPS) return undefined;
        const next =
          this.resolved.get(this.keyOf(cursor, reference)) ?? (yield* this.follow(cursor, reference, hop + 1));
        if (typeof next === 'string') return undefined;
        cursor = next;
        key = keys.find((candidate) => cursor.get(candidate).exists);
      }
      cursor = cursor.get(key);
    }
    return cursor;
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
    const [first, ...others] = this.queue.filter(({ at }) => isCapitalisedType(at.text('type') ?? ''));
    if (!first) return;
    const more = others.length ? `, as are ${others.length} more` : '';
    const message = `Type "${first.at.text('type')}" is read in lower case${more}`;
    this.notices.push({ message, location: first.at.get('type').location });
  }

  private report(at: Cursor, cause: string): void {
    const message = `$ref "${referenceOf(at.value)}" leads nowhere: ${cause}`;
    this.notices.push({ message, location: at.location });
  }
}

function absolute(address: string, base: string): string | undefined {
  return URL.canParse(address, base) ? new URL(address, base).href.replace(/#.*/, '') : undefined;
}

function percentDecode(text: string): string {
  if (!text.includes('%')) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
