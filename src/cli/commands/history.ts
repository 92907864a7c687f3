import { Differ } from '../../diff/differ.js';
import { isInside, pathInWorkTree, realPath, workTreeOf } from '../../load/sources/files.js';
import { UnavailableError } from '../../load/sources/git/command.js';
import { Repository } from '../../load/sources/git/repository.js';
import {
  namesOf,
  type Revision,
  revisionAt,
  taggedRevisions,
  touchingRevisions,
} from '../../load/sources/git/revisions.js';
import { Snapshot } from '../../load/sources/git/snapshot.js';
import { unique } from '../../support/collections.js';
import { InputError } from '../../support/errors.js';
import { withAcceptances } from '../config/acceptances.js';
import { settingsFor } from '../config/settings.js';
import { GenerateError } from '../inputs/generate/generate.js';
import { isGlob } from '../inputs/patterns.js';
import { filesOf, folderOf, type NamedSpec } from '../inputs/places.js';
import { type InputFlags, specsOrNone } from '../inputs/sources.js';
import { Timeline } from '../inputs/timeline.js';
import { Exit, type ExitCode, emit, tellNotices } from '../io.js';
import { type HistoryNotesFlags, type Release, writeHistory } from './history-notes.js';

export interface HistoryFlags extends HistoryNotesFlags, InputFlags {
  commits?: boolean;
  since?: string;
}

const UNRELEASED = 'Unreleased';
const COMPOSE = 'add --compose to take several as one API';

export async function runHistory(inputs: [string, ...string[]], flags: HistoryFlags): Promise<ExitCode> {
  const settings = await settingsFor(flags);
  if (inputs.length > 1 && !flags.compose) throw new InputError(`name one spec, or ${COMPOSE}`);
  const repository = repositoryOf(inputs, flags);
  const start = flags.since === undefined ? undefined : revisionAt(repository, flags.since, flags.since);
  const head = revisionAt(repository, 'HEAD', UNRELEASED);
  const subjects = inputs.map((input) => (flags.generate || isGlob(input) ? [input] : everyNameOf(repository, input)));
  const timeline = new Timeline(repository, subjects, settings);
  const range = start ? `${start.commit}..HEAD` : 'HEAD';
  const revisions = flags.commits
    ? touchingRevisions(repository, range, flags.generate ? [] : await watchedFiles(timeline, subjects.flat(), head))
    : releasesIn(repository, range, head, start);
  if (repository.isShallow())
    tellNotices([
      { message: 'This is a shallow clone, so the history may be cut short; run "git fetch --unshallow --tags"' },
    ]);

  const releases: Release[] = [];
  let previous: { commit: string; specs: NamedSpec[] } | undefined;
  const seen = new Set<string>();
  for (const revision of [...(start ? [start] : []), ...revisions.toReversed()]) {
    const release = { name: revision.name, date: revision === head ? undefined : revision.date };
    try {
      const specs = await timeline.at(revision.commit, revision.label);
      for (const input of specs.flatMap((spec) => spec.inputs)) seen.add(input);
      if (specs.length > 1 && !flags.compose)
        throw new SeveralError(`matches ${specs.length} specs: ${COMPOSE}`, { file: inputs[0] });
      if (specs.length === 0) continue;
      if (previous) {
        const [old, next] = [specsOrNone(previous.specs), specsOrNone(specs)];
        const versions = [...specs, ...previous.specs];
        // Each release is judged on its own day, as the gate would have judged it.
        const dated = { ...settings, date: flags.date ?? revision.date, evidence: 'none' as const };
        const paths = unique([...versions.map(({ name }) => name), ...subjects.flat()]);
        const { diff } = await withAcceptances(
          (accepted) => new Differ({ ...dated, accepted }).analyse(old, next),
          { paths, base: timeline.baseAt(previous.commit, versions) },
          dated,
        );
        if (diff.changes.length || (!flags.commits && revision !== head)) releases.push({ ...release, diff });
      } else if (revision !== start) releases.push(release);
      previous = { commit: revision.commit, specs };
    } catch (error) {
      const fault = faultOf(error, revision);
      tellNotices([{ message: `${revision.label} is skipped: ${fault}` }]);
      releases.push({ ...release, fault });
    }
  }
  const absent = subjects.findIndex((names) => !names.some((name) => seen.has(name)));
  if (absent >= 0 && !releases.some(({ fault }) => fault))
    throw new InputError('is in none of the revisions', { file: inputs[absent] });
  emit(await writeHistory(releases.reverse(), settings), settings.output);
  return Exit.fine;
}

class SeveralError extends InputError {}

/** A spec that was once written wrong is part of its history. Any other fault would make the history wrong, and is thrown. */
function faultOf(error: unknown, { label }: Revision): string {
  if (error instanceof GenerateError)
    throw new InputError(`${error.message}. To start after ${label}, give --since with a later revision`);
  if (!(error instanceof InputError) || error instanceof UnavailableError || error instanceof SeveralError) throw error;
  return error.message;
}

/** A spec inside a submodule has the submodule's history, unless only the repository around it has the releases. */
function repositoryOf(inputs: string[], { generate, commits, since }: HistoryFlags): Repository {
  const folders = generate ? [realPath('.')] : inputs.map(folderOf);
  const [outer, ...others] = folders.map((folder) => Repository.around(folder, 'history')) as [
    Repository,
    ...Repository[],
  ];
  if (others.some(({ root }) => root !== outer.root))
    throw new InputError('with --compose, all specs must be in one repository');
  const [root = outer.root, ...more] = unique(folders.map(workTreeOf));
  if (root === outer.root || more.length) return outer;
  const inner = new Repository(root);
  const hasReleases = since === undefined ? commits || taggedRevisions(inner, 'HEAD').length > 0 : inner.has(since);
  return hasReleases ? inner : outer;
}

function everyNameOf(repository: Repository, input: string): string[] {
  const path = pathInWorkTree(input);
  return unique([path, realPath(path)]).flatMap((file) =>
    isInside(file, repository.root) ? namesOf(repository, file) : [],
  );
}

function releasesIn(repository: Repository, range: string, head: Revision, start: Revision | undefined): Revision[] {
  const tagged = taggedRevisions(repository, range);
  if (!tagged.length && !start)
    throw new InputError('HEAD descends from no git tag. Use --commits, or fetch tags with "git fetch --tags"');
  return tagged[0]?.commit === head.commit ? tagged : [head, ...tagged];
}

/** The specs, the folders that their globs start in, and the files that they refer to today. */
async function watchedFiles(timeline: Timeline, names: string[], head: Revision): Promise<string[]> {
  const { repository } = timeline;
  const current = await timeline.at(head.commit, head.label).catch((error: unknown) => void faultOf(error, head));
  const files = [
    ...names.map((name) => (isGlob(name) ? folderOf(name) : name)),
    ...(current ?? []).flatMap(({ spec }) => filesOf(spec)),
  ];
  const snapshot = Snapshot.at(repository, head.commit);
  // Git's history knows a link by what it leads to, and a submodule only as a whole.
  const real = unique([...files, ...files.map(realPath)]).filter((file) => isInside(file, repository.root));
  return unique(real.map((file) => snapshot.pinsAround(file)[0]?.repository.root ?? file));
}
