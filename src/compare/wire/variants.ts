import { type Alternative, alternativesOf } from '../../schema/alternatives.js';
import { discriminatorOf } from '../../schema/discriminator.js';
import { Kind } from '../../schema/kinds.js';
import { unique } from '../../support/collections.js';
import type { Fact } from '../fact.js';
import type { Edge } from '../schemas/graph/pair.js';
import { componentOf, describeVariant, listedValues } from '../schemas/naming/describe-schema.js';
import { publicName } from './generated-names.js';
import { ownOf } from './resources.js';
import type { Tag } from './place.js';

const USUAL_TAGS = ['type', 'kind', 'object', 'event', 'role'];
/** A variant may go by a dated name as well. A field with more values tells no variant from another. */
const MAX_TAG_VALUES = 2;

function tagOf(alternative: Alternative): Tag | undefined {
  const declared = discriminatorOf(alternative)?.text('propertyName');
  for (const field of declared ? [declared] : USUAL_TAGS) {
    if (!alternative.declares(field)) continue;
    const values = listedValues(alternative.field(field)) ?? [];
    if (values.length > 0 && values.length <= MAX_TAG_VALUES) return { field, values: values.map(String) };
  }
  return undefined;
}

/** The tag of the variant that an edge leads to, if there are other objects to tell it from. */
export function tagAlong({ parent, child, step }: Edge): Tag | undefined {
  if (step.to !== 'self') return undefined;
  const objects = alternativesOf(parent.schemas[1]).filter(({ kinds }) => kinds & Kind.object);
  const [only, ...others] = objects.length > 1 ? alternativesOf(ownOf(child.schemas[1])) : [];
  return only && others.length === 0 ? tagOf(only) : undefined;
}

/** The variants that came or went, each by its tag where it has one. */
export function variantNames({ kind, details, origin }: Fact): string[] | undefined {
  if (!origin || (kind !== 'variant-added' && kind !== 'variant-removed')) return undefined;
  const names = (details?.added ?? details?.removed ?? []).map(String);
  const alternatives = alternativesOf(origin.pair.schemas[kind === 'variant-added' ? 1 : 0]);
  const byName = new Map(alternatives.map((alternative) => [describeVariant(alternative), alternative]));
  const values = alternatives.map((alternative) => tagOf(alternative)?.values[0]);
  return unique(
    names.map((name) => {
      const alternative = byName.get(name);
      if (!alternative) return name;
      const value = tagOf(alternative)?.values[0];
      if (value !== undefined && values.indexOf(value) === values.lastIndexOf(value)) return value;
      if (!componentOf(alternative)) return name;
      const fields = alternative.fieldNames.slice(0, 3).join(', ');
      return publicName(name, alternative.own.core.at?.text('title')) ?? (fields ? `object with ${fields}` : name);
    }),
  );
}
