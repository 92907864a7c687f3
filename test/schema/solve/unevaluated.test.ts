import { expect, it } from 'vitest';
import { object, request, STRING, wire } from '../../helpers/specs.js';

it('sees no change when the variants of a closed union are split into many members', () => {
  const fieldsOf = (variant) => [...'abcdef'].map((letter) => ({ [variant + letter]: STRING }));
  const closed = (write) => ({ unevaluatedProperties: false, anyOf: ['x', 'y'].map(fieldsOf).map(write) });
  const whole = closed((fields) => object(Object.assign({}, ...fields)));
  const split = closed((fields) => ({ allOf: fields.map((field) => object(field)) }));
  expect(wire(request(whole), request(split))).toEqual([]);
});
