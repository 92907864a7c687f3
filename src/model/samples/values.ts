import { alternativesOf } from '../../schema/alternatives.js';
import { DeclaredFields } from '../../schema/declared-fields.js';
import { keysOf, partAt, withPart } from '../../schema/examples/parts.js';
import { align, type Fitting, tailor, validAgainst } from '../../schema/examples/tailor.js';
import { type Schema, schemaOf } from '../../schema/schema.js';
import { claimOf } from '../../schema/solve/formula.js';
import type { Solver } from '../../schema/solve/solver.js';
import type { Both } from '../../support/both.js';
import { isExact, type Json } from '../../support/json.js';
import { isForm, isJson } from '../media-type.js';
import type { Media, Parameter } from '../types.js';
import { writtenExamples } from './written-examples.js';

/** A parameter or a body, as a place for a value. */
export type Slot = Omit<Fitting, 'stays' | 'along'>;

export function slotOf(place: Parameter | Media): Slot {
  const common = { schema: place.schema, examples: writtenExamples(place.at) };
  if (!('in' in place)) return { ...common, isText: isForm(place.type) };
  return { ...common, name: place.name, isText: !isJson(place.serialisation.mediaType ?? '') };
}

/** A value for all the schemas. Variants that overlap by mistake leave none by the letter; one variant must then do. */
export function solveFor(solver: Solver, schemas: Schema[], name?: string, like?: Json): Json | undefined {
  for (const strict of [true, false]) {
    const claims = schemas.map((schema) => claimOf(schema, strict));
    const answer = solver.ask(claims, { name, like });
    if (answer.is === 'found') return isExact(answer.value) ? answer.value : undefined;
  }
  return undefined;
}

/** The least value that reads well, and that the other schemas take too. */
export function valueIn(solver: Solver, slot: Slot, also: Schema[] = [], like?: Json): Json | undefined {
  const schemas = [slot.schema, ...also];
  const value = solveFor(solver, schemas, slot.name, like);
  return value === undefined ? value : tailor(solver, value, { ...slot, stays: validAgainst(solver, ...schemas) });
}

/** A value for each version: the same one, wherever both take one. */
export function valuesIn(
  solver: Solver,
  [old, next]: Both<Slot | undefined>,
  also: Schema[] = [],
): Both<Json | undefined> {
  const shared =
    old && next
      ? valueIn(solver, { ...next, examples: [...next.examples, ...old.examples] }, [old.schema, ...also])
      : undefined;
  if (shared !== undefined) return [shared, shared];
  const before = old && (valueIn(solver, old, also) ?? valueIn(solver, old));
  const known = old && next ? [new DeclaredFields().withoutNew([next.schema], [old.schema])] : also;
  const after = next && (valueIn(solver, next, known, before) ?? valueIn(solver, next));
  if (!old || before === undefined || after === undefined) return [before, after];
  return [align(before, after, validAgainst(solver, old.schema, ...also)), after];
}

/** A list or an object needs two parts to show how they are joined. */
export function withTwoParts(schema: Schema): Schema {
  const [alternative] = alternativesOf(schema);
  const required = [...(alternative?.required ?? [])];
  const fields = [...new Set([...required, ...(alternative?.fieldNames ?? [])])].slice(0, 2);
  return schemaOf(fields.length ? { required: fields } : { minItems: 2, uniqueItems: true });
}

/** A URL or a form cannot hold an empty list or object, so each is left out or, where it is required, filled. */
export function withoutEmpties(solver: Solver, slot: Slot, value: Json): Json {
  const stays = validAgainst(solver, slot.schema);
  let whole = value;
  const visit = (path: string[]): void => {
    for (const key of keysOf(partAt(whole, path)).reverse()) visit([...path, key]);
    const part = partAt(whole, path);
    if (typeof part !== 'object' || part === null || keysOf(part).length > 0) return;
    const without = path.length ? withPart(whole, path, undefined) : whole;
    const fitting = { ...slot, examples: [], along: path, stays };
    whole = stays(without) && (path.length || !slot.name) ? without : tailor(solver, whole, fitting);
  };
  visit([]);
  return whole;
}
