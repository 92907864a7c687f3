import { describe, expect, it } from 'vitest';
import { loadSpec } from '../../../src/index.js';
import { Folder } from '../../helpers/cli.js';
import { serve } from '../../helpers/loopback.js';
import { compare, INTEGER, object, ref, request, STRING, verdicts, withOperation } from '../../helpers/specs.js';

/** `SITE` in a file stands for a server that must get no request. */
async function loadFiles(files) {
  const { origin, requests } = await serve();
  try {
    return await loadSpec(
      new Folder().write(JSON.parse(JSON.stringify(files).replaceAll('SITE', origin))).at('api.yaml'),
    );
  } finally {
    expect(requests).toEqual([]);
  }
}
const placeOf = (cursor) => `${cursor.source.name.split('/').at(-1)}#${cursor.location.pointer}`;
const pet = (discriminator, rest = {}) => ({
  ...object({ kind: STRING }, ['kind']),
  discriminator: { propertyName: 'kind', ...discriminator },
  ...rest,
});
const pets = (discriminator, rest?) => request(ref('Pet'), { Pet: pet(discriminator, rest), Dog: object({}) });
const discriminatorIn = ({ root }) => root.get('components').get('schemas').get('Pet').get('discriminator');

describe('a discriminator', () => {
  it.each([
    ['./cat.yaml', 'cat.yaml#'],
    ['cat.yaml', 'cat.yaml#'],
    ['more.yaml#/Cat', 'more.yaml#/Cat'],
    ['Dog', 'api.yaml#/components/schemas/Dog'],
    ['#/components/schemas/Dog', 'api.yaml#/components/schemas/Dog'],
    ['../bundled/away/Dog.yaml', 'api.yaml#/components/schemas/Dog'],
    ['SITE/schemas/Dog.json', 'api.yaml#/components/schemas/Dog'],
  ])('finds the subtype %s', async (name, place) => {
    const api = pets({ mapping: { one: name }, defaultMapping: name });
    const spec = await loadFiles({ 'api.yaml': api, 'cat.yaml': object({}), 'more.yaml': { Cat: object({}) } });
    const entries = [discriminatorIn(spec).get('mapping').get('one'), discriminatorIn(spec).get('defaultMapping')];
    expect(entries.map((entry) => placeOf(entry.asReference().resolve()))).toEqual([place, place]);
    expect([spec.notices, spec.gaps]).toEqual([[], []]);
  });

  it('brings in what its subtypes refer to', async () => {
    const spec = await loadFiles({
      'api.yaml': pets({ mapping: { cat: 'cat.yaml' } }),
      'cat.yaml': { $ref: 'lives.yaml' },
      'lives.yaml': INTEGER,
    });
    expect(discriminatorIn(spec).get('mapping').get('cat').asReference().resolve().value).toEqual(INTEGER);
  });

  it('warns of a subtype that it may not read', async () => {
    const spec = await loadFiles({ 'api.yaml': pets({ mapping: { cat: 'SITE/cat.json' } }) });
    expect(compare(spec, spec).changes).toMatchObject([
      {
        rule: 'not-compared',
        description: expect.stringMatching(/subtype "http:.*\/cat.json"/),
        reason: expect.stringContaining('--allow-remote-refs'),
      },
    ]);
  });

  it('notes a subtype that is not there, unless the variants are listed anyway', () => {
    const mapping = { cat: 'Cat' };
    const noticesOf = (api) => compare(api, api).notices.map(({ message }) => message);
    expect(noticesOf(pets({ mapping }))).toEqual(['The subtype "Cat" is not read: no schema has that name']);
    expect(noticesOf(pets({ mapping }, { oneOf: [ref('Dog')] }))).toEqual([]);
  });
});

describe('$self', () => {
  const $self = 'SITE/api/openapi';
  const main = (reference, id) => ({ ...request({ $ref: reference }, { Id: id }), openapi: '3.2.0', $self });
  const shared = (id, name) => ({ openapi: '3.2.0', $self: name, components: { schemas: { Id: id } } });

  it.each([`${$self}#/components/schemas/Id`, 'openapi#/components/schemas/Id', '/api/openapi#/components/schemas/Id'])(
    'makes %s a reference to the document itself',
    async (reference) => {
      const version = (id) => loadFiles({ 'api.yaml': main(reference, id) });
      expect(verdicts(await version(STRING), await version(INTEGER))).toEqual(['error type-changed']);
    },
  );

  it.each([
    ['shared/ids', 'SITE/api/shared/ids'],
    ['SITE/api/shared/ids', 'SITE/api/shared/ids'],
    ['SITE/api/shared/ids.yaml', 'SITE/api/shared/ids.yaml'],
    ['shared/ids.yaml', 'SITE/elsewhere'],
  ])('finds %s on disk', async (address, name) => {
    const version = (id) =>
      loadFiles({ 'api.yaml': main(`${address}#/components/schemas/Id`, STRING), 'shared/ids.yaml': shared(id, name) });
    expect(verdicts(await version(STRING), await version(INTEGER))).toEqual(['error type-changed']);
  });

  it('finds a document that only a later reference brings in', async () => {
    const fields = { a: { $ref: 'urn:ids#/components/schemas/Id' }, b: { $ref: 'z.yaml#/components/schemas/Id' } };
    const spec = await loadFiles({ 'api.yaml': request(object(fields)), 'z.yaml': shared(STRING, 'urn:ids') });
    expect(spec.notices).toEqual([]);
  });

  it('does not take a file that calls itself something else', async () => {
    const files = {
      'api.yaml': main('SITE/api/ids#/components/schemas/Id', STRING),
      'ids.yaml': shared(STRING, 'SITE/other'),
    };
    await expect(loadFiles(files)).rejects.toThrow('--allow-remote-refs');
  });
});

it.each([
  ['#/components/securitySchemes/key', 'api.yaml#/components/securitySchemes/key'],
  ['./auth.yaml#/Key', 'auth.yaml#/Key'],
])('finds the security scheme %s', async (name, place) => {
  const key = { type: 'apiKey', in: 'header', name: 'X-Key' };
  const api = { ...withOperation({}), openapi: '3.2.0', security: [{ [name]: [] }] };
  const { root } = await loadFiles({
    'api.yaml': { ...api, components: { securitySchemes: { key } } },
    'auth.yaml': { Key: key },
  });
  expect(placeOf(root.get('security').get('0').get(name).asReference().resolve())).toBe(place);
});

it('gives every link of a chain of path items', async () => {
  const { root } = await loadFiles({
    'api.yaml': { openapi: '3.1.0', paths: { '/a': { $ref: 'middle.yaml' } } },
    'middle.yaml': { $ref: 'end.yaml', post: {} },
    'end.yaml': { get: {} },
  });
  expect(root.get('paths').get('/a').chain().map(placeOf)).toEqual([
    'api.yaml#/paths/~1a',
    'middle.yaml#',
    'end.yaml#',
  ]);
});
