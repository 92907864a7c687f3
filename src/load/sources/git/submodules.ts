import { existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import { isInside, realPath, slashed } from '../files.js';
import { UnavailableError } from './command.js';
import { GitMode, Repository, splitAtNul } from './repository.js';

/** A submodule and the commit that the repository around it names. */
export interface Pin {
  repository: Repository;
  commit: string;
}

export function isCheckedOut(folder: string): boolean {
  return existsSync(join(folder, '.git'));
}

/** `gitmodules` is the id of the `.gitmodules` file that goes with the pin. */
export function openSubmodule(outer: Repository, folder: string, commit: string, gitmodules: string | undefined): Pin {
  if (isCheckedOut(folder)) {
    const repository = new Repository(folder);
    if (repository.has(commit)) return { repository, commit };
  }
  // Git keeps a submodule's history under its name, also after it has been moved or removed.
  const name = (gitmodules && submoduleName(outer, folder, gitmodules)) ?? outer.pathOf(folder);
  const modules = outer.gitPath('modules');
  const storage = join(modules, name);
  if (isInside(storage, modules) && existsSync(join(storage, 'HEAD'))) {
    const repository = new Repository(folder, storage);
    if (repository.has(commit)) return { repository, commit };
  }
  throw new UnavailableError(
    `the submodule ${relativeToCwd(folder)} is pinned at ${commit.slice(0, 12)}, which is not fetched: ${howToFetch(outer, folder, commit)}`,
  );
}

/** The submodule around a file, if what is checked out there is older than what the next commit would pin. */
export function laggingSubmodule(outer: Repository, file: string): string | undefined {
  const inner = outer.nestedAround(file);
  const pin = inner && outer.staged(inner.root).find(({ mode }) => mode === GitMode.submodule)?.id;
  if (!inner || !pin) return undefined;
  const head = inner.commitOf('HEAD');
  const isBehind = head !== pin && (!inner.has(pin) || inner.ask('merge-base', head, pin) === head);
  return isBehind ? relativeToCwd(inner.root) : laggingSubmodule(inner, file);
}

function submoduleName(outer: Repository, folder: string, gitmodules: string): string | undefined {
  const paths = outer.ask('config', '--blob', gitmodules, '-z', '--get-regexp', '^submodule\\..*\\.path$') ?? '';
  const own = splitAtNul(paths).find((setting) => setting.endsWith(`\n${outer.pathOf(folder)}`));
  return own?.slice('submodule.'.length, own.lastIndexOf('.path\n'));
}

function howToFetch(outer: Repository, folder: string, commit: string): string {
  const fetch = `"git -C ${relativeToCwd(folder)} fetch origin ${commit}"`;
  if (isCheckedOut(folder)) return `run ${fetch}`;
  const init = '"git submodule update --init --recursive"';
  return isCheckedOut(outer.root) && !outer.staged(folder).some(({ mode }) => mode === GitMode.submodule)
    ? `this branch no longer has it there, so check out the older revision, run ${init}, and come back`
    : `run ${init} (submodules: recursive in GitHub Actions, GIT_SUBMODULE_STRATEGY: recursive in GitLab CI)`;
}

function relativeToCwd(folder: string): string {
  return slashed(relative(realPath('.'), folder)) || '.';
}
