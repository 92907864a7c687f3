import { type Alternative, alternativesOf } from '../../schema/alternatives.js';
import { discriminatorOf, valuesFor } from '../../schema/discriminator.js';
import { Kind } from '../../schema/kinds.js';
import { byText, remember, sole, unique } from '../../support/collections.js';
import type { Fact } from '../fact.js';
import type { Edge } from '../schemas/graph/pair.js';
import { stepNames } from '../schemas/graph/ways.js';
import { componentOf, listedValues, variantKey } from '../schemas/naming/describe-schema.js';
import { publicName } from './generated-names.js';
import type { Tag } from './place.js';
import { writtenSchema } from './resources.js';

const USUAL_TAGS = ['type', 'kind', 'object', 'event', 'role'];
/** A tag may have a second, dated value, as in `search` and `search_2025`. A field with more is an ordinary enum. */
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

/** A variant or subtype, and the other objects that its union takes. */
interface ChosenVariant {
  own: Alternative;
  objects: Alternative[];
  tag?: Tag;
}

const knownChoices = new WeakMap<Edge, ChosenVariant | null>();

/** The variant or subtype that an edge leads to, if there are other objects to tell it from. */
function variantAlong(edge: Edge): ChosenVariant | undefined {
  const { parent, child, step } = edge;
  const isSubtype = step.to === 'related' || (step.to === 'moved' && step.paths.flat().length === 0);
  if (step.to !== 'self' && !isSubtype) return undefined;
  const find = (): ChosenVariant | null => {
    const objects = alternativesOf(parent.schemas[1]).filter(({ kinds }) => kinds & Kind.object);
    const own = (objects.length > 1 || isSubtype) && sole(alternativesOf(writtenSchema(child.schemas[1])));
    // A reference to a union leads to all its variants.
    if (!own) return null;
    return { own, objects, tag: variantTag(own, objects[0] && discriminatorOf(objects[0])) };
  };
  return remember(knownChoices, edge, find) ?? undefined;
}

/**
 * The innermost variant on a way down to an edit, by its tag. Without a tag it goes by its schema's name, but only where
 * another variant has a field of the same name, which the edit could be taken for.
 */
export function variantOnWay(edges: readonly Edge[], editedField?: string): Tag | undefined {
  let field = editedField;
  let named: Tag | undefined;
  for (const edge of edges.toReversed()) {
    const variant = variantAlong(edge);
    if (variant?.tag) return variant.tag;
    const name = variant && field !== undefined && isSharedName(variant, field) ? variantName(variant.own) : undefined;
    if (name !== undefined) named ??= { field: '', values: [name] };
    field = stepNames(edge.step)[0] ?? field;
  }
  return named;
}

function isSharedName({ own, objects }: ChosenVariant, field: string): boolean {
  const isAnother = (other: Alternative): boolean =>
    componentOf(other) !== componentOf(own) && other.field(field) !== own.field(field);
  return objects.some((other) => other.declares(field) && isAnother(other));
}

function variantName(alternative: Alternative): string | undefined {
  const name = componentOf(alternative);
  return name && publicName(name, alternative.own.core.at?.text('title'));
}

/** The variants that came or went, each by its tag if none that stays has the same. */
export function variantNames({ kind, origin }: Fact): string[] | undefined {
  const told = origin?.edit.alternatives;
  if (!told) return undefined;
  const tagValue = (alternative: Alternative): string | undefined => variantTag(alternative)?.values[0];
  const all = alternativesOf(origin.pair.schemas[kind === 'variant-added' ? 1 : 0]);
  const staying = new Set(all.filter((one) => !told.includes(one)).map(tagValue));
  const nameOf = (alternative: Alternative): string => {
    const value = tagValue(alternative);
    if (value !== undefined && !staying.has(value)) return value;
    if (!componentOf(alternative)) return variantKey(alternative);
    const fields = alternative.fieldNames.slice(0, 3).join(', ');
    return variantName(alternative) ?? (fields ? `object with ${fields}` : variantKey(alternative));
  };
  return unique(told.toSorted((a, b) => byText(variantKey(a), variantKey(b))).map(nameOf));
}
