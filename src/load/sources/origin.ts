import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { InputError } from '../../support/errors.js';
import { MAX_FILE_BYTES } from '../limits.js';
import type { Gap } from '../spec.js';
import { isInside, isSpecialFile, readFile, readStream, realPath, slashed, workTreeOf } from './files.js';

/** Where a description's local files come from: the disk, or one git revision. */
export interface Origin {
  /** The absolute path of the entry file. */
  path: string;
  name: string;
  /** Something that was guessed in finding it. */
  notice?: string;
  readEntry(): Promise<Buffer>;
  nameOf(path: string): string;
  /** Why a reference may not read this file, if it may not. */
  refuse(path: string): string | undefined;
  read(path: string): Promise<Buffer>;
  /** For a file that was read: why edits to it cannot be seen, if they cannot. */
  gapAt?(path: string): Omit<Gap, 'at'> | undefined;
}

const OUTSIDE = 'allow a wider folder with --ref-root';

export async function originOf(input: string, refRoot: string | undefined): Promise<Origin> {
  if (input === '-') {
    const readEntry = (): Promise<Buffer> => readStream(process.stdin, MAX_FILE_BYTES, 'stdin');
    return { ...diskOrigin('stdin', refRoot), readEntry };
  }
  const [, revision, path] = /^([^:]+):(.+)$/s.exec(input) ?? [];
  if (!revision || !path || existsSync(input) || isAbsolute(input)) return diskOrigin(input, refRoot);
  if (path.startsWith('//')) throw new InputError('only http and https URLs are supported', { file: input });
  const { Repository } = await import('./git/repository.js');
  const repository = Repository.around(process.cwd(), `"${input}" is no file, and reading it as REV:path`);
  const commit = repository.commitOf(revision);
  // Git takes a bare path from the top of the repository; people in a subfolder mean the file beside them.
  const nearby = join(realPath('.'), path);
  const isInCommit = (file: string): boolean =>
    repository.ask('cat-file', '-e', `${commit}:${repository.pathOf(file)}`) !== undefined;
  const fromTop = /^\.\.?\//.test(path) ? nearby : join(repository.root, path);
  const origin = await revisionOrigin(isInCommit(fromTop) ? fromTop : nearby, commit, revision, refRoot);
  const isAmbiguous = origin.path !== nearby && isInCommit(nearby);
  return isAmbiguous
    ? {
        ...origin,
        notice: `read from the top of the repository; for the one in this folder, write ${revision}:./${path}`,
      }
    : origin;
}

export async function revisionOrigin(path: string, commit: string, label: string, refRoot?: string): Promise<Origin> {
  const { Repository } = await import('./git/repository.js');
  const repository = Repository.around(dirname(path), 'reading a revision');
  const nameOf = (file: string): string => `${label}:${repository.pathOf(file)}`;
  const disk = diskOrigin(path, refRoot);
  const isTracked = (file: string): boolean => isInside(file, repository.root);
  const read = async (file: string): Promise<Buffer> =>
    isTracked(file) ? repository.read(commit, file, nameOf(file)) : disk.read(file);
  return {
    path,
    name: nameOf(path),
    readEntry: async () => repository.read(commit, path, nameOf(path)),
    nameOf,
    refuse: (file) => (isTracked(file) ? undefined : disk.refuse(file)),
    read,
  };
}

function diskOrigin(typed: string, refRoot: string | undefined): Origin {
  const path = resolve(typed);
  const folder = dirname(path);
  const nameOf = (file: string): string => slashed(join(dirname(typed), relative(folder, file)));
  const refuse = (file: string): string | undefined => {
    const workTree = workTreeOf(folder);
    const roots = [...(workTree ? [workTree] : ['.', folder]), ...(refRoot ? [refRoot] : [])].map(realPath);
    const real = realPath(file);
    if (!roots.some((root) => isInside(real, root))) {
      return `it is outside ${workTree ? 'the git work tree' : "the current directory and the spec's folder"}; ${OUTSIDE}`;
    }
    // CI checkouts keep their access token in .git/config.
    if (workTree && isInside(real, join(workTree, '.git'))) return "it is in git's own folder";
    return isSpecialFile(real) ? 'it is not a regular file' : undefined;
  };
  return {
    path,
    name: typed,
    readEntry: () => readFile(path, typed),
    nameOf,
    refuse,
    read: (file) => readFile(file, nameOf(file)),
  };
}
