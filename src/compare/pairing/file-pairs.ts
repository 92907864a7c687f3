import { toSpec } from '../../load/spec.js';
import { Api } from '../../model/api.js';
import { counterpartsOf } from '../../model/composed.js';
import type { Operation } from '../../model/operation.js';
import type { Both } from '../../support/both.js';
import { Context } from '../context.js';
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
  /** Those, and each file that came or went, against an empty one. */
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
