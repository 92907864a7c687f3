import { existsSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { InputError } from '../../support/errors.js';
import type { Gap } from '../gaps.js';
import { MAX_FILE_BYTES } from '../limits.js';
import { diskOrigin } from './disk.js';
import { readStream } from './files.js';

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

export async function originOf(input: string, refRoot: string | undefined): Promise<Origin> {
  if (input === '-') {
    const readEntry = (): Promise<Buffer> => readStream(process.stdin, MAX_FILE_BYTES, 'stdin');
    return { ...diskOrigin('stdin', refRoot), readEntry };
  }
  const inGit = asRevisionPath(input);
  if (!inGit) return diskOrigin(input, refRoot);
  const { locateInRevision, revisionOrigin } = await import('./git/revision-origin.js');
  const { snapshot, absolute, notice } = locateInRevision(inGit.revision, inGit.path);
  return { ...revisionOrigin(snapshot, absolute, inGit.revision, refRoot), notice };
}

/** The parts of `REV:path`, unless the text names a file. */
export function asRevisionPath(input: string): { revision: string; path: string } | undefined {
  const [, revision, path] = /^([^:]+):(.+)$/s.exec(input) ?? [];
  if (!revision || !path || existsSync(input) || isAbsolute(input)) return undefined;
  if (path.startsWith('//')) throw new InputError('only http and https URLs are supported', { file: input });
  return { revision, path };
}
