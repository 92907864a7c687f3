import { existsSync } from 'node:fs';
import { dirname, parse } from 'node:path';
import { type LoadOptions, loadFrom, loadSpec } from '../../load/load.js';
import { pathInWorkTree } from '../../load/sources/files.js';
import { Repository } from '../../load/sources/git/repository.js';
import { revisionOrigin } from '../../load/sources/origin.js';
import { type Spec, toSpec } from '../../load/spec.js';
import { InputError, MissingError, type Notice } from '../../support/errors.js';

interface Versions {
  old: Spec;
  next: Spec;
  notices: Notice[];
  /** Where the spec was at the base, if it has moved. */
  formerPath?: string;
}

const MAX_CANDIDATES = 50;

/** A spec in the work tree, and as it was where this branch left `base`. */
export async function loadAgainstBase(input: string, base: string, options: LoadOptions): Promise<Versions> {
  if (input === '-' || /^https?:\/\//i.test(input))
    throw new InputError('--base needs a spec that is a file in the repository');
  const notice = (message: string): Notice[] => [{ message, location: { pointer: '', file: input } }];
  const present = existsSync(input) ? await loadSpec(input, options) : undefined;
  const path = pathInWorkTree(input);
  const repository = Repository.around(dirname(path), '--base');
  const commit = base === 'HEAD' && !repository.hasCommits() ? undefined : repository.mergeBase(base);
  const atBase = async (file: string): Promise<Spec | undefined> => {
    try {
      return commit ? await loadFrom(await revisionOrigin(file, commit, base, options.refRoot), options) : undefined;
    } catch (error) {
      if (error instanceof MissingError) return undefined;
      throw error;
    }
  };

  const old = await atBase(path);
  if (old)
    return {
      old,
      next: present ?? toSpec({ openapi: '3.1.0' }),
      notices: present ? [] : notice(`the spec was deleted since ${base}`),
    };
  if (!present) throw new MissingError('no such file', { file: input });
  if (repository.ignores(path))
    throw new InputError('git ignores this file, so no revision has a version to compare with', { file: input });
  const formerPath =
    commit &&
    (repository.formerPath(commit, path) ??
      (await predecessorOf(present, path, repository.deletedSince(commit), atBase)));
  const former = formerPath ? await atBase(formerPath) : undefined;
  if (former)
    return {
      old: former,
      next: present,
      notices: notice(`compared with ${former.source}, whose place it took`),
      formerPath,
    };
  return {
    old: present,
    next: present,
    notices: notice(`the spec is new since ${base}, so there is nothing to break`),
  };
}

/** Git sees no renaming where a spec also changed its format or was split up, but its title or its name gives it away. */
async function predecessorOf(
  spec: Spec,
  path: string,
  deleted: string[],
  read: (file: string) => Promise<Spec | undefined>,
): Promise<string | undefined> {
  const titleOf = (one: Spec): string | undefined => one.root.get('info').resolve().text('title');
  const stemOf = (file: string): string => `${parse(file).dir}/${parse(file).name}`;
  const found: string[] = [];
  for (const file of deleted.filter((name) => /\.(ya?ml|json)$/i.test(name)).slice(0, MAX_CANDIDATES)) {
    const candidate = await read(file).catch(() => undefined);
    const hasSameTitle = candidate && titleOf(candidate) !== undefined && titleOf(candidate) === titleOf(spec);
    if (candidate && (hasSameTitle || stemOf(file) === stemOf(path))) found.push(file);
  }
  return found.length === 1 ? found[0] : undefined;
}
