import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { IDIOMS } from '../../../src/schema/read/idioms.js';
import { compare, INTEGER, object, PLACES, ref, request, response, STRING, verdicts } from '../../helpers/specs.js';

const alarms = (old, next) => verdicts(old, next).filter((verdict) => !verdict.startsWith('info'));
const sent = (old, next, schemas = {}) => alarms(request(old, schemas), request(next, schemas));
const received = (old, next, schemas = {}) => alarms(response(old, schemas), response(next, schemas));
const list = (items) => ({ type: 'array', items });
const NULL = { type: 'null' };

describe.each(Object.entries(IDIOMS))('the idiom %s', (_, { example, isReceivedOnly }) => {
  const [written, meant] = example.map((text) => parse(text));

  it.each(isReceivedOnly ? ['response'] : ['request', 'response'])(
    'is no break against its meaning, in a %s',
    (side) => {
      for (const version of ['3.0.3', '3.1.0']) {
        const versions = [PLACES[side](written, {}, version), PLACES[side](meant)];
        expect([alarms(versions[0], versions[1]), alarms(versions[1], versions[0])]).toEqual([[], []]);
      }
    },
  );

  it('hides no change of type', () => {
    const other = Object.keys(meant).length ? { type: 'boolean' } : NULL;
    expect(sent(written, other)).toEqual(['error type-changed']);
  });
});

describe('an untyped container', () => {
  const model = { properties: { id: STRING } };

  it.each([
    ['a list of itself', model, list(model), 'error type-changed'],
    ['a string', model, STRING, 'error type-changed'],
    ['an untyped list', model, { items: STRING }, 'error type-changed'],
    ['nullable', model, { ...model, nullable: true }, 'error nullable-changed'],
    ['a union with null', model, { anyOf: [model, NULL] }, 'error nullable-changed'],
    ['a union with a string', { items: STRING }, { anyOf: [{ items: STRING }, STRING] }, 'error type-changed'],
    ['a list, from an untyped map', { additionalProperties: STRING }, list(STRING), 'error type-changed'],
    ['a list, from no fields', { properties: {} }, list(STRING), 'error type-changed'],
    ['a list, from members', { allOf: [model, { minProperties: 0 }] }, list(model), 'error type-changed'],
    ['a flag, from variants', { oneOf: [model, { items: STRING }] }, { type: 'boolean' }, 'error type-changed'],
  ])('breaks those who receive it when it becomes %s', (_, old, next, verdict) => {
    expect([received(old, next), sent(next, old)]).toEqual([[verdict], [verdict]]);
  });

  it.each([
    ['a type list', { type: ['object', 'null'] }],
    ['a nullable parent', { type: 'object', nullable: true }],
    ['a union', { anyOf: [STRING, { type: 'object' }] }],
  ])('only adds constraints beside %s', (_, typed) => {
    expect(sent(typed, { allOf: [typed, model] })).toEqual([]);
    expect(sent(typed, { ...typed, allOf: [model] })).toEqual([]);
    expect(sent(object({ a: typed }), { allOf: [object({ a: typed }), { properties: { a: model } }] })).toEqual([]);
  });

  it('is read by the letter under not and if', () => {
    const isEmpty = { properties: { id: false } };
    const text = { type: ['string', 'object'] };
    expect(sent(text, { ...text, not: isEmpty })).toContain('error type-changed');
    expect(sent(STRING, { ...STRING, if: isEmpty, then: { maxLength: 1 } })).toEqual(['error schema-changed']);
  });

  it('is the same object as `required` alone, and as no schema if it has no fields', () => {
    expect(sent({ required: ['id'] }, { required: ['id'], properties: { id: {} } })).toEqual([]);
    expect(verdicts(request({}), request({ properties: {} }))).toEqual([]);
  });
});

