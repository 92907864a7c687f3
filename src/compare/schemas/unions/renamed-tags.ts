import type { Alternative } from '../../../schema/alternatives.js';
import { Kind } from '../../../schema/kinds.js';
import type { Side } from '../../../schema/read/reader.js';
import type { Schema } from '../../../schema/schema.js';
import { type Both, both } from '../../../support/both.js';
import { split } from '../../../support/collections.js';
import { lettersOf } from '../../../support/names.js';
import { soleMatches, UniquePairs } from '../../../support/unique-pairs.js';
import type { Visit } from '../graph/visit.js';
import { compareKeywords } from '../keywords/compare-keywords.js';
import { fieldsIn, isSameComponent, sharedFieldsOf } from '../moves/nested-values.js';
import { constantsOf, tagValuesOf, typeKey } from '../naming/describe-schema.js';
import { discriminatorValues } from './discriminator-edits.js';
import { conflictsAt } from './disjoint.js';

/** The fields in which two variants list different values. */
function conflictingFields([old, next]: Both<Alternative>): string[] {
  return old.fieldNames.filter((name) => conflictsAt(old, next, name));
}

/** The tags of two variants, if they have none in common. */
export function differentTags(variants: Both<Alternative>): Both<string[]> | undefined {
  const [field] = conflictingFields(variants);
  const tags = both(variants, (one) => (field ? [...(tagValuesOf(one, field) ?? [])] : discriminatorValues(one)));
  return tags.every(({ length }) => length) && !tags[0].some((tag) => tags[1].includes(tag)) ? tags : undefined;
}

/** The different tags, without their case and punctuation. */
function tagLetters(variants: Both<Alternative>): Both<string> {
  return both(differentTags(variants) ?? [[], []], (tags) => lettersOf(tags.join()));
}

/** Of two variants under different tags: whether the tag is only respelt, or all else shows them to be the same. */
export function isTagRenamed(variants: Both<Alternative>, oldVariants: readonly Alternative[], side: Side): boolean {
  const [before, after] = tagLetters(variants);
  if (before && before === after) return true;
  const [old, next] = variants;
  const tagFields = conflictingFields(variants);
  const others = oldVariants.filter((other) => other !== old);
  const isOwnPart = (part: Schema): boolean =>
    part.keywords.properties !== undefined && !others.some(({ parts }) => parts.includes(part));
  const hasSamePart = (part: Schema): boolean => next.parts.some((other) => isSameComponent([part, other]));
  if (others.length && old.parts.some((part) => isOwnPart(part) && hasSamePart(part))) return true;
  const { kept, removed, added } = split(old.fieldNames, next.fieldNames, String);
  const shared = kept.map(([name]) => name).filter((name) => !tagFields.includes(name));
  // In a union of events that all have `data`, another kind of `data` is another event.
  const holdsOtherPayload = (name: string): boolean => {
    const fields = both(variants, (one) => one.field(name));
    const type = typeKey(fields[0]);
    if (fields.every((field) => fieldsIn(field).size > 1)) return sharedFieldsOf(fields).share < 0.5;
    return type !== typeKey(fields[1]) && others.some((one) => one.declares(name) && typeKey(one.field(name)) !== type);
  };
  if (shared.length === 0 || shared.some(holdsOtherPayload)) return false;
  const differing = removed.length + added.length;
  const own = shared.filter((name) => !others.every((other) => other.declares(name)));
  // A sent variant that goes is an error whatever became of it, so there less evidence does no harm.
  return differing === 0 || own.length + Number(side === 'request' && differing === 1) > differing;
}

/** A variant under a new tag is told as one that went and one that came. Its other fields are compared all the same. */
export function followRenamedTags(
  { pair, branch }: Visit,
  unpaired: Both<Alternative[]>,
  oldVariants: readonly Alternative[],
): void {
  const isSame = (variants: Both<Alternative>): boolean => isTagRenamed(variants, oldVariants, pair.side);
  // Among variants with the same fields, `paid` became `order.paid` and not `order.sent`.
  const hasLikeTags = (variants: Both<Alternative>): boolean => {
    const [before, after] = tagLetters(variants);
    return before.includes(after) || after.includes(before);
  };
  const pairs = new UniquePairs(unpaired);
  pairs.takeBy((variant) => lettersOf(constantsOf(variant).sort().join()) || undefined);
  pairs.take(soleMatches(pairs.rest, (variants) => hasLikeTags(variants) && isSame(variants)));
  pairs.take(soleMatches(pairs.rest, isSame));
  for (const variants of pairs.found.filter((found) => conflictingFields(found).length > 0)) {
    const schemas = both(variants, ({ schema }) => schema);
    compareKeywords({
      ...branch(schemas, { step: { to: 'moved', paths: [[], []] }, parentSchemas: schemas }),
      alternatives: variants,
      kinds: Kind.object,
      skippedFields: conflictingFields(variants),
    });
  }
}
