import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Differ } from '../../diff/differ.js';
import { type LoadOptions, loadFrom } from '../../load/load.js';
import { isInside, pathInWorkTree, realPath } from '../../load/sources/files.js';
import { Repository } from '../../load/sources/git/repository.js';
import {
  namesOf,
  type Revision,
  revisionAt,
  taggedRevisions,
  touchingRevisions,
} from '../../load/sources/git/revisions.js';
import { revisionOrigin } from '../../load/sources/origin.js';
import type { Spec } from '../../load/spec.js';
import { oneLine } from '../../report/escape.js';
import { unique } from '../../support/collections.js';
import { InputError, MissingError } from '../../support/errors.js';
import { settingsFor } from '../config/settings.js';
import { Exit, type ExitCode, emit, tellNotices } from '../io.js';
import { showProgress } from '../progress.js';
import { type HistoryNotesFlags, type Release, writeHistory } from './history-notes.js';

export interface HistoryFlags extends HistoryNotesFlags {
  commits?: boolean;
  since?: string;
}

const UNRELEASED = 'Unreleased';

export async function runHistory(input: string, flags: HistoryFlags): Promise<ExitCode> {
  const settings = await settingsFor(flags);
  const path = pathInWorkTree(input);
  const repository = Repository.around(dirname(path), 'history');
  const names = unique([path, realPath(path)]).flatMap((file) =>
    isInside(file, repository.root) ? namesOf(repository, file) : [],
  );
  const read = (revision: Revision): Promise<Spec | InputError | undefined> => readAt(names, revision, settings);
  const start = flags.since === undefined ? undefined : revisionAt(repository, flags.since, flags.since);
  const revisions = await revisionsOf(repository, names, start, flags.commits, read);
  if (repository.isShallow())
    tellNotices([
      { message: 'This is a shallow clone, so the history may be cut short; run "git fetch --unshallow --tags"' },
    ]);

  const releases: Release[] = [];
  let previous: Spec | undefined;
  for (const revision of [...(start ? [start] : []), ...revisions.toReversed()]) {
    showProgress(oneLine(`Reading ${revision.label}`));
    const spec = await read(revision);
    if (!spec) continue;
    const release = { name: revision.name, date: revision.name === UNRELEASED ? undefined : revision.date };
    if (spec instanceof InputError) {
      tellNotices([{ message: `${revision.label} is skipped: ${spec.message}` }]);
      releases.push({ ...release, fault: spec.message });
      continue;
    }
    if (previous) {
      // Each release is judged on its own day, as the gate would have judged it.
      const diff = new Differ({ ...settings, date: flags.date ?? revision.date }).compare(previous, spec);
      const isTag = !flags.commits && revision.name !== UNRELEASED;
      if (diff.changes.length || isTag) releases.push({ ...release, diff });
    } else if (revision !== start) releases.push(release);
    previous = spec;
  }
  if (!previous && releases.length === 0) throw new InputError('is in none of the revisions', { file: input });
  emit(await writeHistory(releases.reverse(), settings), settings.output);
  return Exit.fine;
}

async function revisionsOf(
  repository: Repository,
  names: string[],
  start: Revision | undefined,
  byCommit: boolean | undefined,
  read: (revision: Revision) => Promise<Spec | InputError | undefined>,
): Promise<Revision[]> {
  const range = start ? `${start.commit}..HEAD` : 'HEAD';
  const head = revisionAt(repository, 'HEAD', UNRELEASED);
  if (byCommit) {
    const current = await read(head);
    const sources =
      !current || current instanceof InputError
        ? []
        : unique([...current.root.targets.values()].map(({ source }) => source.url));
    const files = sources.filter((url) => url.startsWith('file:')).map((url) => fileURLToPath(url));
    return touchingRevisions(repository, range, [...names, ...files.filter((file) => isInside(file, repository.root))]);
  }
  const tagged = taggedRevisions(repository, range);
  if (!tagged.length && !start)
    throw new InputError('HEAD descends from no git tag. Use --commits, or fetch tags with "git fetch --tags"');
  return tagged[0]?.commit === head.commit ? tagged : [head, ...tagged];
}

/** The spec under whichever of its names it had then; nothing if it did not exist. */
async function readAt(
  names: string[],
  { commit, label }: Revision,
  options: LoadOptions,
): Promise<Spec | InputError | undefined> {
  for (const name of names) {
    try {
      return await loadFrom(await revisionOrigin(name, commit, label, options.refRoot), options);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!(error instanceof MissingError)) return error;
    }
  }
  return undefined;
}
