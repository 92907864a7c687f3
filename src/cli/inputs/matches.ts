import { realPath } from '../../load/sources/files.js';
import { Repository } from '../../load/sources/git/repository.js';
import { Snapshot } from '../../load/sources/git/snapshot.js';
import { asRevisionPath } from '../../load/sources/origin.js';
import type { Spec } from '../../load/spec.js';
import { unique } from '../../support/collections.js';
import { isGlob, splitGlob } from './patterns.js';
import { type FileTree, filesNamedBy, filesOf, readSpecs, revision, workTree } from './places.js';
import type { ApiVersions, InputSettings } from './sources.js';
import { Timeline } from './timeline.js';

/** A spec that OLD or NEW leads to. */
export interface MatchedSpec {
  spec: Spec;
  /** Its file as the user would type it. */
  name: string;
  /** Its path from the folder that was named, or that the glob starts in. */
  match?: string;
}

/** The specs that a glob matches or a folder holds, on disk or, after `REV:`, at a revision. */
export async function matchesOf(input: string, settings: InputSettings): Promise<MatchedSpec[]> {
  const read = async (place: FileTree, path: string): Promise<MatchedSpec[]> => {
    const glob = isGlob(path) ? path : `${path.replace(/\/+$/, '')}/**/*.{yaml,yml,json}`;
    const folders = new Map(glob === path ? [] : [[glob, await filesNamedBy(place, glob, {})]]);
    return (await readSpecs(place, [glob], { ...settings, folders })).map(({ spec, name }) => ({
      spec,
      name,
      match: name.slice(splitGlob(glob).folder.length),
    }));
  };
  const inGit = asRevisionPath(input);
  let members: MatchedSpec[] = [];
  if (inGit) {
    const repository = Repository.around(process.cwd(), `reading "${input}"`);
    const place = revision(Snapshot.at(repository, repository.commitOf(inGit.revision)), inGit.revision, settings);
    // As for one file, the path is tried from the top of the repository, then from the current folder.
    const up = '../'.repeat(repository.pathOf(realPath('.')).split('/').filter(Boolean).length);
    if (!/^\.\.?\//.test(inGit.path)) members = await read(place, up + inGit.path);
    if (members.length === 0) members = await read(place, inGit.path);
  } else members = await read(workTree(settings), input);
  return members;
}

/** Gives the past of specs that were named as `REV:path` and as the same path. The revisions are looked up once for all. */
export function pastFinder(
  base: string,
  next: string | undefined,
  settings: InputSettings,
): (specs: Spec[]) => Pick<ApiVersions, 'paths' | 'base'> {
  const repository = Repository.around(process.cwd(), 'reading a revision');
  const [commit, tip] = [repository.commitOf(base), next && repository.commitOf(next)];
  return (specs) => {
    const paths = unique(specs.flatMap((spec) => filesOf(spec).slice(0, 1)));
    const subjects = paths.map((path) => [path]);
    const versions = specs.map((spec) => ({ spec }));
    return { paths, base: { ...new Timeline(repository, subjects, settings).baseAt(commit, versions), tip } };
  };
}
