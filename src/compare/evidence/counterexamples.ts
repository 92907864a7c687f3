import { improve } from '../../schema/examples/improve.js';
import { addTag } from '../../schema/examples/improvements.js';
import { partAt } from '../../schema/examples/parts.js';
import { literalOf } from '../../schema/read/letter.js';
import type { Side } from '../../schema/read/reader.js';
import { allOf, not, type Schema } from '../../schema/schema.js';
import { claimsOf, type Region } from '../../schema/solve/containment.js';
import { BOTH_VERSIONS, type Both, both } from '../../support/both.js';
import { compact, remember, uniqueBy } from '../../support/collections.js';
import { canonical, isExact, type Json, toPointer } from '../../support/json.js';
import type { Context } from '../context.js';
import { type Direction, HARMFUL } from '../edit.js';
import { oriented, type SchemaEdit } from '../schemas/graph/pair.js';
import type { Reach } from '../schemas/graph/reach.js';
import { illustrate, witnessOfUse } from './before-and-after.js';
import { tagSelectionOf } from './discriminated.js';
import type { Counterexample, Evidence } from './evidence.js';
import { slotIn } from './examples.js';
import { type PathToEdit, pathToEditFrom } from './path-to-edit.js';
import { editedKeysOf, isInRegion, isShownCut, type Witness } from './witness.js';

const MAX_USES_TRIED = 3;
const MAX_PAYLOAD_CHARS = 200_000;

/** A proof is a value in `region` whose part at `depth` is valid against the first `deciding` schema and not the second. */
interface ProofGoal {
  values: Schema;
  region: Region;
  depth: number;
  deciding: Both<Schema>;
  field?: string;
}

/** The edits that already have a large response sample. Their inline copies get none, since those are slow to build. */
const shownAtLength = new WeakMap<Context, Set<string>>();

/** The whole body or parameter that shows an edit, and the nearest thing to it that the other version takes. */
export function proveEdit(context: Context, edit: SchemaEdit, side: Side, { uses }: Reach): Evidence {
  const distinct = uniqueBy(uses, ({ from }) => from.pair.schemas.map((schema) => schema.id).join());
  const editPaths = distinct.slice(0, MAX_USES_TRIED).flatMap(({ use, from }) => pathToEditFrom(use, from) ?? []);
  const { witness: found, counterexample } = findProof(context, edit, HARMFUL[side], editPaths);
  if (context.options.evidence !== undefined) return { counterexample };
  const shown = remember(shownAtLength, context, () => new Set());
  const key = canonical([side, edit.kind, edit.field, edit.before, edit.after, edit.details]);
  // Where nothing is refused, as when an optional field goes, a payload that has the edited part still shows what to do.
  const ofUse = (): Witness | undefined => witnessOfUse(context, edit, side, editPaths);
  // The proof that a received field is gone is any payload without it, which does not show where it went.
  const witness = shown.has(key) ? undefined : side === 'response' ? (ofUse() ?? found) : (found ?? ofUse());
  if (witness && isShownCut(witness)) shown.add(key);
  return { counterexample, ...(witness && illustrate(context, edit, witness)) };
}

/** A witness that the validator does not confirm proves nothing, but may still serve as an example. */
function findProof(
  context: Context,
  edit: SchemaEdit,
  direction: Direction,
  editPaths: PathToEdit[],
): { witness?: Witness; counterexample?: Counterexample } {
  let unproved: Witness | undefined;
  for (const editPath of edit.effect?.[direction] ? editPaths : []) {
    for (const goal of proofGoals(context, edit, direction, editPath)) {
      for (const witness of witnessesOf(context, edit, direction, editPath, goal)) {
        if (isConfirmed(context, witness, goal))
          return { witness, counterexample: counterexampleOf(witness, direction) };
        unproved ??= witness;
      }
    }
  }
  return { witness: unproved };
}

