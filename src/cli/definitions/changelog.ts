import { type Command, Option } from 'commander';
import type { ChangelogFlags } from '../commands/changelog.js';
import { addPairOptions } from '../flags/comparing.js';
import { addNotesOptions, fromDiff } from '../flags/prose.js';
import { addCommand, type Finish } from './definition.js';

export function defineChangelog(program: Command, finish: Finish): void {
  const changelog = addCommand(
    program,
    'changelog',
    'write release notes',
    'changelog v1.yaml v2.yaml --group-by-tag',
    'changelog openapi.yaml --base v1.4.0 --release 1.5.0 --update CHANGELOG.md',
    'changelog v1.yaml v2.yaml --template keep-a-changelog',
  )
    .addOption(fromDiff())
    .option('--release <name>', 'the heading, in place of the versions')
    .addOption(
      new Option('--update <file>', 'put the release at the top of this Markdown changelog').conflicts('output'),
    );
  addPairOptions(addNotesOptions(changelog)).action(async (specs: string[], flags: ChangelogFlags) =>
    finish(await (await import('../commands/changelog.js')).runChangelog(specs, flags)),
  );
}
