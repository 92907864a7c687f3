import { MigrationGenerator } from '../../report/guide/migration.js';
import { InputError } from '../../support/errors.js';
import { settingsFor } from '../config/settings.js';
import type { TrafficFlags } from '../flags/traffic.js';
import { diffFor, type ProseFlags } from '../inputs/prose-input.js';
import { Exit, type ExitCode, emit } from '../io.js';

export async function runMigration(inputs: string[], flags: ProseFlags & TrafficFlags): Promise<ExitCode> {
  const settings = await settingsFor(flags);
  const diff = await diffFor(inputs, flags, settings);
  const { client } = flags;
  if (client !== undefined && client !== diff.traffic?.client)
    throw new InputError(
      `the diff was not saved with --client ${client}, so it cannot tell which steps that client needs`,
      { file: flags.fromDiff },
    );
  emit(
    new MigrationGenerator({ format: flags.format, includeExamples: settings.examples }).generate(diff),
    settings.output,
  );
  return Exit.fine;
}
