import { Differ } from '../../src/index.js';

export const json = (schema) => ({ content: { 'application/json': { schema } } });
export const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
export const object = (properties, required?) => ({ type: 'object', properties, ...(required && { required }) });
export const STRING = { type: 'string' };
export const INTEGER = { type: 'integer' };

export function api(parts = {}, openapi = '3.1.0') {
  return { openapi, info: { title: 'Test', version: '1.0.0' }, paths: {}, ...parts };
}

export function withOperation(operation, parts = {}, openapi?) {
  return api({ paths: { '/things': { post: operation } }, ...parts }, openapi);
}

/** A description that has the schema in one place. */
export const PLACES = {
  request: (schema, schemas = {}, openapi?) =>
    withOperation({ requestBody: { required: true, ...json(schema) } }, { components: { schemas } }, openapi),
  response: (schema, schemas = {}, openapi?) =>
    withOperation({ responses: { 200: json(schema) } }, { components: { schemas } }, openapi),
  webhook: (schema, schemas = {}, openapi?) =>
    api({ webhooks: { ping: { post: { requestBody: json(schema) } } }, components: { schemas } }, openapi),
};
export const { request, response } = PLACES;

/** Under `wire`, unless a profile is given: only there does a verdict show all that the comparison proved. */
export const compare = (old, next, options = {}) =>
  new Differ({ date: '2030-01-01', profile: 'wire', ...options }).compare(old, next);
export const wire = (old, next, options?) =>
  compare(old, next, options).changes.filter(({ scope }) => scope === 'wire');

/** Each wire change as `severity rule`. */
export const verdicts = (old, next, options?) =>
  wire(old, next, options).map(({ severity, rule }) => `${severity} ${rule}`);
export const worst = (old, next, options?) => wire(old, next, options)[0]?.severity ?? 'none';
