import { InputError, type Notice } from '../support/errors.js';
import type { Cursor } from './cursor.js';
import { copyDocument } from './parse/copy-document.js';
import { parseSource } from './parse/parse.js';
import { requireOpenApi } from './parse/recognise.js';
import { Linker } from './refs/link.js';
import { Source } from './source.js';

const IN_MEMORY = 'memory:///document';

/** @internal */
export interface Gap {
  /** A noun phrase: `the file "schemas/user.yaml"`. */
  what: string;
  /** A clause that can follow "because". */
  why: string;
  at?: Cursor;
}

/** A loaded description with its references resolved, as `loadSpec` gives it and `Differ.compare` takes it. */
export class Spec {
  /** @internal */
  readonly root: Cursor;
  /** What was guessed while reading. */
  readonly notices: readonly Notice[];

  /**
   * The parts that one version lacks for a reason other than an edit. Each is a `not-compared` warning.
   * @internal
   */
  readonly gaps: Gap[];

  /** @internal */
  constructor(root: Cursor, notices: Notice[], gaps: Gap[] = []) {
    this.root = root;
    this.gaps = gaps;
    this.notices = notices;
  }

  /** The file, URL or revision it was read from. */
  get source(): string | undefined {
    return this.root.source.name;
  }
}

/** A spec from a parsed document, or from YAML or JSON text. */
export function toSpec(input: Spec | object | string): Spec {
  if (input instanceof Spec) return input;
  if (typeof input === 'string' && /^\S+\.(ya?ml|json)$/i.test(input))
    throw new InputError(`"${input}" looks like a path: read it with loadSpec first`);
  const notices: Notice[] = [];
  const source = typeof input === 'string' ? parseSource(input, IN_MEMORY, undefined, notices) : sourceOf(input);
  requireOpenApi(source, notices);
  return new Spec(linkInMemory(source, notices), notices);
}

export function sourceOf(document: unknown): Source {
  return new Source(copyDocument(document), IN_MEMORY);
}

export function linkInMemory(source: Source, notices: Notice[]): Cursor {
  const linking = new Linker(source, notices).link();
  let step = linking.next();
  while (!step.done) step = linking.next({ cause: 'other files are read only for a spec from loadSpec' });
  return step.value;
}
