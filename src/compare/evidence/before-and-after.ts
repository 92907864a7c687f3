import { sampleValue } from '../../model/samples/values.js';
import { align, improve, type ValueTest, validAgainst } from '../../schema/examples/improve.js';
import { dropOtherVariantsField, REALISTIC } from '../../schema/examples/improvements.js';
import { partAt, withPart } from '../../schema/examples/parts.js';
import { ALL_KINDS, Kind } from '../../schema/kinds.js';
import type { Side } from '../../schema/read/reader.js';
import { schemaOf } from '../../schema/schema.js';
import { claimsOf } from '../../schema/solve/containment.js';
import { canonical, deepEqual, isExact, isObject, type Json } from '../../support/json.js';
import type { Context } from '../context.js';
import { isEnumEdit, type SchemaEdit } from '../schemas/graph/pair.js';
import { withField } from '../schemas/keywords/judge.js';
import type { Evidence } from './evidence.js';
import { exampleFor, slotIn, withdrawnFor, withoutParameter } from './examples.js';
import { nearestValue, replacementValueFor } from './nearest-value.js';
import type { PathToEdit } from './path-to-edit.js';
import { editedKeysOf, isInRegion, isShownCut, type Witness } from './witness.js';

/** A value of the old version that uses what was edited. */
export function witnessOfUse(
  { solver }: Context,
  edit: SchemaEdit,
  side: Side,
  editPaths: PathToEdit[],
): Witness | undefined {
  const isGone = edit.kind === 'field-removed' || edit.kind === 'field-renamed';
  if (side === 'response' && !isGone) return undefined;
  const listed = isEnumEdit(edit) && schemaOf({ values: edit.details?.removed });
  const refused = isGone && edit.field !== undefined ? withField(edit.field) : (edit.narrows ?? listed);
  const anyValue = schemaOf({ kinds: ALL_KINDS & ~Kind.null });
  // No value is known to break an unknown format, so any value at its place must do.
  const values = (edit.kind !== 'format-changed' && refused) || anyValue;
  // Variants that overlap by mistake leave no value that is valid by the letter.
  for (const strict of [true, false]) {
    for (const editPath of editPaths) {
      const region = { within: [editPath.schemas[0], editPath.holding(0, values)] };
      const answer = solver.ask(claimsOf(region, strict), { name: editPath.use.parameters?.[0].name });
      if (answer.is !== 'found' || !isExact(answer.value)) continue;
      const keys = editPath.keysIn(solver, answer.value, 0, values);
      return { editPath, version: 0, value: answer.value, region, keys, field: edit.field };
    }
  }
  return undefined;
}

/** The message that holds a witness, beside the nearest one that the other version takes. */
export function illustrate(context: Context, edit: SchemaEdit, found: Witness): Evidence {
  const { editPath, version } = found;
  const isSent = editPath.end.side === 'request';
  const { solver } = context;
  const { within, outside } = found.region;
  const slot = slotIn(context, editPath, version);
  const [isWithin, isOutside] = [validAgainst(solver, ...within), isInRegion(solver, { within: [], outside })];
  const place = { edited: editedKeysOf(found), isCut: isShownCut(found) };
  const plain = improve(solver, found.value, slot, [dropOtherVariantsField], { ...place, accepts: isWithin });
  // Without those fields, an overlapping variant of the other version may take the value, which still shows the edit.
  const stillShowsEdit: ValueTest = isOutside(plain) ? (value) => isWithin(value) && isOutside(value) : isWithin;
  const options = { ...place, accepts: stillShowsEdit };
  const witness = { ...found, value: improve(solver, plain, slot, REALISTIC, options) };
  if (isSent && edit.kind === 'default-changed') return spellOutDefault(context, edit, witness);
  const successor = isSent ? replacementValueFor(edit, witness) : undefined;
  const dropped =
    successor === 'none' || (isSent && edit.kind === 'nullable-changed')
      ? withoutRefusedValue(context, edit, witness, stillShowsEdit)
      : undefined;
  if (dropped) return dropped;
  const nearest = successor === 'none' ? undefined : nearestValue(context, edit, witness, successor);
  const own = nearest === undefined ? witness.value : align(witness.value, nearest, options);
  // A value that the new version refuses is no sample of how to call it.
  if (nearest === undefined || (deepEqual(own, nearest) && (!isSent || outside)))
    return isSent ? { withdrawn: withdrawnFor(context, editPath, own, editedKeysOf(witness)) } : {};
  return { example: exampleFor(context, editPath, version ? [nearest, own] : [own, nearest], editedKeysOf(witness)) };
}

/** The request without the refused value, if the new version takes it so. */
function withoutRefusedValue(
  context: Context,
  edit: SchemaEdit,
  witness: Witness,
  stillShowsEdit: ValueTest,
): Evidence | undefined {
  const { editPath } = witness;
  let { value, keys } = witness;
  const holder = keys.slice(0, -1);
  const list = keys.length ? partAt(value, holder) : undefined;
  if (Array.isArray(list) && list.length === 1) {
    // Dropping a list's only item would read as "send an empty list", so a value that stays is added first.
    const companion = neighbourOf(edit, list[0] ?? null);
    const longer = withPart(value, holder, [companion ?? null, ...list]);
    if (companion === undefined || !validAgainst(context.solver, editPath.schemas[0])(longer)) return undefined;
    [value, keys] = [longer, [...holder, '1']];
  }
  if (keys.length === 0) {
    const example = withoutParameter(context, editPath, value, 1);
    return example && { example };
  }
  const like = withPart(value, keys, undefined);
  const after = sampleValue(context.solver, slotIn(context, editPath, 1), [], { original: like });
  const [wanted, kept] = [partAt(like, holder), partAt(after, holder)];
  const isDropped = isObject(wanted) ? isObject(kept) && partAt(after, keys) === undefined : deepEqual(wanted, kept);
  if (after === undefined || !isDropped) return undefined;
  const before = Array.isArray(wanted) ? value : align(value, after, { accepts: stillShowsEdit, edited: keys });
  return { example: exampleFor(context, editPath, [before, after], keys) };
}

/** The value that both versions list nearest before this one, or else after it. */
function neighbourOf(edit: SchemaEdit, value: Json): Json | undefined {
  const { before, after } = edit;
  if (!isEnumEdit(edit) || !Array.isArray(before) || !Array.isArray(after)) return undefined;
  const staying = new Set(after.map(canonical));
  const index = before.findIndex((other) => deepEqual(other, value));
  const nearest = [...before.slice(0, index).reverse(), ...before.slice(index)];
  return nearest.find((other) => staying.has(canonical(other)) && other !== '*' && other !== null);
}

/** A request that relied on the old default, and one that sends it. */
function spellOutDefault(
  context: Context,
  { before = null }: SchemaEdit,
  { editPath, value, keys }: Witness,
): Evidence {
  const after = withPart(value, keys, before);
  if (!validAgainst(context.solver, editPath.schemas[1])(after)) return {};
  if (keys.length === 0) return { example: withoutParameter(context, editPath, after, 0) };
  const without = withPart(value, keys, undefined);
  const isOptional = validAgainst(context.solver, editPath.schemas[0])(without);
  return { example: exampleFor(context, editPath, [isOptional ? without : value, after], keys) };
}
