import type { Operation } from '../../model/operation.js';
import { joinSegments, parseTemplate, segmentsOf, templateSegments } from '../../model/paths.js';
import { kindsIn } from '../../schema/alternatives.js';
import { Kind } from '../../schema/kinds.js';
import { unique } from '../../support/collections.js';
import { PathTree, type Search } from './path-tree.js';

const TOO_MANY_SEGMENTS = /^(?:\/[^/]*){64}/;
/** Names of parameters that commonly hold slashes. */
const PATH_LIKE = /(ref|path|branch|tag|key|file|filename|resource|proxy|scope)$/i;

/** The operations that answer at one address. There are several only where their paths have one shape. */
export interface Destination {
  operations: Operation[];
  /** The text of each variable, still percent-encoded. The last comes first, and those of a server's prefix last. */
  values: string[];
}

/** Finds the operation for a method and a path, with its server's prefix or without. */
export class Router {
  private readonly prefixed = new PathTree();
  private readonly bare = new PathTree();
  /** Finding the variables that span slashes reads every operation, so it waits for a path that needs them. */
  private hasSpans = false;

  constructor(private readonly operations: readonly Operation[]) {
    for (const operation of operations) this.add(operation, false);
  }

  /** `method` is `undefined` to find the operations at a path, whatever their method. */
  find(method: string | undefined, path: string, isCaseless = false): Destination | undefined {
    const exact = this.search(method, path, isCaseless);
    if (exact) return exact;
    // Servers forgive a doubled slash, and one at the end.
    const tidy = path.replace(/\/(?=\/|$)/g, '');
    const tidied = tidy === path ? undefined : this.search(method, tidy, isCaseless);
    const near = tidied ?? this.search(method, `${tidy}/`, isCaseless);
    if (near) return near;
    // `/files/{path}` must not swallow `/files/a/lock` where another method declares that path.
    const maySpan = !TOO_MANY_SEGMENTS.test(tidy) && !this.search(undefined, tidy, isCaseless);
    if (maySpan && !this.hasSpans) for (const operation of this.operations) this.add(operation, true);
    this.hasSpans ||= maySpan;
    const spanned = maySpan ? this.search(method, tidy, isCaseless, true) : undefined;
    return spanned ?? (method === 'HEAD' ? this.find('GET', path, isCaseless) : undefined);
  }

  private search(
    method: string | undefined,
    path: string,
    isCaseless: boolean,
    maySpan = false,
  ): Destination | undefined {
    const search: Search = { method, path, isEncoded: path.includes('%'), isCaseless, maySpan, values: [] };
    const operations = (this.prefixed.isLeaf ? undefined : this.prefixed.find(search, 0)) ?? this.bare.find(search, 0);
    return operations && { operations, values: search.values };
  }

  private add(operation: Operation, withSpans: boolean): void {
    const own = segmentsOf(operation.template.address);
    const spans = withSpans ? this.spanningSegments(operation, own) : [];
    if (withSpans && !spans.includes(true)) return;
    for (const prefix of ['', ...serverPrefixesOf(operation)]) {
      let node = prefix ? this.prefixed : this.bare;
      for (const segment of segmentsOf(prefix)) node = node.child(segment);
      for (const [index, segment] of own.entries()) node = node.child(segment, spans[index]);
      node.add(operation);
    }
  }

  /** A variable spans slashes if the description says so. The last may too, if it is free text and no path goes on from it. */
  private spanningSegments(operation: Operation, segments: string[]): boolean[] {
    const written = templateSegments(operation.template);
    let node = this.bare;
    return segments.map((segment, index) => {
      const { name = '', pattern } = written[index]?.variables[0] ?? {};
      node = node.child(segment);
      if (segment !== '{}') return false;
      const parameter = operation.messages.parameters.find((one) => one.in === 'path' && one.name === name);
      const isMarked = [`{+${name}}`, `{*${name}}`, `{${name}*}`, `{${name}+}`].some((mark) =>
        operation.path.includes(mark),
      );
      if (isMarked || /\.[+*]|(?<!\^)\//.test(pattern ?? '')) return true;
      if (parameter?.at.flag('x-multi-segment') || parameter?.serialisation.allowReserved) return true;
      if (index < segments.length - 1) return false;
      const { format, values } = parameter?.schema.core.keywords ?? {};
      if (parameter && (!(kindsIn(parameter.schema) & Kind.string) || format === 'uuid' || values)) return false;
      return PATH_LIKE.test(name) || (!/id$/i.test(name) && node.isLeaf);
    });
  }
}

/** Each server's base path and its tails, since a gateway may strip only a part. A variable that lists no values takes any. */
function serverPrefixesOf({ servers }: Operation): string[] {
  const bases = servers.flatMap(({ base, template }) => {
    const segments = segmentsOf(base);
    const tails = segments.map((_, index) => joinSegments(segments.slice(index)));
    // A prefix that is all variables would swallow the first segment of any path.
    const isOpen = template?.pattern && /[^/{}]/.test(template.base.address);
    return isOpen ? [...tails, template.base.address] : tails;
  });
  return unique(bases.map((base) => parseTemplate(base).address));
}
