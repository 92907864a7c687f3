import { existsSync } from 'node:fs';
import { loadSpec } from '../../load/load.js';
import { asRevisionPath } from '../../load/sources/origin.js';
import type { Spec } from '../../load/spec.js';
import { oneLine } from '../../report/escape.js';
import { split, unique } from '../../support/collections.js';
import { InputError } from '../../support/errors.js';
import { showProgress } from '../progress.js';
import { isGlob, isUrl } from './patterns.js';
import { type InputSettings, type Sources, specsOrNone } from './sources.js';

/** A spec that OLD or NEW leads to. */
export interface Member {
  spec: Spec;
  /** Its file as the user would type it. */
  name: string;
  /** Its path from the folder that the glob starts in. */
  match?: string;
}

/** OLD and NEW. Without `--compose`, the matches of two globs are paired by their names. */
export async function loadPair([first, second, ...more]: string[], settings: InputSettings): Promise<Sources[]> {
  if (!first || !second || more.length) {
    const hint = settings.compose && more.length ? '; quote a glob, so that the shell leaves it whole' : '';
    throw new InputError(`name two specs, OLD and NEW, or one spec with --base REV${hint}`);
  }
  if (first === '-' && second === '-') throw new InputError('standard input can be only one of the two specs');
  const [old, next] = [await membersOf(first, settings), await membersOf(second, settings)];
  const sourcesOf = async (before: Member[], after: Member[]): Promise<Sources> => ({
    old: specsOrNone(before.length ? before : after),
    next: specsOrNone(after),
    notices: [],
    ...(await ownPast([first, second], before, after, settings)),
  });
  if (settings.compose || old.length + next.length === 2) {
    const sources = await sourcesOf(old, next);
    const message = `the two specs are compared with each other; to compare each with its past, add --base ${settings.base}`;
    if (settings.base && existsSync(first) && existsSync(second)) sources.notices.push({ message });
    return [sources];
  }
  if (!hasWildcards(first) || !hasWildcards(second))
    throw new InputError('matches several specs: add --compose to take them as one API', {
      file: hasWildcards(first) ? first : second,
    });
  const { kept, removed, added } = split(old, next, ({ match }) => match ?? '');
  const alone = async ({ name }: Member, sources: Promise<Sources>, message: string): Promise<Sources> => ({
    ...(await sources),
    notices: [{ message, location: { pointer: '', file: name } }],
  });
  return Promise.all([
    ...kept.map(([before, after]) => sourcesOf([before], [after])),
    ...added.map((one) => alone(one, sourcesOf([], [one]), 'the spec is new, so there is nothing to break')),
    ...removed.map((one) => alone(one, sourcesOf([one], []), 'the spec was deleted')),
  ]);
}

/** The braces of `HEAD@{1}:openapi.yaml` are git's. */
function hasWildcards(input: string): boolean {
  return isGlob(input) && isGlob(asRevisionPath(input)?.path ?? input);
}

async function membersOf(input: string, settings: InputSettings): Promise<Member[]> {
  if (hasWildcards(input)) return (await import('./matches.js')).matchesOf(input, settings);
  showProgress(oneLine(`Reading ${input.replace(/\/\/.*@|\?.*/g, '')}`));
  return [{ spec: await loadSpec(input, settings), name: input }];
}

/** `REV:path` against the same path, in the work tree or at another revision, is a spec and its own past, as with `--base`. */
async function ownPast(
  [first, second]: [string, string],
  old: Member[],
  next: Member[],
  settings: InputSettings,
): Promise<Pick<Sources, 'paths' | 'base'>> {
  const revisionOf = (input: string): string | undefined =>
    isUrl(input) ? undefined : asRevisionPath(input)?.revision;
  const revision = revisionOf(first);
  const urls = (members: Member[]): string[] => members.map(({ spec }) => spec.root.source.url);
  const isShared = next.length === 0 || urls(next).some((url) => urls(old).includes(url));
  if (revision === undefined || !isShared) return { paths: [] };
  const { baseOfPair } = await import('./matches.js');
  return baseOfPair([revision, revisionOf(second)], unique([...next, ...old].map(({ spec }) => spec)), settings);
}
