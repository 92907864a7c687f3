import { existsSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { realPath, slashed, workTreeOf } from '../../load/sources/files.js';
import { remember } from '../../support/collections.js';

const repositoryPaths = new Map<string, string>();

/** A file's path from the top of the repository, as CI systems want it. */
export function repositoryPath(file: string): string {
  return remember(repositoryPaths, file, () => {
    // What is not on disk is a URL, or `REV:path` with the path already from the top.
    if (!existsSync(file)) return /^https?:/.test(file) ? file : file.replace(/^[^:]*:/, '');
    return slashed(relative(workTreeOf(dirname(file)) ?? realPath('.'), realPath(file)));
  });
}
