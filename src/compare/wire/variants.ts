import { type Alternative, alternativesOf } from '../../schema/alternatives.js';
import { discriminatorOf, valuesFor } from '../../schema/discriminator.js';
import { Kind } from '../../schema/kinds.js';
import { remember, unique } from '../../support/collections.js';
import type { Fact } from '../fact.js';
import type { Edge } from '../schemas/graph/pair.js';
import { componentOf, listedValues, variantKey } from '../schemas/naming/describe-schema.js';
import { publicName } from './generated-names.js';
import type { Tag } from './place.js';
import { writtenSchema } from './resources.js';

const USUAL_TAGS = ['type', 'kind', 'object', 'event', 'role'];
/** A variant may go by a dated name as well. A field with more values tells no variant from another. */
const MAX_TAG_VALUES = 2;

function variantTag(alternative: Alternative, discriminator = discriminatorOf(alternative)): Tag | undefined {
  const declared = discriminator?.text('propertyName');
  for (const field of declared ? [declared] : USUAL_TAGS) {
    const values = alternative.declares(field) ? (listedValues(alternative.field(field)) ?? []) : [];
    if (values.length > 0 && values.length <= MAX_TAG_VALUES) return { field, values: values.map(String) };
  }
  const [name, { at }] = [componentOf(alternative), alternative.own.core];
  return discriminator && declared && name && at
    ? { field: declared, values: valuesFor(at, name, discriminator) }
    : undefined;
}

const knownEdgeTags = new WeakMap<Edge, Tag | null>();

/** The tag of the variant or subtype that an edge leads to, if there are other objects to tell it from. */
export function tagAlong(edge: Edge): Tag | undefined {
  const { parent, child, step } = edge;
  const isSubtype = step.to === 'related' || (step.to === 'moved' && step.paths.flat().length === 0);
  if (step.to !== 'self' && !isSubtype) return undefined;
  const find = (): Tag | null => {
    const [first, second] = alternativesOf(parent.schemas[1]).filter(({ kinds }) => kinds & Kind.object);
    const [only, ...others] = second || isSubtype ? alternativesOf(writtenSchema(child.schemas[1])) : [];
    // A reference to a union leads to all its variants.
    return (only && others.length === 0 && variantTag(only, first && discriminatorOf(first))) || null;
  };
  return remember(knownEdgeTags, edge, find) ?? undefined;
}

/** The variants that came or went, each by its tag where it has one. */
export function variantNames({ kind, details, origin }: Fact): string[] | undefined {
  if (!origin || (kind !== 'variant-added' && kind !== 'variant-removed')) return undefined;
  const names = (details?.added ?? details?.removed ?? []).map(String);
  const alternatives = alternativesOf(origin.pair.schemas[kind === 'variant-added' ? 1 : 0]);
  const byName = new Map(alternatives.map((alternative) => [variantKey(alternative), alternative]));
  const values = alternatives.map((alternative) => variantTag(alternative)?.values[0]);
  return unique(
    names.map((name) => {
      const alternative = byName.get(name);
      if (!alternative) return name;
      const value = variantTag(alternative)?.values[0];
      if (value !== undefined && values.indexOf(value) === values.lastIndexOf(value)) return value;
      if (!componentOf(alternative)) return name;
      const fields = alternative.fieldNames.slice(0, 3).join(', ');
      return publicName(name, alternative.own.core.at?.text('title')) ?? (fields ? `object with ${fields}` : name);
    }),
  );
}
