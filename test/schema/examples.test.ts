import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ExampleGenerator } from '../../src/index.js';
import { validator } from '../helpers/oracle.js';
import { INTEGER, object, ref, STRING } from '../helpers/specs.js';

const generate = (schema, options = {}, where?) =>
  new ExampleGenerator({ seed: 42, ...options }).generate(schema, where);

it("prefers the spec's own values where they are valid", () => {
  expect(generate({ ...STRING, example: 'a', default: 'b' })).toBe('a');
  expect(generate({ ...STRING, examples: [1, 'b'] })).toBe('b');
  expect(generate({ ...INTEGER, minimum: 5, example: 1, default: 7 })).toBe(7);
  expect(generate({ ...INTEGER, default: 7 }, { useDefaults: false })).toBe(1);
  expect(generate({ enum: ['long', 'ok'], maxLength: 2 })).toBe('ok');
  expect(generate(object({ state: { enum: ['open', 'CA'] } }))).toEqual({ state: 'open' });
});

it.each([
  ['name', /^\w+ \w+$/],
  ['userName', /^[a-z]+_[a-z]+$/],
  ['EMAIL', /@example\.com$/],
  ['contact-phone', /^\+120255501\d\d$/],
  ['avatarURL', /^https:\/\/example\.com/],
  ['Address', /^\d+ \w+ (Street|Road)$/],
  ['city', /^(Springfield|Riverside)$/],
  ['state', /^[A-Z]{2}$/],
  ['zipCode', /^\d{5}$/],
  ['country', /^[A-Z]{2}$/],
  ['uuid', /^[\da-f-]{36}$/],
  ['CreatedAt', /^\d{4}-\d\d-\d\dT/],
  ['description', /\.$/],
  ['password', /^example-/],
  ['access_token', /^example_token/],
  ['ip_address', /^(192\.0\.2|198\.51\.100|203\.0\.113)\./],
  ['constructor', /^example$/],
])('suits the name %s', (name, pattern) => {
  expect(generate(object({ [name]: STRING }))[name]).toMatch(pattern);
});

it('goes by the type and the format before the name, and by none with useFaker off', () => {
  expect(
    generate(object({ id: INTEGER, price: { type: 'number' }, email: { ...STRING, format: 'date' } }), {
      seed: undefined,
    }),
  ).toEqual({ id: 42, price: 19.99, email: '2024-01-15' });
  expect(generate(object({ email: STRING }), { useFaker: false })).toEqual({ email: 'example' });
});

it.each([
  ...['date', 'date-time', 'time', 'duration', 'email', 'hostname', 'ipv4', 'ipv6', 'uri', 'uuid', 'byte'].map(
    (format) => ({ ...STRING, format }),
  ),
  { ...STRING, format: 'email', minLength: 40 },
  { ...STRING, pattern: '^[A-Z]{3}-\\d{4}$' },
  { ...STRING, pattern: '^(?=.*[A-Z])(?=.*\\d).{12,}$' },
  { ...STRING, pattern: '^\\p{Script=Greek}+$', minLength: 5 },
  { type: 'number', exclusiveMinimum: 0.1, exclusiveMaximum: 0.11 },
  { ...INTEGER, minimum: 100, multipleOf: 7 },
  { type: 'array', items: { ...STRING, format: 'uuid' }, minItems: 5, uniqueItems: true },
  { type: 'object', additionalProperties: INTEGER, minProperties: 2, propertyNames: { pattern: '^x-' } },
  { oneOf: [object({ a: STRING }), object({ b: STRING })] },
])('meets %j', (schema) => {
  expect(validator(schema)(generate(schema))).toBe(true);
});

it('leaves readOnly fields out of requests and writeOnly ones out of responses', () => {
  const schema = object({ id: { readOnly: true }, password: { writeOnly: true } }, ['id', 'password']);
  for (const one of [schema, { ...schema, example: { id: 1, password: 'x' } }]) {
    expect(['request', 'response'].map((side) => Object.keys(generate(one, { side })))).toEqual([['password'], ['id']]);
  }
});

it('ends on recursive schemas', () => {
  const document = {
    components: {
      schemas: { Node: object({ next: ref('Node'), children: { type: 'array', items: ref('Node') } }, ['children']) },
    },
  };
  expect(generate(ref('Node'), {}, { document })).toEqual({ children: [] });
  const cyclic = object({ n: INTEGER });
  cyclic.properties.self = cyclic;
  expect(generate(cyclic)).toEqual({ n: 1 });
  expect(() => generate(object({ next: { $ref: '#' } }, ['next']))).toThrow('accepts no value');
});

it('gives the same value for the same seed, and others for other seeds', () => {
  const person = (seed) => JSON.stringify(generate(object({ name: STRING, email: STRING, id: STRING }), { seed }));
  fc.assert(
    fc.property(fc.integer(), (seed) => new Set([seed, seed].map(person)).size === 1),
    { seed: 1, numRuns: 20 },
  );
  expect(new Set([1, 2, 3, 4, 5].map(person)).size).toBeGreaterThan(2);
});
