import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError, MissingError, type Notice } from '../load/error.js';
import { realPath } from '../load/files.js';
import { Repository } from '../load/git.js';
import { type LoadOptions, loadFrom, loadSpec } from '../load/load.js';
import { revisionOrigin } from '../load/origin.js';
import { type Spec, toSpec } from '../load/spec.js';

export interface Versions {
  old: Spec;
  next: Spec;
  notices: Notice[];
}

/** A spec in the work tree, and as it was where this branch left `base`. */
export async function loadAgainstBase(input: string, base: string, options: LoadOptions): Promise<Versions> {
  if (input === '-' || /^https?:\/\//i.test(input))
    throw new InputError('--base needs a spec that is a file in the repository');
  const path = join(realPath(dirname(input)), basename(input));
  const repository = Repository.around(dirname(path), '--base');
  const commit = repository.mergeBase(base);
  const atBase = async (file: string | undefined): Promise<Spec | undefined> => {
    try {
      return file ? await loadFrom(await revisionOrigin(file, commit, base, options.refRoot), options) : undefined;
    } catch (error) {
      if (error instanceof MissingError) return undefined;
      throw error;
    }
  };
  const old = (await atBase(path)) ?? (await atBase(repository.formerPath(commit, path)));
  const notice = (message: string): Notice[] => [{ message, location: { pointer: '', file: input } }];
  if (old && !existsSync(input))
    return { old, next: toSpec({ openapi: '3.1.0' }), notices: notice(`the spec was deleted since ${base}`) };
  const next = await loadSpec(input, options);
  return old
    ? { old, next, notices: [] }
    : { old: next, next, notices: notice(`the spec is new since ${base}, so there is nothing to break`) };
}
