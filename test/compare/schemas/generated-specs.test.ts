import { describe, expect, it } from 'vitest';
import { ExampleGenerator } from '../../../src/index.js';
import {
  api,
  INTEGER,
  json,
  object,
  ref,
  request,
  response,
  STRING,
  verdicts,
  wire,
  withOperation,
} from '../../helpers/specs.js';

// Specs as code generators write them.

describe('closed allOf members', () => {
  const closed = (properties, required?) => ({ ...object(properties, required), additionalProperties: false });
  const heir = (own, place = response) =>
    place({ allOf: [ref('Base'), own] }, { Base: closed({ id: INTEGER }, ['id']) });

  it('do not hide edits to the fields that they forbid each other', () => {
    expect(verdicts(heir(closed({ name: STRING })), heir(closed({ name: INTEGER })))).toEqual(['error type-changed']);
    expect(verdicts(heir(closed({ name: STRING }, ['name'])), heir(closed({})))).toEqual(['error field-removed']);
    expect(verdicts(heir(object({}), request), heir(object({ name: STRING }, ['name']), request))).toEqual([
      'error field-added',
    ]);
  });
});

describe('a discriminator in the parent', () => {
  const heir = (fields) => ({ allOf: [ref('Pet'), object(fields)] });
  const pets = (names, { mapping, meow = STRING } = {}) =>
    request(names.length > 1 ? { oneOf: names.map(ref) } : ref(names[0]), {
      Pet: { ...object({ kind: STRING }, ['kind']), discriminator: { propertyName: 'kind', mapping } },
      ...Object.fromEntries(names.map((name) => [name, heir(name === 'Dog' ? { bark: INTEGER } : { meow })])),
    });

  it('keeps the variants apart', () => {
    expect(verdicts(pets(['Cat', 'Dog']), pets(['Cat', 'Dog', 'Lion']))).toEqual(['info variant-added']);
    expect(verdicts(pets(['Cat', 'Dog', 'Lion']), pets(['Cat', 'Dog']))).toEqual(['error variant-removed']);
  });

  it.each([[['Cat', 'Dog']], [['Cat']]])('names the variants of %j', (names) => {
    expect(verdicts(pets(names, { mapping: { c: 'Cat' } }), pets(names, { mapping: { cat: 'Cat' } }))).toEqual([
      'error discriminator-changed',
    ]);
  });

  it('is set in counterexamples and examples', () => {
    const [change, ...others] = wire(pets(['Cat', 'Dog']), pets(['Cat', 'Dog'], { meow: INTEGER }));
    expect([change.counterexample.value, others]).toMatchObject([{ kind: 'Cat', meow: 'example' }, []]);
    expect(new ExampleGenerator().generate(ref('Dog'), { document: pets(['Dog']) })).toEqual({ kind: 'Dog', bark: 1 });
  });
});

describe('formats', () => {
  const [int32, uuid] = [
    { ...INTEGER, format: 'int32' },
    { ...STRING, format: 'uuid' },
  ];

  it.each([
    [int32, { ...int32, minimum: -2147483648, maximum: 2147483647 }, []],
    [uuid, { ...uuid, maxLength: 36 }, []],
    [{ ...STRING, format: 'guid' }, uuid, []],
    [{ ...int32, format: 'uint32' }, { ...int32, format: 'int64' }, ['info format-changed']],
    [{ ...int32, format: 'uint32' }, int32, ['error format-changed']],
    [
      { ...int32, format: 'int64', minimum: 0, maximum: 9 },
      { ...int32, minimum: 0, maximum: 9 },
      ['info format-changed'],
    ],
    [{ contentMediaType: 'image/png' }, { contentMediaType: 'image/jpeg' }, ['error format-changed']],
    [
      { ...STRING, format: 'date' },
      { oneOf: ['date', 'date-time'].map((format) => ({ ...STRING, format })) },
      ['info variant-added'],
    ],
    [{ ...STRING, pattern: '(?i)^a$' }, { ...STRING, pattern: '^[aA]$' }, []],
  ])('%j to %j', (old, next, expected) => {
    expect(verdicts(request(old), request(next))).toEqual(expected);
  });

  it.each([
    ['uri', { pattern: '^https://' }, /^http:\/\/example\.com/],
    ['email', { maxLength: 100 }, /^(?=.{101}$)\w+@.*example\.com$/],
  ])('are met by the counterexample for a new limit on a %s', (format, limit, value) => {
    expect(
      wire(request({ ...STRING, format }), request({ ...STRING, format, ...limit }))[0].counterexample.value,
    ).toMatch(value);
  });
});

