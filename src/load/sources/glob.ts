import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Minimatch } from 'minimatch';
import { byText, uniqueBy } from '../../support/collections.js';
import { InputError, messageOf } from '../../support/errors.js';
import { realPath } from './files.js';
import { FilesNotOnDisk } from './git/not-on-disk.js';
import type { FolderItem } from './origin.js';

/** The entries of a folder, given its absolute path; none if it is no folder. */
export type Lister = (folder: string) => FolderItem[] | Promise<FolderItem[]>;

/**
 * The files below `folder` that match, by their paths from it. As in a shell, no wildcard matches a leading dot, and a
 * pattern with `**` follows no link to a folder. Wildcards do not enter `node_modules` either.
 */
export async function expandGlob(folder: string, pattern: string, list: Lister): Promise<string[]> {
  const matcher = new Minimatch(pattern, { nonegate: true, nocomment: true });
  const followsLinks = !pattern.includes('**');
  // Folders are listed side by side, so that git is asked for a whole level at once.
  const below = async (prefix: string): Promise<string[]> => {
    const found = (await list(join(folder, prefix))).map(({ name, isFolder, isLink }) => {
      const path = prefix + name;
      // A deleted file may have had brackets in its own name.
      if (!isFolder && (path === pattern || matcher.match(path))) return [path];
      const mayEnter = (isFolder || (isLink && followsLinks)) && (name !== 'node_modules' || pattern.includes(name));
      return mayEnter && (pattern.startsWith(`${path}/`) || mayHoldMatches(matcher, path)) ? below(`${path}/`) : [];
    });
    return (await Promise.all(found)).flat();
  };
  return (await below('')).sort(byText);
}

function mayHoldMatches(matcher: Minimatch, folder: string): boolean {
  const depth = folder.split('/').length;
  return matcher.match(folder, true) && matcher.globParts.some((parts) => parts.includes('**') || parts.length > depth);
}

export function listDisk(folder: string): FolderItem[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).map((entry) => ({
      name: entry.name,
      isFolder: entry.isDirectory(),
      isLink: entry.isSymbolicLink(),
    }));
  } catch (error) {
    if (/^(ENOENT|ENOTDIR|ELOOP)$/.test((error as NodeJS.ErrnoException).code ?? '')) return [];
    throw new InputError(`cannot be listed: ${messageOf(error)}`, { file: folder });
  }
}

/** Lists the disk, plus the files that a sparse checkout or a missing submodule leaves off it. */
export function workTreeLister(): Lister {
  const notOnDisk = new FilesNotOnDisk();
  return async (folder) => {
    const inIndex = (await notOnDisk.around(folder)?.list(realPath(folder))) ?? [];
    return uniqueBy([...listDisk(folder), ...inIndex], ({ name }) => name);
  };
}
