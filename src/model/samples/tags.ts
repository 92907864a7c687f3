import type { Cursor } from '../../load/cursor.js';
import { type Alternative, alternativesOf } from '../../schema/alternatives.js';
import { discriminatorIn, discriminatorOf, requiredTag, valuesFor } from '../../schema/discriminator.js';
import { keysWorthVisiting, partAt, withPart } from '../../schema/examples/parts.js';
import { alternativeFor, type Fitting } from '../../schema/examples/tailor.js';
import { Kind } from '../../schema/kinds.js';
import { allOf, type Schema, schemaOf } from '../../schema/schema.js';
import type { Solver } from '../../schema/solve/solver.js';
import { childOf, isObject, type Json } from '../../support/json.js';
import { solveFor } from './values.js';

const MAX_DEPTH = 12;
const MAX_TRIED = 4;

type Read = (at: Cursor) => Schema;
/** A value of a discriminator's field, with the schema that it selects. */
type Choice = [tag: string, schema: () => Schema];

export function tagged(field: string, values: readonly Json[]): Schema {
  return schemaOf({ kinds: Kind.object, required: [field], properties: new Map([[field, schemaOf({ values })]]) });
}

/**
 * Gives each object under a discriminator a tag that selects it, and the fields of the subtype so selected. The solver
 * knows only JSON Schema, to which any string will do.
 */
export function withTags(
  solver: Solver,
  value: Json,
  fitting: Pick<Fitting, 'schema' | 'along' | 'stays'>,
  read: Read,
): Json {
  let whole = value;
  /** Returns the schema that the object then has. */
  const tag = (path: string[], schema: Schema, alternative: Alternative): Schema => {
    const discriminator = discriminatorOf(alternative) ?? discriminatorIn(schema);
    const field = requiredTag(discriminator);
    if (!discriminator || field === undefined) return schema;
    const like = partAt(whole, path);
    const isOwn = ([name]: Choice): number => Number(name === childOf(like, field));
    const choices = choicesOf(schema, discriminator, read).sort((a, b) => isOwn(b) - isOwn(a));
    for (const [name, selected] of choices.slice(0, MAX_TRIED)) {
      const part = solveFor(solver, [schema, selected(), tagged(field, [name])], undefined, like);
      if (part === undefined || !fitting.stays(withPart(whole, path, part))) continue;
      whole = withPart(whole, path, part);
      return allOf(schema, selected());
    }
    return schema;
  };
  const visit = (path: string[], schema: Schema): void => {
    const found = partAt(whole, path) ?? null;
    if (typeof found !== 'object' || found === null || path.length > MAX_DEPTH) return;
    const before = alternativeFor(solver, schema, found);
    const selected = before && isObject(found) ? tag(path, schema, before) : schema;
    const part = partAt(whole, path) ?? null;
    const alternative = selected === schema ? before : alternativeFor(solver, selected, part);
    for (const key of keysWorthVisiting(part, fitting.along?.[path.length])) {
      if (!alternative || typeof childOf(part, key) !== 'object') continue;
      visit([...path, key], Array.isArray(part) ? alternative.item(Number(key)) : alternative.field(key));
    }
  };
  visit([], fitting.schema);
  return whole;
}

/** The variants of a union, or else the subtypes of a parent. One that lists the values of its tag needs no help. */
function choicesOf(schema: Schema, discriminator: Cursor, read: Read): Choice[] {
  const variants = alternativesOf(schema).filter(discriminatorOf);
  const field = requiredTag(discriminator) ?? '';
  const named = (at: Cursor, selected: () => Schema): Choice[] =>
    valuesFor(at.resolve(), at.key, discriminator).map((name) => [name, selected]);
  if (variants.length) {
    if (variants.some((variant) => alternativesOf(variant.field(field))[0]?.values?.length === 1)) return [];
    return variants.flatMap(({ own: { core }, schema: whole }) =>
      core.at && !/^\d*$/.test(core.at.key) ? named(core.at, () => whole) : [],
    );
  }
  const base = discriminator.parent;
  const extendsBase = (at: Cursor): boolean =>
    at
      .get('allOf')
      .items()
      .some((member) => member.resolve().value === base?.value);
  const mapped = discriminator.entries('mapping').map((entry): Choice => [entry.key, () => read(entry.asReference())]);
  return [
    ...mapped,
    ...(base?.parent?.members() ?? []).filter(extendsBase).flatMap((heir) => named(heir, () => read(heir))),
  ];
}
