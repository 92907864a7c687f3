import { isExempt } from './operations.js';
import { isObject } from './place.js';
import { isHidden, unionKeyOf } from './schemas.js';

const MAX_DEPTH = 6;
const MAX_SITES = 200;

/**
 * The schemas within a message, nearest first. `steps` lead from the whole value to the part that a schema describes,
 * `variants` has the index to take in each union on the way, by the union's pointer, and `whole` is the outermost schema
 * of the same part.
 */
export function sitesOf(message) {
  const sites = [];
  const seen = new Set();
  const add = (written, steps, variants, whole = written) => {
    const at = written.resolve();
    if (!isObject(at.value) || seen.has(at.value) || isExempt(written) || isExempt(at)) return;
    seen.add(at.value);
    if (steps.length <= MAX_DEPTH && sites.length < MAX_SITES) sites.push({ message, at, steps, variants, whole });
  };
  add(message.at, [], {});
  for (const { at, steps, variants, whole } of sites) {
    for (const field of at.children('properties'))
      if (!isHidden(field, message.isSent)) add(field, [...steps, { field: field.key }], variants);
    add(at.get('items'), [...steps, { item: true }], variants);
    add(at.get('additionalProperties'), [...steps, { field: 'someKey' }], variants);
    for (const member of at.children('allOf')) add(member, steps, variants, whole);
    for (const variant of at.children(unionKeyOf(at.value)))
      add(variant, steps, { ...variants, [at.pointer]: Number(variant.key) }, whole);
  }
  return sites;
}
