import type { Cursor } from '../load/cursor.js';
import { unlessUndecided } from '../support/budget.js';
import { sole } from '../support/collections.js';
import { canonical, type Json } from '../support/json.js';
import { impliedBy } from './formats.js';
import { ALL_KINDS, Kind, type Kinds, kindOf, kindsOfValues } from './kinds.js';
import { matches } from './patterns/pattern.js';
import {
  ANY,
  allOf,
  conjoin,
  conjuncts,
  DECLARED_ELSEWHERE,
  type Keywords,
  NEVER,
  omit,
  Schema,
  schemaOf,
} from './schema.js';

const MAX_ALTERNATIVES = 400;
const MAX_UNION_DEPTH = 20;

/** Keywords that tie a value's parts together, so that none can be judged alone. */
const INTERDEPENDENT = [
  ...(['not', 'if', 'dependentRequired', 'dependentSchemas', 'propertyNames', 'patternProperties'] as const),
  ...(['unevaluatedProperties', 'unevaluatedItems', 'contains', 'prefixItems'] as const),
];
const EXPANDED = ['allOf', 'anyOf', 'oneOf', 'nullable', 'format'] as const;

export interface Union {
  owner: Schema;
  keyword: 'anyOf' | 'oneOf';
  members: readonly Schema[];
}

/** One way to be valid against a schema: its `allOf` members merged, and one variant chosen from each union. */
export class Alternative {
  /** The kinds it may take, null aside: whether null is valid is tested directly. */
  readonly kinds: Kinds;
  readonly values?: Json[];
  private whole?: Schema;
  private local?: Schema;
  private requiredNames?: Set<string>;
  private names?: readonly string[];
  private interdependent?: boolean;

  constructor(
    readonly root: Schema,
    /** Every schema object that applies. Their own keywords, taken together, are the alternative. */
    readonly parts: readonly Schema[],
    /** The variants chosen, outermost first. */
    readonly choices: readonly { union: Union; variant: Schema }[],
    /** Unions left whole because there were too many combinations. */
    readonly unexpanded: readonly Union[],
  ) {
    const typed = parts.reduce((kinds, part) => kinds & (part.isNever ? 0 : (part.keywords.kinds ?? kinds)), ALL_KINDS);
    const lists = this.all('values');
    const others = lists.slice(1).map((list) => new Set(list.map(canonical)));
    this.values = lists[0]?.filter(
      (value) => kindOf(value) & typed & ~Kind.null && others.every((list) => list.has(canonical(value))),
    );
    const listed = this.values ? kindsOfValues(this.values) : typed;
    this.kinds = (listed & Kind.number ? listed | (typed & Kind.number) : listed) & ~Kind.null;
  }

  all<K extends keyof Keywords>(keyword: K): NonNullable<Keywords[K]>[] {
    const found: NonNullable<Keywords[K]>[] = [];
    for (const part of this.parts) {
      const value = part.keywords[keyword];
      if (value !== undefined) found.push(value);
    }
    return found;
  }

  /** Where the outermost part that has one of these keys writes it. */
  written(...keys: string[]): Cursor | undefined {
    for (const part of this.parts) {
      const key = keys.find((candidate) => part.at?.raw(candidate) !== undefined);
      if (key !== undefined) return part.at?.get(key);
      // An idiom may turn a keyword, such as `enum`, into a part of its own.
      if (Array.isArray(part.at?.value) && keys.includes(part.at.key)) return part.at;
    }
    return undefined;
  }

  /** The innermost variant, or else the schema itself. */
  get own(): Schema {
    return this.choices.at(-1)?.variant ?? this.root;
  }

  get at(): Cursor | undefined {
    return [this.own, ...this.parts].find((part) => part.at)?.at;
  }

  get schema(): Schema {
    this.whole ??= allOf(this.root, ...this.choices.map((choice) => choice.variant));
    return this.whole;
  }

