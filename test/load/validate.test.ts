import { expect, it } from 'vitest';
import { loadSpec } from '../../src/index.js';
import { validateSpec } from '../../src/load/validate.js';
import { Folder } from '../helpers/cli.js';
import { api, json, object, ref, STRING, withOperation } from '../helpers/specs.js';

const DONE = { responses: { 204: { description: 'Done' } } };
const BODY = 'api.yaml#/paths/~1things/post/requestBody/content/application~1json/schema';
const sending = (schema, parts = {}, openapi?) =>
  withOperation({ ...DONE, requestBody: json(schema) }, { components: { schemas: { Id: STRING } }, ...parts }, openapi);

async function faultsIn(spec, others = {}) {
  const faults = await validateSpec(await loadSpec(new Folder().write({ 'api.yaml': spec, ...others }).at('api.yaml')));
  return faults.map(({ location }) => `${location.file.split('/').at(-1)}#${location.pointer}`);
}

it.each([
  [{ type: 'strng' }, '/type'],
  [{ type: ['string', 'nil'] }, '/type/1'],
  [object({ example: { required: true } }), '/properties/example/required'],
  [{ ...ref('Id'), maxLength: 'ten' }, '/maxLength'],
  [{ discriminator: 'kind' }, '/discriminator'],
  [object({ xml: { xml: { wrapped: 'yes' } } }), '/properties/xml/xml/wrapped'],
  [{ ...ref('Id'), properties: { a: ref('Gone') } }, '/properties/a'],
])('finds the fault in the 3.1 schema %j', async (schema, place) => {
  expect(await faultsIn(sending(schema))).toEqual([BODY + place]);
});

it('tells once of a schema that is no object', async () => {
  expect(await faultsIn(api({ components: { schemas: { Id: 3 } } }))).toEqual(['api.yaml#/components/schemas/Id']);
});

it.each([
  ['no paths', api({ paths: {} })],
  [
    'an array without items',
    withOperation({ ...DONE, parameters: [{ name: 'a', in: 'query', schema: { type: 'array' } }] }),
  ],
  [
    "a link's body",
    api({ components: { links: { Next: { operationId: 'a', requestBody: { schema: { type: 1 } } } } } }),
  ],
  [
    'a scheme named schema',
    api({ security: [{ schema: [] }], components: { securitySchemes: { schema: { type: 'http', scheme: 'basic' } } } }),
  ],
])('takes a 3.1 spec with %s', async (_, spec) => {
  expect(await faultsIn(spec)).toEqual([]);
});

it('finds it in another file, once', async () => {
  const schema = object({ a: { $ref: 'id.yaml' }, b: { $ref: 'id.yaml' } });
  expect(await faultsIn(sending(schema), { 'id.yaml': { type: 'strng' } })).toEqual(['id.yaml#/type']);
});

it('takes no data for a schema, and ignores what 3.0 ignores', async () => {
  const data = { schema: { type: 'strng' } };
  const spec = sending({ ...STRING, maximum: 7, default: data }, { 'x-data': data });
  expect(await faultsIn(JSON.stringify(spec).replace('7', '9223372036854775807'))).toEqual([]);
  expect(await faultsIn(sending({ ...ref('Id'), maxLength: 'ten' }, {}, '3.0.3'))).toEqual([]);
});

it.each(['3.0.3', '3.1.0'])('counts what stands beside the $ref of a %s path item', async (openapi) => {
  const parameters = [{ name: 'id', in: 'path', required: true, schema: STRING }];
  const faults = (siblings) =>
    faultsIn(api({ paths: { '/a/{id}': { $ref: 'item.yaml', ...siblings } } }, openapi), {
      'item.yaml': { get: DONE },
    });
  expect(await faults({ parameters })).toEqual([]);
  expect(await faults({ parameters, post: { ...DONE, tags: 'one' } })).toEqual(['api.yaml#/paths/~1a~1{id}/post/tags']);
});

it('lets a 3.1 reference describe its target in words', async () => {
  const faults = (summary) =>
    faultsIn(
      withOperation(
        { responses: { 204: { $ref: '#/components/responses/204', summary } } },
        { components: { responses: DONE.responses } },
      ),
    );
  expect([await faults('Done'), await faults(1)]).toEqual([
    [],
    ['api.yaml#/paths/~1things/post/responses/204/summary'],
  ]);
});

it('says that it leaves another dialect unchecked', () => {
  const draft4 = { $schema: 'http://json-schema.org/draft-04/schema#', minimum: 0, exclusiveMinimum: true };
  const { code, stdout } = new Folder().write({ 'api.yaml': sending(draft4) }).run(['validate', 'api.yaml']);
  expect([code, stdout]).toEqual([
    0,
    expect.stringMatching(/draft-04.* not checked\n.*valid, apart from what was not/),
  ]);
});
