import { createHash } from 'node:crypto';
import { existsSync, lstatSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isLfsPointer } from '../files.js';
import { ATTRIBUTES_FILE, type Attributes, mayBeConverted, textOnDisk } from './attributes.js';
import { type Reply, UnavailableError } from './command.js';
import type { Repository } from './repository.js';

/** For a larger file, a request to git costs little beside the reading. */
const MAX_HASHED_BYTES = 256 * 1024;

interface StoredFile {
  repository: Repository;
  id: string;
  /** Where it would be on disk. */
  path: string;
  /** The revision's attributes in each folder down to the file. */
  attributes: Attributes[];
}

/** A file as a checkout would write it: through its filter, such as Git LFS or git-crypt, and in its own encoding. */
export async function checkedOutContent(stored: StoredFile, file: string): Promise<Buffer> {
  const { repository, id, path, attributes } = stored;
  const raw = blobOnDisk(path, id) ?? (await repository.blob(id, file));
  if (!mayBeConverted(repository, path, attributes)) return isLfsPointer(raw) ? fromLfs(stored, raw, file) : raw;
  const { output, error } = convert(stored, file);
  if (output && !error && !isLfsPointer(output)) return output;
  if (isLfsPointer(raw)) return fromLfs(stored, raw, file);
  // Git hands over the stored bytes when a filter fails that is not marked as required.
  if (output && !output.equals(raw)) return output;
  throw new UnavailableError(`git could not put it through its filter: ${error}`, { file });
}

/** The work tree's file, if it hashes to the blob's id. Most do, and reading one is quicker than asking git. */
function blobOnDisk(path: string, id: string): Buffer | undefined {
  try {
    const stats = lstatSync(path);
    if (!stats.isFile() || stats.size > MAX_HASHED_BYTES) return undefined;
    const bytes = readFileSync(path);
    const hash = createHash(id.length > 40 ? 'sha256' : 'sha1').update(`blob ${bytes.length}\0`);
    return hash.update(bytes).digest('hex') === id ? bytes : undefined;
  } catch {
    // The work tree need not have the file.
    return undefined;
  }
}

function convert({ repository, id, path, attributes }: StoredFile, file: string): Reply {
  const args = ['cat-file', '--filters', `--path=${repository.pathOf(path)}`, id];
  const isAsOnDisk = attributes.every(
    ({ folder, text }) => textOnDisk(join(folder, ATTRIBUTES_FILE)).replaceAll('\r', '') === text.replaceAll('\r', ''),
  );
  if (isAsOnDisk && existsSync(join(repository.root, '.git'))) return repository.run(args, { file });
  // Git takes attributes from the work tree, so it is shown one that holds those of the revision.
  const cwd = mkdtempSync(join(tmpdir(), 'specdelta-'));
  try {
    for (const { folder, text } of attributes) {
      const copy = join(cwd, repository.pathOf(folder));
      mkdirSync(copy, { recursive: true });
      writeFileSync(join(copy, ATTRIBUTES_FILE), text);
    }
    return repository.run(args, { cwd, env: { GIT_DIR: repository.gitFolder(), GIT_WORK_TREE: cwd }, file });
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

/** For a clone in which the filter is not set up, or is told to skip downloads. */
function fromLfs({ repository, path }: StoredFile, pointer: Buffer, file: string): Buffer {
  const args = ['-c', 'lfs.fetchexclude=', '-c', 'lfs.fetchinclude=', 'lfs', 'smudge', '--', repository.pathOf(path)];
  const { output } = repository.run(args, { input: pointer, env: { GIT_LFS_SKIP_SMUDGE: '0' }, file });
  if (output && !isLfsPointer(output)) return output;
  const install = repository.ask('lfs', 'version') ? '' : 'install Git LFS and ';
  throw new UnavailableError(
    `is kept in Git LFS, and that version could not be fetched: ${install}run "git lfs fetch --all"`,
    { file },
  );
}
