import { dirname, join, relative, resolve, sep } from 'node:path';
import { InputError, MissingError } from '../../support/errors.js';
import { isInside, isLfsPointer, isSpecialFile, projectOf, readFile, realPath, slashed } from './files.js';
import type { FilesNotOnDisk } from './git/not-on-disk.js';
import type { Origin } from './origin.js';

const OUTSIDE = 'allow a wider folder with --ref-root';

/** A spec as the work tree, or any other folder, has it. */
export function diskOrigin(typed: string, refRoot: string | undefined): Origin {
  const path = resolve(typed);
  const folder = dirname(path);
  const nameOf = (file: string): string => slashed(join(dirname(typed), relative(folder, file)));
  const refuse = (file: string): string | undefined => {
    const workTree = projectOf(folder);
    const roots = [...(workTree ? [workTree] : ['.', folder]), ...(refRoot ? [refRoot] : [])].map(realPath);
    const real = realPath(file);
    if (!roots.some((root) => isInside(real, root))) {
      return `it is outside ${workTree ? 'the git work tree' : "the current directory and the spec's folder"}; ${OUTSIDE}`;
    }
    // CI checkouts keep their access token in .git/config.
    if (workTree && relative(workTree, real).split(sep).includes('.git')) return "it is in git's own folder";
    return isSpecialFile(real) ? 'it is not a regular file' : undefined;
  };
  let notOnDisk: FilesNotOnDisk | undefined;
  const read = async (file: string, name: string): Promise<Buffer> => {
    try {
      return requireContent(await readFile(file, name), name);
    } catch (error) {
      if (!(error instanceof MissingError)) throw error;
      notOnDisk ??= new (await import('./git/not-on-disk.js')).FilesNotOnDisk();
      const snapshot = notOnDisk.around(dirname(file));
      if (!snapshot || !(await snapshot.has(realPath(file)))) throw error;
      return snapshot.read(realPath(file), name);
    }
  };
  return {
    path,
    name: typed,
    readEntry: () => read(path, typed),
    nameOf,
    refuse,
    read: (file) => read(file, nameOf(file)),
  };
}

/** Refuses a Git LFS pointer. It is valid YAML, and as a schema it would accept anything. */
export function requireContent(bytes: Buffer, file: string): Buffer {
  if (isLfsPointer(bytes)) throw new InputError('is a Git LFS pointer; run "git lfs pull" for its content', { file });
  return bytes;
}
