import { existsSync } from 'node:fs';
import { loadSpec } from '../../load/load.js';
import { asRevisionPath } from '../../load/sources/origin.js';
import { oneLine } from '../../report/escape.js';
import type { Both } from '../../support/both.js';
import { split, unique } from '../../support/collections.js';
import { InputError } from '../../support/errors.js';
import { showProgress } from '../progress.js';
import type { MatchedSpec } from './matches.js';
import { hasSpecExtension, isFolder, isGlob, isUrl } from './patterns.js';
import { type ApiVersions, type InputSettings, specsOrNone } from './sources.js';

/** OLD and NEW. Without `--compose`, the specs of two globs or folders are paired by their names. */
export async function loadPair([first, second]: Both<string>, settings: InputSettings): Promise<ApiVersions[]> {
  if (first === '-' && second === '-') throw new InputError('standard input can be only one of the two specs');
  const [old, next] = [await specsNamedBy(first, settings), await specsNamedBy(second, settings)];
  const historyOfPair = await ownPastFinder([first, second], settings);
  const sourcesOf = (before: MatchedSpec[], after: MatchedSpec[]): ApiVersions => ({
    old: specsOrNone(before.length ? before : after),
    next: specsOrNone(after),
    notices: [],
    ...historyOfPair(before, after),
  });
  if (settings.compose || old.length + next.length === 2) {
    const sources = sourcesOf(old, next);
    const message = `the two specs are compared with each other; to compare each with its past, add --base ${settings.base}`;
    if (settings.base && existsSync(first) && existsSync(second)) sources.notices.push({ message });
    return [sources];
  }
  if ([...old, ...next].some(({ match }) => match === undefined))
    throw new InputError('matches several specs: add --compose to take them as one API', {
      file: old.length > 1 ? first : second,
    });
  const { kept, removed, added } = split(old, next, ({ match }) => match ?? '');
  const alone = ({ name }: MatchedSpec, sources: ApiVersions, message: string): ApiVersions => ({
    ...sources,
    notices: [{ message, location: { pointer: '', file: name } }],
  });
  return [
    ...kept.map(([before, after]) => sourcesOf([before], [after])),
    ...added.map((one) => alone(one, sourcesOf([], [one]), 'the spec is new, so there is nothing to break')),
    ...removed.map((one) => alone(one, sourcesOf([one], []), 'the spec was deleted')),
  ];
}

/** The braces of `HEAD@{1}:openapi.yaml` are git's. */
function hasWildcards(input: string): boolean {
  return isGlob(input) && isGlob(asRevisionPath(input)?.path ?? input);
}

async function specsNamedBy(input: string, settings: InputSettings): Promise<MatchedSpec[]> {
  const isSeveral = hasWildcards(input) || isFolder(input);
  const pathInGit = isUrl(input) ? undefined : asRevisionPath(input)?.path;
  if (isSeveral || (pathInGit && !hasSpecExtension(pathInGit))) {
    const members = await (await import('./matches.js')).matchesOf(input, settings);
    if (members.length) return members;
    if (isSeveral) throw (await import('./places.js')).notFoundError(input);
  }
  showProgress(oneLine(`Reading ${input.replace(/\/\/.*@|\?.*/g, '')}`));
  return [{ spec: await loadSpec(input, settings), name: input }];
}

/** `REV:path` against the same path, in the work tree or at another revision, is a spec and its own past, as with `--base`. */
async function ownPastFinder(
  inputs: Both<string>,
  settings: InputSettings,
): Promise<(old: MatchedSpec[], next: MatchedSpec[]) => Pick<ApiVersions, 'paths' | 'base'>> {
  const [base, tip] = inputs.map((input) => (isUrl(input) ? undefined : asRevisionPath(input)?.revision));
  const revisionRangeOf = base && (await import('./matches.js')).pastFinder(base, tip, settings);
  const urls = (members: MatchedSpec[]): string[] => members.map(({ spec }) => spec.root.source.url);
  return (old, next) => {
    const isShared = next.length === 0 || urls(next).some((url) => urls(old).includes(url));
    return revisionRangeOf && isShared
      ? revisionRangeOf(unique([...next, ...old].map(({ spec }) => spec)))
      : { paths: [] };
  };
}
