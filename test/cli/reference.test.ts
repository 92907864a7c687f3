import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { buildProgram } from '../../src/cli/program.js';

it('has every command and flag in the manual, and no other flag in docs/cli.md', () => {
  const [page, traffic] = ['cli', 'traffic'].map((name) => readFileSync(`docs/${name}.md`, 'utf8'));
  const program = buildProgram('0', () => undefined);
  const commands = program
    .createHelp()
    .visibleCommands(program)
    .filter((command) => program.commands.includes(command));
  const options = commands.flatMap((command) => command.options);
  const flagsIn = (text) => text.match(/--[a-z]+(-[a-z]+)*(?![a-z-])/g);
  const isMissing = ({ long, hidden, helpGroupHeading }) =>
    !hidden && !flagsIn(helpGroupHeading === 'Recorded traffic:' ? traffic : page).includes(long);
  const known = ['--help', ...options.map(({ long }) => long)];
  expect(commands.map((command) => command.name()).filter((name) => !page.includes(`| \`${name}\` |`))).toEqual([]);
  expect(options.filter(isMissing).map(({ long }) => long)).toEqual([]);
  expect(flagsIn(page.slice(page.indexOf('## What is compared'))).filter((flag) => !known.includes(flag))).toEqual([]);
});
