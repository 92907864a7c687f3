import { isExempt } from '../operations.js';
import { isObject, without } from '../place.js';
import { fieldIn, isHidden, isLegacy, partsOf, requiredOf, typeOf, unionKeyOf } from '../schemas.js';

/*
 * Each edit takes a schema and its site, and gives nothing where it does not apply. Otherwise it gives the new `schema`,
 * and may say how to `vary` a sample, or which `variant` to sample, so that the sample shows the break.
 * No validator reads a discriminator, so an edit to one says itself that it `isCertain`.
 */

/** A list of words is text, whatever type stands beside it. */
const isNumeric = (schema) =>
  ['integer', 'number'].includes(typeOf(schema)) && !schema.enum?.some((value) => Number.isNaN(Number(value)));
const isFreeText = (schema) => typeOf(schema) === 'string' && !schema.enum && schema.format !== 'binary';
const isJson = ({ message }) => message.carrier === 'body';
const dropping = (name) => (value) => (isObject(value) ? without(value, name) : value);
const retyped = (schema, type) => ({
  // In Swagger 2.0, the schema may be a parameter too.
  ...(schema.in && { name: schema.name, in: schema.in, required: schema.required }),
  type,
});

function fieldOf({ at, message, shuffle }, isRequired) {
  const fits = (field) =>
    requiredOf(at.value).includes(field.key) === isRequired &&
    !isHidden(field, message.isSent) &&
    !isExempt(field) &&
    !isExempt(field.resolve());
  return shuffle(at.children('properties').filter(fits))[0]?.key;
}

function onField(isRequired, edit) {
  return (schema, site) => {
    const name = fieldOf(site, isRequired);
    return name !== undefined && edit(schema, name);
  };
}

const optional = (schema, name) => ({ ...schema, required: schema.required.filter((other) => other !== name) });

/** No validator misses an optional field. It is certainly gone if no other schema of the same value declares it. */
function optionalFieldGone(propertiesOf) {
  return (schema, site) => {
    const name = fieldOf(site, false);
    const parts = partsOf(site.whole);
    const isOnlyHere = fieldIn(parts, name).length === 1 && !parts.some(({ value }) => unionKeyOf(value));
    const isGone = name !== undefined && isOnlyHere && !parts.some(({ value }) => requiredOf(value).includes(name));
    return isGone && { schema: { ...schema, properties: propertiesOf(schema.properties, name) }, isCertain: true };
  };
}

export const REMOVALS = {
  'optional field removed': optionalFieldGone(without),
  'optional field renamed': optionalFieldGone((properties, name) => ({
    ...without(properties, name),
    [`${name}V2`]: properties[name],
  })),
};

const EITHER_SIDE = {
  ...REMOVALS,
  // Outside JSON a number is text too, so only one of these two can break each side.
  'text became a number': (schema, site) =>
    isFreeText(schema) && (isJson(site) || site.message.isSent) && { schema: retyped(schema, 'integer') },
  'number became text': (schema, site) =>
    isNumeric(schema) && (isJson(site) || !site.message.isSent) && { schema: retyped(schema, 'string') },
  'discriminator renamed': (schema) =>
    schema.discriminator?.propertyName && {
      schema: { ...schema, discriminator: { ...schema.discriminator, propertyName: 'planted' } },
      isCertain: true,
    },
  'boolean became a number': (schema, site) =>
    typeOf(schema) === 'boolean' && isJson(site) && { schema: { type: 'integer' } },
  'object became a list': (schema, site) =>
    typeOf(schema) === 'object' && isJson(site) && { schema: { type: 'array', items: schema } },
  'object became text': (schema, site) => typeOf(schema) === 'object' && isJson(site) && { schema: { type: 'string' } },
  'list became its item': (schema, site) => isObject(schema.items) && isJson(site) && { schema: schema.items },
  'union became a boolean': (schema, site) => unionKeyOf(schema) && isJson(site) && { schema: { type: 'boolean' } },
  'required field renamed': onField(true, (schema, name) => ({
    schema: {
      ...schema,
      properties: { ...without(schema.properties, name), [`${name}V2`]: schema.properties[name] },
      required: [...optional(schema, name).required, `${name}V2`],
    },
  })),
};

