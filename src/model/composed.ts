import { basename } from 'node:path';
import type { Cursor } from '../load/cursor.js';
import { Spec } from '../load/spec.js';
import { type Both, both, eachVersion } from '../support/both.js';
import { groupBy } from '../support/collections.js';
import { UniquePairs } from '../support/unique-pairs.js';
import { Api } from './api.js';
import type { Operation } from './operation.js';

/** Several descriptions as one API. Each operation is still read within its own description. */
class ComposedApi extends Api {
  override readonly operations: Operation[];
  override readonly unreadable: Cursor[];

  /** The title and the version are those of `head`. */
  constructor(
    override readonly documents: readonly Api[],
    head: Api,
  ) {
    super(new Spec(head.root, []));
    // A path item that one file refers to in another is still one endpoint.
    const placeOf = (operation: Operation): unknown => {
      const { label, at, servers } = operation;
      return at.source.name ? `${servers[0]?.base} ${label} ${at.source.url} ${at.segments.join('/')}` : operation;
    };
    const byPlace = groupBy(
      documents.flatMap(({ operations }) => operations),
      placeOf,
    );
    this.operations = [...byPlace.values()].flatMap((alike) => alike.slice(0, 1));
    this.unreadable = documents.flatMap(({ unreadable }) => unreadable);
  }

  override components(section: string): Cursor[] {
    return this.documents.flatMap((document) => document.components(section));
  }
}

/** Two versions of an API, each written in one description or in several. */
export function composeVersions(versions: Both<readonly Spec[]>): Both<Api> {
  const documents = both(versions, (specs) => withoutParts(specs).map((spec) => new Api(spec)));
  const hasOperations = ({ operations }: Api): boolean => operations.length > 0;
  // A file that comes or goes must not make the version look changed.
  const heads = counterpartsOf(documents).find((pair) => pair.every(hasOperations));
  return eachVersion((index) => {
    const all = documents[index];
    const head = heads?.[index] ?? all.find(hasOperations) ?? (all[0] as Api);
    return all.length === 1 ? head : new ComposedApi(all, head);
  });
}

/** Drops the fragments that a whole description refers to. They are read through it, with its servers and security. */
function withoutParts(specs: readonly Spec[]): readonly Spec[] {
  const isWhole = ({ root }: Spec): boolean => root.get('openapi').exists || root.get('swagger').exists;
  if (specs.every(isWhole)) return specs;
  const targets = specs.filter(isWhole).flatMap(({ root }) => [...root.targets.values()]);
  const referred = new Set(targets.flatMap(({ source }) => (source.name ? [source.url] : [])));
  return specs.filter((spec) => isWhole(spec) || !referred.has(spec.root.source.url));
}

/** The descriptions that are two versions of one file, in the new version's order. */
export function counterpartsOf([old, next]: Both<readonly Api[]>): Both<Api>[] {
  if (old.length === 1 && next.length === 1) return [[old[0] as Api, next[0] as Api]];
  const { found } = new UniquePairs([old, next]).takeBy(
    ({ root }) => root.source.name && root.source.url,
    ({ root }) => root.source.name && basename(root.source.url),
    ({ info }) => info.text('title') || undefined,
  );
  return found.sort((a, b) => next.indexOf(a[1]) - next.indexOf(b[1]));
}
