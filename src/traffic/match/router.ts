import type { Operation } from '../../model/operation.js';
import { literally } from '../../model/template.js';
import { Kind } from '../../schema/kinds.js';
import { remember, unique } from '../../support/collections.js';
import { kindsIn } from './validity.js';

const MOST_SEGMENTS = 64;
const LONGEST_MIXED_SEGMENT = 512;
/** Names of parameters that commonly hold slashes. */
const PATH_LIKE = /(ref|path|branch|tag|key|file|filename|resource|proxy|scope)$/i;

/** The operations that answer at one address. There are several only where their paths have one shape. */
export interface Destination {
  operations: Operation[];
  /** The text of each variable, still percent-encoded. */
  values: string[];
}

class Node {
  readonly literals = new Map<string, Node>();
  /** Segments such as `{name}.json`, the most literal first. */
  readonly mixed: { shape: string; pattern: RegExp; node: Node }[] = [];
  variable?: Node;
  /** A variable that takes several segments. */
  spanning?: Node;
  readonly methods = new Map<string, Operation[]>();

  child(shape: string): Node {
    if (shape === '{}') {
      this.variable ??= new Node();
      return this.variable;
    }
    if (!shape.includes('{}')) return remember(this.literals, decoded(shape), () => new Node());
    let entry = this.mixed.find((one) => one.shape === shape);
    if (!entry) {
      entry = { shape, pattern: new RegExp(`^${shape.split('{}').map(literally).join('(.+?)')}$`), node: new Node() };
      this.mixed.push(entry);
      this.mixed.sort((a, b) => b.shape.length - a.shape.length);
    }
    return entry.node;
  }
}

/** Finds the operation for a method and a path, with its server's prefix or without. */
export class Router {
  private readonly prefixed = new Node();
  private readonly bare = new Node();
  private readonly roots: Node[];
  private hasSpans = false;

  constructor(private readonly operations: readonly Operation[]) {
    for (const operation of operations) this.add(operation, false);
    this.roots = this.prefixed.literals.size || this.prefixed.variable ? [this.prefixed, this.bare] : [this.bare];
  }

  /** `method` is `undefined` to find the operations at a path, whatever their method. */
  find(method: string | undefined, path: string): Destination | undefined {
    const segments = path.split('/');
    if (segments.length > MOST_SEGMENTS) return undefined;
    const exact = this.search(method, segments, false);
    if (exact) return exact;
    // Servers forgive a doubled slash, and one at the end.
    const tidy = ['', ...segments.filter(Boolean)];
    const near = this.search(method, tidy, false) ?? this.search(method, [...tidy, ''], false);
    if (near) return near;
    if (method === 'HEAD') return this.find('GET', path);
    // A path that the description knows for another method is no part of a longer value.
    if (method && this.search(undefined, tidy, false)) return undefined;
    if (!this.hasSpans) for (const operation of this.operations) this.add(operation, true);
    this.hasSpans = true;
    return this.search(method, tidy, true);
  }

  private search(method: string | undefined, segments: string[], maySpan: boolean): Destination | undefined {
    for (const root of this.roots) {
      const values: string[] = [];
      const operations = descend(root, 1, { method, segments, values, maySpan });
      if (!operations) continue;
      // Variables in the server's prefix come first, and are none of the operation's.
      const extra = values.length - (operations[0] as Operation).template.names.length;
      return { operations, values: extra > 0 ? values.slice(extra) : values };
    }
    return undefined;
  }

  private add(operation: Operation, withSpans: boolean): void {
    const own = (operation.template.address.split(/[?#]/)[0] as string).split('/').slice(1);
    const spans = withSpans ? this.spanningSegments(operation, own) : [];
    if (withSpans && !spans.includes(true)) return;
    for (const prefix of ['', ...prefixesOf(operation)]) {
      let node = prefix ? this.prefixed : this.bare;
      for (const segment of prefix.split('/').slice(1)) node = node.child(segment);
      for (const [index, segment] of own.entries()) {
        if (spans[index]) node.spanning ??= new Node();
        node = spans[index] ? (node.spanning as Node) : node.child(segment);
      }
      remember(node.methods, operation.method, () => []).push(operation);
    }
  }

  /** A variable spans slashes if the description says so. The last may too, if it is free text and no path goes on from it. */
  private spanningSegments(operation: Operation, segments: string[]): boolean[] {
    const { names, patterns } = operation.template;
    let [position, node] = [0, this.bare];
    return segments.map((segment, index) => {
      const [name = '', pattern] = [names[position], patterns[position]];
      position += segment.split('{}').length - 1;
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
      return PATH_LIKE.test(name) || (!/id$/i.test(name) && node.literals.size === 0 && !node.variable);
    });
  }
}

/** Each server's base path and its tails, since a gateway may strip only a part. A variable that lists no values takes any. */
function prefixesOf({ servers }: Operation): string[] {
  const bases = servers.flatMap(({ base, template }) => {
    const segments = base.split('/').slice(1);
    const tails = segments.map((_, index) => `/${segments.slice(index).join('/')}`);
    // A prefix that is all variables would swallow the first segment of any path.
    const isOpen = template?.pattern && /[^/{}]/.test(template.base.address);
    return isOpen ? [...tails, template.base.address] : tails;
  });
  return unique(bases.map((base) => base.replace(/\{[^}]*\}/g, '{}')));
}

interface Search {
  method: string | undefined;
  segments: string[];
  values: string[];
  maySpan: boolean;
}

/** Literal segments are tried before templates. */
function descend(node: Node, index: number, search: Search): Operation[] | undefined {
  const { method, segments, values } = search;
  const segment = segments[index];
  if (segment === undefined) return method ? node.methods.get(method) : node.methods.values().next().value;
  const literal = node.literals.size ? node.literals.get(decoded(segment)) : undefined;
  let found = literal && descend(literal, index + 1, search);
  if (found || !segment) return found;
  const before = values.length;
  const attempt = (next: Node, from: number, ...taken: string[]): Operation[] | undefined => {
    values.push(...taken);
    const operations = descend(next, from, search);
    if (!operations) values.length = before;
    return operations;
  };
  for (const { pattern, node: next } of node.mixed) {
    const parts = segment.length < LONGEST_MIXED_SEGMENT && pattern.exec(segment.replace(/%3A/gi, ':'));
    if (parts) found ??= attempt(next, index + 1, ...parts.slice(1));
  }
  if (node.variable) found ??= attempt(node.variable, index + 1, segment);
  if (!search.maySpan || !node.spanning) return found;
  for (let end = index + 1; !found && end <= segments.length; end++)
    found = attempt(node.spanning, end, segments.slice(index, end).join('/'));
  return found;
}

/** Text that is not well encoded stands for itself. */
export function decoded(text: string): string {
  if (!text.includes('%')) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
