import type { Cursor } from '../load/cursor.js';
import type { Operation } from '../model/operation.js';
import type { Side } from '../schema/read/reader.js';
import type { Verdict } from '../schema/solve/containment.js';
import type { Json } from '../support/json.js';
import type { Evidence } from './evidence/evidence.js';
import type { Edge, Pair, SchemaEdit, Use } from './schemas/graph/pair.js';
import type { Details, Subject } from './subject.js';

export type FactKind =
  | `${'endpoint' | 'webhook' | 'callback' | 'server' | 'parameter' | 'body' | 'header'}-${'added' | 'removed'}`
  | `${'media-type' | 'status' | 'link' | 'field' | 'enum-value' | 'variant' | 'component'}-${'added' | 'removed'}`
  | `${'field' | 'parameter' | 'path-parameter' | 'component'}-renamed`
  | `${'base-path' | 'server' | 'status' | 'link' | 'serialization' | 'security' | 'security-scheme'}-changed`
  | `${'type' | 'nullable' | 'format' | 'enum' | 'constraint' | 'extra-fields' | 'schema' | 'default' | 'xml'}-changed`
  | `${'discriminator' | 'sunset' | 'stability' | 'operation-id' | 'tags' | 'info'}-changed`
  | `${'description' | 'example' | 'extension'}-changed`
  | 'endpoint-moved'
  | 'parameter-moved'
  | 'became-required'
  | 'became-optional'
  | 'type-spelled-out'
  | 'variants-overlap'
  | 'schema-impossible'
  | 'reference-broken'
  | 'not-compared'
  | 'deprecated'
  | 'undeprecated';

/** An operation in both versions, or in one. */
export interface Route {
  old?: Operation;
  new?: Operation;
  /** `GET /users/{id}`. */
  label: string;
  index: number;
}

/** What an edit does to the set of valid values. */
export interface Effect {
  narrows: Verdict;
  widens: Verdict;
  /** It widens by a new type, by null, or by a required field that may be missing. */
  reshapes?: boolean;
  /** Another variant still takes the values, but only because it does not know the edited field. */
  isMasked?: boolean;
}

export type Direction = 'narrows' | 'widens';

/** What the old version promised about the life of a thing. */
export interface Lifecycle {
  deprecated: boolean;
  sunset?: string;
}

/** What was edited and where. */
export interface Edit {
  kind: FactKind;
  before?: Json;
  after?: Json;
  details?: Details<Json>;
  effect?: Effect;
  /** The named schema or other shared thing that it is in, which identifies the place whatever uses it. */
  anchor?: string;
  /** Tells it from another edit at the same place, where `before` and `after` do not. */
  signature?: Json;
  /** `before` and `after` in few words, where they must stay whole for the id and are too long to read. */
  brief?: readonly [before: string, after: string];
  /** Set on removals. */
  lifecycle?: Lifecycle;
  old?: Cursor;
  new?: Cursor;
  /** For a removal, what held it in the new version. */
  near?: Cursor;
}

export interface Fact extends Edit {
  subject: Subject;
  side?: Side;
  /** Nearest first. Empty for the description as a whole, and for a component that no operation uses. */
  routes: Route[];
  /** It is in a component that no operation uses. */
  unused?: boolean;
  /** Builds the counterexample and the sample messages, which only breaks need. */
  evidence?: () => Evidence;
  /** For an edit to a schema: where it stands in the pair graph, whose edges lead up to every body and parameter that holds it. */
  origin?: { pair: Pair; edit: SchemaEdit; otherWays?: ReadonlySet<Edge | Use> };
  /** The facts that were merged into this one, if it stands for several. */
  merged?: readonly Fact[];
}

export const HARMFUL: Record<Side, Direction> = { request: 'narrows', response: 'widens' };
