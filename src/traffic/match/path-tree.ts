import type { Operation } from '../../model/operation.js';
import { segmentPattern } from '../../model/paths.js';
import { groupBy, remember } from '../../support/collections.js';
import { percentDecode } from '../../support/text.js';

/** A pattern with several variables backtracks. */
const LONGEST_MIXED_SEGMENT = 256;

interface Mixed {
  shape: string;
  pattern: RegExp;
  next: PathTree;
}

export interface Search {
  /** Any method will do without one. */
  method: string | undefined;
  path: string;
  /** Whether the path has a `%`. Most have none, and decoding each segment would cost time. */
  isEncoded: boolean;
  isCaseless: boolean;
  maySpan: boolean;
  /** Filled with the text of each variable, the last first. */
  values: string[];
}

/** Paths, by their segments. It is walked for every line of a log, so a node has only the branches that it needs. */
export class PathTree {
  private literals: Map<string, PathTree> | undefined = undefined;
  /** The same by their names in lower case, once a path has needed that. */
  private caseless: Map<string, [string, PathTree][]> | undefined = undefined;
  /** Segments such as `{name}.json`, the most literal first. */
  private mixed: Mixed[] | undefined = undefined;
  private variable: PathTree | undefined = undefined;
  /** A variable that takes several segments. */
  private spanning: PathTree | undefined = undefined;
  private readonly answers: { method: string; operations: Operation[] }[] = [];

  get isLeaf(): boolean {
    return !(this.literals ?? this.mixed ?? this.variable);
  }

  /** The branch for a segment whose variables are written `{}`. */
  child(shape: string, isSpanning = false): PathTree {
    if (shape === '{}') {
      const key = isSpanning ? 'spanning' : 'variable';
      this[key] ??= new PathTree();
      return this[key];
    }
    if (!shape.includes('{}')) {
      this.literals ??= new Map();
      this.caseless = undefined;
      return remember(this.literals, percentDecode(shape), () => new PathTree());
    }
    const known = this.mixed?.find((one) => one.shape === shape);
    if (known) return known.next;
    const next = new PathTree();
    const pattern = segmentPattern(shape);
    this.mixed = [...(this.mixed ?? []), { shape, pattern, next }].sort((a, b) => b.shape.length - a.shape.length);
    return next;
  }

  add(operation: Operation): void {
    const method = operation.method.toUpperCase();
    const alike = this.answering(method);
    if (alike) alike.push(operation);
    else this.answers.push({ method, operations: [operation] });
  }

  /** Matches the rest of the path, from the slash at `slash`. Literal segments are tried before templates. */
  find(search: Search, slash: number): Operation[] | undefined {
    const { path, values } = search;
    if (slash === path.length) return this.answering(search.method);
    const end = endOfSegment(path, slash);
    const segment = path.slice(slash + 1, end);
    const name = search.isEncoded ? percentDecode(segment) : segment;
    const literal = search.isCaseless
      ? this.findCaseless(name, search, end)
      : this.literals?.get(name)?.find(search, end);
    if (literal || !segment) return literal;
    const mixed = this.mixed && findMixed(this.mixed, segment, search, end);
    if (mixed) return mixed;
    const found = this.variable?.find(search, end);
    if (found) values.push(segment);
    return found ?? (search.maySpan ? this.findSpanning(search, slash) : undefined);
  }

  private findCaseless(name: string, search: Search, end: number): Operation[] | undefined {
    this.caseless ??= groupBy(this.literals ?? [], ([literal]) => literal.toLowerCase());
    for (const [, next] of this.caseless.get(name.toLowerCase()) ?? []) {
      const found = next.find(search, end);
      if (found) return found;
    }
    return undefined;
  }

  private findSpanning(search: Search, slash: number): Operation[] | undefined {
    const { path, values } = search;
    for (let end = slash; this.spanning && end < path.length; ) {
      end = endOfSegment(path, end);
      const found = this.spanning.find(search, end);
      if (!found) continue;
      values.push(path.slice(slash + 1, end));
      return found;
    }
    return undefined;
  }

  private answering(method: string | undefined): Operation[] | undefined {
    for (const answer of this.answers) if (!method || answer.method === method) return answer.operations;
    return undefined;
  }
}

function findMixed(all: Mixed[], segment: string, search: Search, end: number): Operation[] | undefined {
  for (const { pattern, next } of segment.length > LONGEST_MIXED_SEGMENT ? [] : all) {
    const parts = pattern.exec(segment.replace(/%3A/gi, ':'));
    const found = parts && next.find(search, end);
    if (!found) continue;
    search.values.push(...parts.slice(1).reverse());
    return found;
  }
  return undefined;
}

function endOfSegment(path: string, slash: number): number {
  const next = path.indexOf('/', slash + 1);
  return next < 0 ? path.length : next;
}
