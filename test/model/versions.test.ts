import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { loadSpec } from '../../src/index.js';
import {
  api,
  compare,
  INTEGER,
  json,
  object,
  request,
  STRING,
  verdicts,
  wire,
  withOperation,
} from '../helpers/specs.js';

const petshop = (version) => readFileSync(`fixtures/petshop-${version}.yaml`, 'utf8');
const VERSIONS = {
  '2.0': petshop('2.0'),
  '3.0': petshop('3.0'),
  3.1: petshop('3.1'),
  3.2: petshop('3.1').replace('3.1.0', '3.2.0'),
};
const PAIRS = Object.keys(VERSIONS).flatMap((a) => Object.keys(VERSIONS).map((b) => [a, b]));

describe.each(PAIRS)('from %s to %s', (a, b) => {
  it('the same API has no wire change', () => {
    expect(wire(VERSIONS[a], VERSIONS[b])).toEqual([]);
  });

  it('an edit shows through', () => {
    expect(wire(VERSIONS[a], VERSIONS[b].replace('maxLength: 80', 'maxLength: 40'))).toMatchObject([
      { severity: 'error', subject: { name: 'caption' }, endpoints: ['PUT /pets/{id}/photo'] },
    ]);
  });
});

it.each([
  ['collectionFormat: pipes', 'collectionFormat: ssv', ['error serialization-changed']],
  ['produces: [application/json]', 'produces: [application/xml]', ['error media-type-removed']],
  ['basePath: /api', 'basePath: /v2', ['error base-path-changed']],
  ['x-nullable: true', 'x-nullable: false', ['error nullable-changed', 'info nullable-changed']],
  ['name: topics,', 'name: topics, required: true,', ['error became-required']],
  ['name: pet, in: body', 'name: animal, in: body', []],
])('reads Swagger: %s to %s', (before, after, expected) => {
  expect(verdicts(VERSIONS['2.0'], VERSIONS['2.0'].replace(before, after))).toEqual(expected);
});

describe('2.0', () => {
  const swagger = (top, operation = {}, method = 'get') => ({
    swagger: '2.0',
    info: { title: 'Files', version: '1' },
    ...top,
    paths: { '/files': { [method]: { responses: { 200: { description: 'OK' } }, ...operation } } },
  });

  it.each([
    [['http', 'https'], ['https'], ['warning server-removed']],
    [['http'], ['https'], ['warning server-changed']],
    [['http'], ['https', 'http'], ['info server-added']],
    [['http', 'https'], ['https', 'http'], []],
  ])('compares the schemes %j and %j where no host is named', (before, after, expected) => {
    expect(verdicts(swagger({ schemes: before }), swagger({ schemes: after }))).toEqual(expected);
  });

  it('compares what a download produces where it has no schema', () => {
    const producing = (type, method) => swagger({ produces: [type] }, {}, method);
    expect(verdicts(producing('image/png'), producing('image/jpeg'))).toEqual(['error media-type-removed']);
    expect(verdicts(producing('image/png', 'delete'), producing('image/jpeg', 'delete'))).toEqual([]);
  });

  it('compares the format of a list inside a list', () => {
    const nested = (collectionFormat) => {
      const items = { type: 'array', items: INTEGER, ...(collectionFormat && { collectionFormat }) };
      return swagger(
        {},
        { parameters: [{ name: 'ids', in: 'query', type: 'array', collectionFormat: 'pipes', items }] },
      );
    };
    expect(verdicts(nested('csv'), nested('ssv'))).toEqual(['error serialization-changed']);
    expect(verdicts(nested('csv'), nested())).toEqual([]);
  });
});

