import type { Cursor } from '../../../load/cursor.js';
import type { Operation } from '../../../model/operation.js';
import type { Parameter } from '../../../model/types.js';
import type { Alternative } from '../../../schema/alternatives.js';
import { Kind, type Kinds } from '../../../schema/kinds.js';
import type { Side } from '../../../schema/read/reader.js';
import { ANY, allOf, type Keywords, not, type Schema, schemaOf } from '../../../schema/schema.js';
import type { Both } from '../../../support/both.js';
import type { Direction, Edit, Route } from '../../edit.js';
import type { RuleId } from '../../payloads.js';
import type { Subject } from '../../subject.js';

/** `[old, new]` for narrowing, which refuses old values, and `[new, old]` for widening, which brings new ones. */
export function oriented<T>(pair: Both<T>, direction: Direction): Both<T> {
  return direction === 'narrows' ? pair : [pair[1], pair[0]];
}

/**
 * How values travel. Outside `json`, the number 5 and the string "5" are the same bytes, and a `parameter` also cannot be
 * null. The fields of a `multipart` body are text, and an object inside such a `part` is JSON again.
 */
export type Carrier = 'json' | 'text' | 'xml' | 'parameter' | 'multipart' | 'part';

/** An old and a new schema that describe the same value. Each is compared once, however many places share it. */
export interface Pair {
  schemas: Both<Schema>;
  side: Side;
  carrier: Carrier;
  /** The kinds of value to compare. For a variant, its union compares the rest. */
  kinds: Kinds;
  /** In XML: the name that its element has in each version, unless its schema gives one. */
  elements?: Both<string | undefined>;
  /** Its descriptions and defaults are not those of one thing, as with a value and the item of the list that it became. */
  skipsAnnotations?: boolean;
  edits: SchemaEdit[];
  /** The fields that went into one of its object's other fields, or came out of one. */
  moves: { names: string[]; under: string; isInward: boolean }[];
  parents: Edge[];
  uses: Use[];
  /** The schema objects that make up each version, for naming. */
  parts: Both<readonly Schema[]>;
  /** The unions inside its variants, whose edits this pair also finds. */
  innerUnions?: Both<readonly Schema[]>;
}

/** From a value to one inside it. */
export type ValueStep =
  | { to: 'field'; name: string }
  | { to: 'item'; index: number; isRest: boolean }
  /** The values of a map. `selector` gives the keywords that apply a schema to just those values. */
  | { to: 'values'; selector(schema: Schema): Keywords }
  /** The same value, seen through a reference or as one variant. */
  | { to: 'self' }
  /** A value that an edit carried to another place, with the steps to it in each version: a renamed field, a page's list. */
  | { to: 'moved'; paths: Both<readonly ValueStep[]> }
  /** A value with no place of its own: a subtype, or JSON inside a string. */
  | { to: 'related'; isContent?: boolean };

export interface Precondition {
  within: Schema[];
  /** The other version's variants that may take the value instead. */
  overlapping?: Alternative[];
}

export interface Edge {
  parent: Pair;
  child: Pair;
  step: ValueStep;
  /** What the parent's value is, in each version, when this edge applies. */
  parentSchemas: Both<Schema>;
  /** The field is required in either version, so its default never applies. */
  isRequired?: boolean;
  /** The child is under a keyword for another type, such as `items` beside `type: object`, so it may not be meant. */
  isMisplaced?: boolean;
  /** For a variant: the field that selects it, which every working value has. */
  tag?: string;
  /** In XML: the child's `elements`, where they are not the step's name or the parent's. */
  elements?: Both<string | undefined>;
  skipsAnnotations?: boolean;
  /** Where the step is written. */
  at?: () => Both<Cursor | undefined>;
  /** What the parent's value must be for an edit below it to matter, such as one that no other variant takes. */
  precondition?: (direction: Direction) => Precondition | undefined;
}

/** An edge before its ends are known. */
export type EdgeDraft = Omit<Edge, 'parent' | 'child'>;

/** A place in an operation where a pair is the whole body or parameter. */
export interface Use {
  /** Absent for a component compared on its own. */
  route?: Route;
  operations?: Both<Operation>;
  subject: Subject;
  /** The named component that holds the schema. */
  anchor?: string;
  parameters?: Both<Parameter>;
  mediaTypes?: Both<string>;
  statuses?: Both<string>;
  /** The schema describes only a part of the message, such as one item of a stream. */
  isPartial?: boolean;
  /** Its fields are parameters in one version and in the body in the other, so no one payload shows an edit to them. */
  isBetweenParts?: boolean;
}

export type SchemaEdit<Id extends RuleId = RuleId> = Edit<Id> & SchemaEditPlace;

interface SchemaEditPlace {
  /** The field of the pair's object that it is about. */
  field?: string;
  /** The schema object that was edited, where `old` and `new` are not directly inside it. */
  owner?: Cursor;
  /** The variants that came or went. */
  alternatives?: Alternative[];
  /** The values that are no longer valid, and those that newly are. */
  narrows?: Schema;
  widens?: Schema;
  /** Its effect is taken on trust, as with `format`, so no value needs to show it. */
  isConvention?: boolean;
  /** It can only follow from another edit, to this pair or one inside it. */
  isKnockOn?: boolean;
  /** Its proof must hold declared fields only. */
  needsDeclaredFields?: boolean;
}

/** The values that have, at the step, a value valid against `inner`. */
export function through(step: ValueStep, inner: Schema): Schema {
  switch (step.to) {
    case 'field':
      return schemaOf({ kinds: Kind.object, required: [step.name], properties: new Map([[step.name, inner]]) });
    case 'item':
      return schemaOf({
        kinds: Kind.array,
        minItems: step.index + 1,
        prefixItems: [...Array(step.index).fill(ANY), inner],
      });
    case 'values':
      return allOf(schemaOf({ kinds: Kind.object }), not(schemaOf(step.selector(not(inner)))));
    case 'moved':
      return ANY;
    default:
      return inner;
  }
}

export function isEnumEdit(
  edit: SchemaEdit,
): edit is SchemaEdit<'enum-value-added' | 'enum-value-removed' | 'enum-changed'> {
  return edit.kind === 'enum-value-added' || edit.kind === 'enum-value-removed' || edit.kind === 'enum-changed';
}
