import { join } from 'node:path';
import { decodeFile } from '../../load/parse/decode.js';
import { parseSource } from '../../load/parse/parse.js';
import { isInside, realPath } from '../../load/sources/files.js';
import { UnavailableError } from '../../load/sources/git/command.js';
import type { Repository } from '../../load/sources/git/repository.js';
import { Snapshot } from '../../load/sources/git/snapshot.js';
import { isDefined } from '../../support/collections.js';
import { InputError } from '../../support/errors.js';
import { type AcceptedEntry, acceptedFolder, type Config, checkedAgainstShape, YAML_FILE } from './config.js';
import { CONFIG_SHAPE, ENTRY_SHAPE, type Shape } from './config-schema.js';
import type { Settings } from './settings.js';

/** The entries that a commit had and that have been pruned since. Their notes and corrections are still part of its release. */
export async function prunedSince(
  repository: Repository,
  commit: string,
  { configFile, accepted = [] }: Pick<Settings, 'configFile' | 'accepted'>,
): Promise<AcceptedEntry[]> {
  if (configFile === undefined || !isInside(realPath(configFile), repository.root)) return [];
  const snapshot = Snapshot.at(repository, commit);
  const config = await readStored<Config>(snapshot, realPath(configFile), CONFIG_SHAPE);
  const folder = acceptedFolder({ configFile, acceptedDir: config?.acceptedDir });
  const files = folder ? (await snapshot.list(realPath(folder))).map(({ name }) => join(realPath(folder), name)) : [];
  const kept = new Set(accepted.map(({ file }) => file && realPath(file)));
  const deleted = files.filter((file) => YAML_FILE.test(file) && !kept.has(file));
  const filed = await Promise.all(deleted.map((file) => readStored<AcceptedEntry>(snapshot, file, ENTRY_SHAPE)));
  return [...(config?.accepted ?? []), ...filed.filter(isDefined)].filter(
    ({ once }) => once && !accepted.some((entry) => entry.once === once),
  );
}

/** A file that was missing or faulty at the time accepted nothing. */
async function readStored<T>(snapshot: Snapshot, file: string, shape: Shape): Promise<T | undefined> {
  try {
    const { text } = decodeFile(await snapshot.read(file, file), file, []);
    return checkedAgainstShape(parseSource(text, '', file, []), shape, 'the file') as T | undefined;
  } catch (error) {
    if (error instanceof InputError && !(error instanceof UnavailableError)) return undefined;
    throw error;
  }
}
