import fc from 'fast-check';
import { expect, it } from 'vitest';
import { MigrationGenerator } from '../../../src/index.js';
import { commandsIn, titlesIn } from '../../helpers/guide.js';
import { validator } from '../../helpers/oracle.js';
import { dice, likelyValue, randomEdit, randomSchema, subschemas } from '../../helpers/random-schemas.js';
import { compare, ref, request } from '../../helpers/specs.js';

const RUNS = Number(process.env.RUNS ?? 300);
const SEED = Number(process.env.SEED ?? 1);
/** Ajv departs from the standard on the first three. With the others, and where `type` has a rival, what an author means may differ from the letter. */
const DISPUTED = ['contains', 'unevaluatedItems', 'unevaluatedProperties', 'oneOf', 'anyOf', 'allOf'];
const isDisputed = (schema) =>
  DISPUTED.some((keyword) => keyword in schema) ||
  (schema.type && ['enum', 'const'].some((keyword) => keyword in schema));

it('gives every step for a random edit to a request a command, whose bodies Ajv finds valid', () => {
  let checked = 0;
  const property = fc.property(dice, (d) => {
    const old = randomSchema(d);
    const next = randomEdit(d, old);
    fc.pre(![old, next].flatMap(subschemas).some(isDisputed));
    const [wasValid, isValid] = [old, next].map((Root) =>
      validator(ref('Root'), { components: { schemas: { Root } } }),
    );
    // A schema that takes nothing has no sample, and one that requires fields means an object.
    fc.pre(old.type !== undefined || old.required === undefined);
    const values = Array.from({ length: 20 }, () => likelyValue(d, old, old));
    fc.pre(values.some(wasValid));
    const diff = compare(request(ref('Root'), { Root: old }), request(ref('Root'), { Root: next }));
    const guide = new MigrationGenerator().generate(diff);
    const context = JSON.stringify({ old, next });
    expect(commandsIn(guide).length, context).toBeGreaterThanOrEqual(titlesIn(guide).length);
    for (const { example, withdrawn } of diff.changes) {
      for (const [accepts, sample] of [
        [wasValid, example?.before ?? withdrawn?.request],
        [isValid, example?.after],
      ]) {
        if (sample) expect(accepts(sample.body), `${context} ${JSON.stringify(sample.body)}`).toBe(true);
        checked += Number(sample !== undefined);
      }
    }
  });
  fc.assert(property, { seed: SEED, numRuns: RUNS });
  expect(checked).toBeGreaterThan(RUNS / 4);
});
