import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, relative, resolve } from 'node:path';
import { minimatch } from 'minimatch';
import { remember } from '../../../support/collections.js';
import { slashed } from '../files.js';
import type { Repository } from './repository.js';

export const ATTRIBUTES_FILE = '.gitattributes';

/** The text of a `.gitattributes` file, and the folder that its patterns start from. */
export interface Attributes {
  folder: string;
  text: string;
}

/** A line that makes a checkout write other bytes than git stores. Line endings are left out: the parsers take either. */
const CONVERTING_LINE = /^[ \t]*([^\s#]\S*)[ \t](?:.*[ \t])?(?:filter=|working-tree-encoding=|ident\b)/gm;
const AS_GIT_MATCHES = { dot: true, nocase: true, nobrace: true, noext: true, nonegate: true, nocomment: true };

const localTexts = new WeakMap<Repository, string>();

/**
 * Whether a checkout may convert a file. Converting takes a git process for each file, so this rules out what it can: with
 * `*.png filter=lfs`, a YAML file is read as stored. In doubt it says yes, and git decides.
 */
export function mayBeConverted(repository: Repository, path: string, committed: readonly Attributes[]): boolean {
  const local = { folder: repository.root, text: remember(localTexts, repository, () => localAttributes(repository)) };
  return [...committed, local].some(({ folder, text }) =>
    [...text.matchAll(CONVERTING_LINE)].some(([, pattern = '']) => mayMatch(pattern, slashed(relative(folder, path)))),
  );
}

function mayMatch(pattern: string, path: string): boolean {
  const isMacroOrQuoted = /^(\[attr]|"|\ufeff)/.test(pattern);
  const fromFolder = pattern.includes('/') ? pattern.replace(/^\//, '') : `**/${pattern}`;
  return isMacroOrQuoted || minimatch(path, fromFolder, AS_GIT_MATCHES);
}

/** The attributes that no commit holds: those of the clone, the user and the system. */
function localAttributes(repository: Repository): string {
  const usersDefault = join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'git', 'attributes');
  const files = [
    repository.gitPath('info/attributes'),
    resolve(repository.root, repository.ask('config', '--path', 'core.attributesFile') || usersDefault),
    '/etc/gitattributes',
  ];
  return files.map(textOnDisk).join('\n');
}

/** Empty for a file that cannot be read, as it is to git. */
export function textOnDisk(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}
