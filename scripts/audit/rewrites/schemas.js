import { isObject, without } from '../place.js';
import { isLegacy, requiredOf, UNIONS } from '../schemas.js';
import { namedSchemas, outerSchemas, placesIn, refill, schemasIn, schemasKnownByName } from './walk.js';

/** What describes a field and constrains no value, so it stays outside when a schema is wrapped. */
const ANNOTATIONS = ['description', 'title', 'default', 'deprecated', 'readOnly', 'writeOnly', 'example', 'xml'];
const COMPONENTS = ['parameters', 'responses', 'requestBodies', 'headers'];
const MAX_INLINED = 2000;

const only = (object, keys) => Object.fromEntries(Object.entries(object).filter(([key]) => keys.includes(key)));

function renameComponents(root) {
  const known = schemasKnownByName(root);
  const mapped = placesIn(root).flatMap(({ key, value }) => (key === 'mapping' ? Object.values(value) : []));
  const sections = [namedSchemas(root), ...COMPONENTS.map((section) => root.get('components', section))];
  for (const { value: section } of sections.filter(({ value }) => isObject(value))) {
    const entries = Object.entries(section).map(([name, value], index) => [
      known.has(value) || mapped.includes(name) ? name : `Renamed${index}`,
      value,
    ]);
    refill(section, Object.fromEntries(entries));
  }
}

/** A parent that stands after its child in an `allOf` is known as the parent by its `$ref` alone. Inlined, it reads as a child. */
function isLateParent({ root, path, key }) {
  const members = path.at(-2) === 'allOf' ? root.get(...path.slice(0, -1)).value : [];
  return Array.isArray(members) && members.slice(0, Number(key)).some((member) => !member?.$ref);
}

function inlineReferences(root) {
  const known = schemasKnownByName(root);
  const original = structuredClone(root.document);
  let budget = MAX_INLINED;
  const inline = (at, open) => {
    const isBare = ({ value }) => typeof value.$ref === 'string' && Object.keys(value).length === 1;
    for (const place of placesIn(at).filter((one) => isBare(one) && !isLateParent(one))) {
      const { path, value, pointer } = root.follow(place.value.$ref);
      if (!isObject(value) || known.has(value) || open.includes(pointer) || --budget < 0) continue;
      refill(place.value, structuredClone(path.reduce((parent, key) => parent[key], original)));
      inline(place, [...open, pointer]);
    }
  };
  inline(root.get('paths'), []);
}

function extractSchemas(root) {
  const known = schemasKnownByName(root);
  const home = namedSchemas(root);
  if (!isObject(home.value)) return;
  const inline = outerSchemas(root).filter(({ value }) => !value.$ref && !known.has(value));
  for (const [index, { path, value }] of inline.entries()) {
    home.value[`Extracted${index}`] = value;
    root.get(...path.slice(0, -1)).value.schema = { $ref: `#${home.pointer}/Extracted${index}` };
  }
}

function upgradeTo31(root) {
  if (root.document.swagger || !isLegacy(root.document)) return;
  for (const { value: schema, path } of schemasIn(root)) {
    // 3.0 ignores the constraints beside a reference, and 3.1 does not.
    if (schema.$ref) refill(schema, only(schema, ['$ref', 'nullable', ...ANNOTATIONS]));
    for (const [flag, bound] of [
      ['exclusiveMinimum', 'minimum'],
      ['exclusiveMaximum', 'maximum'],
    ]) {
      if (typeof schema[flag] !== 'boolean') continue;
      const isExclusive = schema[flag] && bound in schema;
      refill(schema, isExclusive ? { ...without(schema, bound), [flag]: schema[bound] } : without(schema, flag));
    }
    const isNullable = schema.nullable === true;
    delete schema.nullable;
    // A variant that says no more than that is how 3.0 writes the null type.
    const isNullVariant = UNIONS.includes(path.at(-2)) && Object.keys(without(schema, ...ANNOTATIONS)).length === 0;
    if (isNullable && isNullVariant) schema.type = 'null';
    else if (isNullable) admitNull(schema);
  }
  root.document.openapi = '3.1.0';
}

function admitNull(schema) {
  const isUntypedContainer = !schema.type && (schema.properties || schema.items);
  if (isUntypedContainer || ['$ref', 'allOf', 'not', ...UNIONS].some((key) => key in schema)) {
    refill(schema, { ...only(schema, ANNOTATIONS), anyOf: [without(schema, ...ANNOTATIONS), { type: 'null' }] });
    return;
  }
  if (schema.type) schema.type = [schema.type, 'null'].flat();
  if (Array.isArray(schema.enum) && !schema.enum.includes(null)) schema.enum.push(null);
}

function reorderVariants(root) {
  for (const { value } of schemasIn(root))
    for (const key of [...UNIONS, 'enum', 'required', 'type']) if (Array.isArray(value[key])) value[key].reverse();
}

function reorderKeys(root) {
  for (const { value } of placesIn(root))
    if (isObject(value)) refill(value, Object.fromEntries(Object.entries(value).reverse()));
}

function splitObjects(root) {
  for (const { value: schema } of schemasIn(root)) {
    const names = Object.keys(schema.properties ?? {});
    const isPlain = Object.keys(without(schema, 'type', 'properties', 'required', ...ANNOTATIONS)).length === 0;
    if (schema.type !== 'object' || !isPlain || names.length < 2) continue;
    if (!requiredOf(schema).every((name) => names.includes(name))) continue;
    const half = (own) => {
      const required = requiredOf(schema).filter((name) => own.includes(name));
      return { type: 'object', properties: only(schema.properties, own), ...(required.length > 0 && { required }) };
    };
    const middle = names.length >> 1;
    refill(schema, { ...only(schema, ANNOTATIONS), allOf: [half(names.slice(0, middle)), half(names.slice(middle))] });
  }
}

export const SCHEMA_REWRITES = {
  'components renamed': renameComponents,
  '$refs inlined': inlineReferences,
  'schemas moved to components': extractSchemas,
  '3.0 to 3.1': upgradeTo31,
  'variants and values reordered': reorderVariants,
  'keys reordered': reorderKeys,
  'objects split into allOf': splitObjects,
};
