import { MigrationGenerator } from '../../report/guide/migration.js';
import type { ProseFormat } from '../../report/notes/prose.js';
import { InputError } from '../../support/errors.js';
import { settingsFor } from '../config/settings.js';
import { diffsFor, type ProseFlags } from '../inputs/prose-input.js';
import { Exit, type ExitCode, emit } from '../io.js';

export interface MigrationFlags extends ProseFlags {
  format: ProseFormat;
}

export async function runMigration(inputs: string[], flags: MigrationFlags): Promise<ExitCode> {
  const settings = await settingsFor(flags);
  const diffs = (await diffsFor(inputs, flags, settings)).map(({ diff }) => diff);
  const { client } = flags;
  if (client !== undefined && diffs.some(({ traffic }) => traffic?.client !== client))
    throw new InputError(
      `the diff was not saved with --client ${client}, so it cannot tell which steps that client needs`,
      { file: flags.fromDiff },
    );
  const generator = new MigrationGenerator({ format: flags.format, includeExamples: settings.examples });
  emit(diffs.map((diff) => generator.generate(diff)).join('\n'), settings.output);
  return Exit.fine;
}
