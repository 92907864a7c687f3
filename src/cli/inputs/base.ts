import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { realPath, workTreeOf } from '../../load/sources/files.js';
import { Repository } from '../../load/sources/git/repository.js';
import { laggingSubmodule } from '../../load/sources/git/submodules.js';
import { groupBy, isDefined, unique, uniqueBy } from '../../support/collections.js';
import { InputError, type Notice } from '../../support/errors.js';
import { commitNamed } from './default-branch.js';
import { GenerateError, StaleSpecError } from './generate/error.js';
import { isUrl } from './patterns.js';
import { filesOf, folderOf, type NamedSpec, notFoundError, readSpecs, workTree } from './places.js';
import { predecessorsOf } from './predecessor.js';
import { noTrackedSpecError, searchFolders } from './search.js';
import { type ApiVersions, type InputSettings, type Revisions, specsOrNone } from './sources.js';
import { Timeline } from './timeline.js';

/** One spec in the work tree and at the base. It has no `old` if it is new, and no `next` if it was deleted. */
interface SpecVersions {
  name: string;
  old: NamedSpec[];
  next?: NamedSpec;
  /** Why a spec may only seem deleted. */
  doubt?: string;
}

/** The specs in the work tree or at the tip, and as they were at the base. */
export async function loadAgainstBase(
  inputs: string[],
  revisions: Revisions,
  settings: InputSettings,
): Promise<ApiVersions[]> {
  const { base } = revisions;
  if (inputs.some((input) => input === '-' || isUrl(input)))
    throw new InputError('--base needs a spec that is a file in the repository');
  const isGenerated = settings.generate !== undefined;
  const byRoot = groupBy(
    unique(inputs),
    (input) => repositoryWithBase(isGenerated ? realPath('.') : folderOf(input), base).root,
  );
  if (settings.compose && byRoot.size > 1) throw new InputError('with --compose, all specs must be in one repository');
  const all: ApiVersions[] = [];
  for (const [root, own] of byRoot) all.push(...(await loadIn(new Repository(root), own, revisions, settings)));
  return all;
}

/** A submodule is read as the outer repository pins it, unless the base is a tag or a commit of the submodule alone. */
function repositoryWithBase(folder: string, base: string): Repository {
  const outer = Repository.around(folder, '--base');
  const inner = new Repository(workTreeOf(folder) ?? outer.root);
  if (inner.root === outer.root || outer.has(base)) return outer;
  return inner.has(/^[\da-f]{7,}$/.test(base) ? base : `refs/tags/${base}`) ? inner : outer;
}

/** There is no base before the first commit. */
function commitsOf(
  repository: Repository,
  { base, tip, exactBase }: Revisions,
): { base?: string; tip?: string; merging?: string } {
  if (base === 'HEAD' && tip === undefined && repository.isUnborn()) return {};
  const named = { base: commitNamed(repository, base), tip: tip && commitNamed(repository, tip) };
  if (exactBase) return named;
  // While a merge waits to be committed, as when a pre-commit hook runs, the work tree has two parents.
  const merging = tip ? undefined : repository.mergeInProgress();
  if (merging && base === 'HEAD') return { ...named, merging };
  const fork = repository.ask('merge-base', named.base, named.tip ?? 'HEAD', ...(merging ? [merging] : []));
  if (!fork && tip) throw new InputError(`"${base}" and "${tip}" have no common commit; compare ${base}..${tip}`);
  return { ...named, base: fork ?? repository.mergeBase(base) };
}

async function loadIn(
  repository: Repository,
  inputs: string[],
  revisions: Revisions,
  given: InputSettings,
): Promise<ApiVersions[]> {
  const { base } = revisions;
  const { base: commit, tip, merging } = commitsOf(repository, revisions);
  const settings = { ...given, folders: await searchFolders(repository, inputs, [commit, tip].filter(isDefined)) };
  const { generate, compose } = settings;
  const whole = new Timeline(
    repository,
    inputs.map((input) => [input]),
    settings,
  );
  const readWorkTree = async (): Promise<NamedSpec[]> =>
    generate === undefined
      ? readSpecs(whole.sharingParses(workTree(settings)), inputs, settings)
      : (await import('./generate/generate.js')).generateInWorkTree(inputs, { ...settings, generate });
  // The base goes first, so that whatever a command writes by an absolute path ends up as the work tree's.
  const past = commit ? await whole.at(commit, base).catch(rethrowWithBuildAdvice) : [];
  const present = tip ? await whole.at(tip, revisions.tip) : await readWorkTree();
  const unmatched = inputs.find((input) => ![...past, ...present].some((spec) => spec.inputs.includes(input)));
  if (unmatched !== undefined)
    throw settings.folders.has(unmatched) ? noTrackedSpecError(unmatched) : notFoundError(unmatched);

  const allVersions: SpecVersions[] = [];
  for (const next of present) {
    const kept = past.filter(({ path }) => path === next.path);
    const old =
      kept.length || generate !== undefined
        ? kept
        : await earlierVersions(next, { repository, commit, tip }, base, settings);
    // A moved spec's old file may be in `past` too. Using that object keeps it from counting as deleted.
    allVersions.push({
      name: next.name,
      next,
      old: old.map((one) => past.find(({ path }) => path === one.path) ?? one),
    });
    if (!tip) noteLaggingSubmodules(next, repository);
  }
  const claimed = new Set(allVersions.flatMap(({ old }) => old));
  // A spec that is named outright is checked as deleted even if another took its place.
  const deleted = past.filter(
    (old) => !claimed.has(old) || (inputs.includes(old.name) && !present.some(({ path }) => path === old.path)),
  );
  allVersions.push(
    ...deleted.map((old) => ({ name: old.name, old: [old], doubt: tip ? undefined : doubtOnDeleted(old, repository) })),
  );
  const rankOf = ({ next, old }: SpecVersions): number => inputs.indexOf((next ?? old[0])?.inputs[0] ?? '');
  allVersions.sort((a, b) => rankOf(a) - rankOf(b));

  return (compose ? [allVersions] : allVersions.map((versions) => [versions])).map((group) => {
    const sources = sourcesOf(group, base, Boolean(compose));
    const versions = group.flatMap(({ old, next }) => [next, ...old].filter(isDefined));
    const paths = unique(versions.map(({ path }) => path));
    const subjects = compose ? [...inputs, ...paths].map((name) => [name]) : [paths];
    const timeline = generate === undefined ? new Timeline(repository, subjects, settings) : whole;
    return {
      ...sources,
      base: commit ? { ...timeline.baseAt(commit, versions, compose ? undefined : paths), tip, merging } : undefined,
    };
  });
}

