import type { Cursor } from '../load/cursor.js';
import { isDefined, remember, unique } from '../support/collections.js';
import type { Json } from '../support/json.js';
import type { JsonType, Kinds } from './kinds.js';

export interface Bound {
  value: number | bigint;
  exclusive: boolean;
}

/** What one schema object demands, in the terms of JSON Schema 2020-12 whichever dialect wrote it. Only set keys exist. */
export interface Keywords {
  kinds?: Kinds;
  /** `enum` and `const`. */
  values?: readonly Json[];
  /** `nullable: true`: null is valid whatever else the schema says, which is how authors mean it. */
  nullable?: true;
  format?: string;

  minimum?: Bound;
  maximum?: Bound;
  multipleOf?: number;

  minLength?: number;
  maxLength?: number;
  pattern?: string;

  prefixItems?: readonly Schema[];
  items?: Schema;
  minItems?: number;
  maxItems?: number;
  uniqueItems?: true;
  contains?: Schema;
  minContains?: number;
  maxContains?: number;
  unevaluatedItems?: Schema;

  properties?: ReadonlyMap<string, Schema>;
  patternProperties?: ReadonlyMap<string, Schema>;
  additionalProperties?: Schema;
  propertyNames?: Schema;
  required?: readonly string[];
  minProperties?: number;
  maxProperties?: number;
  dependentRequired?: ReadonlyMap<string, readonly string[]>;
  dependentSchemas?: ReadonlyMap<string, Schema>;
  unevaluatedProperties?: Schema;

  /** `allOf`, with the target of a `$ref` as one more member. */
  allOf?: readonly Schema[];
  anyOf?: readonly Schema[];
  oneOf?: readonly Schema[];
  not?: Schema;
  if?: Schema;
  then?: Schema;
  else?: Schema;
}

/** The keywords that constrain only values of one type. */
export const KEYWORDS_OF: Record<JsonType, readonly (keyof Keywords)[]> = {
  null: [],
  boolean: [],
  number: ['minimum', 'maximum', 'multipleOf'],
  string: ['minLength', 'maxLength', 'pattern', 'format'],
  array: ['prefixItems', 'items', 'minItems', 'maxItems', 'uniqueItems', 'contains', 'unevaluatedItems'],
  object: [
    ...(['properties', 'patternProperties', 'additionalProperties', 'propertyNames', 'required'] as const),
    ...(['minProperties', 'maxProperties', 'dependentRequired', 'dependentSchemas', 'unevaluatedProperties'] as const),
  ],
};

let nextId = 0;

/** A node of the schema graph. Keywords are read on first use, so references are never expanded. */
export class Schema {
  readonly id = nextId++;
  private read?: Keywords;
  private meant?: Keywords;
  private unwrapped?: Schema;
  /** The solver's claims about it, and its alternatives. They are looked up too often to keep in a map. */
  claims?: unknown[];
  alternatives?: unknown[];

  constructor(
    private readonly define: Keywords | ((self: Schema) => Keywords),
    /** Where it is written. Schemas built for a question have no place. */
    readonly at?: Cursor,
    /** The dialect, side and amendments that it was read with. Equal text with an equal `reading` is an equal schema. */
    readonly reading?: string,
    /** Applies the idioms to `letter`. It may read other schemas' `letter` but not their `keywords`, which could recurse. */
    private readonly interpret?: (self: Schema) => Keywords,
  ) {}

  /** What it demands as a validator would read it. */
  get letter(): Keywords {
    this.read ??= typeof this.define === 'function' ? this.define(this) : this.define;
    return this.read;
  }

  /** What its author means it to demand. */
  get keywords(): Keywords {
    this.meant ??= this.interpret ? this.interpret(this) : this.letter;
    return this.meant;
  }

