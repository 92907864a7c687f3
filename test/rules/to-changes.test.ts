import { expect, it } from 'vitest';
import { compare, json, object, ref, STRING, withOperation } from '../helpers/specs.js';

const onBothSides = (pattern) =>
  withOperation(
    { requestBody: json(ref('A')), responses: { 200: json(ref('A')) } },
    { components: { schemas: { A: object({ p: { ...STRING, pattern } }) } } },
  );

it('calls no change undecided that has a counterexample on either side', () => {
  // Back-references leave one direction open.
  const patterns = ['^a', '^(a)\\1$', '^(a+)b\\1$', '^(\\w)\\1+$', '^(aa|b)$', '^(?=.*b)a', '('];
  const changes = patterns.flatMap((old) =>
    patterns.flatMap((next) => compare(onBothSides(old), onBothSides(next)).changes),
  );
  const isUndecided = ({ details, reason = '' }) => Boolean(details?.undecided) || reason.includes('Undecided');
  expect(changes.filter((change) => change.counterexample && isUndecided(change))).toEqual([]);
  expect(changes.filter(isUndecided)).not.toEqual([]);
});
