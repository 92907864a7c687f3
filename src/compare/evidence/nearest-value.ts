import { sampleValue } from '../../model/samples/values.js';
import { alternativesOf } from '../../schema/alternatives.js';
import { partAt, withPart } from '../../schema/examples/parts.js';
import { ANY, type Schema, schemaOf } from '../../schema/schema.js';
import type { VersionIndex } from '../../support/both.js';
import { deepEqual, isExact, isObject, type Json, type JsonObject, member } from '../../support/json.js';
import type { Context } from '../context.js';
import type { Pair, SchemaEdit } from '../schemas/graph/pair.js';
import { withField } from '../schemas/keywords/judge.js';
import { variantKey } from '../schemas/naming/describe-schema.js';
import { taggedSchema } from '../schemas/unions/discriminator-edits.js';
import { slotIn } from './examples.js';
import { replacementsOf } from './successors.js';
import { editedKeysOf, isShownCut, type Witness } from './witness.js';

/** A refused value that is longer than this is replaced by a short one. A shorter one is cut to the limit. */
const MAX_CUT_CHARS = 150;

/** What the value of the edited schema must be in the new version, and what it should resemble. */
export interface ReplacementValue {
  values: Schema;
  like: Json;
}

/** For a value or variant that is no longer taken: what takes its place, or `none`. Nothing for other edits. */
export function replacementValueFor(edit: SchemaEdit, witness: Witness): ReplacementValue | 'none' | undefined {
  const { editPath, value, keys, field } = witness;
  if (!edit.details?.removed?.length) return undefined;
  const replacements = replacementsOf({ ...edit, origin: { pair: editPath.end, edit } });
  if (edit.kind === 'variant-removed') {
    const name = edit.details.removed.length === 1 ? replacements[0]?.new : undefined;
    const variant = alternativesOf(editPath.end.schemas[1]).find((one) => variantKey(one) === name);
    return variant ? { values: taggedSchema(variant), like: {} } : 'none';
  }
  const swap = replacements.find(({ old }) => deepEqual(old, partAt(value, editedKeysOf(witness))));
  if (!swap) return 'none';
  if (field === undefined) return { values: schemaOf({ values: [swap.new] }), like: swap.new };
  return { values: withField(field), like: withPart(partAt(value, keys) ?? {}, [field], swap.new) };
}

/** The value nearest to a witness that the other version takes. */
export function nearestValue(
  context: Context,
  edit: SchemaEdit,
  witness: Witness,
  successor?: ReplacementValue,
): Json | undefined {
  const { editPath, value, keys } = witness;
  const version = witness.version ? 0 : 1;
  const part = successor ? successor.like : adaptedPart(edit, partAt(value, keys) ?? null, editPath.end, version);
  const like = editPath.carried(withPart(value, keys, part), keys, version);
  // Requiring the path makes the solver change the edited part, where it might just leave it out.
  const isKept = edit.kind === 'became-optional' && edit.field !== undefined;
  const onPath = editPath.holding(version, successor?.values ?? (isKept ? withField(edit.field as string) : ANY));
  const slot = slotIn(context, editPath, version);
  // A new condition is better met by adding what it asks for than by dropping the field that sets it off.
  const intact = edit.kind === 'schema-changed' && isObject(part) && schemaOf({ required: Object.keys(part) });
  const attempts = [...(intact ? [[editPath.holding(version, intact)]] : []), [onPath], ...(successor ? [] : [[]])];
  const edited = [...editPath.translated(keys, version), ...editedKeysOf(witness).slice(keys.length)];
  const isCut = isShownCut(witness);
  for (const also of attempts) {
    const found = sampleValue(context.solver, slot, also, { original: like, edited, isCut });
    if (found !== undefined) return found;
  }
  return undefined;
}

function withRenamedFields(object: JsonObject, names: Map<string, string>): JsonObject {
  return Object.fromEntries(Object.entries(object).map(([name, item]) => [names.get(name) ?? name, item]));
}

/** The edited value as a client would rewrite it. */
function adaptedPart(edit: SchemaEdit, part: Json, pair: Pair, version: VersionIndex): Json {
  const { kind, details: { keyword = '' } = {} } = edit;
  const limit = version ? edit.after : edit.before;
  if (kind === 'constraint-changed' && /^(min|max)imum$/.test(keyword) && typeof limit === 'number') return limit;
  const isLong = !isExact(part) || JSON.stringify(part).length > MAX_CUT_CHARS;
  if (kind === 'constraint-changed' && isLong && typeof part === 'string') return part.replace(/(.)\1{9,}/gu, '');
  if (kind === 'constraint-changed' && isLong && Array.isArray(part)) return part.slice(0, 1);
  if (!isObject(part)) return part;
  // Another variant has no use for this one's fields.
  if (kind === 'variant-added' || (kind === 'discriminator-changed' && keyword === 'mapping')) return {};
  const renamings = pair.edits.filter(
    (one) => one.kind === 'field-renamed' || (one === edit && keyword === 'propertyName'),
  );
  const names = renamings.map(({ before, after }) => (version ? [before, after] : [after, before]).map(String));
  const object = withRenamedFields(part, new Map(names as [string, string][]));
  return version ? withoutRemoved(object, pair) : object;
}

/** A field that went is dropped, or put into the new field that has one of its name. */
function withoutRemoved(object: JsonObject, { edits, schemas }: Pair): Json {
  const fieldsOf = (kind: SchemaEdit['kind']): string[] =>
    edits.flatMap((one) => (one.kind === kind ? (one.field ?? []) : []));
  const takes = (envelope: string, name: string): boolean =>
    alternativesOf(schemas[1]).some((whole) =>
      alternativesOf(whole.field(envelope)).some((inner) => inner.declares(name)),
    );
  let result: Json = object;
  for (const name of fieldsOf('field-removed')) {
    const item = member(object, name);
    if (item === undefined) continue;
    result = withPart(result, [name], undefined);
    const envelope = fieldsOf('field-added').find((added) => takes(added, name));
    if (envelope !== undefined)
      result = withPart(result, [envelope], withPart(partAt(result, [envelope]) ?? {}, [name], item));
  }
  return result;
}
