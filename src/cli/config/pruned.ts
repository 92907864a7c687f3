import { join } from 'node:path';
import { decodeFile } from '../../load/parse/decode.js';
import { parseSource } from '../../load/parse/parse.js';
import { isInside, realPath } from '../../load/sources/files.js';
import { UnavailableError } from '../../load/sources/git/command.js';
import type { Repository } from '../../load/sources/git/repository.js';
import { Snapshot } from '../../load/sources/git/snapshot.js';
import { InputError } from '../../support/errors.js';
import { type AcceptedEntry, acceptedFolder, type Config, shaped, YAML_FILE } from './config.js';
import { CONFIG_SHAPE, ENTRY_SHAPE, type Shape } from './config-schema.js';
import type { Settings } from './settings.js';

/** The entries that a commit had and that have been pruned since. Their notes and corrections are still part of its release. */
export function prunedSince(
  repository: Repository,
  commit: string,
  { configFile, accepted = [] }: Pick<Settings, 'configFile' | 'accepted'>,
): AcceptedEntry[] {
  if (configFile === undefined || !isInside(realPath(configFile), repository.root)) return [];
  const snapshot = Snapshot.at(repository, commit);
  const config = readAt<Config>(snapshot, realPath(configFile), CONFIG_SHAPE);
  const folder = acceptedFolder({ configFile, acceptedDir: config?.acceptedDir });
  const files = folder ? snapshot.list(realPath(folder)).map(({ name }) => join(realPath(folder), name)) : [];
  const filed = files
    .filter((file) => YAML_FILE.test(file) && !accepted.some((entry) => entry.file && realPath(entry.file) === file))
    .flatMap((file) => readAt<AcceptedEntry>(snapshot, file, ENTRY_SHAPE) ?? []);
  return [...(config?.accepted ?? []), ...filed].filter(
    ({ once }) => once && !accepted.some((entry) => entry.once === once),
  );
}

/** A file that was missing or faulty at the time accepted nothing. */
function readAt<T>(snapshot: Snapshot, file: string, shape: Shape): T | undefined {
  try {
    const { text } = decodeFile(snapshot.read(file, file), file, []);
    return shaped(parseSource(text, '', file, []), shape, 'the file') as T | undefined;
  } catch (error) {
    if (error instanceof InputError && !(error instanceof UnavailableError)) return undefined;
    throw error;
  }
}
