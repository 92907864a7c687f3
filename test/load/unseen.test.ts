import { describe, expect, it } from 'vitest';
import { loadSpec } from '../../src/index.js';
import { Folder } from '../helpers/cli.js';
import { api, compare, INTEGER, object, ref, request, STRING, verdicts, withOperation } from '../helpers/specs.js';

const loadFiles = (files) => loadSpec(new Folder().write(files).at('api.yaml'));
const between = async (files, before, after) => verdicts(await loadFiles(files(before)), await loadFiles(files(after)));

describe('a break in a subtype', () => {
  const pet = (rest) => ({ ...object({ kind: STRING }, ['kind']), discriminator: { propertyName: 'kind', ...rest } });
  const cat = (parent, lives) => ({ allOf: [{ $ref: parent }, object({ lives })] });

  it('is found in a file that only a mapping names', async () => {
    const files = (lives) => ({
      'api.yaml': request({ $ref: 'pet.yaml' }),
      'pet.yaml': pet({ mapping: { cat: './cat.yaml' } }),
      'cat.yaml': cat('pet.yaml', lives),
    });
    expect(await between(files, STRING, INTEGER)).toEqual(['error type-changed']);
  });

  it('is found in a file that only the defaultMapping names', async () => {
    const files = (lives) => ({
      'api.yaml': request(ref('Pet'), { Pet: pet({ defaultMapping: './cat.yaml' }) }, '3.2.0'),
      'cat.yaml': cat('api.yaml#/components/schemas/Pet', lives),
    });
    expect(await between(files, STRING, INTEGER)).toEqual(['error type-changed']);
  });

  it('is found beside its parent in a referenced file', async () => {
    const files = (Lives) => ({
      'api.yaml': request({ $ref: 'pets.yaml#/Pet' }),
      'pets.yaml': { Pet: pet({}), Cat: cat('#/Pet', { $ref: '#/Lives' }), Lives },
    });
    expect(await between(files, STRING, INTEGER)).toEqual(['error type-changed']);
  });
});

describe('a $ref where only bundlers take one', () => {
  const part = { $ref: 'part.yaml' };

  it.each([
    [{ ...STRING, enum: part }, ['a', 'b'], ['a'], 'enum-value-removed'],
    [object({ a: STRING, b: STRING }, part), ['a'], ['a', 'b'], 'became-required'],
    [{ ...STRING, maxLength: part }, 9, 5, 'constraint-changed'],
    [{ allOf: part }, [STRING], [INTEGER], 'type-changed'],
  ])('is followed in %j', async (schema, before, after, rule) => {
    const files = (value) => ({ 'api.yaml': request(schema), 'part.yaml': JSON.stringify(value) });
    expect(await between(files, before, after)).toEqual([`error ${rule}`]);
  });

  it('does not hide the members beside it', async () => {
    const files = (item) => ({ 'api.yaml': api({ paths: { ...part, '/own': item } }), 'part.yaml': { '/a': {} } });
    expect(await between(files, { get: {} }, {})).toEqual(['error endpoint-removed']);
  });
});

describe('what cannot be read is a warning:', () => {
  const warningsOf = (old, next) =>
    compare(old, next).changes.map(({ severity, rule, description }) => `${severity} ${rule} ${description}`);

  it('a file that neither version has, once', async () => {
    const spec = await loadFiles({
      'api.yaml': request(object({ a: { $ref: 'gone.yaml#/A' }, b: { $ref: 'gone.yaml#/B' } })),
    });
    expect(warningsOf(spec, spec)).toEqual(['warning not-compared Not compared: the document "gone.yaml"']);
  });

  it.each([
    [{ 'part.yaml': STRING }, {}, 'reference-broken'],
    [{}, { 'part.yaml': STRING }, 'not-compared'],
    [{ 'part.yaml': STRING }, { 'part.yaml': '' }, 'reference-broken'],
    [{ 'part.yaml': '../linked.yaml' }, { 'part.yaml': '../linked.yaml' }, 'not-compared'],
  ])('a file that goes from %j to %j', async (before, after, rule) => {
    const files = (others) => ({ 'api.yaml': request({ $ref: 'part.yaml' }), ...others });
    expect(await between(files, before, after)).toEqual([`warning ${rule}`]);
  });

  it.each([
    ['$ref: #/components/schemas/User', 'put quotes around'],
    ['"#/components/schemas/User"', 'lacks "$ref:"'],
    ['!include user.yaml', 'lacks "$ref:"'],
  ])('the schema %s', (schema, reason) => {
    const text = `openapi: 3.1.0\npaths:\n  /a:\n    get:\n      parameters:\n      - name: a\n        schema:\n          ${schema}\n`;
    expect(compare(text, text).changes).toMatchObject([
      { rule: 'not-compared', reason: expect.stringContaining(reason) },
    ]);
  });

  it.each([
    [{ enum: 'a, b' }, { enum: 'a' }],
    [{ type: 'int' }, { type: 'text' }],
    [{ maxLength: 'ten' }, { maxLength: 'five' }],
    [{ oneOf: STRING }, { oneOf: INTEGER }],
    [object({ a: 'string' }), object({ a: 'integer' })],
  ])('an edit from %j to %j', (before, after) => {
    expect(verdicts(request(before), request(after))).toEqual(['warning not-compared']);
    expect(verdicts(request(after), request({ ...after, description: 'Edited' }))).toEqual([]);
  });
});

it('reads a lone string as a list of one', () => {
  const fields = { a: STRING };
  expect(verdicts(request(object(fields)), request(object(fields, 'a')))).toEqual(['error became-required']);
  expect(compare(withOperation({ tags: 'a' }), withOperation({ tags: ['a'] })).changes).toEqual([]);
});