export const SENT = {
  ...EITHER_SIDE,
  'required field added': (schema) =>
    isObject(schema.properties) && {
      schema: {
        ...schema,
        properties: { ...schema.properties, planted: { type: 'string' } },
        required: [...requiredOf(schema), 'planted'],
      },
    },
  'field became required': onField(false, (schema, name) => ({
    schema: { ...schema, required: [...requiredOf(schema), name] },
  })),
  'field removed and object closed': onField(true, (schema, name) => ({
    schema: { ...optional(schema, name), properties: without(schema.properties, name), additionalProperties: false },
  })),
  'enum value removed': (schema) =>
    schema.enum?.length > 1 && {
      schema: { ...schema, enum: schema.enum.slice(0, -1) },
      vary: () => schema.enum.at(-1),
    },
  'enum imposed': (schema) => isFreeText(schema) && { schema: { ...schema, enum: ['planted'] } },
  'pattern imposed': (schema) => isFreeText(schema) && { schema: { ...schema, pattern: '^[g-k]{2,8}$' } },
  'maxLength lowered': (schema) => {
    const length = Math.min(schema.maxLength ?? 36, 2000);
    const vary = (text) => String(text).padEnd(length, 'a');
    return isFreeText(schema) && length > 1 && { schema: { ...schema, maxLength: length - 1 }, vary };
  },
  'minLength raised': (schema) => {
    const length = schema.minLength ?? 1;
    const vary = (text) => String(text).slice(0, length);
    return isFreeText(schema) && { schema: { ...schema, minLength: length + 1 }, vary };
  },
  'maximum lowered': (schema) => {
    const most = Math.min(schema.maximum ?? 1000, 1e9);
    return isNumeric(schema) && { schema: { ...schema, maximum: most - 1 }, vary: () => most };
  },
  'minimum raised': (schema) => {
    const least = Math.max(schema.minimum ?? 0, -1e9);
    return isNumeric(schema) && { schema: { ...schema, minimum: least + 1 }, vary: () => least };
  },
  'number became an integer': (schema) =>
    schema.type === 'number' && { schema: { ...without(schema, 'format'), type: 'integer' }, vary: (n) => n - 0.5 },
  'minItems raised': (schema) =>
    typeOf(schema) === 'array' && { schema: { ...schema, minItems: (schema.minItems || 1) + 1 } },
  'items became unique': (schema) =>
    typeOf(schema) === 'array' && { schema: { ...schema, uniqueItems: true }, vary: (items) => [items, items].flat() },
  'null refused': (schema, site) =>
    (schema.nullable || [schema.type].flat().includes('null')) &&
    isJson(site) && { schema: { ...without(schema, 'nullable'), type: typeOf(schema) }, vary: () => null },
  'variant removed': (schema, { shuffle }) => {
    const key = unionKeyOf(schema);
    if (!key || schema[key].length < 2) return undefined;
    const [variant] = shuffle([...schema[key].keys()]);
    return { schema: { ...schema, [key]: schema[key].toSpliced(variant, 1) }, variant };
  },
  'discriminator value renamed': (schema, { at }) => {
    const [[tag, target] = []] = Object.entries(schema.discriminator?.mapping ?? {});
    // A schema's own name selects it without any mapping.
    const isListed =
      schema[unionKeyOf(schema)]?.some(({ $ref }) => $ref && $ref === target) && !target.endsWith(`/${tag}`);
    // Where the variant lists its own tag, that and not the mapping says what is valid.
    const tags = isListed ? fieldIn(partsOf(at.follow(target)), schema.discriminator.propertyName) : [];
    const isPinned = tags.flatMap((field) => partsOf(field)).some(({ value }) => value.enum || 'const' in value);
    if (!isListed || isPinned) return undefined;
    const mapping = { ...without(schema.discriminator.mapping, tag), planted: target };
    return { schema: { ...schema, discriminator: { ...schema.discriminator, mapping } }, isCertain: true };
  },
  'union became its first variant': (schema) => {
    const variants = schema[unionKeyOf(schema)];
    return variants?.length > 1 && { schema: variants[0], variant: variants.length - 1 };
  },
};

export const RECEIVED = {
  ...EITHER_SIDE,
  'required field removed': onField(true, (schema, name) => ({
    schema: { ...optional(schema, name), properties: without(schema.properties, name) },
    vary: dropping(name),
  })),
  'field became optional': onField(true, (schema, name) => ({ schema: optional(schema, name), vary: dropping(name) })),
  'enum respelt': (schema) => {
    const isLowerCase = schema.enum?.length > 0 && schema.enum.every((value) => /^[a-z][a-z_]+$/.test(value ?? ''));
    const isOpen = Object.keys(schema).some((key) => /^x-(ms-enum|speakeasy-unknown)/.test(key));
    return (
      isLowerCase &&
      typeOf(schema) === 'string' &&
      !isOpen && { schema: { ...schema, enum: schema.enum.map((value) => String(value).toUpperCase()) } }
    );
  },
  'integer became a number': (schema) =>
    schema.type === 'integer' && { schema: { ...without(schema, 'format'), type: 'number' }, vary: (n) => n - 0.5 },
  'null allowed': (schema, site) => {
    const { document } = site.at;
    const nullable = isLegacy(document)
      ? { ...schema, [document.swagger ? 'x-nullable' : 'nullable']: true }
      : { anyOf: [schema, { type: 'null' }] };
    return typeOf(schema) && !schema.nullable && isJson(site) && { schema: nullable, vary: () => null };
  },
};