describe('an enum against its type', () => {
  it.each([
    ['quoted integers', (values) => ({ ...INTEGER, enum: values.map(String) })],
    ['unquoted strings', (values) => ({ ...STRING, enum: values })],
    ['an array', (values) => ({ ...list(INTEGER), enum: values })],
    ['an array without items', (values) => ({ type: 'array', enum: values })],
    ['names for integers', (values) => ({ ...INTEGER, enum: values.map((value) => `level${value}`) })],
    ['an object around a list', (values) => ({ type: 'object', allOf: [{ ...INTEGER, enum: values }] })],
  ])('shows the values that come and go: %s', (_, listing) => {
    expect(sent(listing([1, 2]), listing([1]))).toEqual(['error enum-value-removed']);
    expect(received(listing([1]), listing([1, 2]))).toEqual(['warning enum-value-added']);
  });

  it('may be repaired', () => {
    const [wrong, right] = [INTEGER, STRING].map((type) => ({ ...type, enum: ['low', 'high'] }));
    expect([sent(wrong, right), received(wrong, right)]).toEqual([[], []]);
    expect([sent(right, wrong), received(right, wrong)]).toEqual([['error type-changed'], ['error schema-impossible']]);
  });

  it.each([{ 'x-ms-enum': { modelAsString: true } }, { 'x-speakeasy-unknown-values': 'allow' }])(
    'is open with %j',
    (mark) => {
      const listing = (values) => ({ ...STRING, enum: values, ...mark });
      expect(received(listing(['a']), listing(['a', 'b']))).toEqual([]);
      expect(sent(listing(['a', 'b']), listing(['a']))).toEqual(['error enum-value-removed']);
      const closed = { ...STRING, enum: ['a'] };
      expect(received(closed, listing(['a']))).toEqual(['warning constraint-changed']);
      expect(sent(listing(['a']), closed)).toEqual(['warning constraint-changed']);
    },
  );
});

describe('a child', () => {
  const Parent = object({ id: STRING, state: { ...STRING, enum: ['a', 'b'] }, meta: object({ n: STRING, m: STRING }) });
  const child = (fields) => ({ allOf: [ref('Parent'), object(fields)] });

  it.each([
    ['a type', { id: INTEGER }, ['error type-changed']],
    ['null', { id: { type: ['string', 'null'] } }, ['error nullable-changed']],
    ['a value', { state: { ...STRING, enum: ['a', 'b', 'c'] } }, ['warning enum-value-added']],
    ['an inner type', { meta: object({ n: INTEGER }) }, ['error type-changed']],
    ['nothing by narrowing', { state: { enum: ['a'] }, id: { maxLength: 5 } }, []],
    ['nothing by repeating a type', { state: STRING }, []],
  ])('overrides %s', (_, fields, expected) => {
    expect(received(child({}), child(fields), { Parent })).toEqual(expected);
    const childFirst = { allOf: [object(fields), ref('Parent')] };
    expect(received(child({}), childFirst, { Parent })).toEqual(expected);
  });

  it('shows edits inside the field that it overrides', () => {
    const limited = (maximum) => child({ id: { ...INTEGER, maximum } });
    expect(sent(limited(10), limited(5), { Parent })).toEqual(['error constraint-changed']);
  });

  it("shows an edit to its default, and not the order of its parent's", () => {
    const field = (value) => object({ on: { type: 'boolean', default: value } });
    expect(sent({ allOf: [field(null), field(true)] }, { allOf: [field(null), field(false)] })).toEqual([
      'warning default-changed',
    ]);
    expect(
      sent({ allOf: [field(false), field(true)] }, { allOf: [{ allOf: [field(false), {}] }, field(true)] }),
    ).toEqual([]);
  });

  it.each([false, { type: 'object' }])("has its fields despite a parent's additionalProperties: %j", (rest) => {
    const schemas = { Parent: { ...object({ id: STRING }), additionalProperties: rest } };
    const named = (name) => ({ allOf: [ref('Parent')], ...object({ name }, ['name']) });
    expect(sent(named(STRING), named({ ...STRING, maxLength: 5 }), schemas)).toEqual(['error constraint-changed']);
    const flat = { ...object({ id: STRING, name: STRING }, ['name']), additionalProperties: rest };
    expect([sent(flat, named(STRING), schemas), received(named(STRING), flat, schemas)]).toEqual([[], []]);
  });

  it('may still pick from its parent by listing names', () => {
    const picking = (...names) => ({
      allOf: [ref('Parent')],
      properties: Object.fromEntries(names.map((name) => [name, true])),
      additionalProperties: false,
    });
    expect(sent(picking('id', 'state'), picking('id'), { Parent })).toEqual(['error field-removed']);
  });

  it('has its fields as a variant of a closed object', () => {
    const either = (name) => ({
      additionalProperties: false,
      oneOf: [object({ name }, ['name']), object({ id: STRING }, ['id'])],
    });
    expect(sent(either(STRING), either(INTEGER))).toEqual(['error type-changed']);
  });
});

