import type { Alternative } from '../../../schema/alternatives.js';
import { anyOf, type Schema, schemaOf } from '../../../schema/schema.js';
import { isInhabited } from '../../../schema/solve/containment.js';
import type { VersionIndex } from '../../../support/both.js';
import { BOTH_VERSIONS, type Both, both, eachVersion } from '../../../support/both.js';
import { split, unique } from '../../../support/collections.js';
import { lifecycleOf } from '../../annotations.js';
import { requirementEdit } from '../../edit.js';
import { findRenames } from '../../renames.js';
import type { SchemaEdit, ValueStep } from '../graph/pair.js';
import type { KeywordVisit } from '../graph/visit.js';
import { followMovedFields, isEnvelopeOf, type ObjectVersion } from '../moves/moved-fields.js';
import { fieldsAmong } from '../moves/nested-values.js';
import { addedType, layersOf, listedValues, removedType } from '../naming/describe-schema.js';
import { type Judgement, judgeConstraint, linkInner, reportConstraint, withField } from './judge.js';
import { elementOf } from './xml.js';

/** The fields that either version names. */
export function compareFields(visit: KeywordVisit): void {
  const { alternatives } = visit;
  const [old, next] = alternatives;
  // Most fields of an edited object are untouched, and need not be read at all.
  const isUntouched = (name: string): boolean =>
    old.required.has(name) === next.required.has(name) &&
    old.declares(name) &&
    next.declares(name) &&
    visit.context.sameSchema(old.field(name), next.field(name));
  const names = unique([...old.fieldNames, ...next.fieldNames]).filter(
    (name) => !isUntouched(name) && !visit.skippedFields?.includes(name),
  );
  const declared = both(alternatives, (alternative) => names.filter((name) => isDeclared(alternative, name)));
  const { removed, added } = split(declared[0], declared[1], String);
  const sameElements = visit.pair.carrier === 'xml' ? linkSameElements(visit, [removed, added]) : [];
  const [gone, fresh] = [
    removed.filter((name) => !isInOverlapping(visit, 1, name) && !sameElements.includes(name)),
    added.filter((name) => !isInOverlapping(visit, 0, name) && !sameElements.includes(name)),
  ];
  const lone = [gone.filter((name) => !next.hides(name)), fresh.filter((name) => !old.hides(name))] as const;
  const renames = findFieldRenames(visit, lone);
  for (const rename of renames) reportRename(visit, rename);
  const renamed = new Set(renames.flat());
  if (gone.length + fresh.length > renamed.size) {
    const objects = eachVersion((version): ObjectVersion => {
      const { root, choices } = alternatives[version];
      const own = lone[version].filter((name) => !renamed.has(name));
      return { fields: fieldsAmong([alternatives[version]]), own, schema: choices.length ? undefined : root };
    });
    followMovedFields(visit, objects);
  }
  const [goneNames, freshNames] = [new Set(gone), new Set(fresh)];
  for (const name of names) {
    if (sameElements.includes(name)) continue;
    const fields = both(alternatives, (alternative) => alternative.field(name));
    const cameOrWent = goneNames.has(name) || freshNames.has(name);
    if (!cameOrWent) compareRequirement(visit, name);
    else if (!renamed.has(name)) (goneNames.has(name) ? reportRemovedField : reportAddedField)(visit, name);
    // A map's schema covers a field that is not declared, so there the values can still be compared.
    const isCovered = fields.every((field) => !field.isAny && !field.isNever);
    const compared = cameOrWent ? isCovered && fields : fieldsAcrossVariants(visit, name, fields);
    if (compared) linkInner(visit, compared, { to: 'field', name });
  }
}

function findFieldRenames({ context, pair, alternatives }: KeywordVisit, names: Both<string[]>): Both<string>[] {
  const candidates = eachVersion((version) =>
    names[version].flatMap((name) => {
      const object = alternatives[version];
      if (isEnvelopeOf(object.field(name), names[version ? 0 : 1])) return [];
      const siblings = (): Schema[] =>
        object.fieldNames.flatMap((other) => (other === name ? [] : object.field(other)));
      return { name, schema: object.field(name), layers: layersOf(object.field(name)), siblings };
    }),
  );
  return findRenames(context, pair.side, candidates).map((rename) => both(rename, ({ name }) => name));
}

function renamingStep(names: Both<string>): ValueStep {
  return { to: 'moved', paths: both(names, (name) => [{ to: 'field', name }]) };
}

/** In XML, a field that is renamed but keeps its element is the same bytes. Returns the names of such fields. */
function linkSameElements({ alternatives, pair, link }: KeywordVisit, names: Both<string[]>): string[] {
  const [old, next] = alternatives;
  const keyOf = (name: string): string => {
    const own = names[0].includes(name) ? old : next;
    return `${elementOf(name, own.field(name))} ${own.required.has(name)}`;
  };
  const { kept } = split(...names, keyOf);
  for (const [before, after] of kept) {
    const step = renamingStep([before, after]);
    link([old.field(before), next.field(after)], { step, parentSchemas: pair.schemas, elements: [before, after] });
  }
  return kept.flat();
}

/** `false` in `properties` forbids a field; it does not declare one. */
function isDeclared(alternative: Alternative, name: string): boolean {
  return alternative.declares(name) && !alternative.field(name).isNever;
}

function isInOverlapping({ overlapping }: KeywordVisit, version: VersionIndex, name: string): boolean {
  return overlapping?.[version].some((other) => other.fieldNames.includes(name)) ?? false;
}

