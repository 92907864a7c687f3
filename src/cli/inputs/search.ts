import { existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import { realPath, slashed, workTreeOf } from '../../load/sources/files.js';
import { UnavailableError } from '../../load/sources/git/command.js';
import { fieldsOf, Repository } from '../../load/sources/git/repository.js';
import { Snapshot } from '../../load/sources/git/snapshot.js';
import { byText, unique } from '../../support/collections.js';
import { hasSpecExtension, isFolder, isGlob } from './patterns.js';

const KEYS = ['openapi', 'swagger'];
/** `openapi: 3`, `"swagger": "2`, or one of those keys in UTF-16. */
const VERSION_KEY = [
  `(${KEYS.join('|')})["']?[[:space:]]*:[[:space:]]*(["']?[0-9]|$)`,
  ...KEYS.map((key) => [...key].join('[^ -~]')),
].join('|');
const LFS_POINTER = '^version https://git-lfs';
const PATHSPECS = [':(icase)*.yaml', ':(icase)*.yml', ':(icase)*.json', ':(exclude,glob)**/node_modules/**'];

/**
 * For each input that is a folder, the tracked files below it that may be specs, in the work tree or at any of the
 * commits. Git does the search, so that a large repository's other files are never parsed.
 */
export function searchFolders(
  repository: Repository,
  inputs: readonly string[],
  commits: readonly string[],
): Map<string, string[]> {
  const isDeletedFolder = (input: string): boolean =>
    !existsSync(input) &&
    !hasSpecExtension(input) &&
    !isGlob(input) &&
    commits.some((commit) => Snapshot.at(repository, commit).list(realPath(input)).length > 0);
  const folders = inputs.filter((input) => isFolder(input) || isDeletedFolder(input));
  return new Map(folders.map((folder) => [folder, candidatesBelow(folder, repository, commits)]));
}

function candidatesBelow(folder: string, outer: Repository, commits: readonly string[]): string[] {
  const path = realPath(folder);
  const committed = unique(commits).flatMap((id) => {
    // A submodule is searched only if the folder is in it.
    const { repository, commit } = Snapshot.at(outer, id).pinsAround(path).at(-1) ?? { repository: outer, commit: id };
    const deletedFromLfs = grep(repository, LFS_POINTER, commit).filter((file) => !existsSync(file));
    return [...grep(repository, VERSION_KEY, commit), ...deletedFromLfs];
  });
  const files = [...committed, ...grep(new Repository(workTreeOf(path) ?? outer.root), VERSION_KEY)];
  return unique(files.map((file) => slashed(join(folder, relative(path, file))))).sort(byText);

  function grep(repository: Repository, pattern: string, commit?: string): string[] {
    const prefix = join(repository.pathOf(path), '/').replace(/^\/$/, '');
    const pathspecs = PATHSPECS.map((pathspec) =>
      pathspec.replace(')', `)${slashed(prefix).replace(/[*?[\\]/g, '\\$&')}`),
    );
    const options = ['--files-with-matches', '-z', '--text', '--extended-regexp', '--full-name', '--no-color'];
    const args = ['--no-literal-pathspecs', 'grep', ...options, '-e', pattern, ...(commit ? [commit] : [])];
    const { output, complaint } = repository.run([...args, '--', ...pathspecs]);
    // Git fails without a complaint when nothing matches.
    if (complaint) throw new UnavailableError(`git could not search ${folder} for specs: ${complaint}`);
    const names = fieldsOf(output?.toString('utf8') ?? '');
    return names.map((name) => join(repository.root, commit ? name.slice(`${commit}:`.length) : name));
  }
}
