import { expect, it } from 'vitest';
import { compare, json, object, ref, STRING, withOperation } from '../helpers/specs.js';

const onBothSides = (pattern) =>
  withOperation(
    { requestBody: json(ref('A')), responses: { 200: json(ref('A')) } },
    { components: { schemas: { A: object({ p: { ...STRING, pattern } }) } } },
  );

it('calls no change undecided that has a counterexample on its other side', () => {
  // The back-reference leaves it open whether a request is lost. With one severity, both sides are one change.
  const [old, next] = ['^(a+)b\\1$', '^(a+)b\\1$|^z$'].map(onBothSides);
  const [change, ...others] = compare(old, next, { rules: { 'constraint-changed': 'error' } }).changes;
  expect([others, change.counterexample.value.p, change.details.undecided]).toEqual([[], 'z', undefined]);
  expect(change.reason).toContain('It may also break requests');
  expect(change.reason).not.toContain('Undecided');
});
