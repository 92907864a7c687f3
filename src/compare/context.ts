import type { Cursor } from '../load/cursor.js';
import { Sameness } from '../load/refs/sameness.js';
import type { Api } from '../model/api.js';
import { DeclaredFields } from '../schema/declared-fields.js';
import { RealisticValues } from '../schema/examples/realistic-values.js';
import type { Side } from '../schema/read/reader.js';
import type { Schema } from '../schema/schema.js';
import { Solver } from '../schema/solve/solver.js';
import { Verifier } from '../schema/solve/verify.js';
import type { Both } from '../support/both.js';
import { eachVersion } from '../support/both.js';
import type { Fact } from './fact.js';
import type { CompareOptions } from './options.js';

/** What the parts of one comparison share. */
export class Context {
  readonly apis: Both<Api>;
  readonly facts: Fact[] = [];
  readonly solver = new Solver(new RealisticValues(), (a, b) => this.sameSchema(a, b));
  readonly verifier = new Verifier();
  readonly declared = new DeclaredFields();
  /** The new name of each renamed schema, by its old name. */
  readonly renames = new Map<string, string>();
  private readonly sameness = new Sameness();

  constructor(
    readonly old: Api,
    readonly next: Api,
    readonly options: CompareOptions,
  ) {
    this.apis = [old, next];
  }

  /** Two places, each read as a schema of its own version. */
  schemasAt(places: Both<Cursor>, side: Side): Both<Schema> {
    return eachVersion((version) => this.apis[version].schema(places[version], side));
  }

  /** Whether two values are written alike, with all that they refer to. */
  same(a: Cursor, b: Cursor): boolean {
    return this.sameness.same(a, b);
  }

  /** Like `same`, for parts of operations: there the same text can mean something else in another OpenAPI version. */
  samePart(a: Cursor, b: Cursor): boolean {
    return this.hasOneDialect && this.same(a, b);
  }

  get hasOneDialect(): boolean {
    return this.old.isLegacy === this.next.isLegacy && this.old.isSwagger === this.next.isSwagger;
  }

  sameSchema(a: Schema, b: Schema): boolean {
    return (
      a === b ||
      (a.at !== undefined &&
        b.at !== undefined &&
        a.reading !== undefined &&
        a.reading === b.reading &&
        this.same(a.at, b.at))
    );
  }
}