/** Where an object was split into variants or merged from them, a field may stand in another variant. */
function fieldsAcrossVariants(visit: KeywordVisit, name: string, fields: Both<Schema>): Both<Schema> | undefined {
  const version = BOTH_VERSIONS.find(
    (one) => isInOverlapping(visit, one, name) && (fields[one].isAny || fields[one].isNever),
  );
  if (version === undefined) return fields;
  // The other variant's own comparison covers these values.
  if (fields[version].isAny || version === (visit.pair.side === 'request' ? 0 : 1)) return undefined;
  const declaring = visit.overlapping?.[version].filter((other) => other.fieldNames.includes(name)) ?? [];
  const elsewhere = anyOf(declaring.map((other) => other.field(name)));
  return version ? [fields[0], elsewhere] : [elsewhere, fields[1]];
}

function requirementsOf({ alternatives }: KeywordVisit, name: string): Both<Schema | undefined> {
  const isSame = alternatives[0].required.has(name) === alternatives[1].required.has(name);
  return both(alternatives, ({ required }) =>
    !isSame && required.has(name) ? schemaOf({ required: [name] }) : undefined,
  );
}

function judgeRequirement(visit: KeywordVisit, name: string): Judgement {
  return judgeConstraint(visit, requirementsOf(visit, name));
}

function compareRequirement(visit: KeywordVisit, name: string): void {
  const [old, next] = visit.alternatives;
  if (old.required.has(name) === next.required.has(name)) return;
  // Clients could not count on a field that an overlapping variant did not require.
  const reshapes = visit.overlapping?.[0].every((other) => other.required.has(name)) ?? true;
  const isNowRequired = next.required.has(name);
  const edit: SchemaEdit = {
    ...requirementEdit(isNowRequired),
    field: name,
    details: isNowRequired ? { values: listedValues(next.field(name)) } : undefined,
    old: old.placeOfRequirement(name) ?? old.placeOfField(name),
    new: next.placeOfRequirement(name) ?? next.placeOfField(name),
    owner: (isNowRequired ? next : old).placeOfRequirement(name)?.parent?.parent,
  };
  reportConstraint(visit, requirementsOf(visit, name), edit, { reshapes });
}

function refuses({ context }: KeywordVisit, alternative: Alternative, name: string): boolean {
  if (alternative.field(name).isNever) return true;
  return (
    alternative.isInterdependent &&
    isInhabited(context.solver, { within: [alternative.context, withField(name)] }) === false
  );
}

/** Adds to a judgement that one version refuses the field outright. */
function withRefusal(visit: KeywordVisit, judgement: Judgement, refusing: VersionIndex, name: string): boolean {
  const direction = refusing === 1 ? 'narrows' : 'widens';
  if (
    !refuses(visit, visit.alternatives[refusing], name) ||
    refuses(visit, visit.alternatives[refusing === 1 ? 0 : 1], name)
  )
    return false;
  if (judgement.effect[direction] !== true) judgement[direction] = withField(name);
  judgement.effect[direction] = true;
  return true;
}

function reportAddedField(visit: KeywordVisit, name: string): void {
  const [old, next] = visit.alternatives;
  const judgement = judgeRequirement(visit, name);
  judgement.effect.reshapes = judgement.effect.widens === true;
  const closed = withRefusal(visit, judgement, 0, name) || undefined;
  const field = next.field(name);
  visit.report({
    kind: 'field-added',
    field: name,
    ...addedType(field),
    details: {
      required: next.required.has(name),
      values: listedValues(field),
      closed,
      hidden: old.hides(name) || undefined,
    },
    ...judgement,
    new: next.placeOfField(name),
  });
}

function reportRemovedField(visit: KeywordVisit, name: string): void {
  const [old, next] = visit.alternatives;
  const judgement = judgeRequirement(visit, name);
  judgement.effect.reshapes = true;
  const closed = withRefusal(visit, judgement, 1, name) || undefined;
  visit.report({
    kind: 'field-removed',
    field: name,
    ...removedType(old.field(name)),
    details: { required: old.required.has(name), closed, hidden: next.hides(name) || undefined },
    lifecycle: lifecycleOf(layersOf(old.field(name))),
    ...judgement,
    old: old.placeOfField(name),
    near: next.at,
  });
}

function reportRename(visit: KeywordVisit, [before, after]: Both<string>): void {
  const [old, next] = visit.alternatives;
  const [removal, addition] = [judgeRequirement(visit, before), judgeRequirement(visit, after)];
  withRefusal(visit, removal, 1, before);
  withRefusal(visit, addition, 0, after);
  const places = { old: old.placeOfField(before), new: next.placeOfField(after) };
  const narrowing = addition.effect.narrows ? addition : removal;
  const widening = removal.effect.widens ? removal : addition;
  visit.report({
    kind: 'field-renamed',
    field: before,
    before,
    after,
    details: { required: next.required.has(after) },
    lifecycle: lifecycleOf(layersOf(old.field(before))),
    effect: {
      narrows: narrowing.effect.narrows,
      widens: widening.effect.widens,
      reshapes: removal.effect.widens === true,
    },
    narrows: narrowing.narrows,
    widens: widening.widens,
    ...places,
  });
  visit.link([old.field(before), next.field(after)], {
    step: renamingStep([before, after]),
    parentSchemas: visit.pair.schemas,
  });
  // The id of a rename does not say whether the field is required, so accepting it must not let this through.
  const [wasRequired, isRequired] = [old.required.has(before), next.required.has(after)];
  const isSent = visit.pair.side === 'request';
  // `required` may have had the new name all along, with a slip in `properties`.
  if (wasRequired !== isRequired && isRequired === isSent && !(isSent && old.required.has(after)))
    visit.report({ ...requirementEdit(isRequired), field: after, ...places });
}
