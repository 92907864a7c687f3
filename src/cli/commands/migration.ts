import { MigrationGenerator } from '../../report/migration.js';
import { Exit, type ExitCode, emit } from '../io.js';
import { diffFor, type ProseFlags } from '../prose-input.js';
import { settingsFor } from '../settings.js';

export async function runMigration(inputs: string[], flags: ProseFlags): Promise<ExitCode> {
  const settings = await settingsFor(flags);
  const diff = await diffFor(inputs, flags, settings);
  emit(
    new MigrationGenerator({ format: flags.format, includeExamples: settings.examples }).generate(diff),
    settings.output,
  );
  return Exit.fine;
}
