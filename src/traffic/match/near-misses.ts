import type { Operation } from '../../model/operation.js';
import { groupBy, unique } from '../../support/collections.js';
import { percentDecode } from '../../support/text.js';
import type { PossibleCall } from '../call.js';
import type { Router } from './router.js';

/** Segments that gateways add and strip. */
const PREFIX_SEGMENT = /^(api|v\d[\w.]*)$/i;
/** `.json` as Rails takes it, and `;jsessionid=…`. */
const ENDING = /(\.[a-z]{2,5})?(;.*)?$/i;
/** API Gateway's `{proxy+}`, and a route's `*`. */
const REST_OF_PATH = /\/(\{[^/]*[+*][^/]*\}|\*+)$/;
const MOST_SEGMENTS_TRIED = 32;

interface NamedOperation {
  operation: Operation;
  /** The first word of its path that is no prefix: `users` in `/api/v1/users/{id}`. */
  word: string;
  /** The segments before that word. */
  lead: string;
}

/** Finds the operations that a call may have been to, though it matches none of them as it stands. */
export class NearMisses {
  private readonly byWord: Map<string, NamedOperation[]>;
  private readonly leads: Map<string, string[]>;
  /** Such as `/{id}`. They resemble a call only under their own prefix. */
  private readonly hasPathsWithoutWord: boolean;

  constructor(
    private readonly operations: readonly Operation[],
    private readonly router: Router,
  ) {
    const paths = operations.map(({ template }) => template.address.split('/').slice(1));
    const shared = sharedPrefixLength(paths);
    const entries = paths.flatMap((segments, index): NamedOperation[] => {
      const first = segments.findIndex(
        (segment, at) => at >= shared && wordOf(segment) && !PREFIX_SEGMENT.test(segment),
      );
      const lead = ['', ...segments.slice(0, first)].join('/');
      return first < 0 ? [] : [{ operation: operations[index] as Operation, word: wordOf(segments[first]), lead }];
    });
    this.hasPathsWithoutWord = entries.length < paths.filter((segments) => segments.some(Boolean)).length;
    this.byWord = groupBy(entries, ({ word }) => word);
    this.leads = new Map([...this.byWord].map(([word, alike]) => [word, unique(alike.map(({ lead }) => lead))]));
  }

  /** Tries the path under any other prefix, and with or without an ending such as `.json`. */
  of({ method, path, isCut }: PossibleCall): Operation[] {
    if (isCut || REST_OF_PATH.test(path)) return this.startingWith(method, path.replace(REST_OF_PATH, '/'));
    const segments = path.split('/', MOST_SEGMENTS_TRIED);
    const found = this.hasPathsWithoutWord && path !== '/' ? this.at(method, path) : [];
    for (const [index, segment] of segments.entries())
      for (const lead of this.leads.get(wordOf(segment)) ?? []) {
        const moved = [lead, ...segments.slice(index)].join('/');
        const bare = moved.replace(ENDING, '');
        for (const variant of unique([moved, bare, `${bare}.json`])) found.push(...this.at(method, variant));
      }
    return found;
  }

  private at(method: string | undefined, path: string): Operation[] {
    const methods = method ? [method] : ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'];
    return methods.flatMap((one) => this.router.find(one, path, true)?.operations ?? []);
  }

  private startingWith(method: string | undefined, start: string): Operation[] {
    const words = start.split('/', MOST_SEGMENTS_TRIED).map(wordOf);
    const partial = words.pop() as string;
    const named = words.flatMap((word) => this.byWord.get(word) ?? []);
    const isOpen = named.length === 0 && ('api'.startsWith(partial) || /^v\d*$/.test(partial));
    const begun = named.length
      ? named
      : [...this.byWord].flatMap(([word, all]) => (word.startsWith(partial) ? all : []));
    const operations = isOpen ? this.operations : begun.map(({ operation }) => operation);
    const wanted = method === 'HEAD' ? ['HEAD', 'GET'] : [method];
    return [...this.at(method, start), ...operations].filter(
      (operation) => !method || wanted.includes(operation.method.toUpperCase()),
    );
  }
}

function wordOf(segment = ''): string {
  const name = percentDecode(segment);
  const end = name.search(/[.;:?#{]/);
  return (end < 0 ? name : name.slice(0, end)).toLowerCase();
}

/** How many segments all paths start with, where a name follows in each. */
function sharedPrefixLength(paths: string[][]): number {
  let length = 0;
  while (paths.length > 1 && paths.every((path) => path[length] === paths[0]?.[length] && wordOf(path[length + 1])))
    length++;
  return length;
}
