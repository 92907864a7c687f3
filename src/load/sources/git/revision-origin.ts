import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { MissingError } from '../../../support/errors.js';
import type { Gap } from '../../gaps.js';
import { diskOrigin } from '../disk.js';
import { isInside, realPath } from '../files.js';
import type { Origin } from '../origin.js';
import { Repository } from './repository.js';
import { Snapshot } from './snapshot.js';

/** What `REV:path` names. */
export async function locateInRevision(
  revision: string,
  path: string,
): Promise<{ snapshot: Snapshot; absolute: string; notice?: string }> {
  const repository = Repository.around(process.cwd(), `"${revision}:${path}" is no file, and reading it as REV:path`);
  const snapshot = Snapshot.at(repository, repository.commitOf(revision));
  // Git takes a bare path from the top of the repository; people in a subfolder mean the file beside them.
  const nearby = join(realPath('.'), path);
  const fromTop = /^\.\.?\//.test(path) ? nearby : join(repository.root, path);
  if (fromTop === nearby || !(await snapshot.has(fromTop))) return { snapshot, absolute: nearby };
  const notice = `read from the top of the repository; for the one in this folder, write ${revision}:./${path}`;
  return { snapshot, absolute: fromTop, notice: (await snapshot.has(nearby)) ? notice : undefined };
}

/** A spec as a commit has it. `label` is what the user calls the commit. */
export function revisionOrigin(snapshot: Snapshot, path: string, label: string, refRoot?: string): Origin {
  const { repository } = snapshot;
  const nameOf = (file: string): string => `${label}:${repository.pathOf(file)}`;
  const disk = diskOrigin(path, refRoot);
  const gaps = new Map<string, Gap>();

  /** A file that git does not keep has only today's version, which stands in for the old one. */
  const readUnversioned = (file: string, why: string): Promise<Buffer> => {
    gaps.set(file, { part: ['file', repository.pathOf(file)], why: `${why}, so ${label} has no version of it` });
    return disk.read(file);
  };
  const read = async (file: string): Promise<Buffer> => {
    if (!isInside(file, repository.root)) return readUnversioned(file, 'it is outside the repository');
    try {
      return await snapshot.read(file, nameOf(file));
    } catch (error) {
      if (!(error instanceof MissingError)) throw error;
      const real = realPath(file);
      // Workspaces link packages of the repository into node_modules.
      if (real !== file && (await snapshot.has(real))) return snapshot.read(real, nameOf(file));
      if (!existsSync(file) || repository.tracks(real) || disk.refuse(file)) throw error;
      const isIgnored = [real, dirname(file)].some((one) => repository.ignores(one));
      return readUnversioned(file, isIgnored ? 'git ignores it' : 'git does not track it');
    }
  };
  return {
    path,
    name: nameOf(path),
    readEntry: () => snapshot.read(path, nameOf(path)),
    nameOf,
    refuse: (file) => (isInside(file, repository.root) ? undefined : disk.refuse(file)),
    read,
    gapAt: (file) => gaps.get(file),
  };
}
