import { parse } from 'node:path';
import type { LoadOptions } from '../../load/load.js';
import { UnavailableError } from '../../load/sources/git/command.js';
import { deletedSince, formerPathOf } from '../../load/sources/git/moves.js';
import { Snapshot } from '../../load/sources/git/snapshot.js';
import type { Pin } from '../../load/sources/git/submodules.js';
import { InputError } from '../../support/errors.js';
import { hasSpecExtension } from './patterns.js';
import { type NamedSpec, readSpecs, revision } from './places.js';
import { specTitle } from './sources.js';

const MAX_CANDIDATES = 200;

/** The specs of a commit whose place a spec may have taken. `label` is what the user calls the commit. */
export async function predecessorsOf(
  present: NamedSpec,
  { repository, commit, tip }: Pin & { tip?: string },
  label: string,
  options: LoadOptions,
): Promise<NamedSpec[]> {
  const snapshot = Snapshot.at(repository, commit);
  const place = revision(snapshot, label, options);
  const renamed = await formerPathOf(snapshot, { commit, tip }, present.path);
  const former = renamed ? await readSpecs(place, [renamed], options) : [];
  if (former.length) return former;

  // Git misses the rename of a spec that also went from JSON to YAML or was split up, so try its file name and title.
  const stemOf = (file: string): string => `${parse(file).dir}/${parse(file).name}`;
  const isNamesake = (file: string): boolean => stemOf(file) === stemOf(present.path);
  const likelihood = (file: string): number =>
    2 * Number(isNamesake(file)) + Number(/api|swagger|spec/i.test(parse(file).name));
  const deleted = (await deletedSince(snapshot, { commit, tip }, present.path)).filter(hasSpecExtension);
  const candidates: NamedSpec[] = [];
  for (const file of deleted.sort((a, b) => likelihood(b) - likelihood(a)).slice(0, MAX_CANDIDATES)) {
    try {
      candidates.push(...(await readSpecs(place, [file], options)));
    } catch (error) {
      // Most deleted files are no specs.
      if (error instanceof UnavailableError || !(error instanceof InputError)) throw error;
    }
  }
  const namesakes = candidates.filter(({ path }) => isNamesake(path));
  const title = specTitle(present.spec);
  const titled = candidates.filter((one) => title !== undefined && specTitle(one.spec) === title);
  const moved = titled.filter(({ path }) => parse(path).base === parse(present.path).base);
  return [namesakes, moved].find(({ length }) => length > 0) ?? titled;
}
