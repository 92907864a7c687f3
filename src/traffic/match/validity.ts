import { type Alternative, alternativesOf } from '../../schema/alternatives.js';
import { RealisticValues } from '../../schema/examples/realistic-values.js';
import { Kind, kindOf } from '../../schema/kinds.js';
import type { Schema } from '../../schema/schema.js';
import { claimOf } from '../../schema/solve/formula.js';
import { Solver } from '../../schema/solve/solver.js';
import { deepEqual, isObject, type Json, member } from '../../support/json.js';

const solver = new Solver(new RealisticValues());

/** Nothing if undecided. Unless `strict`, a `oneOf` is read as `anyOf`, which is what most authors mean. */
export function accepts(schema: Schema, value: Json, strict = false): boolean | undefined {
  return solver.meets(claimOf(schema, strict), value);
}

const nullTakers = new WeakMap<Schema, boolean>();

/** Whether a validator lets null through, whatever the author meant. */
export function takesNull(schema: Schema): boolean {
  const known = nullTakers.get(schema);
  if (known !== undefined) return known;
  // A schema may include itself.
  nullTakers.set(schema, true);
  const { nullable, kinds = Kind.null, values = [null], allOf = [], anyOf, oneOf, not } = schema.letter;
  const isOwn = (kinds & Kind.null) !== 0 && values.includes(null) && !(not && takesNull(not));
  const isInVariants = (anyOf?.some(takesNull) ?? true) && (!oneOf || oneOf.filter(takesNull).length === 1);
  const takes = nullable ?? (isOwn && isInVariants && allOf.every(takesNull));
  nullTakers.set(schema, takes);
  return takes;
}

/** The variants that a value may be meant as, by its type and its tags. It may be incomplete, or wrong in other ways. */
export function likelyAlternatives(schema: Schema, value: Json): Alternative[] {
  const kind = kindOf(value);
  const typed = alternativesOf(schema).filter(({ kinds }) => kinds & (kind & Kind.number ? Kind.number : kind));
  return typed.filter(({ choices, parts }) => choices.length === 0 || hasTags(parts, value) !== false);
}

/** Whether an object has the constants that tell a variant from the others. Nothing if it has none of their fields. */
export function hasTags(parts: readonly Schema[], value: Json): boolean | undefined {
  if (!isObject(value)) return undefined;
  const found = parts.flatMap(({ keywords, at }) =>
    [...(keywords.properties ?? [])].flatMap(([name, field]) => {
      const [{ values }, tag] = [field.core.keywords, member(value, name)];
      // A part without a place holds the values of a discriminator's mapping.
      const isTag = values && (values.length === 1 || !at) && tag !== undefined;
      return isTag ? [values.some((one) => deepEqual(one, tag))] : [];
    }),
  );
  return found.length ? !found.includes(false) : undefined;
}

export function isScalar(value: Json): boolean {
  return typeof value !== 'object' || value === null;
}
