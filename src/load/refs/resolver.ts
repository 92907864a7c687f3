import { posix } from 'node:path';
import { fromPointer } from '../../support/json.js';
import { percentDecode } from '../../support/text.js';
import { Cursor, referenceOf } from '../cursor.js';
import type { Source } from '../source.js';
import { type FoundLink, findLinks } from './find-links.js';

/** A file that a reference needs. */
export interface FileRequest {
  url: string;
  from: Cursor;
}

/** Why a reference has no target. */
export interface Failure {
  cause: string;
  /** The target may well exist, but reading it is not allowed. */
  isRefusal?: boolean;
  /** The whole document is not at hand, so what it would say is unknown. */
  isMissing?: boolean;
}

/** Files are asked for by yielding, so that the same code serves both sync and async loading. */
export type Linking<T> = Generator<FileRequest, T, Source | Failure>;

const MAX_POINTER_HOPS = 50;
/** A `$self` often leaves out the extension of its file. */
const EXTENSIONS = ['', '.yaml', '.yml', '.json'];

/** Finds where one reference leads, among the files, `$self`s, `$id`s and anchors seen so far. */
export class Resolver {
  private readonly files = new Map<string, Cursor | Failure>();
  /** Documents by `$self`, and schemas by `$id` and by base URL plus anchor. */
  private readonly named = new Map<string, Cursor>();
  private readonly selves = new Map<Source, string>();
  private readonly resolved = new Map<string, Cursor>();
  private hasIds = false;

  constructor(private readonly root: Cursor) {
    this.addFile(root.source.url, root);
  }

  register(found: readonly FoundLink[]): void {
    for (const { at } of found) {
      if (at.text('$id')) {
        this.hasIds = true;
        this.named.set(this.baseOf(at), at);
      }
      const anchor = at.text('$anchor') ?? at.text('$dynamicAnchor');
      if (anchor) this.named.set(`${this.baseOf(at)}#${anchor}`, at);
    }
  }

  /** The target, if the same reference has been followed before or is a plain pointer, as nearly all are. */
  known(at: Cursor, reference: string): Cursor | undefined {
    const key = this.keyOf(at, reference);
    let target = this.resolved.get(key);
    if (target || key !== reference || !reference.startsWith('#/')) return target;
    target = this.root;
    for (const written of fromPointer(reference)) target &&= childNamed(target, written);
    if (target) this.resolved.set(key, target);
    return target;
  }

  *follow(at: Cursor, reference: string, hops = 0): Linking<Cursor | Failure> {
    const target = this.known(at, reference) ?? recursiveTarget(at) ?? (yield* this.lookUp(at, reference, hops));
    if (target instanceof Cursor) this.resolved.set(this.keyOf(at, reference), target);
    return target;
  }

  private addFile(url: string, file: Cursor): void {
    this.files.set(url, file);
    const written = file.text('$self');
    const self = written && absolute(written, file.source.url);
    if (!self) return;
    this.selves.set(file.source, self);
    this.named.set(self, file);
  }

  private baseOf(at: Cursor): string {
    const ofDocument = this.selves.get(at.source) ?? at.source.url;
    if (!this.hasIds) return ofDocument;
    return at.ancestry().reduceRight((base, cursor) => {
      const id = cursor.text('$id');
      return (id && absolute(id, base)) || base;
    }, ofDocument);
  }

  private keyOf(at: Cursor, reference: string): string {
    // A recursive reference depends on where it stands, so it is never shared.
    if (at.raw('$ref') === undefined) return `${at.source.url} ${at.segments.join('/')}`;
    return at.source === this.root.source && !this.hasIds
      ? reference
      : `${at.source.url} ${this.baseOf(at)} ${reference}`;
  }

