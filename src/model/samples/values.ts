import type { Cursor } from '../../load/cursor.js';
import { alternativesOf } from '../../schema/alternatives.js';
import {
  align,
  type ImproveOptions,
  improve,
  solveFor,
  type ValueSlot,
  validAgainst,
} from '../../schema/examples/improve.js';
import { avoidEmpty, REALISTIC } from '../../schema/examples/improvements.js';
import { type Schema, schemaOf } from '../../schema/schema.js';
import type { Solver } from '../../schema/solve/solver.js';
import type { Both } from '../../support/both.js';
import { isDefined } from '../../support/collections.js';
import type { Json } from '../../support/json.js';
import { isForm, isJson } from '../../support/media-type.js';
import type { Media, Parameter } from '../types.js';

const MAX_WRITTEN_EXAMPLES = 5;

export function slotOf(place: Parameter | Media, readSchema: ValueSlot['readSchema']): ValueSlot {
  const common = { schema: place.schema, examples: writtenExamples(place.at), readSchema };
  if (!('in' in place)) return { ...common, isText: isForm(place.type) };
  return { ...common, name: place.name, isText: !isJson(place.serialisation.mediaType ?? '') };
}

/** The examples that a parameter or a media type gives beside its schema. */
function writtenExamples(at: Cursor): Json[] {
  const holders = [at, ...at.entries('content').slice(0, 1)];
  const found = holders.flatMap((holder) => {
    const named = [...holder.entries('examples'), ...holder.entries('x-examples')].map((example) => example.resolve());
    const values = named.map((example) => example.raw('dataValue') ?? example.raw('value'));
    return [holder.raw('example'), holder.raw('x-example'), ...values];
  });
  return found.filter(isDefined).slice(0, MAX_WRITTEN_EXAMPLES).flatMap(withParsed);
}

/** Many specs write a JSON example as a string. */
function withParsed(example: Json): Json[] {
  if (typeof example !== 'string' || !/^\s*[{[]/.test(example)) return [example];
  try {
    return [JSON.parse(example), example];
  } catch {
    return [example];
  }
}

/** A small, realistic value that the other schemas take too, as near to `original` as it can be. */
export function sampleValue(
  solver: Solver,
  slot: ValueSlot,
  also: Schema[] = [],
  options: Omit<ImproveOptions, 'accepts'> = {},
): Json | undefined {
  const schemas = [slot.schema, ...also];
  const value = solveFor(solver, schemas, slot.name, options.original);
  if (value === undefined) return undefined;
  return improve(solver, value, slot, REALISTIC, { ...options, accepts: validAgainst(solver, ...schemas) });
}

/** A value for each version: the same one, wherever both take one. */
export function sampleValues(
  solver: Solver,
  [old, next]: Both<ValueSlot | undefined>,
  also: Schema[] = [],
): Both<Json | undefined> {
  const slot = old && next && { ...next, examples: [...next.examples, ...old.examples] };
  const shared = slot && sampleValue(solver, slot, [old.schema, ...also]);
  if (old && next && shared !== undefined) {
    // A field that only one version requires may be unknown to the other.
    const keptBy = (own: ValueSlot): Json => sampleValue(solver, own, also, { original: shared }) ?? shared;
    return [keptBy(old), keptBy(next)];
  }
  const before = old && (sampleValue(solver, old, also) ?? sampleValue(solver, old));
  const after = next && (sampleValue(solver, next, old ? [] : also, { original: before }) ?? sampleValue(solver, next));
  if (!old || before === undefined || after === undefined) return [before, after];
  return [align(before, after, { accepts: validAgainst(solver, old.schema, ...also) }), after];
}

/** A value that shows an edit, as it is sent. It may have been made for a part of the slot's schema alone. */
export function completedValue(solver: Solver, slot: ValueSlot, given: Json, isNew: boolean): Json | undefined {
  const accepts = validAgainst(solver, slot.schema);
  const value = accepts(given) ? given : solveFor(solver, [slot.schema], slot.name, given);
  // In the old version, being empty may be the very thing that is refused now.
  return value !== undefined && isNew && slot.isText ? improve(solver, value, slot, [avoidEmpty], { accepts }) : value;
}

/** A list or an object needs two members to show how they are joined. */
export function withTwoMembers(schema: Schema): Schema {
  const [alternative] = alternativesOf(schema);
  const required = [...(alternative?.required ?? [])];
  const fields = [...new Set([...required, ...(alternative?.fieldNames ?? [])])].slice(0, 2);
  return schemaOf(fields.length ? { required: fields } : { minItems: 2, uniqueItems: true });
}