  get isInterdependent(): boolean {
    this.interdependent ??=
      this.parts.some((part) => INTERDEPENDENT.some((keyword) => keyword in part.keywords)) ||
      (this.values !== undefined && (this.kinds & (Kind.array | Kind.object)) !== 0) ||
      this.unexpanded.length > 0;
    return this.interdependent;
  }

  /**
   * The schema that an edit to one of its keywords is judged against. The schemas of fields and items are left out where
   * they cannot matter. Otherwise one field that accepts no value would make every edit to the object look harmless.
   */
  get context(): Schema {
    this.local ??= this.isInterdependent
      ? this.schema
      : conjoin([...this.parts.flatMap((part) => this.shallow(part.keywords)), ...this.impliedLimits()]);
    return this.local;
  }

  /** The limits that its formats imply, such as the range of `int32`. Listed values hold whatever the format says. */
  private impliedLimits(): Schema[] {
    return this.values
      ? []
      : this.all('format')
          .flatMap((format) => impliedBy(format) ?? [])
          .map(schemaOf);
  }

  private shallow(keywords: Keywords): Schema[] {
    const stub = (schema: Schema): Schema => (schema.isNever ? NEVER : ANY);
    const { properties, additionalProperties, items } = keywords;
    const own = omit(keywords, [...EXPANDED, 'properties', 'additionalProperties', 'items']);
    const listed = [...(properties ?? [])].filter(([, field]) => additionalProperties?.isNever || field.isNever);
    if (listed.length) own.properties = new Map(listed.map(([name, field]) => [name, stub(field)]));
    if (additionalProperties?.isNever) own.additionalProperties = NEVER;
    // How many distinct items there can be depends on what they are.
    if (items) own.items = this.all('uniqueItems').length ? items : stub(items);
    return Object.keys(own).length ? [schemaOf(own)] : [];
  }

  get required(): ReadonlySet<string> {
    this.requiredNames ??= new Set(([] as string[]).concat(...this.all('required')));
    return this.requiredNames;
  }

  get fieldNames(): readonly string[] {
    if (this.names) return this.names;
    const names = new Set<string>();
    for (const properties of this.all('properties'))
      for (const [name, field] of properties) if (field !== DECLARED_ELSEWHERE) names.add(name);
    for (const name of this.required) names.add(name);
    this.names = [...names];
    return this.names;
  }

  declares(name: string): boolean {
    return this.parts.some((part) => isDeclaredIn(part, name));
  }

  /** Whether the field is written, but `readOnly` or `writeOnly` keeps it from this side. */
  hides(name: string): boolean {
    return !this.declares(name) && this.parts.some((part) => part.at?.find('properties')?.find(name));
  }

  /** All that applies to the value of a field, declared or not. */
  field(name: string): Schema {
    // Every field of an edited object is looked up, and most objects are one plain part.
    const only = sole(this.parts)?.keywords;
    const own = only?.patternProperties ? undefined : only?.properties?.get(name);
    if (own && own !== DECLARED_ELSEWHERE) return own;
    const applying: Schema[] = [];
    for (const { keywords } of this.parts) {
      const before = applying.length;
      const declared = keywords.properties?.get(name);
      if (declared) applying.push(declared);
      for (const [pattern, schema] of keywords.patternProperties ?? []) {
        if (unlessUndecided(() => matches(pattern, name), false)) applying.push(schema);
      }
      if (applying.length === before && keywords.additionalProperties) applying.push(keywords.additionalProperties);
    }
    return conjoin(applying.filter((schema) => schema !== DECLARED_ELSEWHERE));
  }

  /** Where a field is declared, or else where it is required. */
  placeOfField(name: string): Cursor | undefined {
    const declaring = this.parts.filter((part) => isDeclaredIn(part, name));
    const part = declaring.find(({ at }) => at?.find('properties')?.find(name)) ?? declaring[0];
    if (!part) return this.placeOfRequirement(name);
    return part.at?.find('properties')?.resolve().find(name) ?? part.keywords.properties?.get(name)?.at;
  }

