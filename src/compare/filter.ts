import type { Cursor } from '../load/cursor.js';
import { type Operation, withinOperation } from '../model/operation.js';
import type { CompareOptions } from './options.js';

type OperationTest = (operation: Operation) => boolean;
type MarkerTest = (at: Cursor) => boolean;

export class Filter {
  private readonly included: Map<string, OperationTest>;
  private readonly excluded: OperationTest[];
  private readonly markers: MarkerTest[];

  constructor({ include = [], exclude = [] }: CompareOptions) {
    this.included = new Map(include.map((pattern) => [pattern, testFor(pattern)]));
    this.excluded = exclude.map(testFor);
    this.markers = exclude.filter((pattern) => pattern.startsWith('x-')).map(markerTest);
  }

  get isActive(): boolean {
    return this.included.size + this.excluded.length > 0;
  }

  selects(operation: Operation): boolean {
    const matches = (test: OperationTest): boolean => test(operation);
    return (this.included.size === 0 || [...this.included.values()].some(matches)) && !this.excluded.some(matches);
  }

  /** The include patterns that match nothing, and so may have switched the gate off by mistake. */
  unmatchedIncludes(operations: readonly Operation[]): string[] {
    return [...this.included].filter(([, test]) => !operations.some(test)).map(([pattern]) => pattern);
  }

  /** Whether something at or around this place carries an excluded marker. */
  hides(at: Cursor | undefined): boolean {
    if (!at || this.markers.length === 0) return false;
    const layers = withinOperation(at).filter((layer) => layer.key !== 'properties');
    return this.markers.some((isMarked) => layers.some(isMarked));
  }
}

/** Any pattern also matches the operation whose id it is. */
function testFor(pattern: string): OperationTest {
  const test = testOfKind(pattern);
  return (operation) => test(operation) || operation.id === pattern;
}

function testOfKind(pattern: string): OperationTest {
  if (pattern.startsWith('operationId:')) {
    const regex = globToRegExp(pattern.slice('operationId:'.length));
    return ({ id }) => id !== undefined && regex.test(id);
  }
  if (pattern.startsWith('tag:')) return (operation) => operation.tags.includes(pattern.slice('tag:'.length));
  if (pattern.startsWith('x-')) {
    const isMarked = markerTest(pattern);
    return (operation) => [operation.at, ...operation.pathItems].some(isMarked);
  }
  const [, method, glob = ''] = /^(?:([A-Za-z]+) +)?(.*)$/s.exec(pattern) ?? [];
  const regex = globToRegExp(glob);
  return (operation) => (!method || operation.method === method.toUpperCase()) && regex.test(operation.path);
}

/** Glob libraries read the braces of a path template as alternatives, so the two wildcards are translated here. */
function globToRegExp(glob: string): RegExp {
  return new RegExp(`^${glob.replace(/\/\*\*$|\*\*|\*|[^\w/]/g, (token) => WILDCARDS.get(token) ?? `\\${token}`)}$`);
}

const WILDCARDS = new Map([
  ['/**', '(/.*)?'],
  ['**', '.*'],
  ['*', '[^/]*'],
]);

/** `x-internal` matches any value but false; `x-audience=partner` that value; `x-state=Beta*` any that starts so. */
function markerTest(marker: string): MarkerTest {
  const [key = '', wanted] = marker.split(/=(.*)/s);
  if (wanted === undefined) return (at) => Boolean(at.raw(key)) && at.raw(key) !== 'false';
  const regex = new RegExp(`^${wanted.replace(/\W/g, (sign) => (sign === '*' ? '.*' : `\\${sign}`))}$`, 's');
  return (at) => [at.raw(key) ?? []].flat().some((value) => regex.test(String(value)));
}
