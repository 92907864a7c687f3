import type { Side } from '../schema/read/reader.js';
import type { Edit, Route } from './edit.js';
import type { EvidenceBuilder } from './evidence/evidence.js';
import type { RuleId } from './payloads.js';
import type { Edge, Pair, SchemaEdit, Use } from './schemas/graph/pair.js';
import type { Subject } from './subject.js';

/** An edit with its subject and the endpoints that it reaches. It has no severity and no sentence yet. */
export type Fact<Id extends RuleId = RuleId> = Edit<Id> & FactContext;

interface FactContext {
  subject: Subject;
  side?: Side;
  /** Nearest first. Empty for the description as a whole, and for a component that no operation uses. */
  routes: Route[];
  /** It is in a component that no operation uses. */
  unused?: boolean;
  /** Builds the counterexample and the sample messages, which only breaks need. */
  evidence?: EvidenceBuilder;
  /** For an edit to a schema: where it stands in the pair graph, whose edges lead up to every body and parameter that holds it. */
  origin?: { pair: Pair; edit: SchemaEdit; otherWays?: ReadonlySet<Edge | Use> };
  /** The facts that were merged into this one, if it stands for several. */
  merged?: readonly Fact[];
}