describe('a schema that takes nothing', () => {
  const clash = (maxLength) => ({ allOf: [{ ...STRING, maxLength }, INTEGER] });
  const backwards = (maximum) => ({ ...INTEGER, minimum: 10, maximum });
  const closed = (required) => ({ ...object({ a: STRING }, ['gone', ...required]), additionalProperties: false });

  it.each([
    ['types', clash(5), clash(3), 'error constraint-changed'],
    [
      'a variant',
      { anyOf: [clash(5), NULL, { type: 'boolean' }] },
      { anyOf: [clash(3), NULL, { type: 'boolean' }] },
      'error constraint-changed',
    ],
    ['limits', backwards(5), backwards(3), 'error constraint-changed'],
    ['a required field that is forbidden', closed([]), closed(['a']), 'error became-required'],
  ])('is compared part by part, with a notice: %s', (_, old, next, verdict) => {
    expect(sent(old, next)).toEqual([verdict]);
    expect(compare(request(old), request(next)).notices[0].message).toMatch(/^Nothing satisfies/);
  });

  it('is taken apart once, even if a reading of it takes nothing either', () => {
    const knotted = (values) => ({
      type: 'boolean',
      oneOf: [{ enum: [true] }, { type: 'object', enum: [{}] }],
      allOf: [
        { const: false, oneOf: [{}, {}, { type: ['object', 'string', 'number'], enum: values }] },
        { type: ['object', 'string'], const: false },
      ],
    });
    const { notices } = compare(response(knotted([true, false])), response(knotted([-2, [null]])));
    expect(notices.filter(({ message }) => message.startsWith('Nothing satisfies'))).not.toEqual([]);
  });

  it.each([
    ['types', STRING, clash(5)],
    ['limits', backwards(20), backwards(5)],
    ['a negation', STRING, { ...STRING, not: STRING }],
    ['a variant', { anyOf: [STRING, NULL] }, { anyOf: [clash(5), NULL] }],
    ['no values', { ...STRING, enum: ['a'] }, { ...STRING, enum: [] }],
  ])('is a break on both sides when it arises: %s', (_, old, next) => {
    expect(received(old, next)).toEqual(['error schema-impossible']);
    const { changes } = compare(request(old), request(next));
    expect(changes[0].severity).toBe('error');
    expect(JSON.stringify(changes)).not.toContain('no value');
  });

  it('does not hide the edits of a variant beside it', () => {
    const either = (name) => ({ anyOf: [object({ bad: clash(5), name }, ['bad']), object({ name: {} }, ['other'])] });
    expect(sent(either(STRING), either(INTEGER))).toEqual(['error type-changed']);
  });
});

describe('limits that say nothing new', () => {
  it.each([
    ['date', { pattern: '^\\d{4}-\\d{2}-\\d{2}$' }],
    ['date-time', { minLength: 20 }],
    ['email', { pattern: '@', minLength: 3, maxLength: 254 }],
    ['url', { minLength: 1 }],
    ['byte', { pattern: '^[A-Za-z0-9+/=]*$' }],
  ])('are no change beside the format %s', (format, limits) => {
    const [plain, limited] = [
      { ...STRING, format },
      { ...STRING, format, ...limits },
    ];
    expect([verdicts(request(plain), request(limited)), verdicts(response(limited), response(plain))]).toEqual([
      [],
      [],
    ]);
  });

  it('still count where they say more', () => {
    const uri = { ...STRING, format: 'uri' };
    const upTo = (maximum) => ({ ...INTEGER, maximum });
    const int64 = { ...INTEGER, format: 'int64' };
    expect(sent(uri, { ...uri, pattern: '^https:' })).toEqual(['error constraint-changed']);
    expect(sent(upTo(2 ** 60), upTo(2 ** 53 - 1))).toEqual(['error constraint-changed']);
    expect(received(upTo(2 ** 60), upTo(2 ** 53 - 1))).toEqual([]);
    expect(sent(int64, { ...int64, maximum: 2 ** 53 - 1 })).toEqual(['error constraint-changed']);
  });
});

