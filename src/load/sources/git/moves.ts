import { dirname, join, relative } from 'node:path';
import { isInside } from '../files.js';
import { UnavailableError } from './command.js';
import { GitMode, type Repository, splitAtNul } from './repository.js';
import type { Snapshot } from './snapshot.js';
import { isCheckedOut, type Pin } from './submodules.js';

/** From a commit to a later one, or else to the work tree. */
interface CommitSpan {
  commit: string;
  tip?: string;
}

/** What a file was called at a commit, if git sees that it, or its submodule, was renamed since. */
export async function formerPathOf(snapshot: Snapshot, span: CommitSpan, path: string): Promise<string | undefined> {
  for (const { repository, ...own } of await repositoriesAround(snapshot, span, path)) {
    const fields = changesIn(repository, own, ['--name-status', '-M', '--diff-filter=R']);
    for (let index = 0; index < fields.length; index += 3) {
      const [from, to] = [fields[index + 1], fields[index + 2]].map((name) => join(repository.root, name ?? ''));
      if (from && to && isInside(path, to)) return join(from, relative(to, path));
    }
  }
  return undefined;
}

/** The files of a commit that have gone since: its own, and those of submodules that went or that hold `path`. */
export async function deletedSince(snapshot: Snapshot, span: CommitSpan, path: string): Promise<string[]> {
  const deleted: string[] = [];
  for (const { repository, ...own } of await repositoriesAround(snapshot, span, path)) {
    const fields = changesIn(repository, own, ['--raw', '--diff-filter=D']);
    for (let index = 0; index < fields.length; index += 2) {
      const gone = join(repository.root, fields[index + 1] ?? '');
      deleted.push(...(fields[index]?.startsWith(`:${GitMode.submodule}`) ? await filesBelow(snapshot, gone) : [gone]));
    }
  }
  return deleted;
}

/** None for a submodule that is not fetched: a fresh clone lacks one that the branch removed, and a new spec must still pass. */
async function filesBelow(snapshot: Snapshot, folder: string): Promise<string[]> {
  try {
    const found = (await snapshot.list(folder)).map(({ name, isFolder }) =>
      isFolder ? filesBelow(snapshot, join(folder, name)) : [join(folder, name)],
    );
    return (await Promise.all(found)).flat();
  } catch (error) {
    if (error instanceof UnavailableError) return [];
    throw error;
  }
}

/** The repository, then the checked-out submodules that hold `path`. Between two commits, only the repository. */
async function repositoriesAround(snapshot: Snapshot, span: CommitSpan, path: string): Promise<(Pin & CommitSpan)[]> {
  const pins = span.tip ? [] : await snapshot.pinsAround(dirname(path));
  return [
    { repository: snapshot.repository, ...span },
    ...pins.filter(({ repository }) => isCheckedOut(repository.root)),
  ];
}

function changesIn(repository: Repository, { commit, tip }: CommitSpan, options: string[]): string[] {
  const command = tip ? ['diff-tree', '-r'] : ['diff-index', '--ignore-submodules=dirty'];
  return splitAtNul(repository.demandOnce(...command, '-z', ...options, commit, ...(tip ? [tip] : []), '--'));
}
