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
export async function searchFolders(
  repository: Repository,
  inputs: readonly string[],
  commits: readonly string[],
): Promise<Map<string, string[]>> {
  const isDeletedFolder = async (input: string): Promise<boolean> => {
    if (existsSync(input) || hasSpecExtension(input) || isGlob(input)) return false;
    const listings = await Promise.all(commits.map((commit) => Snapshot.at(repository, commit).list(realPath(input))));
    return listings.flat().length > 0;
  };
  const folders = new Map<string, string[]>();
  for (const input of inputs)
    if (isFolder(input) || (await isDeletedFolder(input)))
      folders.set(input, await candidatesBelow(input, repository, commits));
  return folders;
}

async function candidatesBelow(folder: string, outer: Repository, commits: readonly string[]): Promise<string[]> {
  const path = realPath(folder);
  const committed: string[] = [];
  for (const id of unique(commits)) {
    // A submodule is searched only if the folder is in it.
    const pins = await Snapshot.at(outer, id).pinsAround(path);
    const { repository, commit } = pins.at(-1) ?? { repository: outer, commit: id };
    const deletedFromLfs = grep(repository, LFS_POINTER, commit).filter((file) => !existsSync(file));
    committed.push(...grep(repository, VERSION_KEY, commit), ...deletedFromLfs);
  }
  const files = [...committed, ...grep(new Repository(workTreeOf(path) ?? outer.root), VERSION_KEY)];
  return unique(files.map((file) => slashed(join(folder, relative(path, file))))).sort(byText);

  function grep(repository: Repository, pattern: string, commit?: string): string[] {
    const prefix = join(repository.pathOf(path), '/').replace(/^\/$/, '');
    const pathspecs = PATHSPECS.map((pathspec) =>
      pathspec.replace(')', `)${slashed(prefix).replace(/[*?[\\]/g, '\\$&')}`),
    );
    const options = ['--files-with-matches', '-z', '--text', '--extended-regexp', '--full-name', '--no-color'];
    const args = ['--no-literal-pathspecs', 'grep', ...options, '-e', pattern, ...(commit ? [commit] : [])];
    const { output, error } = repository.run([...args, '--', ...pathspecs]);
    // Git fails without an error when nothing matches.
    if (error) throw new UnavailableError(`git could not search ${folder} for specs: ${error}`);
    const names = fieldsOf(output?.toString('utf8') ?? '');
    return names.map((name) => join(repository.root, commit ? name.slice(`${commit}:`.length) : name));
  }
}
