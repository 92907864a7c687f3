import { InputError, type Notice } from '../support/errors.js';
import type { Cursor } from './cursor.js';
import type { Gap } from './gaps.js';
import { copyDocument } from './parse/copy-document.js';
import { parseSource } from './parse/parse.js';
import { requireOpenApi } from './parse/recognise.js';
import { Linker } from './refs/link.js';
import { Source } from './source.js';

const IN_MEMORY = 'memory:///document';

/** A loaded description with its references resolved, as `loadSpec` gives it and `Differ.compare` takes it. */
export class Spec {
  /** @internal */
  readonly root: Cursor;
  /** What was guessed while reading. */
  readonly notices: readonly Notice[];

  /**
   * What a comparison warns of as `not-compared`.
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
  const gaps: Gap[] = [];
  return new Spec(linkInMemory(source, notices, gaps), notices, gaps);
}

export function sourceOf(document: unknown): Source {
  return new Source(copyDocument(document), IN_MEMORY);
}

export function linkInMemory(source: Source, notices: Notice[], gaps: Gap[] = []): Cursor {
  const linking = new Linker(source, notices, gaps).link();
  let step = linking.next();
  while (!step.done)
    step = linking.next({ cause: 'other files are read only for a spec from loadSpec', isMissing: true });
  return step.value;
}