/** Plain validation of the whole value comes first, then validation against the schema that a discriminator selects. */
function* proofGoals(
  context: Context,
  edit: SchemaEdit,
  direction: Direction,
  editPath: PathToEdit,
): Generator<ProofGoal> {
  const [version] = oriented(BOTH_VERSIONS, direction);
  const [own, other] = oriented(editPath.schemas, direction);
  const values = edit[direction];
  if (values) {
    const within = [own, editPath.holding(version, values)];
    const depth = editPath.levels.findLastIndex((level) => level.subtypes) + 1;
    const subtypes = editPath.levels[depth - 1]?.subtypes;
    if (subtypes) {
      const deciding = oriented(subtypes, direction);
      const refused = allOf(editPath.holding(version, values, depth), not(deciding[1]));
      yield { values, region: { within: [own, editPath.holding(version, refused, 0, depth)] }, depth, deciding };
    } else yield { values, region: { within, outside: [other] }, depth, deciding: [own, other] };
  }
  const selection = tagSelectionOf(context, editPath.end, edit, direction);
  if (!selection) return;
  const selected = allOf(selection.own, not(selection.other));
  yield {
    values: selected,
    region: { within: [own, editPath.holding(version, selected)] },
    depth: editPath.levels.length,
    deciding: [selection.own, selection.other],
    field: selection.field,
  };
}

/** For an edit to variants, a value with declared fields only is the clearer proof, so it is tried first. */
function* witnessesOf(
  context: Context,
  edit: SchemaEdit,
  direction: Direction,
  editPath: PathToEdit,
  { values, region, field = edit.field }: ProofGoal,
): Generator<Witness> {
  const { solver, declared } = context;
  const [version] = oriented(BOTH_VERSIONS, direction);
  const isAboutVariants =
    edit.needsDeclaredFields ||
    edit.kind === 'variant-added' ||
    edit.kind === 'variant-removed' ||
    edit.kind === 'variants-overlap' ||
    editPath.levels.some((level) => level.precondition?.(direction));
  const regions = [
    ...(isAboutVariants ? [{ ...region, within: [...region.within, declared.only([editPath.schemas[version]])] }] : []),
    ...(edit.needsDeclaredFields ? [] : [region]),
  ];
  const [own, other] = both(oriented(editPath.schemas, direction), literalOf);
  const byTheLetter = { within: [...region.within, own], outside: [...(region.outside ?? []), other] };
  for (const tried of regions) {
    const answer = solver.ask(claimsOf(tried, true), { name: editPath.use.parameters?.[version].name });
    if (answer.is !== 'found' || !isExact(answer.value)) continue;
    const { value } = answer;
    if (JSON.stringify(value).length > MAX_PAYLOAD_CHARS) continue;
    const found = { editPath, version, value, region, keys: editPath.keysIn(solver, value, version, values), field };
    const options = { accepts: isInRegion(solver, region), edited: editedKeysOf(found), isCut: isShownCut(found) };
    yield { ...found, value: improve(solver, value, slotIn(context, editPath, version), [addTag], options) };
    // The validator refused that value. If an idiom was the cause, one that also fits the schemas as written may pass.
    if (tried === region && region.outside) regions.push(byTheLetter);
  }
}

/** A proof must convince any validator, so an independent one checks it, against the schemas as they are written. */
function isConfirmed({ solver, verifier }: Context, { editPath, version, value }: Witness, goal: ProofGoal): boolean {
  const { values, depth, deciding } = goal;
  const part = partAt(value, editPath.keysIn(solver, value, version, values, depth)) ?? null;
  const accepts = (schema: Schema, checked: Json): boolean | undefined => verifier.accepts(literalOf(schema), checked);
  const isWhole = deciding[0] === editPath.schemas[version];
  return (
    accepts(deciding[1], part) === false &&
    accepts(deciding[0], part) === true &&
    (isWhole || accepts(editPath.schemas[version], value) === true)
  );
}

function counterexampleOf(witness: Witness, direction: Direction): Counterexample {
  const { use } = witness.editPath;
  const parameter = use.parameters && oriented(use.parameters, direction)[0];
  return compact({
    endpoint: use.route?.label ?? '',
    in: parameter?.in ?? (use.operations ? 'body' : 'schema'),
    name: parameter?.name ?? (use.operations ? undefined : use.subject.name),
    value: witness.value,
    pointer: toPointer(editedKeysOf(witness)),
    mediaType: use.mediaTypes && oriented(use.mediaTypes, direction)[0],
    status: use.statuses && oriented(use.statuses, direction)[0],
  });
}