const body = (type, media) => withOperation({ requestBody: { content: { [type]: media } } });
const serving = (...paths) => api({ paths: Object.fromEntries(paths.map((path) => [path, { get: {} }])) });
const replying = (responses) => withOperation({ responses });
const swagger = (operation, rest = {}) => ({ swagger: '2.0', paths: { '/things': { post: operation } }, ...rest });
const [THING, PROBLEM] = [object({ id: STRING }, ['id']), object({ title: STRING }, ['title'])];
const bearers = (name) =>
  withOperation(
    { security: [{ [name]: [] }] },
    {
      components: {
        securitySchemes: { user: { type: 'http', scheme: 'bearer' }, admin: { type: 'http', scheme: 'bearer' } },
      },
    },
  );

it.each([
  [
    'JSON inside a multipart body',
    ...[INTEGER, STRING].map((n) => body('multipart/form-data', { schema: object({ meta: object({ n }) }) })),
    ['error type-changed'],
  ],
  [
    'a plain multipart field',
    ...[INTEGER, STRING].map((n) => body('multipart/form-data', { schema: object({ n }) })),
    ['info type-changed'],
  ],
  [
    'a stream restated by item',
    body('application/jsonl', { schema: { type: 'array', items: THING } }),
    body('application/jsonl', { itemSchema: THING }),
    [],
  ],
  [
    'readOnly beside a null variant',
    request(object({})),
    request(object({ id: { anyOf: [{ ...INTEGER, readOnly: true }, { type: 'null' }] } }, ['id'])),
    [],
  ],
  [
    'a required field that is now one of two',
    response(object({ a: STRING, b: STRING }, ['a'])),
    response({ ...object({ a: STRING, b: STRING }), anyOf: [{ required: ['a'] }, { required: ['b'] }] }),
    ['error variant-added'],
  ],
  ['a schema dropped whole', response(THING), response({}), ['error type-changed']],
  ['a default that goes with its type', request({ ...STRING, default: 'a' }), request(THING), ['error type-changed']],
  [
    'a status split from its range',
    replying({ '4XX': json(PROBLEM) }),
    replying({ '4XX': json(PROBLEM), 404: json(STRING) }),
    ['error type-changed', 'info status-added'],
  ],
  [
    'the only success removed',
    replying({ 200: json(THING), default: json(PROBLEM) }),
    replying({ default: json(PROBLEM) }),
    ['error status-removed'],
  ],
  ['a gRPC path', serving('/{name=shelves/*}'), serving('/{name=projects/*/shelves/*}'), ['error constraint-changed']],
  ['a regex in a path', serving('/a/{id:\\w+}'), serving('/a/{id:\\d+}'), ['error constraint-changed']],
  [
    'a named prefix on every path',
    serving('/shop/a', '/shop/b'),
    serving('/store/a', '/store/b'),
    ['error base-path-changed'],
  ],
  ['the root path', { ...serving('/'), servers: [{ url: '/v1' }] }, serving('/v1'), []],
  [
    'a Swagger Authorization parameter',
    swagger({}),
    swagger({ parameters: [{ name: 'Authorization', in: 'header', type: 'string', required: true }] }),
    ['error parameter-added'],
  ],
  [
    "Swagger's bearer token",
    swagger(
      { security: [{ user: [] }] },
      { securityDefinitions: { user: { type: 'apiKey', in: 'header', name: 'Authorization' } } },
    ),
    bearers('user'),
    [],
  ],
  ['one of two like schemes for the other', bearers('user'), bearers('admin'), ['warning security-changed']],
])('%s', (_, old, next, expected) => {
  expect(verdicts(old, next)).toEqual(expected);
});

it('says when a field is in an error response', () => {
  const replies = (id) => replying({ 200: json(THING), 400: json(object({ id })) });
  expect(wire(replies(STRING), replies(INTEGER))[0].description).toBe(
    'Error response field "id" changed type from string to integer',
  );
});
