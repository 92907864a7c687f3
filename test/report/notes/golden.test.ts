import { expect, it } from 'vitest';
import { ChangelogGenerator, loadSpec } from '../../../src/index.js';
import { compare } from '../../helpers/specs.js';

// `npm run generate` rewrites the files that this test compares.
it.each([
  ['accounts', 'v1.yaml', 'v2.yaml'],
  ['orders', 'orders-old.json', 'orders-new.json'],
])('has a current changelog for the %s fixtures', async (name, old, next) => {
  const diff = compare(await loadSpec(`fixtures/${old}`), await loadSpec(`fixtures/${next}`), { profile: 'api' });
  await expect(new ChangelogGenerator({ groupByTag: name === 'orders' }).generate(diff)).toMatchFileSnapshot(
    `../../golden/${name}-changelog.md`,
  );
});
