import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { CONFIG_SHAPE } from '../src/cli/config/config-schema.js';
import { ruleTables } from '../src/report/rule-pages.js';
import { IDIOMS } from '../src/schema/read/idioms.js';

// `npm run generate` rewrites the files that these tests compare.

it('has a current page of idioms and rules', async () => {
  const [introduction] = readFileSync('docs/breaking-changes.md', 'utf8').split(/^### /m);
  const rows = Object.values(IDIOMS).map(({ written, meant, writers }) => `| ${written} | ${meant} | ${writers} |`);
  const idiomTable = ['| Written | Read as | Who writes it |', '| --- | --- | --- |', ...rows].join('\n');
  const withIdioms = introduction.replace(/^\| Written \|.*(\n\|.*)*/m, () => idiomTable);
  await expect(withIdioms + ruleTables()).toMatchFileSnapshot('../docs/breaking-changes.md');
});

it('has a current schema for the config file', async () => {
  const schema = { $schema: 'http://json-schema.org/draft-07/schema#', title: 'specdelta.yaml', ...CONFIG_SHAPE };
  await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot('../schemas/config.schema.json');
});
