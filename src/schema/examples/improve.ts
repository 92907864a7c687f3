import type { Cursor } from '../../load/cursor.js';
import { isDefined } from '../../support/collections.js';
import { childOf, deepEqual, isExact, isObject, type Json } from '../../support/json.js';
import { type Alternative, alternativesOf } from '../alternatives.js';
import type { Schema } from '../schema.js';
import { claimOf } from '../solve/formula.js';
import type { Solver } from '../solve/solver.js';
import { keysOf, partAt, withPart } from './parts.js';
import { tagChoicesOf } from './tags.js';

const MAX_PROPOSALS = 100;
const MAX_IMPROVED_DEPTH = 12;
/** A long list is there for its length, and nobody reads past its first items. */
const READ_ITEMS = 3;

export type ValueTest = (value: Json) => boolean;

/** A parameter or a body, as a place for a value. */
export interface ValueSlot {
  schema: Schema;
  /** The parameter's name. */
  name?: string;
  /** Examples of the whole value, best first. Those that schemas give are found on the way. */
  examples: readonly Json[];
  /** It is written in a URL or a form, where an empty list or object leaves no trace. */
  isText?: boolean;
  /** Reads a subtype that only a discriminator leads to. */
  readSchema(at: Cursor): Schema;
}

export interface ImproveOptions {
  /** What the whole value must still be after each change. */
  accepts: ValueTest;
  /** The path of the part that the sample is about. */
  edited?: readonly string[];
  /** Only the way to that part will be shown, so the rest is left alone. */
  isCut?: boolean;
  /** The improvements are a matter of validity, so none is skipped to save time. */
  isThorough?: boolean;
  /** The value that this one was made to resemble. What came from there is not made up, and stays. */
  original?: Json;
}

/** One place in a value, with what the spec says of it. */
export interface ValuePart {
  value: Json;
  path: readonly string[];
  schema: Schema;
  /** The field or parameter that holds it. */
  name?: string;
  /** For a list or an object: the variant of its schema that it is. */
  variant?: Alternative;
  examples: readonly Json[];
  parent?: ValuePart;
}

/** Proposes better values for a part, best first. `undefined` proposes to leave it out. */
export type Improvement = (
  part: ValuePart,
  context: ImproveOptions & { solver: Solver; slot: ValueSlot },
) => Iterable<Json | undefined>;

/** Walks a value from the top. At each part, each improvement gets its first proposal that the whole still `accepts`. */
export function improve(
  solver: Solver,
  value: Json,
  slot: ValueSlot,
  improvements: readonly Improvement[],
  options: ImproveOptions,
): Json {
  const context = { ...options, solver, slot };
  const { isThorough, isCut, edited } = options;
  let [whole, proposalsLeft] = [value, isThorough ? Infinity : MAX_PROPOSALS];
  const visit = (place: Omit<ValuePart, 'variant'>): void => {
    let part = withVariant(solver, slot, place);
    const { path } = part;
    for (const improvement of improvements) {
      for (const proposal of improvement(part, context)) {
        if (deepEqual(proposal, part.value) || proposalsLeft-- <= 0) break;
        const changed = withPart(whole, path, proposal);
        if (!isExact(proposal ?? null) || !options.accepts(changed)) continue;
        whole = changed;
        if (proposal === undefined) return;
        part = withVariant(solver, slot, { ...place, value: proposal });
        break;
      }
    }
    const { variant } = part;
    if (!variant || (path.length >= MAX_IMPROVED_DEPTH && !isThorough)) return;
    const isList = Array.isArray(part.value);
    const onlyKey = isCut ? edited?.[path.length] : undefined;
    for (const key of onlyKey === undefined ? keysWorthVisiting(part.value, isThorough) : [onlyKey]) {
      const child = childOf(part.value, key);
      if (child === undefined || proposalsLeft <= 0) continue;
      visit({
        value: child,
        path: [...path, key],
        schema: isList ? variant.item(Number(key)) : variant.field(key),
        name: isList ? part.name : key,
        examples: part.examples.map((example) => childOf(example, key)).filter(isDefined),
        parent: part,
      });
    }
  };
  visit({ value, path: [], schema: slot.schema, name: slot.name, examples: slot.examples });
  return whole;
}

function withVariant(solver: Solver, slot: ValueSlot, part: ValuePart): ValuePart {
  const { schema, value } = part;
  if (typeof value !== 'object' || value === null) return part;
  const fitting = variantOf(solver, schema, value);
  const choices = fitting && isObject(value) ? tagChoicesOf(schema, fitting, slot.readSchema) : [];
  const selected = choices.find(({ field, tag }) => childOf(value, field) === tag);
  const variant = (selected && variantOf(solver, selected.schema(), value)) ?? fitting;
  return { ...part, variant, examples: [...part.examples, ...solver.samples.offered(variant?.parts ?? [])] };
}

/** A list's items come last first, so that leaving one out does not move those still to visit. */
function keysWorthVisiting(value: Json | undefined, isThorough = false): string[] {
  return Array.isArray(value) ? keysOf(isThorough ? value : value.slice(0, READ_ITEMS)).reverse() : keysOf(value);
}

/** The variant of a schema that a value is. Of several that take it, the one that declares most of its fields. */
export function variantOf(solver: Solver, schema: Schema, value: Json): Alternative | undefined {
  const all = alternativesOf(schema);
  if (all.length === 1) return all[0];
  const names = isObject(value) ? Object.keys(value) : [];
  return all
    .map((variant) => ({ variant, declared: names.filter((name) => variant.declares(name)).length }))
    .sort((a, b) => b.declared - a.declared)
    .find(({ variant }) => validAgainst(solver, variant.schema)(value))?.variant;
}

/** Valid as the author means it: one variant of a `oneOf` is enough, though another would take the value too. */
export function validAgainst(solver: Solver, ...schemas: readonly Schema[]): ValueTest {
  return (value) => schemas.every((schema) => solver.meets(claimOf(schema, false), value) === true);
}

/** The smallest value for all the schemas, or the one nearest to `like`. Where `oneOf` variants overlap, one must do. */
export function solveFor(solver: Solver, schemas: readonly Schema[], name?: string, like?: Json): Json | undefined {
  for (const strict of [true, false]) {
    const claims = schemas.map((schema) => claimOf(schema, strict));
    const answer = solver.ask(claims, { name, like });
    if (answer.is === 'found') return isExact(answer.value) ? answer.value : undefined;
  }
  return undefined;
}

/** Gives `value` each part of `model` that it can take, so that the two differ only where they must, and at `edited`. */
export function align(value: Json, model: Json, { accepts, edited }: ImproveOptions): Json {
  let [whole, proposalsLeft] = [value, MAX_PROPOSALS];
  const visit = (path: string[]): void => {
    const [own, other] = [partAt(whole, path), partAt(model, path)];
    if (other === undefined || deepEqual(own, other)) return;
    const leadsToEdit = edited !== undefined && path.every((key, index) => key === edited[index]);
    if (leadsToEdit && path.length === edited.length) return;
    const isAlike = keysOf(own).length === keysOf(other).length;
    if (!leadsToEdit && isAlike && proposalsLeft-- > 0 && accepts(withPart(whole, path, other)))
      whole = withPart(whole, path, other);
    else for (const key of keysWorthVisiting(own)) visit([...path, key]);
  };
  visit([]);
  return whole;
}
