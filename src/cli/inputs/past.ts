import { isInside, pathInWorkTree, realPath, workTreeOf } from '../../load/sources/files.js';
import { UnavailableError } from '../../load/sources/git/command.js';
import { Repository } from '../../load/sources/git/repository.js';
import {
  namesInHistory,
  type Revision,
  revisionAt,
  taggedRevisions,
  touchingRevisions,
} from '../../load/sources/git/revisions.js';
import { Snapshot } from '../../load/sources/git/snapshot.js';
import { unique } from '../../support/collections.js';
import { InputError } from '../../support/errors.js';
import { GenerateError } from './generate/error.js';
import { isGlob } from './patterns.js';
import { filesOf, folderOf, type NamedSpec } from './places.js';
import type { InputFlags, InputSettings } from './sources.js';
import { Timeline } from './timeline.js';

export interface RevisionFlags extends InputFlags {
  commits?: boolean;
  since?: string;
}

/** What a history goes over. */
export interface RevisionRange {
  timeline: Timeline;
  /** Oldest first. */
  revisions: Revision[];
  /** The first of them, if it is only there to be compared with. */
  start?: Revision;
  /** The last of them, if it stands for what came after the last tag. */
  unreleased: Revision;
}

export async function revisionRangeOf(
  inputs: string[],
  settings: InputSettings & RevisionFlags,
): Promise<RevisionRange> {
  const { generate, commits, since } = settings;
  const repository = repositoryWithReleases(inputs, settings);
  const start = since === undefined ? undefined : revisionAt(repository, since, since);
  const head = revisionAt(repository, 'HEAD', 'Unreleased');
  const subjects = inputs.map((input) => (generate || isGlob(input) ? [input] : everyNameOf(repository, input)));
  const timeline = new Timeline(repository, subjects, settings);
  const range = start ? `${start.commit}..HEAD` : 'HEAD';
  // Any commit may change what a command generates.
  const later = commits
    ? touchingRevisions(repository, range, generate ? [] : await watchedFiles(timeline, head))
    : releasesIn(repository, range, head, start);
  return { timeline, revisions: [...(start ? [start] : []), ...later.toReversed()], start, unreleased: head };
}

/** Returns the error of a spec that does not parse, which the history notes. Any other fault is thrown. */
export async function readAt(timeline: Timeline, { commit, label }: Revision): Promise<NamedSpec[] | InputError> {
  try {
    return await timeline.at(commit, label);
  } catch (error) {
    if (error instanceof GenerateError)
      throw new InputError(`${error.message}. To leave ${label} out, give --since with a later revision`);
    if (error instanceof InputError && !(error instanceof UnavailableError)) return error;
    throw error;
  }
}

/** A spec inside a submodule has the submodule's history, unless only the repository around it has the releases. */
function repositoryWithReleases(inputs: string[], { generate, commits, since }: RevisionFlags): Repository {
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
    isInside(file, repository.root) ? namesInHistory(repository, file) : [],
  );
}

function releasesIn(repository: Repository, range: string, head: Revision, start: Revision | undefined): Revision[] {
  const tagged = taggedRevisions(repository, range);
  if (!tagged.length && !start) {
    const fetch = `git fetch${repository.isShallow() ? ' --unshallow' : ''} --tags`;
    throw new InputError(`HEAD descends from no git tag. Use --commits, or fetch tags with "${fetch}"`);
  }
  return tagged[0]?.commit === head.commit ? tagged : [head, ...tagged];
}

/** The specs, the folders that their globs start in, and the files that they refer to today. */
async function watchedFiles(timeline: Timeline, head: Revision): Promise<string[]> {
  const { repository, subjects } = timeline;
  const current = await readAt(timeline, head);
  const files = [
    ...subjects.flat().map((name) => (isGlob(name) ? folderOf(name) : name)),
    ...(current instanceof InputError ? [] : current).flatMap(({ spec }) => filesOf(spec)),
  ];
  const snapshot = Snapshot.at(repository, head.commit);
  // Git's history knows a link by what it leads to, and a submodule only as a whole.
  const real = unique([...files, ...files.map(realPath)]).filter((file) => isInside(file, repository.root));
  const pins = await Promise.all(real.map((file) => snapshot.pinsAround(file)));
  return unique(real.map((file, index) => pins[index]?.[0]?.repository.root ?? file));
}
