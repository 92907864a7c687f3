import { isDefined } from '../../support/collections.js';
import { childOf, deepEqual, isExact, isObject, type Json } from '../../support/json.js';
import { type Alternative, alternativesOf } from '../alternatives.js';
import { Kind } from '../kinds.js';
import { type Keywords, type Schema, schemaOf } from '../schema.js';
import { claimOf } from '../solve/formula.js';
import type { Solver } from '../solve/solver.js';
import { keysOf, keysWorthVisiting, partAt, withPart } from './parts.js';

const MAX_TRIES = 100;
const MAX_DEPTH = 12;
/** An example's list or object may stand in for an empty one, if it is this short. */
const MAX_BORROWED_CHARS = 200;
const MAX_FIELDS_TRIED = 4;

/** What a value must still be after each change. */
export type Test = (value: Json) => boolean;

export interface Fitting {
  schema: Schema;
  /** The parameter that holds the value. */
  name?: string;
  /** Examples of the whole value, best first. Those that schemas give are found on the way. */
  examples: readonly Json[];
  /** In a URL or a form, an empty list or object leaves no trace. */
  isText?: boolean;
  /** Changes nothing off this path. */
  along?: readonly string[];
  stays: Test;
}

export function validAgainst(solver: Solver, ...schemas: Schema[]): Test {
  return (value) => schemas.every((schema) => solver.meets(claimOf(schema), value) === true);
}

/** The variant of a schema that a value is. */
export function alternativeFor(solver: Solver, schema: Schema, value: Json): Alternative | undefined {
  const all = alternativesOf(schema);
  return all.length === 1 ? all[0] : all.find((one) => solver.meets(claimOf(one.schema, false), value));
}

/** Makes the solver's smallest value read like a real one: with the description's own examples, and without empty lists. */
export function tailor(solver: Solver, value: Json, fitting: Fitting): Json {
  let [whole, tries] = [value, MAX_TRIES];
  const adopt = (path: string[], parts: Iterable<Json>): void => {
    for (const part of parts) {
      if (deepEqual(part, partAt(whole, path)) || tries-- <= 0) return;
      const changed = withPart(whole, path, part);
      if (!isExact(part) || !fitting.stays(changed)) continue;
      whole = changed;
      return;
    }
  };
  const visit = (path: string[], schema: Schema, name: string | undefined, inherited: readonly Json[]): void => {
    const found = partAt(whole, path) ?? null;
    const alternative = path.length < MAX_DEPTH && tries > 0 ? alternativeFor(solver, schema, found) : undefined;
    if (!alternative) return;
    const examples = [...inherited, ...(typeof found === 'object' ? solver.samples.offered(alternative.parts) : [])];
    if (typeof found !== 'object') adopt(path, examples.filter(isScalar));
    else if (found !== null && keysOf(found).length === 0 && (Array.isArray(found) || fitting.isText || path.length))
      adopt(path, fillings(solver, found, alternative, examples, { name, isText: fitting.isText }));
    const part = partAt(whole, path);
    for (const key of keysWorthVisiting(part, fitting.along?.[path.length])) {
      const inner = examples.map((example) => childOf(example, key)).filter(isDefined);
      if (Array.isArray(part)) visit([...path, key], alternative.item(Number(key)), name, inner);
      else visit([...path, key], alternative.field(key), key, inner);
    }
  };
  visit([], fitting.schema, fitting.name, fitting.examples);
  return whole;
}

function isScalar(value: Json): boolean {
  return typeof value !== 'object' && value !== '' && String(value).length <= MAX_BORROWED_CHARS;
}

/** What may stand in for an empty list or object. */
function* fillings(
  solver: Solver,
  empty: Json,
  alternative: Alternative,
  examples: Json[],
  { name, isText }: Pick<Fitting, 'name' | 'isText'>,
): Generator<Json> {
  const isList = Array.isArray(empty);
  const isShort = (value: Json): boolean =>
    keysOf(value).length > 0 && isExact(value) && JSON.stringify(value).length <= MAX_BORROWED_CHARS;
  const firstPartOf = (example: Json): Json[] => {
    if (isList) return Array.isArray(example) ? [example.slice(0, 1)] : [];
    const entries = isObject(example) ? Object.entries(example).filter(([key]) => !alternative.hides(key)) : [];
    return [Object.fromEntries(entries.slice(0, 1))];
  };
  yield* examples.flatMap(firstPartOf).filter(isShort);
  if (!isList && !isText) return;
  const fields = alternative.fieldNames.slice(0, MAX_FIELDS_TRIED);
  const demands: Keywords[] = isList
    ? [{ kinds: Kind.array, minItems: 1 }]
    : [...fields.map((field) => ({ kinds: Kind.object, required: [field] })), { kinds: Kind.object, minProperties: 1 }];
  const isOpen = alternative.all('properties').length === 0;
  for (const demand of demands.filter(({ minProperties }) => isOpen || !minProperties)) {
    const answer = solver.ask([claimOf(alternative.schema), claimOf(schemaOf(demand))], { name });
    if (answer.is === 'found') yield answer.value;
  }
}

/** Gives `value` each part of `model` that it can take, so that the two differ only where they must, and at `edited`. */
export function align(value: Json, model: Json, stays: Test, edited?: readonly string[]): Json {
  let [whole, tries] = [value, MAX_TRIES];
  const visit = (path: string[]): void => {
    const [own, other] = [partAt(whole, path), partAt(model, path)];
    if (other === undefined || deepEqual(own, other)) return;
    const leadsToEdit = edited !== undefined && path.every((key, index) => key === edited[index]);
    if (leadsToEdit && path.length === edited.length) return;
    const isAlike = keysOf(own).length === keysOf(other).length;
    if (!leadsToEdit && isAlike && tries-- > 0 && stays(withPart(whole, path, other)))
      whole = withPart(whole, path, other);
    else for (const key of keysWorthVisiting(own, undefined)) visit([...path, key]);
  };
  visit([]);
  return whole;
}
