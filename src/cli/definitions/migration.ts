import { type Command, Option } from 'commander';
import { addPairOptions } from '../flags/comparing.js';
import { fromDiff, proseFormat } from '../flags/prose.js';
import type { ProseFlags } from '../inputs/prose-input.js';
import { addCommand, type Finish } from './definition.js';

export function defineMigration(program: Command, finish: Finish): void {
  const migration = addCommand(
    program,
    'migration',
    'write the migration guide',
    'migration v1.yaml v2.yaml',
    'migration v1.yaml v2.yaml --format html --output migration.html',
  )
    .addOption(proseFormat())
    .addOption(fromDiff())
    .addOption(new Option('--examples').hideHelp())
    .option('--no-examples', 'leave out the before and after examples');
  addPairOptions(migration).action(async (specs: string[], flags: ProseFlags) =>
    finish(await (await import('../commands/migration.js')).runMigration(specs, flags)),
  );
}
