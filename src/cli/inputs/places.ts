import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type LoadOptions, loadFrom } from '../../load/load.js';
import { NotOpenApiError } from '../../load/parse/recognise.js';
import { diskOrigin } from '../../load/sources/disk.js';
import { pathInWorkTree } from '../../load/sources/files.js';
import { revisionOrigin } from '../../load/sources/git/revision-origin.js';
import type { Snapshot } from '../../load/sources/git/snapshot.js';
import { expandGlob, type Lister, workTreeLister } from '../../load/sources/glob.js';
import type { Origin } from '../../load/sources/origin.js';
import type { Spec } from '../../load/spec.js';
import { oneLine } from '../../report/escape.js';
import { unique } from '../../support/collections.js';
import { MissingError } from '../../support/errors.js';
import { showProgress } from '../progress.js';
import { isGlob, splitGlob } from './patterns.js';

/** Where specs are read from: the work tree, a commit, or a checkout of one. */
export interface Place {
  list: Lister;
  origin(name: string): Origin;
}

export interface NamedSpec {
  /** Its file as the user would type it. */
  name: string;
  /** Its absolute path in the work tree, whichever place it was read from. */
  path: string;
  spec: Spec;
  /** The names and globs that lead to it. */
  inputs: string[];
}

export function workTree({ refRoot }: LoadOptions): Place {
  return { list: workTreeLister(), origin: (name) => diskOrigin(name, refRoot) };
}

export function revision(snapshot: Snapshot, label: string, { refRoot }: LoadOptions): Place {
  return {
    list: (folder) => snapshot.list(folder),
    origin: (name) => revisionOrigin(snapshot, pathInWorkTree(name), label, refRoot),
  };
}

/** The folder that a name is in, or that a glob starts from. */
export function folderOf(input: string): string {
  return dirname(pathInWorkTree(isGlob(input) ? `${splitGlob(input).folder}*` : input));
}

/** The files that a glob matches in a place, or else the name itself. */
export async function namesIn(place: Place, input: string): Promise<string[]> {
  if (!isGlob(input)) return [input];
  const { folder, pattern } = splitGlob(input);
  return (await expandGlob(folderOf(input), pattern, place.list)).map((match) => folder + match);
}

/** The specs that names and globs lead to. What is not there is left out, and so are a glob's other kinds of file. */
export async function readSpecs(place: Place, inputs: readonly string[], options: LoadOptions): Promise<NamedSpec[]> {
  const found = new Map<string, NamedSpec>();
  for (const input of inputs) {
    for (const name of await namesIn(place, input)) {
      const path = pathInWorkTree(name);
      const known = found.get(path);
      const spec = known?.spec ?? (await readSpec(place, name, name !== input, options));
      if (spec) found.set(path, { name, path, spec, ...known, inputs: [...(known?.inputs ?? []), input] });
    }
  }
  return [...found.values()];
}

async function readSpec(place: Place, name: string, isMatch: boolean, options: LoadOptions): Promise<Spec | undefined> {
  showProgress(oneLine(`Reading ${name}`));
  try {
    return await loadFrom(place.origin(name), options);
  } catch (error) {
    if (error instanceof MissingError || (isMatch && error instanceof NotOpenApiError)) return undefined;
    throw error;
  }
}

/** The absolute paths of a spec's own file and of the local files that it refers to. */
export function filesOf({ root }: Spec): string[] {
  const urls = unique([root, ...root.targets.values()].map(({ source }) => source.url));
  return urls
    .filter((url) => url.startsWith('file:'))
    .map((url) => fileURLToPath(url.replace(/%(?![\da-f]{2})/gi, '%25')));
}

export function nothingAt(input: string): MissingError {
  return new MissingError(isGlob(input) ? 'matches no spec' : 'no such file', { file: input });
}