  placeOfRequirement(name: string): Cursor | undefined {
    const part = this.parts.find(({ keywords }) => keywords.required?.includes(name));
    return part?.at
      ?.get('required')
      .items()
      .find((item) => String(item.value) === name);
  }

  /** All that applies to the item at an index. */
  item(index: number): Schema {
    return conjoin(this.parts.flatMap(({ keywords }) => keywords.prefixItems?.[index] ?? keywords.items ?? []));
  }

  /** Whether only `properties` or `items` show that an object or array is meant. */
  get isTypeImplied(): boolean {
    return (
      this.all('kinds').length > 0 && this.parts.every(({ letter }) => (letter.kinds ?? letter.values) === undefined)
    );
  }
}

function isDeclaredIn({ keywords }: Schema, name: string): boolean {
  return (keywords.properties?.get(name) ?? DECLARED_ELSEWHERE) !== DECLARED_ELSEWHERE;
}

export function unionsOf(parts: readonly Schema[]): Union[] {
  const unions: Union[] = [];
  for (const owner of parts) {
    const { oneOf, anyOf } = owner.keywords;
    if (oneOf) unions.push({ owner, keyword: 'oneOf', members: oneOf });
    if (anyOf) unions.push({ owner, keyword: 'anyOf', members: anyOf });
  }
  return unions;
}

/** A schema as a flat union. Nesting, order, `allOf` and `$ref` leave no trace, so two spellings give the same list. */
export function alternativesOf(root: Schema): Alternative[] {
  root.alternatives ??= expandUnions(root);
  return root.alternatives as Alternative[];
}

function expandUnions(root: Schema): Alternative[] {
  const parts = conjuncts(root);
  let found = [{ alternative: new Alternative(root, parts, [], []), open: unionsOf(parts) }];
  for (let depth = 0; found.some(({ open }) => open.length); depth++) {
    const growth = found.reduce((sum, { open }) => sum + (open[0]?.members.length ?? 1), 0);
    // One union may be of any size; only products and nesting are capped.
    const isTooMuch = depth > MAX_UNION_DEPTH || (depth > 0 && growth > Math.max(MAX_ALTERNATIVES, 2 * found.length));
    found = found.flatMap(({ alternative, open: [union, ...later] }) => {
      if (!union) return [{ alternative, open: [] }];
      const { parts, choices } = alternative;
      const combinations = later.reduce((product, { members }) => product * members.length, union.members.length);
      if (isTooMuch || (later.length > 0 && combinations > MAX_ALTERNATIVES))
        return [{ alternative: new Alternative(root, parts, choices, [union, ...later]), open: [] }];
      return union.members.flatMap((variant) => {
        const added = conjuncts(variant).filter((part) => !parts.includes(part));
        const chosen = new Alternative(root, [...parts, ...added], [...choices, { union, variant }], []);
        return chosen.kinds ? [{ alternative: chosen, open: [...unionsOf(added), ...later] }] : [];
      });
    });
  }
  return found.map(({ alternative }) => alternative).filter((alternative) => alternative.kinds);
}

/** The kinds of value that a schema may take, null aside. */
export function kindsIn(schema: Schema): Kinds {
  return kindsOf(alternativesOf(schema));
}

/** Alternatives that are all lists of values, as one list. */
export function mergeValues(alternatives: readonly Alternative[], values: Json[]): Alternative {
  const listed = alternatives[0]?.written('enum', 'const')?.parent;
  const merged = new Schema({ values }, listed);
  return new Alternative(merged, [merged], [], []);
}

export function kindsOf(alternatives: readonly Alternative[]): Kinds {
  return alternatives.reduce((kinds, alternative) => kinds | alternative.kinds, 0);
}
