import fc from 'fast-check';
import { expect, it } from 'vitest';
import { dice, randomSchema } from '../../helpers/random-schemas.js';
import { isTidy, twoSpellings } from '../../helpers/respell.js';
import { compare, PLACES, ref } from '../../helpers/specs.js';

it('finds no wire change between two spellings of one schema', () => {
  const faults = [];
  const property = fc.property(dice, (d) => {
    const schema = randomSchema(d);
    fc.pre(isTidy(schema));
    const versions = twoSpellings(d, schema);
    const place = PLACES[d.pick(['request', 'response'])];
    const diff = compare(place(ref('Root'), versions[0]), place(ref('Root'), versions[1]));
    // A schema that takes nothing is compared by its parts, which a spelling may divide differently.
    fc.pre(!diff.notices.some(({ message }) => message.startsWith('Nothing satisfies')));
    const changes = diff.changes.filter(({ scope }) => scope === 'wire');
    if (changes.length) faults.push(JSON.stringify([versions, changes.map((change) => change.description)]));
  });
  fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 800) });
  expect(faults.join('\n')).toBe('');
});
