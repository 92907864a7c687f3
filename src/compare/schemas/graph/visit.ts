import type { Alternative } from '../../../schema/alternatives.js';
import type { Kinds } from '../../../schema/kinds.js';
import type { Schema } from '../../../schema/schema.js';
import type { Both } from '../../../support/both.js';
import type { Context } from '../../context.js';
import type { EdgeDraft, Pair, SchemaEdit } from './pair.js';

/** What the functions that compare a pair can do. */
export interface Visit {
  context: Context;
  pair: Pair;
  report(edit: SchemaEdit): void;
  link(schemas: Both<Schema>, edge: EdgeDraft, kinds?: Kinds): void;
  /** Opens a pair that belongs to this one alone, for the caller to compare. */
  branch(schemas: Both<Schema>, edge: EdgeDraft): Visit;
}

/** A visit to one pair of alternatives. */
export interface KeywordVisit extends Visit {
  /** A renamed tag, which the union tells of. */
  skippedFields?: string[];
  alternatives: Both<Alternative>;
  /** The kinds that both can take. */
  kinds: Kinds;
  /** The other variants that the values may belong to, in a union that was split from one object or merged into one. */
  overlapping?: Both<Alternative[]>;
}
