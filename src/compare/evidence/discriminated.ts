import type { Cursor } from '../../load/cursor.js';
import { schemaNamedBy } from '../../load/refs/named-references.js';
import { alternativesOf } from '../../schema/alternatives.js';
import { discriminatorIn, discriminatorOf, propertyOf, valuesFor } from '../../schema/discriminator.js';
import { tagged } from '../../schema/examples/tags.js';
import { allOf, anyOf, NEVER, not, type Schema } from '../../schema/schema.js';
import type { VersionIndex } from '../../support/both.js';
import { BOTH_VERSIONS, type Both, both, eachVersion } from '../../support/both.js';
import type { Context } from '../context.js';
import type { Direction } from '../edit.js';
import { type Edge, oriented, type Pair, type SchemaEdit } from '../schemas/graph/pair.js';
import { withField } from '../schemas/keywords/judge.js';
import { componentOf } from '../schemas/naming/describe-schema.js';
import { taggedSchema } from '../schemas/unions/discriminator-edits.js';

/*
 * A discriminator validates nothing by the letter of JSON Schema. These functions spell out what it means, as schemas
 * that the solver and the validator can take: a value must fit the schema that its tag selects.
 */

/** For an edge from a base to a subtype: the subtype in each version, with a tag that selects it in both. */
export function subtypesAcross({ parent, child, step }: Edge): Both<Schema> | undefined {
  if (step.to !== 'related' || step.isContent) return undefined;
  const discriminators = both(parent.schemas, discriminatorIn);
  const [before, after] = eachVersion((version) => {
    const [discriminator, { at }] = [discriminators[version], child.schemas[version]];
    if (!discriminator || !at || at.value === parent.schemas[version].at?.value) return [];
    const subtype = at.resolve();
    const mapped = discriminator
      .entries('mapping')
      .filter((entry) => entry.asReference().resolve().value === subtype.value);
    return mapped.length ? mapped.map(({ key }) => key) : valuesFor(subtype, at.key, discriminator);
  });
  const values = before.filter((value) => after.includes(value));
  if (values.length === 0) return undefined;
  return eachVersion((version) =>
    allOf(child.schemas[version], tagged(propertyOf(discriminators[version]) ?? '', values)),
  );
}

/** The values of the edited schema that a discriminator takes in one version, and all that it takes in the other. */
export interface TagSelection {
  own: Schema;
  other: Schema;
  /** The field that holds the tag. */
  field?: string;
}

/** Set for an edit to a discriminator, and for a variant that came or went beside one. */
export function tagSelectionOf(
  context: Context,
  pair: Pair,
  edit: SchemaEdit,
  direction: Direction,
): TagSelection | undefined {
  const [, otherSchema] = oriented(pair.schemas, direction);
  if (edit.kind === 'variant-added' || edit.kind === 'variant-removed') {
    const variants = alternativesOf(otherSchema);
    const isClosed = variants.every((one) => discriminatorOf(one) && !discriminatorOf(one)?.find('defaultMapping'));
    const own = edit[direction];
    return own && isClosed ? { own, other: anyOf(variants.map(taggedSchema)) } : undefined;
  }
  if (edit.kind !== 'discriminator-changed') return undefined;
  const [own, other] = oriented([edit.old, edit.new], direction);
  const [field, otherField] = [propertyOf(own), propertyOf(other)];
  const [version, otherVersion] = oriented(BOTH_VERSIONS, direction);
  const selected = (index: VersionIndex, discriminator: Cursor | undefined, tag: string): Schema | undefined => {
    const schema = discriminator && schemaSelected(context, pair, index, discriminator, tag);
    return schema && allOf(schema, tagged(propertyOf(discriminator) ?? '', [tag]));
  };
  if (other?.find('defaultMapping')) return undefined;
  if (field !== otherField) {
    if (otherField === undefined) return undefined;
    const variants = alternativesOf(pair.schemas[version]).map(taggedSchema);
    const tags = own?.get('mapping').keys() ?? [];
    const choices = tags.length ? tags.flatMap((tag) => selected(version, own, tag) ?? []) : variants;
    return { own: allOf(anyOf(choices), not(withField(otherField))), other: withField(otherField), field };
  }
  const [lost = [], gained = []] = oriented([edit.details?.removed, edit.details?.added], direction);
  const tags = lost.map(String);
  // A tag that the other version still has may now select another schema.
  const isKnown = (tag: string): boolean => gained.includes(tag) || other?.get('mapping').find(tag) !== undefined;
  const reselected = tags
    .filter(isKnown)
    .map((tag) => selected(otherVersion, other, tag) ?? tagged(field ?? '', [tag]));
  const choices = tags.flatMap((tag) => selected(version, own, tag) ?? []);
  return choices.length
    ? { own: anyOf(choices), other: reselected.length ? anyOf(reselected) : NEVER, field }
    : undefined;
}

function schemaSelected(
  context: Context,
  pair: Pair,
  version: VersionIndex,
  discriminator: Cursor,
  tag: string,
): Schema | undefined {
  const target = discriminator.get('mapping').find(tag);
  const name = target ? schemaNamedBy(target) : tag;
  const variant = alternativesOf(pair.schemas[version]).find((one) => one.choices.length && componentOf(one) === name);
  if (variant) return variant.schema;
  const api = context.apis[version];
  const named =
    target?.asReference() ??
    api.components('schemas').find((at) => valuesFor(at.resolve(), at.key, discriminator).includes(tag));
  return named && api.schema(named, pair.side);
}
