import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Minimatch } from 'minimatch';
import { byText, uniqueBy } from '../../support/collections.js';
import { InputError, messageOf } from '../../support/errors.js';
import { realPath } from './files.js';
import { LeftOut } from './git/left-out.js';

/** An entry of a folder. */
export interface Listed {
  name: string;
  isFolder: boolean;
  isLink: boolean;
}

/** The entries of a folder, given its absolute path; none if it is no folder. */
export type Lister = (folder: string) => Listed[];

/**
 * The files below `folder` that match, by their paths from it. As in a shell, no wildcard matches a leading dot, and a
 * pattern with `**` follows no link to a folder. Wildcards do not enter `node_modules` either.
 */
export async function expandGlob(folder: string, pattern: string, list: Lister): Promise<string[]> {
  const matcher = new (await import('minimatch')).Minimatch(pattern, { nonegate: true, nocomment: true });
  const followsLinks = !pattern.includes('**');
  const below = (prefix: string): string[] =>
    list(join(folder, prefix)).flatMap(({ name, isFolder, isLink }) => {
      const path = prefix + name;
      // A deleted file may have had brackets in its own name.
      if (!isFolder && (path === pattern || matcher.match(path))) return [path];
      const mayEnter = (isFolder || (isLink && followsLinks)) && (name !== 'node_modules' || pattern.includes(name));
      return mayEnter && (pattern.startsWith(`${path}/`) || mayHoldMatches(matcher, path)) ? below(`${path}/`) : [];
    });
  return below('').sort(byText);
}

function mayHoldMatches(matcher: Minimatch, folder: string): boolean {
  const depth = folder.split('/').length;
  return matcher.match(folder, true) && matcher.globParts.some((parts) => parts.includes('**') || parts.length > depth);
}

export function listDisk(folder: string): Listed[] {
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

/** Lists the disk, with what git leaves off it. */
export function workTreeLister(): Lister {
  const leftOut = new LeftOut();
  return (folder) =>
    uniqueBy([...listDisk(folder), ...(leftOut.around(folder)?.list(realPath(folder)) ?? [])], ({ name }) => name);
}
