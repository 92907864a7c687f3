import { uniqueBy } from '../support/collections.js';
import { canonical } from '../support/json.js';
import { alternativesOf, kindsIn } from './alternatives.js';
import { JSON_TYPES, Kind, type Kinds, kindOf, kindsOfValues } from './kinds.js';
import { allowedKinds } from './read/letter.js';
import { allOf, anyOf, conjuncts, type Keywords, omit, Schema } from './schema.js';

function kindsOfUnion(variants: readonly Schema[]): Kinds {
  return variants.reduce((kinds, variant) => kinds | kindsIn(variant), 0);
}

/** The kinds other than null that one schema object asks for. Its values say more than its `type` does. */
function kindsAskedBy({ kinds = 0, values, anyOf, oneOf }: Keywords): Kinds {
  const variants = oneOf ?? anyOf;
  return (values?.length ? kindsOfValues(values) : variants ? kinds | kindsOfUnion(variants) : kinds) & ~Kind.null;
}

/** For a schema that accepts nothing, such as `allOf: [string, integer]`: the kinds that its parts ask for. Otherwise 0. */
export function contestedKinds(schema: Schema): Kinds {
  if (alternativesOf(schema).length > 0) return 0;
  const parts = conjuncts(schema);
  const isOnlyNull = ({ kinds, values }: Keywords): boolean =>
    kinds === Kind.null || (values !== undefined && values.length > 0 && values.every((value) => value === null));
  if (parts.some((part) => part.isNever || isOnlyNull(part.keywords))) return 0;
  return parts.reduce((sum, { keywords }) => sum | kindsAskedBy(keywords), 0);
}

/** A schema whose parts agree on no type or value, read as if each of these kinds and each listed value were allowed. */
export function partByPart(schema: Schema, kinds: Kinds): Schema {
  const parts = conjuncts(schema);
  const listed = uniqueBy(
    parts.flatMap(({ keywords }) => keywords.values ?? []),
    canonical,
  );
  const asOnly = (only: Kinds, { keywords, at }: Schema): Schema => {
    const unions = (['anyOf', 'oneOf'] as const).filter((key) => !(kindsOfUnion(keywords[key] ?? []) & only));
    const own: Keywords = { ...omit(keywords, ['allOf', 'values', 'nullable', ...unions]), kinds: only };
    const values = keywords.values ? listed.filter((value) => kindOf(value) & only) : [];
    return new Schema(values.length ? { ...own, values } : own, at);
  };
  // Null is all that the parts may agree on.
  const meant = kinds | (schema.core.keywords.nullable ? 0 : allowedKinds(schema) & Kind.null);
  const types = JSON_TYPES.map((type) => Kind[type] & meant).filter(Boolean);
  // A reading that still contradicts itself would be taken apart again, without end.
  const readings = types
    .map((only) => allOf(...parts.map((part) => asOnly(only, part))))
    .filter((reading) => !contestedKinds(reading));
  if (readings.length === 0) return schema;
  const whole = anyOf(readings);
  return schema.core.keywords.nullable ? new Schema({ allOf: [whole], nullable: true }) : whole;
}
