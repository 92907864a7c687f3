import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { buildProgram } from '../../src/cli/program.js';

it('has every command and flag in docs/cli.md, and no others in its tables', () => {
  const page = readFileSync('docs/cli.md', 'utf8');
  const program = buildProgram('0', () => undefined);
  const commands = program
    .createHelp()
    .visibleCommands(program)
    .filter((command) => program.commands.includes(command));
  const flags = commands.flatMap(({ options }) => options.filter(({ hidden }) => !hidden).map(({ long }) => long));
  const tables = page.slice(page.indexOf('## Naming a spec')).match(/^\|.*/gm).join('\n');
  expect(commands.map((command) => command.name()).filter((name) => !tables.includes(`| \`${name} `))).toEqual([]);
  expect(new Set(tables.match(/--[a-z][a-z-]+/g))).toEqual(new Set(flags));
});