  /** The schema that this one merely wraps, through any number of references and one-member `allOf`s. */
  get core(): Schema {
    if (this.unwrapped) return this.unwrapped;
    if (this.keywords.allOf?.length !== 1) return this;
    const chain = new Set<Schema>();
    let current: Schema = this;
    while (!current.unwrapped && !chain.has(current)) {
      chain.add(current);
      const { allOf } = current.keywords;
      if (allOf?.length !== 1 || Object.keys(current.keywords).length > 1) break;
      current = allOf[0] as Schema;
    }
    const core = current.unwrapped ?? current;
    for (const wrapper of chain) wrapper.unwrapped = core;
    return core;
  }

  /** Whether it plainly accepts every value. */
  get isAny(): boolean {
    const isBare = ({ keywords }: Schema): boolean => Object.keys(keywords).length === Number('allOf' in keywords);
    return isBare(this.core) && conjuncts(this.core).every(isBare);
  }

  /** Whether it plainly accepts no value. */
  get isNever(): boolean {
    const { kinds, not, nullable } = this.core.keywords;
    return !nullable && (kinds === 0 || not?.isAny === true);
  }
}

export const ANY = new Schema({});
export const NEVER = new Schema({ kinds: 0 });
/** In `properties`, it keeps `additionalProperties` off a field that another schema declares. */
export const DECLARED_ELSEWHERE = new Schema({});

export function schemaOf(keywords: Keywords): Schema {
  return new Schema(keywords);
}

export function allOf(...members: Schema[]): Schema {
  return members.length === 1 ? (members[0] as Schema) : schemaOf({ allOf: members });
}

export function anyOf(members: readonly Schema[]): Schema {
  return members.length === 1 ? (members[0] as Schema) : schemaOf({ anyOf: members });
}

export function not(schema: Schema): Schema {
  return schemaOf({ not: schema });
}

const conjunctions = new WeakMap<Schema, Map<string, Schema>>();

/** Like `allOf`, but the same members give the same node, so that a walk over a cyclic graph ends. */
export function conjoin(schemas: readonly Schema[]): Schema {
  if (schemas.length <= 1) return schemas[0] ?? ANY;
  const members = unique(schemas).filter((schema) => schema !== ANY);
  if (members.includes(NEVER)) return NEVER;
  if (members.length <= 1) return members[0] ?? ANY;
  const ordered = members.toSorted((a, b) => a.id - b.id);
  const known = remember(conjunctions, ordered[0] as Schema, () => new Map());
  return remember(known, ordered.map((member) => member.id).join(), () => schemaOf({ allOf: members }));
}

/** The schema and all that it includes through `allOf` and `$ref`, outermost first. */
export function conjuncts(schema: Schema): Schema[] {
  if (!schema.keywords.allOf) return [schema];
  const found = new Set([schema]);
  for (const part of found) for (const member of part.keywords.allOf ?? []) found.add(member);
  return [...found];
}

/** The subschemas that describe the same value as their parent, other than by negation. */
function inPlaceChildren(keywords: Keywords): Schema[] {
  const { allOf = [], anyOf = [], oneOf = [], dependentSchemas } = keywords;
  const branches = [keywords.then, keywords.else].filter(isDefined);
  return [...allOf, ...anyOf, ...oneOf, ...branches, ...(dependentSchemas?.values() ?? [])];
}

/** Every schema that may describe the same value as one of these. */
export function inPlaceClosure(schemas: readonly Schema[]): Schema[] {
  const found = new Set(schemas);
  for (const part of found) for (const child of inPlaceChildren(part.keywords)) found.add(child);
  return [...found];
}

export function pick(keywords: Keywords, names: readonly (keyof Keywords)[]): Keywords {
  return Object.fromEntries(names.filter((name) => name in keywords).map((name) => [name, keywords[name]]));
}

export function omit(keywords: Keywords, names: readonly (keyof Keywords)[]): Keywords {
  return Object.fromEntries(Object.entries(keywords).filter(([name]) => !names.includes(name as keyof Keywords)));
}

export function mapValues<K, A, B>(map: ReadonlyMap<K, A>, change: (value: A) => B): Map<K, B> {
  return new Map([...map].map(([key, value]) => [key, change(value)]));
}
