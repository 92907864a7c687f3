import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { rememberUpTo } from '../../../support/collections.js';
import { isLfsPointer } from '../files.js';
import { type Reply, UnavailableError } from './command.js';
import type { Repository } from './repository.js';

export const ATTRIBUTES = '.gitattributes';

interface StoredFile {
  repository: Repository;
  id: string;
  /** Where it would be on disk. */
  path: string;
}

/** A place where attributes may stand, and the file that the revision has there. */
interface AttributesFile {
  path: string;
  id?: string;
}

const MAX_KEPT_ATTRIBUTES = 100;
const attributeTexts = new Map<string, string>();

export function rawContent(repository: Repository, id: string, file: string): Buffer {
  const { output, complaint } = repository.run(['cat-file', 'blob', id], { file });
  if (output) return output;
  throw new UnavailableError(
    `git lists this file but lacks its content (${complaint ?? id}). A partial clone must be able to reach its remote; a damaged one must be cloned again`,
    { file },
  );
}

/** A file as a checkout would write it: through its filter, such as Git LFS or git-crypt, and in its own encoding. */
export function checkedOutContent(stored: StoredFile, attributes: AttributesFile[], file: string): Buffer {
  const { output, complaint } = convert(stored, attributes, file);
  if (output && !complaint && !isLfsPointer(output)) return output;
  const raw = rawContent(stored.repository, stored.id, file);
  if (isLfsPointer(raw)) return fromLfs(stored, raw, file);
  // Git hands over the stored bytes when a filter fails that is not marked as required.
  if (output && !output.equals(raw)) return output;
  throw new UnavailableError(`git could not put it through its filter: ${complaint}`, { file });
}

function convert({ repository, id, path }: StoredFile, attributes: AttributesFile[], file: string): Reply {
  const args = ['cat-file', '--filters', `--path=${repository.pathOf(path)}`, id];
  const then = attributes.map((one) => ({ path: one.path, text: one.id ? textOf(repository, one.id, file) : '' }));
  const isAsNow = then.every((one) => {
    const now = existsSync(one.path) ? readFileSync(one.path, 'utf8') : '';
    return conversionsIn(one.text) === conversionsIn(now);
  });
  if (isAsNow && existsSync(join(repository.root, '.git'))) return repository.run(args, { file });
  // Git takes attributes from the work tree, so it is shown one that holds those of the revision.
  const cwd = mkdtempSync(join(tmpdir(), 'specdelta-'));
  try {
    for (const one of then) {
      const copy = join(cwd, repository.pathOf(one.path));
      mkdirSync(dirname(copy), { recursive: true });
      writeFileSync(copy, one.text);
    }
    const env = { GIT_DIR: repository.demand(['rev-parse', '--absolute-git-dir']), GIT_WORK_TREE: cwd };
    return repository.run(args, { cwd, env, file });
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

function textOf(repository: Repository, id: string, file: string): string {
  return rememberUpTo(MAX_KEPT_ATTRIBUTES, attributeTexts, id, () => rawContent(repository, id, file).toString('utf8'));
}

function conversionsIn(attributes: string): string {
  return attributes.match(/^.*(filter|working-tree-encoding).*$/gm)?.join('\n') ?? '';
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