/** A build that fails only at the base may be new, or may lack what the work tree has installed. Neither is a reason to pass. */
function rethrowWithBuildAdvice(error: unknown): never {
  if (!(error instanceof GenerateError) || error instanceof StaleSpecError) throw error;
  throw new InputError(
    `${error.reason}. The base is a fresh checkout, so the command must install what it needs. If this branch adds the build, ` +
      'there is nothing to compare with yet: merge the build first, and the check after it',
    error.position,
  );
}

/** What a spec that the base lacks was moved from. With nothing found it is new, provided that git tracks it. */
async function earlierVersions(
  spec: NamedSpec,
  { repository, commit, tip }: { repository: Repository; commit?: string; tip?: string },
  base: string,
  settings: InputSettings,
): Promise<NamedSpec[]> {
  const files = !tip && existsSync(spec.path) ? [realPath(spec.path)] : [];
  const untracked = files.find((file) => !repository.tracks(file));
  const generateIt = 'If the build writes it, give the command with --generate';
  if (untracked && repository.ignores(untracked))
    throw new InputError(`git ignores this file, so no revision has a version to compare with. ${generateIt}`, {
      file: spec.name,
    });
  if (!commit) return [];
  const former = await predecessorsOf(spec, { repository, commit, tip }, base, settings);
  if (untracked && former.length === 0)
    throw new InputError(
      `git does not track this file, so ${base} has no version to compare with. If it is a new spec, stage it with "git add". ${generateIt}`,
      { file: spec.name },
    );
  if (former.length <= 1 || settings.compose) return former;
  const names = former.map((one) => one.spec.source).join(' or ');
  spec.spec.gaps.push({
    part: ['spec', repository.pathOf(spec.path)],
    why: `it may have taken the place of ${names}; name the right one as OLD, or add --compose if it replaces them all`,
    at: spec.spec.root,
  });
  return [];
}

/** After a pull or a switch of branches, a submodule stays where it was until it is updated. */
function noteLaggingSubmodules({ spec }: NamedSpec, repository: Repository): void {
  const samples = uniqueBy(uniqueBy(filesOf(spec), dirname), (file) => workTreeOf(dirname(file)) ?? '');
  for (const folder of unique(samples.flatMap((file) => laggingSubmodule(repository, file) ?? []))) {
    const why = 'an older commit of it is checked out than this branch pins; run "git submodule update --recursive"';
    spec.gaps.push({ part: ['submodule', folder], why, at: spec.root });
  }
}

function sourcesOf(group: SpecVersions[], base: string, isComposed: boolean): ApiVersions {
  const old = uniqueBy(
    group.flatMap((versions) => versions.old),
    ({ path }) => path,
  );
  const next = group.flatMap((versions) => versions.next ?? []);
  // In a composed API, a new or deleted file shows as added or removed endpoints.
  const worthANotice = isComposed && old.length && next.length ? [] : group;
  return {
    old: specsOrNone(old.length ? old : next),
    next: specsOrNone(next),
    notices: worthANotice.flatMap((versions) => noticeOf(versions, base) ?? []),
    paths: unique([...next, ...old].map(({ name }) => name)),
  };
}

function doubtOnDeleted({ path }: NamedSpec, repository: Repository): string | undefined {
  if (!repository.tracks(path)) return undefined;
  return existsSync(path)
    ? 'Its file is still there, but has no "openapi" or "swagger" version'
    : 'If it was moved, stage the new file with "git add"';
}

function noticeOf({ name, old: [old], next, doubt }: SpecVersions, base: string): Notice | undefined {
  const notice = (message: string): Notice => ({ message, location: { pointer: '', file: name } });
  if (!next) return notice(`the spec was deleted since ${base}${doubt ? `. ${doubt}` : ''}`);
  if (!old) return notice(`the spec is new since ${base}, so there is nothing to break`);
  return old.path === next.path ? undefined : notice(`compared with ${old.spec.source}, whose place it took`);
}
