import { describe, expect, it } from 'vitest';
import { INTEGER, object, ref, request, response, STRING, verdicts } from '../../helpers/specs.js';

const alarms = (old, next) => verdicts(old, next).filter((verdict) => !verdict.startsWith('info'));
const list = (items) => ({ type: 'array', items });
const tagged = (kind, fields = {}) => object({ kind: { const: kind }, ...fields }, ['kind']);

describe('a model beside a free-form value', () => {
  const model = (code) => object({ code }, ['code']);

  it.each([
    ['an object', (one) => ({ anyOf: [one, { type: 'object' }] })],
    ['any value', (one) => ({ anyOf: [one, {}] })],
    ['a list of objects', (one) => ({ anyOf: [list(one), list({ type: 'object' })] })],
    [
      'a map of objects',
      (one) => ({
        anyOf: [one, { type: 'object' }].map((additionalProperties) => ({ type: 'object', additionalProperties })),
      }),
    ],
  ])('still warns of its edits: %s', (_, beside) => {
    for (const place of [request, response])
      expect(alarms(place(beside(model(STRING))), place(beside(model(INTEGER))))).toEqual(['warning type-changed']);
  });

  it('does not warn of values listed beside an open type', () => {
    const listing = (values) => response({ anyOf: [STRING, { enum: values }] });
    expect(alarms(listing(['a']), listing(['a', 'b']))).toEqual([]);
  });
});

describe('variants are paired by content', () => {
  const wrapping = (inner) => object({ data: object({ value: inner }) });
  const [a, b] = [wrapping({ ...STRING, default: 'a' }), wrapping({ ...INTEGER, default: 1 })];

  it('when they differ only deep down, and are reordered across versions', () => {
    expect(verdicts(request({ anyOf: [a, b] }, {}, '3.0.3'), request({ anyOf: [b, a] }))).toEqual([]);
  });

  it('when a generator swaps their names', () => {
    const union = { anyOf: [ref('def-0'), ref('def-1')] };
    expect(alarms(response(union, { 'def-0': a, 'def-1': b }), response(union, { 'def-0': b, 'def-1': a }))).toEqual(
      [],
    );
  });

  it('when each inline variant loses most of its fields', () => {
    const union = (...extra) => ({
      anyOf: ['card', 'iban'].map((own) => {
        const names = [own, ...extra.map((name) => own + name)];
        return object(Object.fromEntries(names.map((name) => [name, STRING])), names);
      }),
    });
    expect(new Set(alarms(response(union('A', 'B')), response(union())))).toEqual(new Set(['error field-removed']));
  });
});

describe('a parent with subtypes, against a union of them', () => {
  const discriminator = {
    propertyName: 'kind',
    mapping: { card: '#/components/schemas/Card', bank: '#/components/schemas/Bank' },
  };
  const inherited = {
    Payment: { ...object({ kind: STRING }, ['kind']), discriminator },
    Card: { allOf: [ref('Payment')], ...tagged('card', { number: STRING }) },
    Bank: { allOf: [ref('Payment')], ...tagged('bank', { iban: STRING }) },
  };
  const union = (number, ...names) => ({
    Payment: { oneOf: names.map(ref), discriminator },
    Card: tagged('card', { number }),
    Bank: tagged('bank', { iban: STRING }),
  });
  const nullable = { allOf: [ref('Payment')], nullable: true };

  it.each([
    ['the parent', ref('Payment')],
    ['the parent or null', nullable],
  ])('is no change either way: %s', (_, schema) => {
    for (const place of [request, response]) {
      const versions = [place(schema, inherited), place(schema, union(STRING, 'Card', 'Bank'))];
      expect([alarms(versions[0], versions[1]), alarms(versions[1], versions[0])]).toEqual([[], []]);
    }
  });

  it('shows a subtype that is edited or lost on the way', () => {
    const old = request(ref('Payment'), inherited);
    expect(alarms(old, request(ref('Payment'), union(INTEGER, 'Card', 'Bank')))).toEqual(['error type-changed']);
    expect(alarms(old, request(ref('Payment'), union(STRING, 'Card')))).toEqual(['error variant-removed']);
  });

  it('shows an edit to a subtype of a nullable parent', () => {
    const edited = { ...inherited, Card: { allOf: [ref('Payment')], ...tagged('card', { number: INTEGER }) } };
    expect(alarms(request(nullable, inherited), request(nullable, edited))).toEqual(['error type-changed']);
  });
});

it('takes a field of a merged variant for the same field', () => {
  const closed = (fields, required?) => ({ ...object(fields, required), additionalProperties: false });
  const old = response({ oneOf: [closed({ cron: STRING, type: STRING }, ['cron']), closed({ type: STRING })] });
  const errors = (cron) =>
    alarms(old, response(object({ cron, type: STRING }, ['type']))).filter((one) => one.startsWith('error'));
  expect([errors(STRING), errors(INTEGER)]).toEqual([[], ['error type-changed']]);
});

it.each([
  ['its name', 'Dog'],
  ['a reference', '#/components/schemas/Dog'],
])('compares a schema that a mapping names by %s, and that is no variant', (_, dog) => {
  const Pet = { oneOf: [ref('Cat')], discriminator: { propertyName: 'kind', mapping: { cat: ref('Cat').$ref, dog } } };
  const version = (age) => request(ref('Pet'), { Pet, Cat: tagged('cat'), Dog: tagged('dog', { age }) });
  expect(alarms(version(STRING), version(INTEGER))).toEqual(['error type-changed']);
});

it.each([{ mapping: { dog: ref('Dog').$ref } }, { defaultMapping: ref('Dog').$ref }])(
  'does not pass the loss of a schema that only %j names',
  (naming) => {
    const Pet = { oneOf: [ref('Cat')], discriminator: { propertyName: 'kind', ...naming } };
    const version = (more) => request(ref('Pet'), { Pet, Cat: tagged('cat'), ...more });
    expect(alarms(version({ Dog: tagged('dog', { age: STRING }) }), version({}))).toEqual(['warning reference-broken']);
  },
);
