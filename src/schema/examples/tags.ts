import type { Cursor } from '../../load/cursor.js';
import type { Json } from '../../support/json.js';
import { type Alternative, alternativesOf } from '../alternatives.js';
import { discriminatorIn, discriminatorOf, requiredTag, valuesFor } from '../discriminator.js';
import { Kind } from '../kinds.js';
import { conjoin, type Schema, schemaOf } from '../schema.js';

/** A value of a discriminator's field, with the schema that it selects. */
export interface TagChoice {
  field: string;
  tag: Json;
  schema(): Schema;
}

/** The objects whose `field` has one of these values. */
export function tagged(field: string, values: readonly Json[]): Schema {
  return schemaOf({ kinds: Kind.object, required: [field], properties: new Map([[field, schemaOf({ values })]]) });
}

/** The tags that an object of `schema` may have: those of a union's variants, `own` first, or else of a parent's subtypes. */
export function tagChoicesOf(schema: Schema, own: Alternative, read: (at: Cursor) => Schema): TagChoice[] {
  const discriminator = discriminatorOf(own) ?? discriminatorIn(schema);
  const field = requiredTag(discriminator);
  if (!discriminator || field === undefined) return [];
  const choices = (tags: readonly Json[], selected: () => Schema): TagChoice[] =>
    tags.map((tag) => ({ field, tag, schema: selected }));
  const listedBy = (variant: Alternative): Json[] => alternativesOf(variant.field(field))[0]?.values ?? [];
  const variants = [own, ...alternativesOf(schema).filter((other) => other !== own)].filter(discriminatorOf);
  // Where variants spell out their tags, the names of their schemas are none.
  if (variants.some((variant) => listedBy(variant).length === 1)) return choices(listedBy(own), () => own.schema);
  if (variants.length)
    return variants.flatMap((variant) => {
      const { at } = variant.own.core;
      const isNamed = at && !/^\d*$/.test(at.key);
      return isNamed ? choices(valuesFor(at.resolve(), at.key, discriminator), () => variant.schema) : [];
    });
  const base = discriminator.parent;
  const extendsBase = (at: Cursor): boolean =>
    at
      .get('allOf')
      .items()
      .some((member) => member.resolve().value === base?.value);
  const subtype = (at: Cursor) => (): Schema => conjoin([schema, read(at)]);
  return [
    ...discriminator.entries('mapping').flatMap((entry) => choices([entry.key], subtype(entry.asReference()))),
    ...(base?.parent?.members() ?? [])
      .filter(extendsBase)
      .flatMap((at) => choices(valuesFor(at.resolve(), at.key, discriminator), subtype(at))),
  ];
}
