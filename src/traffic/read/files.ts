import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { slashed } from '../../load/sources/files.js';
import { expandGlob, listDisk } from '../../load/sources/glob.js';
import { MissingError } from '../../support/errors.js';

/** The files that a path stands for: itself, all that are below a folder, or those that a glob matches. */
export async function filesAt(path: string): Promise<string[]> {
  if (path === '-' || (existsSync(path) && !statSync(path).isDirectory())) return [path];
  const isFolder = existsSync(path);
  const steps = slashed(path).split('/');
  const firstWildcard = steps.findIndex((step) => /[*?[{]/.test(step));
  if (!isFolder && firstWildcard < 0) throw new MissingError('no such file', { file: path });
  const [folder, pattern] = isFolder
    ? [path, '**']
    : [steps.slice(0, firstWildcard).join('/') + (firstWildcard ? '/' : '.'), steps.slice(firstWildcard).join('/')];
  const files = await expandGlob(folder, pattern, listDisk);
  if (files.length === 0)
    throw new MissingError(isFolder ? 'the folder holds no files' : 'no file matches', { file: path });
  return files.map((file) => join(folder, file));
}
