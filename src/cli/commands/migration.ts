import { MigrationGenerator } from '../../report/guide/migration.js';
import { settingsFor } from '../config/settings.js';
import { diffFor, type ProseFlags } from '../inputs/prose-input.js';
import { Exit, type ExitCode, emit } from '../io.js';

export async function runMigration(inputs: string[], flags: ProseFlags): Promise<ExitCode> {
  const settings = await settingsFor(flags);
  const diff = await diffFor(inputs, flags, settings);
  emit(
    new MigrationGenerator({ format: flags.format, includeExamples: settings.examples }).generate(diff),
    settings.output,
  );
  return Exit.fine;
}
