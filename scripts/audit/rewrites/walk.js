import { carrierOf } from '../operations.js';
import { isObject, Place } from '../place.js';
import { partsOf, UNIONS } from '../schemas.js';

const SINGLE = ['items', 'additionalProperties', 'not', 'if', 'then', 'else', 'contains', 'propertyNames'];
const SEVERAL = ['properties', 'patternProperties', 'allOf', 'prefixItems', '$defs', 'definitions', ...UNIONS];

export const namedSchemas = (root) =>
  root.document.swagger ? root.get('definitions') : root.get('components', 'schemas');

/** Every object and list at or below a place, parents first. */
export function placesIn(at, found = []) {
  if (typeof at.value !== 'object' || at.value === null) return found;
  found.push(at);
  for (const child of at.children()) placesIn(child, found);
  return found;
}

export function subschemasOf(at) {
  const places = [...SINGLE.map((key) => at.get(key)), ...SEVERAL.flatMap((key) => at.children(key))];
  return places.filter(({ value }) => isObject(value));
}

/** The schemas of parameters, headers and bodies. */
export function outerSchemas(at, found = []) {
  if (at.key === 'schema' && isObject(at.value)) found.push(at);
  else if (!/^(x-.*|examples?|schemas|definitions|links)$/.test(at.key) || at.path.at(-2) === 'headers')
    for (const child of at.children()) outerSchemas(child, found);
  return found;
}

/** Every schema, children first, so that each can be rewritten in place. */
export function schemasIn(root) {
  const below = (at) => [...subschemasOf(at).flatMap(below), at];
  return [...outerSchemas(root), ...namedSchemas(root).children()]
    .filter(({ value }) => isObject(value))
    .flatMap(below);
}

/** The schemas whose names may be on the wire: as the value of a discriminator, or as an XML element. */
export function schemasKnownByName(root) {
  const known = new Set();
  const addAll = (written) => {
    const at = written.resolve();
    if (known.has(at.value)) return;
    known.add(written.value).add(at.value);
    for (const inner of subschemasOf(at)) addAll(inner);
  };
  const isXml = (at) =>
    root.document.swagger ? JSON.stringify(root.document).includes('/xml') : carrierOf(at.path.at(-2)) === 'xml';
  outerSchemas(root).filter(isXml).forEach(addAll);
  for (const at of schemasIn(root)) {
    if (!partsOf(at).some(({ value }) => value.discriminator)) continue;
    const variants = UNIONS.flatMap((key) => at.children(key));
    for (const place of [at, ...variants]) known.add(place.value).add(place.resolve().value);
  }
  return known;
}

/**
 * A copy of the document after `rewrite` has changed it in place, with each reference pointing to where its target went.
 * Nothing if a target is gone.
 */
export function rewritten(document, rewrite) {
  const root = new Place(JSON.parse(JSON.stringify(document)));
  const targets = new Map();
  for (const [holder, key] of referencesIn(placesIn(root))) targets.set(holder[key], root.follow(holder[key]));
  rewrite(root);
  const places = placesIn(root);
  const homes = new Map(places.map((place) => [place.value, place]));
  for (const [holder, key] of referencesIn(places)) {
    const target = targets.get(holder[key]);
    if (!isObject(target?.value)) continue;
    const pointer = homes.get(target.value)?.pointer;
    if (pointer === undefined) return undefined;
    if (pointer !== target.pointer) holder[key] = `#${encodeURI(pointer)}`;
  }
  return root.document;
}

function referencesIn(places) {
  return places.flatMap(({ key, value }) =>
    (key === 'mapping' ? Object.keys(value) : ['$ref', 'operationRef'])
      .filter((name) => typeof value[name] === 'string' && value[name].startsWith('#/'))
      .map((name) => [value, name]),
  );
}

/** Gives an object other members, and keeps its identity. */
export function refill(object, members) {
  const entries = Object.entries(members);
  for (const key of Object.keys(object)) delete object[key];
  Object.defineProperties(object, Object.getOwnPropertyDescriptors(Object.fromEntries(entries)));
}
