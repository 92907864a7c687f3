import { dirname, join, relative } from 'node:path';
import { isInside } from '../files.js';
import { UnavailableError } from './command.js';
import { fieldsOf, Mode, type Repository } from './repository.js';
import type { Snapshot } from './snapshot.js';
import { isCheckedOut, type Pin } from './submodules.js';

/** What a file of the work tree was called at a commit, if git sees that it, or its submodule, was renamed since. */
export function formerPathOf(snapshot: Snapshot, commit: string, path: string): string | undefined {
  for (const { repository, commit: pinned } of layersAround(snapshot, commit, path)) {
    const fields = changesSince(repository, pinned, ['--name-status', '-M', '--diff-filter=R']);
    for (let index = 0; index < fields.length; index += 3) {
      const [from, to] = [fields[index + 1], fields[index + 2]].map((name) => join(repository.root, name ?? ''));
      if (from && to && isInside(path, to)) return join(from, relative(to, path));
    }
  }
  return undefined;
}

/** The files of a commit that the work tree no longer has: its own, and those of submodules that went or that hold `path`. */
export function deletedSince(snapshot: Snapshot, commit: string, path: string): string[] {
  return layersAround(snapshot, commit, path).flatMap(({ repository, commit: pinned }) => {
    const fields = changesSince(repository, pinned, ['--raw', '--diff-filter=D']);
    return fields.flatMap((name, index) => {
      if (index % 2 === 0) return [];
      const gone = join(repository.root, name);
      return fields[index - 1]?.startsWith(`:${Mode.submodule}`) ? filesIn(snapshot, gone) : [gone];
    });
  });
}

/** A fresh clone cannot fetch a submodule that the branch removed, which must not hold up a spec that is new. */
function filesIn(snapshot: Snapshot, folder: string): string[] {
  try {
    return snapshot
      .list(folder)
      .flatMap(({ name, isFolder }) => (isFolder ? filesIn(snapshot, join(folder, name)) : [join(folder, name)]));
  } catch (error) {
    if (error instanceof UnavailableError) return [];
    throw error;
  }
}

function layersAround(snapshot: Snapshot, commit: string, path: string): Pin[] {
  const pins = snapshot.pinsAround(dirname(path)).filter(({ repository }) => isCheckedOut(repository.root));
  return [{ repository: snapshot.repository, commit }, ...pins];
}

function changesSince(repository: Repository, commit: string, options: string[]): string[] {
  return fieldsOf(repository.demand(['diff-index', '-z', '--ignore-submodules=dirty', ...options, commit, '--']));
}
