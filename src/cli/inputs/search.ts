import { existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import { realPath, slashed, workTreeOf } from '../../load/sources/files.js';
import { UnavailableError } from '../../load/sources/git/command.js';
import { Repository, splitAtNul } from '../../load/sources/git/repository.js';
import { Snapshot } from '../../load/sources/git/snapshot.js';
import { oneLine } from '../../report/escape.js';
import { listOf } from '../../rules/words.js';
import { byText, unique } from '../../support/collections.js';
import { InputError } from '../../support/errors.js';
import { type Flags, settingsFor } from '../config/settings.js';
import { printMessage } from '../io.js';
import { hasSpecExtension, isFolder, isGlob } from './patterns.js';
import { folderOf, notFoundError, readSpecs, workTree } from './places.js';

const KEYS = ['openapi', 'swagger'];
/** `openapi: 3`, `"swagger": "2`, or one of those keys in UTF-16. */
const VERSION_KEY = [
  `(${KEYS.join('|')})["']?[[:space:]]*:[[:space:]]*(["']?[0-9]|$)`,
  ...KEYS.map((key) => [...key].join('[^ -~]')),
].join('|');
const LFS_POINTER = '^version https://git-lfs';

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

/** For the commands that compare no two versions: the specs that were named, or else the config's, or else those below here. */
export async function specsInWorkTree(args: string[], flags: Flags): Promise<string[]> {
  if (args.length && !args.some(isFolder)) return args;
  const inputs = args.length ? args : ((await settingsFor(flags)).specs ?? ['.']);
  const names: string[] = [];
  for (const input of inputs) {
    const repository = Repository.around(folderOf(input), 'with no spec named, this command');
    const folders = await searchFolders(repository, [input], []);
    const specs = await readSpecs(workTree(flags), [input], { ...flags, folders });
    if (specs.length === 0) throw folders.size ? noTrackedSpecError(input) : notFoundError(input);
    names.push(...specs.map(({ name }) => name));
  }
  printMessage(oneLine(`Found ${listOf(unique(names), 3)}.`));
  return unique(names);
}

async function candidatesBelow(folder: string, outer: Repository, commits: readonly string[]): Promise<string[]> {
  const path = realPath(folder);
  const committed: string[] = [];
  for (const id of unique(commits)) {
    // A submodule is searched only if the folder is in it.
    const pins = await Snapshot.at(outer, id).pinsAround(path);
    const { repository, commit } = pins.at(-1) ?? { repository: outer, commit: id };
    const deletedFromLfs = filesMatching(LFS_POINTER, path, repository, commit).filter((file) => !existsSync(file));
    committed.push(...filesMatching(VERSION_KEY, path, repository, commit), ...deletedFromLfs);
  }
  const files = [...committed, ...filesMatching(VERSION_KEY, path, new Repository(workTreeOf(path) ?? outer.root))];
  return unique(files.map((file) => slashed(join(folder, relative(path, file))))).sort(byText);
}

/** The tracked YAML and JSON files below a folder whose text matches, at a commit or else in the work tree. */
function filesMatching(pattern: string, folder: string, repository: Repository, commit?: string): string[] {
  const path = repository.pathOf(folder).replace(/[*?[\\]/g, '\\$&');
  const prefix = path && `${path}/`;
  const pathspecs = ['yaml', 'yml', 'json'].map((extension) => `:(icase)${prefix}*.${extension}`);
  const options = ['--files-with-matches', '-z', '--text', '--extended-regexp', '--full-name', '--no-color'];
  const { output, error } = repository.run([
    ...['--no-literal-pathspecs', 'grep', ...options, '-e', pattern, ...(commit ? [commit] : [])],
    ...['--', ...pathspecs, `:(exclude,glob)${prefix}**/node_modules/**`],
  ]);
  // Git fails without an error when nothing matches.
  if (error) throw new UnavailableError(`git could not search ${folder} for specs: ${error}`);
  const names = splitAtNul(output?.toString('utf8') ?? '');
  return names.map((name) => join(repository.root, commit ? name.slice(`${commit}:`.length) : name));
}

export function noTrackedSpecError(folder: string): InputError {
  const where = folder === '.' ? 'the current folder' : folder;
  return new InputError(
    `git tracks no OpenAPI description below ${where}. If the spec is new, stage it with "git add". ` +
      'If it is elsewhere or in a submodule, name it. If the build writes it, name it and give --generate',
  );
}
