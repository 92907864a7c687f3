import { existsSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { InputError } from '../../support/errors.js';
import type { Gap } from '../gaps.js';
import type { ParseCache } from '../parse/parse-cache.js';

/** Where a description's local files come from: the disk, or one git revision. */
export interface Origin {
  /** The absolute path of the entry file. */
  path: string;
  name: string;
  /** Says what was guessed to find the file, if anything was. */
  notice?: string;
  /** Shared with the origins of the spec's other revisions. */
  parseCache?: ParseCache;
  readEntry(): Promise<Buffer>;
  nameOf(path: string): string;
  /** Why a reference may not read this file, if it may not. */
  refuse(path: string): string | undefined;
  read(path: string): Promise<Buffer>;
  /** For a file that was read: why edits to it cannot be seen, if they cannot. */
  gapAt?(path: string): Omit<Gap, 'at'> | undefined;
}

/** An entry of a folder. */
export interface FolderItem {
  name: string;
  isFolder: boolean;
  isLink: boolean;
}

/** The parts of `REV:path`, unless the text names a file. */
export function asRevisionPath(input: string): { revision: string; path: string } | undefined {
  const [, revision, path] = /^([^:]+):(.+)$/s.exec(input) ?? [];
  if (!revision || !path || existsSync(input) || isAbsolute(input)) return undefined;
  if (path.startsWith('//')) throw new InputError('only http and https URLs are supported', { file: input });
  return { revision, path };
}
