import { isObject } from './place.js';

export const UNIONS = ['oneOf', 'anyOf'];
export const isLegacy = (document) => !/^3\.[1-9]/.test(document.openapi);
export const requiredOf = (schema) => (Array.isArray(schema.required) ? schema.required : []);
export const unionKeyOf = (schema) => UNIONS.find((key) => Array.isArray(schema[key]) && schema[key].length > 0);

/** The type other than null. `properties` and `items` tell it where `type` is missing. */
export function typeOf(schema) {
  const written = [schema.type].flat().find((type) => type !== 'null');
  return written ?? (schema.properties ? 'object' : schema.items ? 'array' : undefined);
}

/** A schema and all that hold along with it: what it refers to, its `allOf`, and the variant that `choose` picks. */
export function partsOf(at, choose, seen = new Set()) {
  const { value } = at;
  if (!isObject(value) || seen.has(value)) return [];
  seen.add(value);
  const referred = typeof value.$ref === 'string' ? [at.follow(value.$ref)] : [];
  const inner = (places) => places.flatMap((place) => partsOf(place, choose, seen));
  if (referred.length && isLegacy(at.document)) return inner(referred);
  const variant = choose && unionKeyOf(value) ? [choose(at)] : [];
  return [at, ...inner([...referred, ...at.children('allOf'), ...variant])];
}

export function fieldIn(parts, name) {
  return parts.map((part) => part.get('properties', name)).filter(({ value }) => value !== undefined);
}

/** Whether `readOnly` or `writeOnly` keeps a field from this side. */
export function isHidden(field, isSent) {
  return [field, ...partsOf(field)].some(({ value }) => value?.[isSent ? 'readOnly' : 'writeOnly']);
}

/** The value of a union's discriminator that selects this variant. */
export function tagOf(union, variant) {
  const reference = variant.value?.$ref;
  const name = reference?.split('/').at(-1);
  const mapped = Object.entries(union.value.discriminator?.mapping ?? {});
  const constant = fieldIn(partsOf(variant), union.value.discriminator?.propertyName)
    .flatMap((field) => partsOf(field))
    .map(({ value }) => value.const ?? value.enum?.[0])
    .find(Boolean);
  return mapped.find(([, target]) => target === reference || target === name)?.[0] ?? constant ?? name;
}