  private *lookUp(at: Cursor, reference: string, hops: number): Linking<Cursor | Failure> {
    const hash = reference.indexOf('#');
    const address = hash < 0 ? reference : reference.slice(0, hash);
    const fragment = hash < 0 ? '' : reference.slice(hash + 1);
    const base = this.baseOf(at);
    const identity = address ? absolute(address, base) : base;
    const resource = identity && (this.named.get(identity) ?? (yield* this.openBySelf(identity, at)));
    const inResource = resource && (yield* this.descend(resource, fragment, hops));
    if (inResource) return inResource;
    const dangling = { cause: 'there is nothing at that place' };
    // Authors who set an $id or a $self still write references relative to the file.
    const url = address ? absolute(address.replaceAll('\\', '/'), at.source.url) : at.source.url;
    if (url === undefined) return { cause: 'it is not a valid URL' };
    if (resource && url === identity) return dangling;
    let file = yield* this.open(url, at);
    const isPublished = !resource && this.selves.has(at.source) && identity?.startsWith('http');
    if (!(file instanceof Cursor) && identity && isPublished) file = yield* this.open(identity, at);
    if (!(file instanceof Cursor)) return resource ? dangling : file;
    return (yield* this.descend(file, fragment, hops)) ?? dangling;
  }

  /** Guesses a document's file from its `$self`, as if the files were laid out like their URIs. The file's `$self` must match. */
  private *openBySelf(identity: string, from: Cursor): Linking<Cursor | undefined> {
    const self = this.selves.get(from.source);
    if (!self) return undefined;
    const [here, there] = [new URL(self), new URL(identity)];
    if (here.protocol !== there.protocol || here.host !== there.host || !here.pathname.startsWith('/'))
      return undefined;
    const route = posix.relative(here.pathname.replace(/[^/]*$/, ''), there.pathname);
    for (const extension of EXTENSIONS) {
      const url = absolute(`./${route}${extension}`, from.source.url);
      if (url && route && !this.named.has(identity)) yield* this.open(url, from);
    }
    return this.named.get(identity);
  }

  private *open(url: string, from: Cursor): Linking<Cursor | Failure> {
    const known = this.files.get(url);
    if (known) return known;
    const answer = yield { url, from };
    if ('cause' in answer) {
      // What one file may not read, another may.
      if (!answer.isRefusal) this.files.set(url, answer);
      return answer;
    }
    const file = new Cursor(answer.value, answer, this.root.targets);
    this.addFile(url, file);
    this.register(findLinks(file, false).links);
    return file;
  }

  private *descend(start: Cursor, fragment: string, hops: number): Linking<Cursor | undefined> {
    if (fragment && !/^(\/|%2f)/i.test(fragment)) return this.named.get(`${this.baseOf(start)}#${fragment}`);
    let cursor = start;
    for (const written of fromPointer(fragment.startsWith('/') ? fragment : percentDecode(fragment))) {
      let child = childNamed(cursor, written);
      // A pointer may pass through another reference.
      for (let hop = hops; !child; hop++) {
        const reference = referenceOf(cursor.value);
        if (reference === undefined || hop >= MAX_POINTER_HOPS) return undefined;
        const next = yield* this.follow(cursor, reference, hop + 1);
        if (!(next instanceof Cursor)) return undefined;
        cursor = next;
        child = childNamed(cursor, written);
      }
      cursor = child;
    }
    return cursor;
  }
}

function recursiveTarget(at: Cursor): Cursor | undefined {
  if (at.raw('$recursiveRef') === undefined) return undefined;
  return at.ancestry().find((cursor) => cursor.flag('$recursiveAnchor') || cursor.parent?.key === 'schemas');
}

function childNamed(parent: Cursor, written: string): Cursor | undefined {
  const decoded = parent.get(percentDecode(written));
  const child = decoded.exists ? decoded : parent.get(written);
  return child.exists ? child : undefined;
}

function absolute(address: string, base: string): string | undefined {
  return URL.canParse(address, base) ? new URL(address, base).href.replace(/#.*/, '') : undefined;
}
