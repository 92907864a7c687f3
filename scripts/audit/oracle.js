import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { isObject } from './place.js';
import { shortTextMatcher } from './samples.js';
import { fieldIn, isHidden, isLegacy, partsOf, requiredOf, tagOf, typeOf, UNIONS } from './schemas.js';

const COPIED = [
  ...['enum', 'const', 'format', 'pattern', 'multipleOf', 'uniqueItems', 'dependentRequired'],
  ...['minLength', 'maxLength', 'minItems', 'maxItems', 'minProperties', 'maxProperties'],
];
/** Keywords that are not translated, so nothing is proved where they stand. */
const UNKNOWN = [
  ...['if', 'patternProperties', 'propertyNames', 'dependentSchemas', 'unevaluatedProperties'],
  ...['prefixItems', 'contains', 'unevaluatedItems', '$dynamicRef'],
];
const FORMATS = ['date', 'date-time', 'time', 'duration', 'email', 'hostname', 'ipv4', 'ipv6', 'uri', 'uuid'];
const INTEGER_FORMATS = Object.fromEntries(
  [8, 16, 32].flatMap((bits) => [
    [`int${bits}`, { type: 'number', validate: (n) => n >= -(2 ** (bits - 1)) && n < 2 ** (bits - 1) }],
    [`uint${bits}`, { type: 'number', validate: (n) => n >= 0 && n < 2 ** bits }],
  ]),
);
/** Ajv's own check of `url` backtracks without end. */
const OWN_FORMATS = { ...INTEGER_FORMATS, url: (text) => URL.canParse(text) };
const OPTIONS = { strict: false, meta: false, validateSchema: false, logger: false, ownProperties: true };
const create = (options) => new Ajv({ ...OPTIONS, code: { optimize: false, regExp: shortTextMatcher }, ...options });

/**
 * Whether Ajv finds a value valid at one place and invalid at another. Doubt goes against the break: formats count only
 * for validity, and a text is invalid only if it is so as every type that it could be read as.
 */
export function separates(value, accepting, refusing, { carrier, isSent }) {
  const passes = (ajv, at) => ajv.validate({ items: translate(at, [value], isSent) }, [structuredClone(value)]);
  try {
    const lenient = create({ coerceTypes: carrier !== 'body' && 'array' });
    return !passes(lenient, refusing) && passes(addFormats(create({ formats: OWN_FORMATS }), FORMATS), accepting);
  } catch {
    // A keyword or pattern that cannot be run here.
    return false;
  }
}

/**
 * The JSON Schema of a place, as far as `values` reach into it, which keeps it small and free of cycles.
 * `around` has the schemas that describe the same value.
 */
function translate(at, values, isSent, around = []) {
  const { value: written } = at;
  if (typeof written === 'boolean') return written;
  if (written === undefined || values.length === 0 || around.some(({ value }) => value === written)) return true;
  if (!isObject(written) || UNKNOWN.some((key) => key in written)) throw new RangeError('not translated');
  const inPlace = (place) => translate(place, values, isSent, [...around, at]);
  const orNull = (schema) =>
    written.nullable || written['x-nullable'] ? { anyOf: [{ type: 'null' }, schema] } : schema;
  const allOf = at.children('allOf').map(inPlace);
  if (typeof written.$ref === 'string') {
    const target = at.follow(written.$ref);
    if (target.value === undefined) throw new RangeError('the reference leads nowhere');
    if (isLegacy(at.document)) return orNull(inPlace(target));
    allOf.push(inPlace(target));
  }
  // Real variants overlap, and their authors mean that any will do.
  for (const key of UNIONS.filter((key) => key in written))
    allOf.push({ anyOf: selected(at, at.children(key), values).map(inPlace) });
  return orNull({
    ...Object.fromEntries(COPIED.filter((key) => key in written).map((key) => [key, written[key]])),
    type: written.type ?? typeOf(written),
    ...bound(written, 'minimum', 'exclusiveMinimum'),
    ...bound(written, 'maximum', 'exclusiveMaximum'),
    ...fields(at, values.filter(isObject), isSent, around),
    items: translate(at.get('items'), values.filter(Array.isArray).flat(), isSent),
    ...(written.not && { not: inPlace(at.get('not')) }),
    ...(allOf.length > 0 && { allOf }),
  });
}

function bound(schema, key, exclusiveKey) {
  if (schema[exclusiveKey] === true) return { [exclusiveKey]: schema[key] };
  return { [key]: schema[key], [exclusiveKey]: schema[exclusiveKey] === false ? undefined : schema[exclusiveKey] };
}

function fields(at, objects, isSent, around) {
  const isShown = (name) => !fieldIn(partsOf(around[0] ?? at), name).some((field) => isHidden(field, isSent));
  const properties = [...new Set(objects.flatMap(Object.keys))].map((name) => {
    const [place = at.get('additionalProperties')] = fieldIn([at], name);
    const values = objects.filter((object) => Object.hasOwn(object, name)).map((object) => object[name]);
    return [name, isShown(name) && translate(place, values, isSent)];
  });
  return { required: requiredOf(at.value).filter(isShown), properties: Object.fromEntries(properties) };
}

/** The variants that a discriminator selects for the values, or else all. */
function selected(union, variants, values) {
  const name = union.value.discriminator?.propertyName;
  const tags = values.map((value) => value?.[name]).filter(Boolean);
  const tagged = name ? variants.filter((variant) => tags.includes(tagOf(union, variant))) : [];
  return tagged.length ? tagged : variants;
}
