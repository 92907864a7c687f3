import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type LoadOptions, loadFrom } from '../../load/load.js';
import { declaredVersion, NotOpenApiError } from '../../load/parse/recognise.js';
import { diskOrigin } from '../../load/sources/disk.js';
import { pathInWorkTree } from '../../load/sources/files.js';
import { UnavailableError } from '../../load/sources/git/command.js';
import { revisionOrigin } from '../../load/sources/git/revision-origin.js';
import type { Snapshot } from '../../load/sources/git/snapshot.js';
import { expandGlob, type Lister, workTreeLister } from '../../load/sources/glob.js';
import type { Origin } from '../../load/sources/origin.js';
import type { Spec } from '../../load/spec.js';
import { oneLine } from '../../report/escape.js';
import { unique } from '../../support/collections.js';
import { InputError, MissingError } from '../../support/errors.js';
import { showProgress } from '../progress.js';
import { isFolder, isGlob, splitGlob } from './patterns.js';

/** `openapi` or `swagger` as a top-level key with a version, for a file that does not parse. */
const TOP_LEVEL_VERSION = /^(\{\s*| {1,4}(?=")|\t|\uFEFF)?["']?(openapi|swagger)["']?\s*:\s*["']?\d/m;

/** Where specs are read from: the work tree, a commit, or a checkout of one. */
export interface FileTree {
  list: Lister;
  origin(name: string): Origin;
}

export interface ReadOptions extends LoadOptions {
  /** For each input that is a folder, the files below it that may be specs. */
  folders?: ReadonlyMap<string, readonly string[]>;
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

export function workTree({ refRoot }: LoadOptions): FileTree {
  return { list: workTreeLister(), origin: (name) => diskOrigin(name, refRoot) };
}

export function revision(snapshot: Snapshot, label: string, { refRoot }: LoadOptions): FileTree {
  return {
    list: (folder) => snapshot.list(folder),
    origin: (name) => revisionOrigin(snapshot, pathInWorkTree(name), label, refRoot),
  };
}

/** The folder that a file is in, that a glob starts from, or that the input itself is. */
export function folderOf(input: string): string {
  if (isFolder(input)) return dirname(pathInWorkTree(`${input}/*`));
  return dirname(pathInWorkTree(isGlob(input) ? `${splitGlob(input).folder}*` : input));
}

/** The files that a folder holds or a glob matches in a place, or else the name itself. */
export async function filesNamedBy(
  place: FileTree,
  input: string,
  { folders }: ReadOptions,
): Promise<readonly string[]> {
  if (folders?.has(input) || !isGlob(input)) return folders?.get(input) ?? [input];
  const { folder, pattern } = splitGlob(input);
  return (await expandGlob(folderOf(input), pattern, place.list)).map((match) => folder + match);
}

/** The specs that files, folders and globs lead to. Missing files are left out, and so are matches that are no specs. */
export async function readSpecs(
  place: FileTree,
  inputs: readonly string[],
  options: ReadOptions,
): Promise<NamedSpec[]> {
  const found = new Map<string, NamedSpec>();
  for (const input of inputs) {
    for (const name of await filesNamedBy(place, input, options)) {
      const path = pathInWorkTree(name);
      const known = found.get(path);
      const spec =
        known?.spec ??
        (await (options.folders?.has(input)
          ? readCandidate(place, name, options)
          : readSpec(place, name, name !== input, options)));
      if (spec) found.set(path, { name, path, spec, ...known, inputs: [...(known?.inputs ?? []), input] });
    }
  }
  return [...found.values()];
}

async function readSpec(
  place: FileTree,
  name: string,
  isMatch: boolean,
  options: LoadOptions,
): Promise<Spec | undefined> {
  showProgress(oneLine(`Reading ${name}`));
  try {
    return await loadFrom(place.origin(name), options);
  } catch (error) {
    if (error instanceof MissingError || (isMatch && error instanceof NotOpenApiError)) return undefined;
    throw error;
  }
}

/** A file below a folder counts as a spec only if it has an `openapi` or `swagger` key, so fragments are left out. */
async function readCandidate(place: FileTree, name: string, options: LoadOptions): Promise<Spec | undefined> {
  try {
    const spec = await readSpec(place, name, true, options);
    return declaredVersion(spec?.root.value) ? spec : undefined;
  } catch (error) {
    const origin = place.origin(name);
    if (!(error instanceof InputError) || error instanceof UnavailableError || error.position.file !== origin.name)
      throw error;
    if (!TOP_LEVEL_VERSION.test((await origin.readEntry()).toString('utf8').replaceAll('\0', ''))) return undefined;
    const advice = 'To leave the file out, name the specs, or list them under "specs" in specdelta.yaml';
    throw new InputError(`${error.reason}\n${advice}`, error.position);
  }
}

/** The absolute paths of a spec's own file and of the local files that it refers to. */
export function filesOf({ root }: Spec): string[] {
  const urls = unique([root, ...root.targets.values()].map(({ source }) => source.url));
  return urls
    .filter((url) => url.startsWith('file:'))
    .map((url) => fileURLToPath(url.replace(/%(?![\da-f]{2})/gi, '%25')));
}

export function notFoundError(input: string): MissingError {
  if (isFolder(input)) return new MissingError('is a folder with no OpenAPI description below it', { file: input });
  return new MissingError(isGlob(input) ? 'matches no spec' : 'no such file', { file: input });
}
