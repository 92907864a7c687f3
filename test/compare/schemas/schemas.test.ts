import { describe, expect, it } from 'vitest';
import {
  api,
  compare,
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

const sent = (old, next, version?) => verdicts(request(old, {}, version), request(next, {}, version));
const received = (old, next, version?) => verdicts(response(old, {}, version), response(next, {}, version));
const tagged = (kind, fields = {}) => object({ kind: { const: kind }, ...fields }, ['kind']);
const bothSides = (User) =>
  withOperation(
    { requestBody: json(ref('User')), responses: { 200: json(ref('User')) } },
    { components: { schemas: { User } } },
  );

describe('two spellings', () => {
  it.each([
    ['nullable and a type list', { ...STRING, nullable: true }, { type: ['string', 'null'] }],
    [
      'a nullable enum and a null variant',
      { ...STRING, enum: ['a'], nullable: true },
      { anyOf: [{ const: 'a' }, { type: 'null' }] },
    ],
    [
      'a nullable enum, converted without its null',
      { ...STRING, enum: ['a'], nullable: true },
      { type: ['string', 'null'], enum: ['a'] },
    ],
    [
      'nullable variants and a type list',
      {
        oneOf: [
          { ...STRING, nullable: true },
          { ...INTEGER, nullable: true },
        ],
      },
      { type: ['string', 'integer', 'null'] },
    ],
    ['a range and its values', { ...INTEGER, minimum: 1, maximum: 3 }, { enum: [3, 2, 1] }],
    ['a fractional bound on integers', { ...INTEGER, minimum: 0.5 }, { ...INTEGER, minimum: 1 }],
    ['a boolean and a numeric exclusive bound', { minimum: 1, exclusiveMinimum: true }, { exclusiveMinimum: 1 }],
    ['multipleOf 1 and integer', { type: 'number', multipleOf: 1 }, INTEGER],
    ['decimal steps', { allOf: [{ multipleOf: 0.2 }, { multipleOf: 0.3 }] }, { multipleOf: 0.6 }],
    [
      'a length and a pattern',
      { ...STRING, pattern: '^[a-z]{2,3}$' },
      { ...STRING, pattern: '^[a-z]*$', minLength: 2, maxLength: 3 },
    ],
    ['a pattern and its values', { ...STRING, pattern: '^(on|off)$' }, { enum: ['on', 'off'] }],
    [
      'a lenient regex and a strict one',
      { ...STRING, pattern: '^[\\w-.]+\\_$' },
      { ...STRING, pattern: '^[\\w.-]+_$' },
    ],
    ['a lookahead and its language', { ...STRING, pattern: '^(?!a)[ab]$' }, { ...STRING, pattern: '^b$' }],
    ['a limit that an enum makes idle', { enum: ['a'], maxLength: 5 }, { enum: ['a'], maxLength: 2 }],
    ['boolean and its values', { type: 'boolean' }, { enum: [true, false] }],
    [
      'a closed tuple and maxItems',
      { type: 'array', prefixItems: [STRING], items: false },
      { type: 'array', prefixItems: [STRING], maxItems: 1 },
    ],
    [
      'a draft 4 tuple',
      { type: 'array', items: [STRING], additionalItems: INTEGER },
      { type: 'array', prefixItems: [STRING], items: INTEGER },
    ],
    ['dependencies', { dependencies: { a: ['b'] } }, { dependentRequired: { a: ['b'] } }],
    [
      'a dependency as a condition',
      { type: 'object', dependentRequired: { a: ['b'] } },
      { type: 'object', if: { required: ['a'] }, then: { required: ['b'] } },
    ],
    [
      'two ways to close an object',
      { ...object({ a: STRING }), additionalProperties: false },
      { ...object({ a: STRING }), unevaluatedProperties: false },
    ],
    ['a double negation', STRING, { not: { not: STRING } }],
    [
      'nested and flat unions',
      { oneOf: [{ oneOf: [tagged('a'), tagged('b')] }, tagged('c')] },
      { oneOf: [tagged('c'), tagged('b'), tagged('a')] },
    ],
    [
      'shared fields outside and inside a union',
      { ...object({ id: INTEGER }), oneOf: [tagged('a'), tagged('b')] },
      { oneOf: [tagged('a', { id: INTEGER }), tagged('b', { id: INTEGER })] },
    ],
    [
      'an object and its cases',
      object({ kind: { enum: ['a', 'b'] } }, ['kind']),
      { oneOf: [tagged('a'), tagged('b')] },
    ],
    ['binary in 3.0 and 3.1', { ...STRING, format: 'binary' }, { contentMediaType: 'application/octet-stream' }],
    ['a default beside a wrapper', { ...STRING, default: 'a' }, { allOf: [STRING], default: 'a' }],
  ])('%s are no change', (_, a, b) => {
    expect([sent(a, b), sent(b, a), received(a, b), received(b, a)]).toEqual([[], [], [], []]);
  });
});

describe('conventions', () => {
  const [none, optional, required] = [object({}), object({ a: STRING }), object({ a: STRING }, ['a'])];
  const closed = (schema) => ({ ...schema, additionalProperties: false });
  const format = (name, type = 'string') => ({ type, format: name });

  it.each([
    ['an optional field added', none, optional, 'info field-added', 'info field-added'],
    ['a field added to a closed object', closed(none), closed(optional), 'info field-added', 'warning field-added'],
    ['a required field added', none, required, 'error field-added', 'info field-added'],
    ['an optional field removed', optional, none, 'warning field-removed', 'warning field-removed'],
    [
      'a field removed from a closed object',
      closed(optional),
      closed(none),
      'error field-removed',
      'warning field-removed',
    ],
    ['a required field removed', required, none, 'warning field-removed', 'error field-removed'],
    [
      'a required field renamed',
      object({ user_id: STRING }, ['user_id']),
      object({ userId: STRING }, ['userId']),
      'error field-renamed',
      'error field-renamed',
    ],
    [
      'an optional field renamed',
      object({ name: STRING }),
      object({ full_name: STRING }),
      'warning field-renamed',
      'warning field-renamed',
    ],
    [
      'a type spelled out',
      { items: STRING },
      { type: 'array', items: STRING },
      'info type-spelled-out',
      'info type-spelled-out',
    ],
    ['a type dropped', optional, { properties: { a: STRING } }, 'info type-spelled-out', 'info type-spelled-out'],
    ['a format added', STRING, format('uuid'), 'warning format-changed', 'info format-changed'],
    ['a format dropped', format('uuid'), STRING, 'info format-changed', 'warning format-changed'],
    [
      'one known format for another',
      format('date'),
      format('date-time'),
      'error format-changed',
      'error format-changed',
    ],
    [
      'one unknown format for another',
      format('sku'),
      format('ean'),
      'warning format-changed',
      'warning format-changed',
    ],
    ['a type and format changed together', INTEGER, format('uuid'), 'error type-changed', 'error type-changed'],
    [
      'int64 to double',
      format('int64', 'integer'),
      format('double', 'number'),
      'info type-changed',
      'error type-changed',
    ],
    [
      'an extensible enum grown',
      { ...STRING, 'x-extensible-enum': ['a'] },
      { ...STRING, 'x-extensible-enum': ['a', 'b'] },
      'info enum-value-added',
      'info enum-value-added',
    ],
    ['a constant replaced', { const: 'a' }, { const: 'b' }, 'error enum-changed', 'warning enum-changed'],
    ['a default changed', { default: 1 }, { default: 2 }, 'warning default-changed', 'info default-changed'],
    ['a default removed', { default: 1 }, {}, 'warning default-changed', 'info default-changed'],
    ['a default added', {}, { default: 1 }, 'info default-changed', 'info default-changed'],
    [
      'a variant added',
      { oneOf: [tagged('a')] },
      { oneOf: [tagged('b'), tagged('a')] },
      'info variant-added',
      'warning variant-added',
    ],
    [
      'a variant of a new type added',
      { oneOf: [tagged('a')] },
      { oneOf: [STRING, tagged('a')] },
      'info type-changed',
      'error type-changed',
    ],
    [
      'a variant removed',
      { oneOf: [tagged('a'), tagged('b')] },
      { oneOf: [tagged('b')] },
      'error variant-removed',
      'info variant-removed',
    ],
  ])('%s', (_, old, next, whenSent, whenReceived) => {
    expect([sent(old, next), received(old, next)]).toEqual([[whenSent], [whenReceived]]);
  });

  it('does not take unrelated fields of one type for a renaming', () => {
    expect(received(object({ legacy_id: STRING }), object({ avatar: STRING }))).toEqual([
      'warning field-removed',
      'info field-added',
    ]);
    const limits = (name) => response(object({ core: ref('Limit'), [name]: ref('Limit') }), { Limit: optional });
    expect(verdicts(limits('uploads'), limits('reports'))).toEqual(['warning field-removed', 'info field-added']);
  });

  it('compares a new field with the map that used to cover it', () => {
    expect(
      sent({ additionalProperties: STRING }, { properties: { a: INTEGER }, additionalProperties: STRING }),
    ).toEqual(['error type-changed', 'info field-added']);
  });

  it('keeps readOnly fields out of requests and writeOnly ones out of responses, also across allOf', () => {
    const withFlag = (flag) => ({ allOf: [object({ a: { ...STRING, [flag]: true } }), { required: ['a'] }] });
    expect(sent(none, withFlag('readOnly'))).toEqual([]);
    expect(received(withFlag('writeOnly'), none)).toEqual([]);
    expect(received(required, withFlag('writeOnly'))).toEqual(['error field-removed']);
    expect(sent(withFlag('readOnly'), required)).toEqual(['error field-added']);
  });

  it('reads constraints beside $ref in 3.1 and ignores them in 3.0', () => {
    const limited = (maxLength, version) => request({ ...ref('Name'), maxLength }, { Name: STRING }, version);
    expect(verdicts(limited(9, '3.1.0'), limited(5, '3.1.0'))).toEqual(['error constraint-changed']);
    expect(verdicts(limited(9, '3.0.3'), limited(5, '3.0.3'))).toEqual([]);
  });
});

describe('unions', () => {
  it('pairs variants by meaning', () => {
    const [change, ...rest] = wire(
      request({ oneOf: [tagged('a', { n: INTEGER }), tagged('b', { n: INTEGER })] }),
      request({ oneOf: [tagged('b', { n: STRING }), tagged('a', { n: INTEGER })] }),
    );
    expect([change.rule, change.counterexample.value, rest]).toEqual(['type-changed', { kind: 'b', n: 1 }, []]);
  });

  it('sees fractions lost in one variant while another keeps some', () => {
    expect(sent({ type: 'number' }, { anyOf: [INTEGER, { type: 'number', maximum: 0, multipleOf: 0.5 }] })[0]).toMatch(
      /^error/,
    );
  });

  it('sees that narrowing an overlapping variant widens the whole', () => {
    const union = (maximum) => ({
      oneOf: [
        { ...INTEGER, minimum: 0 },
        { ...INTEGER, maximum },
      ],
    });
    expect(sent(union(10), union(5))).toEqual(['info variants-overlap']);
    expect(sent(union(5), union(10))).toEqual(['error variants-overlap']);
  });

  it('ignores an overlap that needs undeclared fields, or that a discriminator settles', () => {
    const [a, b, loose] = [object({ a: STRING }, ['a']), object({ b: STRING }, ['b']), object({ c: STRING })];
    expect(sent({ oneOf: [a] }, { oneOf: [a, b] })).toEqual(['info variant-added']);
    expect(sent({ oneOf: [a] }, { oneOf: [a, loose] })).toEqual(['error variants-overlap', 'info variant-added']);
    const discriminator = { propertyName: 'kind' };
    expect(sent({ oneOf: [a], discriminator }, { oneOf: [a, loose], discriminator })).toEqual(['info variant-added']);
  });

  it('takes two variants merged into one with new optional fields for no loss', () => {
    const list = (items) => object({ labels: { type: 'array', items } });
    const merged = list({ oneOf: [STRING, object({ name: STRING, note: STRING }, ['name'])] });
    expect(sent({ anyOf: [list(STRING), list(object({ name: STRING }, ['name']))] }, merged)).toEqual([
      'info field-added',
      'info type-changed',
    ]);
  });

  it('files values listed beside an open string under docs', () => {
    const models = (...values) => response({ anyOf: [STRING, { enum: values }] });
    expect(compare(models('a'), models('a', 'b')).changes).toMatchObject([
      { rule: 'enum-value-added', scope: 'docs', severity: 'info' },
    ]);
  });

  it('warns when only a variant that ignores the field still takes the value', () => {
    const union = (size) => ({ anyOf: [object({ size }), object({ other: {} })] });
    expect(received(union(INTEGER), union(STRING))).toEqual(['warning type-changed']);
  });

  it('follows a discriminator to subtypes that nothing refers to', () => {
    const pets = (lives) =>
      response(ref('Pet'), {
        Pet: { ...object({ kind: STRING }, ['kind']), discriminator: { propertyName: 'kind' } },
        Cat: { allOf: [ref('Pet'), object({ lives })] },
      });
    expect(wire(pets(INTEGER), pets(STRING))).toMatchObject([
      { severity: 'error', subject: { name: 'Cat.lives' }, endpoints: ['POST /things'] },
    ]);
  });

  it('knows that a mapping, or else the name of a schema, is a value on the wire', () => {
    const pets = (name, mapping?) =>
      request(
        { oneOf: [ref(name), ref('Dog')], discriminator: { propertyName: 'kind', mapping } },
        { [name]: object({ lives: INTEGER }), Dog: object({ bark: STRING }) },
      );
    expect(verdicts(pets('Cat'), pets('Feline'))).toEqual(['error discriminator-changed']);
    expect(verdicts(pets('Cat'), pets('Feline', { Cat: ref('Feline').$ref }))).toEqual([]);
    expect(verdicts(pets('Cat', { cat: 'Cat' }), pets('Cat', { kitten: 'Cat' }))).toEqual([
      'error discriminator-changed',
    ]);
  });
});

describe('one edit, one change', () => {
  const endpoints = (operation, parts = {}) =>
    api({ paths: { '/a': { get: operation }, '/b': { get: operation } }, ...parts });

  it('lists every endpoint that a shared schema reaches, and names the field from its schema', () => {
    const users = (zip) =>
      endpoints(
        { responses: { 200: json(object({ owner: ref('User') })) } },
        { components: { schemas: { User: object({ self: ref('User'), address: object({ zip }) }) } } },
      );
    expect(wire(users(INTEGER), users(STRING))).toMatchObject([
      {
        subject: { name: 'User.address.zip' },
        endpoints: ['GET /a', 'GET /b'],
        method: 'GET',
        path: '/a',
      },
    ]);
  });

  it('merges the same inline edit across operations, and many values at one place', () => {
    const sorted = (...values) =>
      JSON.stringify(endpoints({ parameters: [{ name: 'sort', in: 'query', schema: { enum: values } }] }));
    expect(wire(sorted('a', 'b', 'c'), sorted('a'))).toMatchObject([
      { details: { removed: ['b', 'c'] }, endpoints: ['GET /a', 'GET /b'] },
    ]);
  });

  it('reports an edit to a base schema once for all its heirs', () => {
    const heirs = (Base) =>
      response(object({ a: ref('A'), b: ref('B') }), {
        Base,
        A: { allOf: [ref('Base'), object({ a: STRING })] },
        B: { allOf: [ref('Base')], required: ['b'] },
      });
    expect(wire(heirs(object({ id: STRING })), heirs(object({}))).map(({ description }) => description)).toEqual([
      'Response field "a.id" removed (also b.id)',
    ]);
  });

  it('names each field that switched to another schema, and not the schemas', () => {
    const schemas = { Full: object({ id: STRING, name: STRING }), Brief: object({ id: STRING }) };
    const post = (name) =>
      response(ref('Post'), { ...schemas, Post: object({ author: ref(name), editor: ref(name) }) });
    expect(wire(post('Full'), post('Brief')).map(({ subject }) => subject.name)).toEqual([
      'Post.author.name',
      'Post.editor.name',
    ]);
  });

  it('judges a schema on each side, and merges equal verdicts', () => {
    const user = (role) => bothSides(object({ role }));
    expect(
      wire(user({ enum: ['a'] }), user({ enum: ['a', 'b'] })).map(({ side, severity }) => `${side} ${severity}`),
    ).toEqual(['response warning', 'request info']);
    expect(wire(user(STRING), user(INTEGER))).toMatchObject([{ severity: 'error', side: 'request', bothSides: true }]);
  });

  it('follows a renamed schema', () => {
    const named = (name, id) => response(ref(name), { [name]: object({ id }) });
    expect(
      compare(named('User', STRING), named('Person', INTEGER)).changes.map(({ description }) => description),
    ).toEqual(['Response field "Person.id" changed type from string to integer', 'Schema "User" renamed to "Person"']);
  });

  it('lets off a schema that nothing uses, unless there are no operations at all', () => {
    const schemas = (id) => ({ components: { schemas: { User: object({ id }) } } });
    expect(verdicts(withOperation({}, schemas(INTEGER)), withOperation({}, schemas(STRING)))).toEqual([
      'info type-changed',
    ]);
    expect(verdicts(schemas(INTEGER), schemas(STRING))).toEqual(['error type-changed']);
  });
});

it('sees the limits of a newly typed item that a constant holds', () => {
  const constant = { type: 'array', const: [10] };
  expect(sent(constant, { ...constant, prefixItems: [{ ...INTEGER, maximum: 5 }] })).toEqual(['error type-changed']);
  expect(sent(constant, { ...constant, prefixItems: [{ ...INTEGER, maximum: 50 }] })).toEqual([]);
});

it('takes two spellings of an impossible item for the same', () => {
  const list = (items) => ({ type: 'array', items });
  expect(received(list({ not: {} }), list({ ...STRING, allOf: [{ not: {} }] }))).toEqual([]);
});

describe('a recursive schema too tangled to solve whole', () => {
  const tangle = (last) =>
    request(ref('Tree'), {
      Tree: {
        type: ['array', 'string', 'number'],
        contains: { type: ['array', 'string', 'number'], items: ref('Tree'), contains: last },
        maxContains: 2,
        minItems: 2,
        items: ref('Tree'),
      },
    });

  it('is silent when it is only respelt', () => {
    expect(verdicts(tangle({ allOf: [{}] }), tangle({}))).toEqual([]);
  });

  it('is not when it is edited', () => {
    expect(verdicts(tangle({}), tangle(STRING))).toEqual(['error schema-changed']);
  });
});

describe('what cannot be decided', () => {
  it('is a warning that says why', () => {
    const [change] = wire(request({ ...STRING, pattern: '\\Aa' }), request({ ...STRING, pattern: '\\Ab' }));
    expect(change).toMatchObject({ severity: 'warning', reason: expect.stringMatching(/^Undecided.*not an ECMA-262/) });
  });

  it('is still an error when a search finds a counterexample', () => {
    const [change] = wire(request(STRING), request({ ...STRING, pattern: '^(.)\\1$' }));
    expect(change).toMatchObject({ severity: 'error', counterexample: { value: 'example' } });
  });

  it('does not include limits too large to show', () => {
    expect(sent({ ...STRING, maxLength: 2 ** 31 }, { ...STRING, maxLength: 2 ** 30 })).toEqual([
      'error constraint-changed',
    ]);
    expect(sent({ type: 'array', maxItems: 1e6 }, { type: 'array', maxItems: 1e7 })).toEqual([
      'info constraint-changed',
    ]);
  });
});
