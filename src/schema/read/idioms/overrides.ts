import type { Cursor } from '../../../load/cursor.js';
import { compact, isDefined, unique } from '../../../support/collections.js';
import { canonical, type Json } from '../../../support/json.js';
import { ALL_KINDS, Kind, type Kinds } from '../../kinds.js';
import { DECLARED_ELSEWHERE, type Keywords, omit, type Schema, schemaOf } from '../../schema.js';
import { allowedKinds, amended, mapInPlace, namedKinds, writtenConjuncts, writtenInPlace } from '../letter.js';
import type { Idiom } from './idiom.js';
import { asConstraint, mentionedKinds, wouldShutOut } from './types.js';

const MAX_OVERRIDE_DEPTH = 3;

/** How other `allOf` members override one declaration of a value. */
interface FieldOverride {
  isReplaced?: true;
  takesNull?: true;
  /** It has no type of its own, and only adds constraints to these kinds. */
  constrains?: Kinds;
  fields?: [name: string, FieldOverride][];
  items?: FieldOverride;
}

/** The declarations of one value: those in question, those that they extend, and those that extend them, last first. */
interface Declarations {
  own: readonly Schema[];
  parents: readonly Schema[];
  children: readonly Schema[];
}

function listedIn(schema: Schema): string[] | undefined {
  const text = (value: Json): string => (typeof value === 'object' ? canonical(value) : String(value));
  const lists = writtenConjuncts([schema]).map(({ letter }) => letter.values?.filter((value) => value !== null));
  return lists.find(isDefined)?.map(text);
}

/** A child overrides by naming a type or a value that its parent refuses. Anything else narrows, as the letter has it. */
function fieldOverrideOf(declarations: Declarations, depth: number): FieldOverride | undefined {
  const { own, parents, children } = declarations;
  const [child] = children;
  const named = writtenInPlace(children.slice(0, 1)).reduce(
    (sum, { letter }) => sum | (namedKinds(letter) ?? 0) | (letter.nullable ? Kind.null : 0),
    0,
  );
  const taken = own.reduce((kinds, schema) => kinds & allowedKinds(schema), ALL_KINDS);
  const refused = child && taken ? named & allowedKinds(child) & ~taken : 0;
  const [values, childValues] = [own.map(listedIn).find(isDefined), child && listedIn(child)];
  if (refused & ~Kind.null || (values && childValues?.some((value) => !values.includes(value))))
    return { isReplaced: true };
  const beside = mentionedKinds([...parents, ...children]);
  const override = compact<FieldOverride>({
    takesNull: refused ? true : undefined,
    constrains: own.some((schema) => wouldShutOut(schema, beside)) ? beside : undefined,
    ...(depth < MAX_OVERRIDE_DEPTH ? innerOverrides(declarations, depth + 1) : {}),
  });
  return Object.keys(override).length ? override : undefined;
}

/** For the fields and items that more than one of the declarations describe. */
function innerOverrides(declarations: Declarations, depth: number): FieldOverride | undefined {
  const own = writtenConjuncts(declarations.own);
  const others = (schemas: readonly Schema[]): Schema[] =>
    schemas.flatMap((schema) => writtenConjuncts([schema])).filter((part) => !own.includes(part));
  const [parents, children] = [others(declarations.parents), others(declarations.children)];
  const overrideAt = (partOf: (letter: Keywords) => Schema | undefined): FieldOverride | undefined => {
    const inside = (parts: Schema[]): Schema[] => parts.flatMap(({ letter }) => partOf(letter) ?? []);
    const inner = { parents: inside(parents), children: inside(children), own: inside(own) };
    return inner.own.length && inner.parents.length + inner.children.length ? fieldOverrideOf(inner, depth) : undefined;
  };
  const isRedeclared = (name: string): boolean =>
    parents.some(({ letter }) => letter.properties?.has(name)) ||
    children.some(({ letter }) => letter.properties?.has(name));
  const names = unique(own.flatMap(({ letter }) => [...(letter.properties?.keys() ?? [])].filter(isRedeclared)));
  const fields = names.sort().flatMap((name): [string, FieldOverride][] => {
    const override = overrideAt(({ properties }) => properties?.get(name));
    return override ? [[name, override]] : [];
  });
  const items = overrideAt((letter) => letter.items);
  return fields.length || items ? compact({ fields: fields.length ? fields : undefined, items }) : undefined;
}

function overridden(schema: Schema, override: FieldOverride | undefined): Schema {
  if (!override) return schema;
  const { takesNull, constrains = 0, ...inner } = override;
  return amended(asConstraint(schema, constrains), JSON.stringify(override), (keywords) => {
    const members = keywords.allOf?.map((member) =>
      overridden(member, inner.fields || inner.items ? inner : undefined),
    );
    return compact({ ...applyOverride(keywords, inner), allOf: members, nullable: takesNull ?? keywords.nullable });
  });
}

/** Applies a concession to one schema object's own fields and items. */
function applyOverride(keywords: Keywords, { fields = [], items }: FieldOverride): Keywords {
  const properties = new Map(keywords.properties);
  for (const [name, override] of fields) {
    const field = properties.get(name);
    if (field) properties.set(name, override.isReplaced ? DECLARED_ELSEWHERE : overridden(field, override));
  }
  const read = keywords.properties ? { ...keywords, properties } : keywords;
  if (!keywords.items || !items) return read;
  return items.isReplaced ? omit(read, ['items']) : { ...read, items: overridden(keywords.items, items) };
}

/** A referenced member is a parent wherever it stands. Otherwise a later member extends an earlier one. */
function oldestFirst(members: readonly Schema[], owner: Cursor): Schema[] {
  const isInline = ({ at }: Schema): number => Number(at?.parent?.parent?.value === owner.value && !at?.target);
  return members.toSorted((a, b) => isInline(a) - isInline(b));
}

export const OVERRIDE_IDIOMS = {
  'overridden-field': {
    written: 'An `allOf` child that declares a field again, with a type, a value or null that its parent refuses',
    meant: "The child's declaration counts",
    writers: "zod's `.extend`, subclasses in most generators",
    example: [
      '{ type: object, allOf: [{ properties: { id: { type: string } } }, { properties: { id: { type: integer } } }] }',
      '{ type: object, properties: { id: { type: integer } } }',
    ],
    rewrite(keywords, at) {
      const { allOf = [], properties, items } = keywords;
      const hasVariants = (keywords.anyOf ?? keywords.oneOf) !== undefined;
      if (allOf.length + Number(hasVariants) + Number((properties ?? items) !== undefined) < 2) return undefined;
      const self = schemaOf(compact({ properties, items }));
      const line = [...oldestFirst(allOf, at), self];
      const overrideIn = (member: Schema): FieldOverride | undefined => {
        const index = line.includes(member) ? line.indexOf(member) : line.length;
        return innerOverrides(
          { own: [member], parents: line.slice(0, index), children: line.slice(index + 1).reverse() },
          0,
        );
      };
      const read = mapInPlace(keywords, (member) => overridden(member, overrideIn(member)));
      return applyOverride(read, overrideIn(self) ?? {});
    },
  },
} satisfies Record<string, Idiom>;
