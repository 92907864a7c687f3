import { dirname, join, relative } from 'node:path';
import { isInside } from '../files.js';
import { fieldsOf, type Repository } from './repository.js';
import type { Snapshot } from './snapshot.js';
import { isCheckedOut, type Pin } from './submodules.js';

/** Git's own default, which the user's `diff.renameLimit` must not lower. */
export const RENAME_LIMIT = '-l1000';

/** What a file of the work tree was called at a commit, if git sees that it, or its submodule, was renamed since. */
export function formerPathOf(snapshot: Snapshot, commit: string, path: string): string | undefined {
  for (const { repository, commit: pinned } of layersAround(snapshot, commit, path)) {
    const fields = changesSince(repository, pinned, ['--name-status', '-M', RENAME_LIMIT, '--diff-filter=R']);
    for (let index = 0; index < fields.length; index += 3) {
      const [from, to] = [fields[index + 1], fields[index + 2]].map((name) => join(repository.root, name ?? ''));
      if (from && to && isInside(path, to)) return join(from, relative(to, path));
    }
  }
  return undefined;
}

/** The files of a commit that the work tree no longer has, also in the submodules around `path`. */
export function deletedSince(snapshot: Snapshot, commit: string, path: string): string[] {
  return layersAround(snapshot, commit, path).flatMap(({ repository, commit: pinned }) =>
    changesSince(repository, pinned, ['--name-only', '--diff-filter=D']).map((name) => join(repository.root, name)),
  );
}

function layersAround(snapshot: Snapshot, commit: string, path: string): Pin[] {
  const pins = snapshot.pinsAround(dirname(path)).filter(({ repository }) => isCheckedOut(repository.root));
  return [{ repository: snapshot.repository, commit }, ...pins];
}

function changesSince(repository: Repository, commit: string, options: string[]): string[] {
  return fieldsOf(repository.demand(['diff-index', '-z', '--ignore-submodules=dirty', ...options, commit, '--']));
}