describe('3.1', () => {
  it.each([
    ['$defs', (target) => request({ $ref: '#/components/schemas/A/$defs/B' }, { A: { $defs: { B: target } } })],
    ['$anchor', (target) => request({ $ref: '#name' }, { A: { $anchor: 'name', ...target } })],
    [
      '$id',
      (target) =>
        request(
          { $ref: 'https://schemas.example/a' },
          {
            A: { $id: 'https://schemas.example/a', items: { $ref: 'b' } },
            B: { $id: 'https://schemas.example/b', ...target },
          },
        ),
    ],
    [
      'a pointer inside an $id',
      (target) => request({ $id: 'urn:thing', items: { $ref: '#/$defs/B' }, $defs: { B: target } }),
    ],
    [
      'an escaped pointer',
      (target) => request({ $ref: '#/components/schemas/Resp%5BTime%5D~1x' }, { 'Resp[Time]/x': target }),
    ],
    [
      'a pointer through a reference',
      (target) =>
        request(
          { $ref: '#/components/schemas/A/items' },
          { A: { $ref: '#/components/schemas/B' }, B: { items: target } },
        ),
    ],
    [
      'a path item reference',
      (target) =>
        api({
          paths: { '/a': { $ref: '#/components/pathItems/A' } },
          components: { pathItems: { A: { put: { requestBody: json(target) } } } },
        }),
    ],
  ])('follows %s', (_, build) => {
    const diff = compare(build(STRING), build(INTEGER));
    expect([diff.breakingChanges.map(({ type }) => type), diff.notices]).toEqual([['type-changed'], []]);
  });

  it('takes x-webhooks for webhooks', () => {
    const hooks = { ping: { post: { requestBody: json(STRING) } } };
    expect(compare(api({ 'x-webhooks': hooks }, '3.0.3'), api({ webhooks: hooks })).changes).toEqual([]);
  });
});

describe('3.2', () => {
  it('has the query method and additional operations', () => {
    const old = api({ paths: { '/a': { query: {}, additionalOperations: { PURGE: {} } } } }, '3.2.0');
    expect(wire(old, api()).map(({ endpoints }) => endpoints)).toEqual([['QUERY /a'], ['PURGE /a']]);
  });

  it('has a parameter for the whole query string', () => {
    const whole = (name, schema) =>
      withOperation({
        parameters: [{ name, in: 'querystring', content: { 'application/x-www-form-urlencoded': { schema } } }],
      });
    expect(verdicts(whole('a', object({ q: STRING })), whole('b', object({ q: STRING }, ['q'])))).toEqual([
      'error became-required',
    ]);
    expect(
      verdicts(
        withOperation({ parameters: [{ name: 'q', in: 'query', schema: STRING }] }),
        whole('a', object({ q: STRING })),
      ),
    ).toEqual([]);
  });

  it('has a schema for each item of a stream', () => {
    const stream = (id) =>
      withOperation({ responses: { 200: { content: { 'application/jsonl': { itemSchema: object({ id }) } } } } });
    expect(verdicts(stream(INTEGER), stream(STRING))).toEqual(['error type-changed']);
  });
});

const EXAMPLES = 'node_modules/@readme/oas-examples';
const documents = readdirSync(EXAMPLES, { recursive: true }).filter((name) => /^\d.*\.(json|yaml)$/.test(name));

it('loads every document of @readme/oas-examples, and finds it silent against itself', async () => {
  expect(documents.length).toBeGreaterThan(100);
  for (const name of documents) {
    const [old, next] = [await loadSpec(`${EXAMPLES}/${name}`), await loadSpec(`${EXAMPLES}/${name}`)];
    expect(compare(old, next).changes, name).toEqual([]);
  }
});

it('stays silent on those documents when every part must be read', () => {
  // Another version number switches off the shortcut for text that is written alike.
  for (const name of documents.filter((one) => /^3\.0.*json$/.test(one))) {
    const document = JSON.parse(readFileSync(`${EXAMPLES}/${name}`, 'utf8'));
    expect(compare(document, { ...document, openapi: '3.1.0' }).changes, name).toEqual([]);
  }
});
