import { messagesOf } from '../operations.js';
import { Place } from '../place.js';
import { partsOf, typeOf, unionKeyOf } from '../schemas.js';
import { sitesOf } from '../sites.js';
import { breaksAt } from './schemas.js';

/*
 * A hidden break is two edits: an outer one that carries a value to a new place, and a break inside that value. The value
 * is a real body of the spec. It is put into an operation of its own, so that no other use of it gives the break away.
 */

const MAX_MESSAGES = 4;
const TEXT = { type: 'string' };

const object = (properties) => ({ type: 'object', properties, required: Object.keys(properties) });
const single = (schema) => schema;
const list = (schema) => ({ type: 'array', items: schema });
const map = (schema) => ({ type: 'object', additionalProperties: schema });
const page = (schema) => object({ results: list(schema), next_cursor: TEXT });
const envelope = (schema) => object({ planted_data: schema });
const batch = (schema) => object({ planted_items: list(schema) });
const field = (name) => (schema) => object({ [name]: schema });
const variant = (tag) => (schema) => ({
  oneOf: [
    { allOf: [schema, object({ planted_tag: { ...TEXT, enum: [tag] } })] },
    object({ planted_tag: { ...TEXT, enum: ['other'] }, planted_other: TEXT }),
  ],
});

/** An operation that has the schema as its request's body, or else as its response's. */
function operationWith(schema, isRequest, { mediaType = 'application/json', status = '200' } = {}) {
  const content = { [mediaType]: { schema } };
  const response = { description: 'Done', ...(!isRequest && { content }) };
  return { ...(isRequest && { requestBody: { required: true, content } }), responses: { [status]: response } };
}

/* Each of these gives the `paths` that carry a schema, for a client that sends it or receives it. */

const endpoint =
  ({ path = '/planted', method = 'post', shape = single, ...message } = {}) =>
  (schema, isSent) => ({ [path]: { [method]: operationWith(shape(schema), isSent, message) } });

const shaped = (shape) => endpoint({ shape });

const callback = (url, method) => (schema, isSent) => {
  const callbacks = { done: { [url]: { [method]: operationWith(schema, !isSent) } } };
  return { '/planted': { post: { responses: { 202: { description: 'Started' } }, callbacks } } };
};

const inQuery = (schema) => {
  const parameters = [{ name: 'planted', in: 'query', required: true, content: { 'application/json': { schema } } }];
  return { '/planted': { post: { parameters, responses: { 200: { description: 'Done' } } } } };
};

const fieldCount = (at) => partsOf(at).flatMap((part) => part.children('properties')).length;

/** The old way to carry a value, the new way, and the bodies that it applies to, if not all. */
const MOVES = {
  'media type swapped': [endpoint(), endpoint({ mediaType: 'application/hal+json' })],
  'status changed': [endpoint(), endpoint({ status: '201' }), ({ isSent }) => !isSent],
  'list became a page': [shaped(list), shaped(page)],
  'page became a list': [shaped(page), shaped(list)],
  'list became a map': [shaped(list), shaped(map)],
  'map became a list': [shaped(map), shaped(list)],
  'envelope added': [shaped(single), shaped(envelope)],
  'envelope dropped': [shaped(envelope), shaped(single)],
  'single value became a list': [shaped(single), shaped(list)],
  'list became a single value': [shaped(list), shaped(single)],
  'single value became a batch': [shaped(single), shaped(batch)],
  'field respelt': [shaped(field('planted_value')), shaped(field('plantedValue'))],
  'field renamed': [shaped(field('planted')), shaped(field('sown'))],
  // With a new tag and one of its few fields replaced, a variant is as likely another one.
  'tag renamed': [shaped(variant('planted')), shaped(variant('sown')), ({ at }) => fieldCount(at) > 3],
  'callback URL changed': [callback('{$request.query.url}', 'post'), callback('{$request.query.hook}', 'post')],
  'callback method changed': [callback('{$request.query.url}', 'post'), callback('{$request.query.url}', 'put')],
  'endpoint moved to another version': [endpoint({ path: '/v1/planted' }), endpoint({ path: '/v2/planted' })],
  'endpoint gained a slash': [endpoint(), endpoint({ path: '/planted/' })],
  'parameter moved to the body': [inQuery, shaped(field('planted')), ({ isSent }) => isSent],
  'field moved to the query': [shaped(field('planted')), inQuery, ({ isSent }) => isSent],
};

/** An object that declares fields and takes more, so that a tag can be added to it. */
function isOpenObject({ at, carrier }) {
  const parts = partsOf(at).map(({ value }) => value);
  return (
    carrier === 'body' &&
    fieldCount(at) > 0 &&
    parts.every((part) => [undefined, 'object'].includes(typeOf(part)) && !unionKeyOf(part)) &&
    parts.every(({ additionalProperties = true }) => additionalProperties === true)
  );
}

/** The pairs of edits that apply to a spec's bodies. Each has its own `old` version, and one with the `outer` edit alone. */
export function hiddenBreaks(root, shuffle) {
  const { document } = root;
  // The paths are replaced, so nothing may refer into them.
  if (document.swagger || JSON.stringify(document).includes('"#/paths/')) return [];
  const messages = shuffle(messagesOf(root).filter(isOpenObject)).slice(0, MAX_MESSAGES);
  return messages.flatMap((message) => {
    const side = message.isSent ? 'sent' : 'received';
    const inner = sitesOf(message).flatMap((site) =>
      breaksAt(site, shuffle).filter(({ kind }) => site.steps.length > 0 || kind.includes('field')),
    );
    const carried = (version, way) => {
      const { value } = new Place(version).get(...message.at.path);
      return { ...version, webhooks: undefined, paths: way(value, message.isSent) };
    };
    return Object.entries(MOVES).flatMap(([name, [before, after, applies = () => true]]) =>
      shuffle(applies(message) ? inner : [])
        .slice(0, 3)
        .map(({ kind, at, plant }) => ({
          area: 'moved values',
          kind: `${side} ${name}`,
          at,
          plant: () => {
            const planted = plant();
            const [old, outer] = [before, after].map((way) => carried(document, way));
            return { ...planted, inner: kind, old, outer, document: carried(planted.document, after) };
          },
        })),
    );
  });
}
