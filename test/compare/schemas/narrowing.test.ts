import { describe, expect, it } from 'vitest';
import { validator } from '../../helpers/oracle.js';
import { INTEGER, object, PLACES, STRING, wire } from '../../helpers/specs.js';

const NUMBER = { type: 'number' };
const LIST = { type: 'array', items: INTEGER };
const THING = object({ a: STRING, b: STRING });
const plus = (base, keywords) => [base, { ...base, ...keywords }];

/** A wide schema, a narrower one, and how severe it is to receive the wide one after the narrow. */
const NARROWINGS = {
  type: [{ type: ['string', 'integer'] }, STRING, 'error'],
  'type, from any': [{}, STRING, 'error'],
  null: [{ type: ['string', 'null'] }, STRING, 'error'],
  integer: [NUMBER, INTEGER, 'error'],
  int32: [{ ...INTEGER, format: 'int64' }, { ...INTEGER, format: 'int32' }, 'error'],
  required: [...plus(THING, { required: ['a'] }), 'error'],
  'false schema': [STRING, false, 'error'],
  enum: plus(STRING, { enum: ['a', 'b'] }),
  'enum value': [{ enum: ['a', 'b'] }, { enum: ['a'] }],
  const: plus(STRING, { const: 'a' }),
  minimum: plus(NUMBER, { minimum: 0 }),
  maximum: plus(NUMBER, { maximum: 10 }),
  exclusiveMinimum: [
    { ...NUMBER, minimum: 0 },
    { ...NUMBER, exclusiveMinimum: 0 },
  ],
  exclusiveMaximum: [
    { ...NUMBER, maximum: 0 },
    { ...NUMBER, exclusiveMaximum: 0 },
  ],
  multipleOf: [
    { ...INTEGER, multipleOf: 2 },
    { ...INTEGER, multipleOf: 6 },
  ],
  minLength: plus(STRING, { minLength: 2 }),
  maxLength: plus(STRING, { maxLength: 5 }),
  pattern: [
    { ...STRING, pattern: '[a-z]+' },
    { ...STRING, pattern: '^[a-z]+$' },
  ],
  items: [
    { type: 'array', items: { ...STRING, maxLength: 9 } },
    { type: 'array', items: { ...STRING, maxLength: 8 } },
  ],
  'items: false': plus({ type: 'array', prefixItems: [STRING] }, { items: false }),
  prefixItems: plus(LIST, { prefixItems: [{ ...INTEGER, minimum: 0 }] }),
  minItems: plus(LIST, { minItems: 1 }),
  maxItems: plus(LIST, { maxItems: 2 }),
  uniqueItems: plus(LIST, { uniqueItems: true }),
  contains: plus(LIST, { contains: { const: 7 } }),
  minContains: plus({ ...LIST, contains: { const: 7 } }, { minContains: 2 }),
  maxContains: plus({ ...LIST, contains: { const: 7 } }, { maxContains: 1 }),
  unevaluatedItems: plus({ type: 'array', prefixItems: [STRING] }, { unevaluatedItems: false }),
  properties: [THING, object({ a: { ...STRING, maxLength: 3 }, b: STRING })],
  additionalProperties: plus(THING, { additionalProperties: false }),
  'map values': [
    { type: 'object', additionalProperties: INTEGER },
    { type: 'object', additionalProperties: { ...INTEGER, minimum: 1 } },
  ],
  patternProperties: plus(THING, { patternProperties: { '^x-': STRING } }),
  propertyNames: plus({ type: 'object' }, { propertyNames: { pattern: '^[a-z]+$' } }),
  minProperties: plus(THING, { minProperties: 1 }),
  maxProperties: plus(THING, { maxProperties: 1 }),
  dependentRequired: plus(THING, { dependentRequired: { a: ['b'] } }),
  dependentSchemas: plus(THING, { dependentSchemas: { a: { properties: { b: { maxLength: 1 } } } } }),
  unevaluatedProperties: plus({ allOf: [THING] }, { unevaluatedProperties: false }),
  allOf: plus(STRING, { allOf: [{ maxLength: 3 }] }),
  anyOf: [
    {
      anyOf: [
        { ...INTEGER, maximum: 0 },
        { ...INTEGER, minimum: 5 },
      ],
    },
    { anyOf: [{ ...INTEGER, maximum: 0 }] },
  ],
  'anyOf beside properties': plus(THING, { anyOf: [{ required: ['a'] }, { required: ['b'] }] }),
  oneOf: [{ anyOf: [INTEGER, NUMBER] }, { oneOf: [INTEGER, NUMBER] }],
  not: plus(STRING, { not: { const: 'root' } }),
  'inside not': [
    { ...STRING, not: { maxLength: 1 } },
    { ...STRING, not: { maxLength: 2 } },
  ],
  then: plus(THING, { if: { required: ['a'] }, then: { required: ['b'] } }),
  else: plus(THING, { if: { required: ['a'] }, else: { required: ['b'] } }),
};

describe.each(Object.entries(NARROWINGS))('%s', (_, [wide, narrow, whenReceived = 'warning']) => {
  const [takesWide, takesNarrow] = [validator(wide), validator(narrow)];

  it.each([
    ['request', 'narrowed', 'error'],
    ['request', 'widened', 'info'],
    ['response', 'narrowed', narrow ? 'info' : 'error'],
    ['response', 'widened', whenReceived],
    ['webhook', 'narrowed', narrow ? 'info' : 'error'],
    ['webhook', 'widened', whenReceived],
  ])('in a %s, %s, is one %s', (place, direction, severity) => {
    const versions = (direction === 'narrowed' ? [wide, narrow] : [narrow, wide]).map((schema) =>
      PLACES[place](schema),
    );
    const changes = wire(versions[0], versions[1]);
    expect(changes.map((change) => change.severity)).toEqual([severity]);
    if (severity === 'info' || changes[0].rule === 'schema-impossible') return;
    const { value } = changes[0].counterexample;
    expect([takesWide(value), takesNarrow(value)]).toEqual([true, false]);
  });
});