it.each([
  ['a pattern between slashes', (most) => ({ ...STRING, pattern: `/^[a-z]{1,${most}}$/i` })],
  ['fields beside an array', (most) => ({ type: 'array', properties: { code: { ...STRING, maxLength: most } } })],
])('shows an edit to %s', (_, upTo) => {
  expect(sent(upTo(9), upTo(5))).toEqual(['error constraint-changed']);
});

describe('an idiom holds however it is spelled', () => {
  const fields = { properties: { id: STRING } };
  const map = { unevaluatedProperties: STRING };

  it.each([
    ['fields in a member beside an array', { type: 'array', ...fields }, { type: 'array', allOf: [fields] }],
    ['an array in a member beside fields', { type: 'array', ...fields }, { allOf: [{ type: 'array' }], ...fields }],
    [
      'fields beside a nullable array',
      { type: 'array', nullable: true, ...fields },
      { type: ['array', 'null'], ...fields },
    ],
    [
      'a map beside bare types',
      { type: ['object', 'boolean'], ...map },
      { anyOf: [{ type: 'object' }, { type: 'boolean' }], ...map },
    ],
    ['a wrapped null variant', { oneOf: [{}, NULL] }, { oneOf: [{}, { allOf: [NULL] }] }],
  ])('%s', (_, one, other) => {
    for (const compared of [sent, received]) expect([compared(one, other), compared(other, one)]).toEqual([[], []]);
  });

  it('does not let a null variant overrule what stands beside it', () => {
    const either = { oneOf: [{}, NULL] };
    expect(sent(either, { ...either, not: NULL })).toContain('error nullable-changed');
  });

  it('sees null go where it is all that the parts agree on', () => {
    const onlyNull = { enum: [null, 'A'], oneOf: [{ type: 'object' }, NULL] };
    expect(sent(onlyNull, { ...onlyNull, not: NULL })).toEqual(['error nullable-changed']);
  });
});

describe('what stands beside a type that it does not apply to', () => {
  const listed = (id) => ({ type: 'object', items: object({ id }) });

  it('is compared, and a break inside is a warning', () => {
    expect(received(listed(STRING), listed(INTEGER))).toEqual(['warning type-changed']);
    const text = (id) => ({ ...STRING, properties: { id } });
    expect(sent(text(STRING), text(INTEGER))).toEqual(['warning type-changed']);
    const doubled = (id) => ({ ...list(object({ name: STRING })), properties: { id } });
    expect(sent(doubled(STRING), doubled(INTEGER))).toEqual(['warning type-changed']);
  });

  it('raises no alarm for a safe edit', () => {
    expect(received(listed(STRING), listed({ ...STRING, maxLength: 5 }))).toEqual([]);
  });

  it('leaves an error where the schema is also used as it should be', () => {
    const body = object({ one: ref('Item'), many: { type: 'object', items: ref('Item') } });
    const versions = [STRING, INTEGER].map((id) => response(body, { Item: object({ id }) }));
    expect(alarms(versions[0], versions[1])).toEqual(['error type-changed']);
  });
});

it('reads `required: true` on a field, unless the side never has the field', () => {
  const marked = (required, more = {}) => object({ id: { ...STRING, required, ...more } });
  expect(sent(marked(false), marked(true))).toEqual(['error became-required']);
  expect(received(marked(true), marked(false))).toEqual(['error became-optional']);
  expect(sent(marked(false, { readOnly: true }), marked(true, { readOnly: true }))).toEqual([]);
});

it('takes the type for misquoted values from a reference', () => {
  const listing = (values) => ({ allOf: [ref('Count')], enum: values });
  expect(sent(listing(['1', '2e1']), listing([1, 20]), { Count: INTEGER })).toEqual([]);
  expect(sent(listing(['1', '2']), listing(['1']), { Count: INTEGER })).toEqual(['error enum-value-removed']);
});

it('does not take the end of an unknown type for safe', () => {
  expect(received({ type: 'long' }, STRING)).toEqual(['warning not-compared']);
});
