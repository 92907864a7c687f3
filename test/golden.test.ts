import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { CONFIG_SHAPE } from '../src/cli/config/config-schema.js';
import { ChangelogGenerator, loadSpec, MigrationGenerator } from '../src/index.js';
import { ruleTables } from '../src/report/rule-pages.js';
import { compare } from './helpers/specs.js';

// `npm run generate` rewrites the files that these tests compare.

it('has a current page of rules', async () => {
  const [introduction] = readFileSync('docs/breaking-changes.md', 'utf8').split(/^### /m);
  await expect(introduction + ruleTables()).toMatchFileSnapshot('../docs/breaking-changes.md');
});

it('has a current schema for the config file', async () => {
  const schema = { $schema: 'http://json-schema.org/draft-07/schema#', title: 'specdelta.yaml', ...CONFIG_SHAPE };
  await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot('../schemas/config.schema.json');
});

it.each([
  ['accounts', 'v1.yaml', 'v2.yaml'],
  ['orders', 'orders-old.json', 'orders-new.json'],
])('has a current changelog and guide for the %s fixtures', async (name, old, next) => {
  const diff = compare(await loadSpec(`fixtures/${old}`), await loadSpec(`fixtures/${next}`));
  await expect(new ChangelogGenerator({ groupByTag: name === 'orders' }).generate(diff)).toMatchFileSnapshot(
    `golden/${name}-changelog.md`,
  );
  await expect(new MigrationGenerator({ includeExamples: true }).generate(diff)).toMatchFileSnapshot(
    `golden/${name}-migration.md`,
  );
});
