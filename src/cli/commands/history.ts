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
import { releaseBlocks } from '../../report/notes/changelog.js';
import { type Block, type ProseFormat, renderProse } from '../../report/notes/prose.js';
import { unique } from '../../support/collections.js';
import { InputError, MissingError } from '../../support/errors.js';
import { type Flags, settingsFor } from '../config/settings.js';
import { Exit, type ExitCode, emit, tellNotices } from '../io.js';
import { showProgress } from '../progress.js';

export interface HistoryFlags extends Flags {
  format: ProseFormat;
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

  const releases: Block[][] = [];
  let previous: Spec | undefined;
  for (const revision of [...(start ? [start] : []), ...revisions.toReversed()]) {
    showProgress(oneLine(`Reading ${revision.label}`));
    const spec = await read(revision);
    if (!spec) continue;
    const heading = revision.name === UNRELEASED ? UNRELEASED : `${revision.name} (${revision.date})`;
    const note = (text: string): void => void releases.push([{ heading, level: 2 }, { paragraph: [text] }]);
    if (spec instanceof InputError) {
      tellNotices([{ message: `${revision.label} is skipped: ${spec.message}` }]);
      note(`Skipped, because the description could not be read: ${spec.message}`);
      continue;
    }
    if (previous) {
      // Each release is judged on its own day, as the gate would have judged it.
      const diff = new Differ({ ...settings, date: flags.date ?? revision.date }).compare(previous, spec);
      const isTag = !flags.commits && revision.name !== UNRELEASED;
      if (diff.changes.length || isTag) releases.push(releaseBlocks(diff, { ...settings, release: heading }, 2));
    } else if (revision !== start) note('First version.');
    previous = spec;
  }
  if (!previous && releases.length === 0) throw new InputError('is in none of the revisions', { file: input });
  const body: Block[] = releases.length ? releases.reverse().flat() : [{ paragraph: ['No changes.'] }];
  emit(renderProse([{ heading: 'Changelog', level: 1 }, ...body], flags.format), settings.output);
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
