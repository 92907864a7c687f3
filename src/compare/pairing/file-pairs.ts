import type { Cursor } from '../../load/cursor.js';
import { toSpec } from '../../load/spec.js';
import { Api, isLibrary } from '../../model/api.js';
import { counterpartsOf } from '../../model/composed.js';
import type { Operation } from '../../model/operation.js';
import type { Both } from '../../support/both.js';
import { Context } from '../context.js';
import type { Fact } from '../fact.js';
import type { Match } from '../http/routes.js';
import type { CompareOptions } from '../options.js';
import { PairGraph } from '../schemas/graph/graph.js';
import { Scope } from '../scope.js';

/**
 * Each description has its own dialect and component names, so operations are compared within the pair of descriptions
 * that hold them. Two single specs make one pair; an endpoint that moves to another file makes one more.
 */
export class FilePairs {
  /** The two versions of each file. */
  readonly kept: Scope[];
  /** The kept files, and each file that came or went paired with an empty one. */
  readonly own: Scope[];
  readonly all: Scope[];

  constructor(
    [old, next]: Both<Api>,
    private readonly options: CompareOptions,
  ) {
    const kept = counterpartsOf([old.documents, next.documents]);
    const isAlone = (document: Api): boolean => !kept.flat().includes(document);
    const empty = (): Api => new Api(toSpec({ openapi: '3.1.0' }));
    this.kept = kept.map((pair) => this.open(...pair));
    this.own = [
      ...this.kept,
      ...old.documents.filter(isAlone).map((document) => this.open(document, empty())),
      ...next.documents.filter(isAlone).map((document) => this.open(empty(), document)),
    ];
    this.all = [...this.own];
  }

  holding({ old, new: next }: Match): Scope {
    const holds = (document: Api, operation: Operation | undefined): boolean =>
      !operation || operation.dialect === document;
    const known = this.all.find(({ context }) => holds(context.old, old) && holds(context.next, next));
    if (known) return known;
    const scope = this.open(this.holding({ old }).context.old, this.holding({ new: next }).context.next);
    this.all.push(scope);
    return scope;
  }

  private open(old: Api, next: Api): Scope {
    const context = new Context(old, next, this.options);
    return new Scope(context, new PairGraph(context));
  }
}

/** Drops the facts that hold for one file of a composed API but not for the whole, such as a component that changed files. */
export function withoutFileNoise(facts: Fact[], [old, next]: Both<Api>): Fact[] {
  if (old.documents.length + next.documents.length === 2) return facts;
  const has = (api: Api, { subject }: Fact): boolean =>
    api.components(subject.in ?? '').some(({ key }) => key === subject.name);
  const placeOf = (at: Cursor | undefined): string =>
    at?.source.name ? `${at.source.url} ${at.segments.join('/')}` : '';
  const editOf = (fact: Fact): string => `${fact.kind} ${placeOf(fact.old)} ${placeOf(fact.new)}`;
  const isPlaced = (fact: Fact): boolean => Boolean(placeOf(fact.old ?? fact.new));
  const reached = new Set(facts.filter((fact) => fact.routes.length && isPlaced(fact)).map(editOf));

  return facts.flatMap((fact): Fact[] => {
    // A component that moved along with its endpoints.
    if (fact.kind === 'component-added') return has(old, fact) ? [] : [fact];
    if (fact.kind === 'component-renamed') return has(next, fact) ? [] : [fact];
    if (fact.kind === 'component-removed')
      return has(next, fact) ? [] : [isLibrary([old, next]) ? fact : { ...fact, effect: undefined }];
    // A component that its own file does not use, but another one does.
    return fact.routes.length === 0 && reached.has(editOf(fact)) ? [] : [fact];
  });
}
