import { sampleValue } from '../../model/samples/values.js';
import { align, improve, type ValueTest, validAgainst } from '../../schema/examples/improve.js';
import { REALISTIC } from '../../schema/examples/improvements.js';
import { partAt, withPart } from '../../schema/examples/parts.js';
import { ALL_KINDS, Kind } from '../../schema/kinds.js';
import type { Side } from '../../schema/read/reader.js';
import { schemaOf } from '../../schema/schema.js';
import { claimsOf } from '../../schema/solve/containment.js';
import { canonical, deepEqual, isExact, isObject, type Json } from '../../support/json.js';
import type { Context } from '../context.js';
import type { SchemaEdit } from '../schemas/graph/pair.js';
import { having } from '../schemas/keywords/judge.js';
import type { Evidence } from './evidence.js';
import { exampleFor, slotIn, withdrawnFor, withoutParameter } from './examples.js';
import { repairOf, successorIn } from './nearest-value.js';
import { pathOf, shownPathOf, type Trail, testOf, type Witness } from './trail.js';

/** A value of the old version that uses what was edited. */
export function witnessOfUse({ solver }: Context, edit: SchemaEdit, side: Side, trails: Trail[]): Witness | undefined {
  const isGone = edit.kind === 'field-removed' || edit.kind === 'field-renamed';
  if (side === 'response' && !isGone) return undefined;
  const listed = edit.kind.startsWith('enum') && schemaOf({ values: edit.details?.removed });
  const values =
    (isGone && edit.field !== undefined ? having(edit.field) : (edit.narrows ?? listed)) ||
    schemaOf({ kinds: ALL_KINDS & ~Kind.null });
  // Variants that overlap by mistake leave no value that is valid by the letter.
  for (const strict of [true, false]) {
    for (const trail of trails) {
      const region = { within: [trail.schemas[0], trail.holding(0, values)] };
      const answer = solver.ask(claimsOf(region, strict), { name: trail.use.parameters?.[0].name });
      if (answer.is !== 'found' || !isExact(answer.value)) continue;
      const keys = trail.keysIn(solver, answer.value, 0, values);
      return { trail, version: 0, value: answer.value, region, keys, field: edit.field };
    }
  }
  return undefined;
}

/** The message that holds a witness, beside the nearest one that the other version takes. */
export function illustrate(context: Context, edit: SchemaEdit, found: Witness): Evidence {
  const { trail, version } = found;
  const isSent = trail.end.side === 'request';
  const { solver } = context;
  const { within, outside } = found.region;
  const isOutside = testOf(solver, { ...found, region: { within: [], outside } });
  const stays: ValueTest = (value) => validAgainst(solver, ...within)(value) && isOutside(value);
  const options = { accepts: stays, edited: pathOf(found), isCut: shownPathOf(found) !== undefined };
  const witness = {
    ...found,
    value: improve(solver, found.value, slotIn(context, trail, version), REALISTIC, options),
  };
  if (isSent && edit.kind === 'default-changed') return spellOutDefault(context, edit, witness);
  const successor = isSent ? successorIn(edit, witness) : undefined;
  const dropped =
    successor === 'none' || (isSent && edit.kind === 'nullable-changed')
      ? drop(context, edit, witness, stays)
      : undefined;
  if (dropped) return dropped;
  const repaired = successor === 'none' ? undefined : repairOf(context, edit, witness, successor);
  const own = repaired === undefined ? witness.value : align(witness.value, repaired, options);
  // A value that the new version refuses is no sample of how to call it.
  if (repaired === undefined || (deepEqual(own, repaired) && (!isSent || outside)))
    return isSent ? { withdrawn: withdrawnFor(context, trail, own, pathOf(witness)) } : {};
  return { example: exampleFor(context, trail, version ? [repaired, own] : [own, repaired], pathOf(witness)) };
}

/** The request without the refused value, if the new version takes it so. */
function drop(context: Context, edit: SchemaEdit, witness: Witness, stays: ValueTest): Evidence | undefined {
  const { trail } = witness;
  let { value, keys } = witness;
  const holder = keys.slice(0, -1);
  const list = keys.length ? partAt(value, holder) : undefined;
  if (Array.isArray(list) && list.length === 1) {
    // Dropping a list's only item would read as "send an empty list", so a value that stays is added first.
    const companion = neighbourOf(edit, list[0] ?? null);
    const longer = withPart(value, holder, [companion ?? null, ...list]);
    if (companion === undefined || !validAgainst(context.solver, trail.schemas[0])(longer)) return undefined;
    [value, keys] = [longer, [...holder, '1']];
  }
  if (keys.length === 0) {
    const example = withoutParameter(context, trail, value, 1);
    return example && { example };
  }
  const like = withPart(value, keys, undefined);
  const after = sampleValue(context.solver, slotIn(context, trail, 1), [], { original: like });
  const [wanted, kept] = [partAt(like, holder), partAt(after, holder)];
  const isDropped = isObject(wanted) ? isObject(kept) && partAt(after, keys) === undefined : deepEqual(wanted, kept);
  if (after === undefined || !isDropped) return undefined;
  const before = Array.isArray(wanted) ? value : align(value, after, { accepts: stays, edited: keys });
  return { example: exampleFor(context, trail, [before, after], keys) };
}

/** The value that both versions list nearest before this one, or else after it. */
function neighbourOf({ kind, before, after }: SchemaEdit, value: Json): Json | undefined {
  if (!kind.startsWith('enum') || !Array.isArray(before) || !Array.isArray(after)) return undefined;
  const staying = new Set(after.map(canonical));
  const index = before.findIndex((other) => deepEqual(other, value));
  const nearest = [...before.slice(0, index).reverse(), ...before.slice(index)];
  return nearest.find((other) => staying.has(canonical(other)) && other !== '*' && other !== null);
}

/** A request that relied on the old default, and one that sends it. */
function spellOutDefault(context: Context, { before = null }: SchemaEdit, { trail, value, keys }: Witness): Evidence {
  const after = withPart(value, keys, before);
  if (!validAgainst(context.solver, trail.schemas[1])(after)) return {};
  if (keys.length === 0) return { example: withoutParameter(context, trail, after, 0) };
  const without = withPart(value, keys, undefined);
  const isOptional = validAgainst(context.solver, trail.schemas[0])(without);
  return { example: exampleFor(context, trail, [isOptional ? without : value, after], keys) };
}
