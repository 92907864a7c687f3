import { existsSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { projectOf, realPath, slashed } from '../../load/sources/files.js';
import { remember } from '../../support/collections.js';

const repositoryPaths = new Map<string, string>();

/** A file's path from the top of the repository, as CI systems want it. */
export function repositoryPath(file: string): string {
  return remember(repositoryPaths, file, () => {
    // A URL stays as it is, and `REV:path` has the path from the top already.
    if (file.includes(':') && !existsSync(file)) return /^https?:/.test(file) ? file : file.replace(/^[^:]*:/, '');
    return slashed(relative(projectOf(dirname(file)) ?? realPath('.'), realPath(file)));
  });
}
