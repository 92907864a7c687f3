import { realPath } from '../../load/sources/files.js';
import { Repository } from '../../load/sources/git/repository.js';
import { Snapshot } from '../../load/sources/git/snapshot.js';
import { asRevisionPath } from '../../load/sources/origin.js';
import type { Spec } from '../../load/spec.js';
import { unique } from '../../support/collections.js';
import type { Member } from './pair.js';
import { splitGlob } from './patterns.js';
import { filesOf, nothingAt, type Place, readSpecs, revision, workTree } from './places.js';
import type { InputSettings, Sources } from './sources.js';
import { Timeline } from './timeline.js';

/** The specs that a glob matches, on disk or, as `REV:glob`, at a revision. */
export async function matchesOf(input: string, settings: InputSettings): Promise<Member[]> {
  const read = async (place: Place, glob: string): Promise<Member[]> =>
    (await readSpecs(place, [glob], settings)).map(({ spec, name }) => ({
      spec,
      name,
      match: name.slice(splitGlob(glob).folder.length),
    }));
  const inGit = asRevisionPath(input);
  let members: Member[] = [];
  if (inGit) {
    const repository = Repository.around(process.cwd(), `reading "${input}"`);
    const place = revision(Snapshot.at(repository, repository.commitOf(inGit.revision)), inGit.revision, settings);
    // As for one file, the path is tried from the top of the repository, then from the current folder.
    const up = '../'.repeat(repository.pathOf(realPath('.')).split('/').filter(Boolean).length);
    if (!/^\.\.?\//.test(inGit.path)) members = await read(place, up + inGit.path);
    if (members.length === 0) members = await read(place, inGit.path);
  } else members = await read(workTree(settings), input);
  if (members.length === 0) throw nothingAt(input);
  return members;
}

/** The past of specs that were named as `REV:path` and as the same path. */
export function baseOfPair(
  [label, tip]: [string, string?],
  specs: Spec[],
  settings: InputSettings,
): Pick<Sources, 'paths' | 'base'> {
  const repository = Repository.around(process.cwd(), 'reading a revision');
  const paths = unique(specs.flatMap((spec) => filesOf(spec).slice(0, 1)));
  const timeline = new Timeline(
    repository,
    paths.map((path) => [path]),
    settings,
  );
  const base = timeline.baseAt(
    repository.commitOf(label),
    specs.map((spec) => ({ spec })),
  );
  return { paths, base: { ...base, tip: tip && repository.commitOf(tip) } };
}
