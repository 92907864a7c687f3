import { expect, it } from 'vitest';
import { loadSpec, MigrationGenerator } from '../../../src/index.js';
import { compare } from '../../helpers/specs.js';

// `npm run generate` rewrites the files that this test compares.
it.each([
  ['accounts', 'v1.yaml', 'v2.yaml'],
  ['orders', 'orders-old.json', 'orders-new.json'],
])('has a current guide for the %s fixtures', async (name, old, next) => {
  const diff = compare(await loadSpec(`fixtures/${old}`), await loadSpec(`fixtures/${next}`), { profile: 'api' });
  await expect(new MigrationGenerator({ includeExamples: true }).generate(diff)).toMatchFileSnapshot(
    `../../golden/${name}-migration.md`,
  );
});
