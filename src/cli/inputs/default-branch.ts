import { UnavailableError } from '../../load/sources/git/command.js';
import type { Repository } from '../../load/sources/git/repository.js';
import { InputError } from '../../support/errors.js';
import { closestSpelling, NearMiss } from '../near-miss.js';

const USUAL_DEFAULTS = ['main', 'master', 'trunk', 'develop'];
const MAX_TYPOS = 2;

/** The branch that a remote calls its HEAD, or else one with a usual name. The remote is never asked. */
function findDefaultBranch(repository: Repository): string | undefined {
  const names = namesUnder(repository, 'refs/heads', 'refs/remotes');
  const remotes = repository.demand(['remote']).split('\n').filter(Boolean);
  remotes.sort((a, b) => Number(b === 'origin') - Number(a === 'origin'));
  const candidates = remotes.flatMap((remote) => [
    repository.ask('symbolic-ref', '--quiet', `refs/remotes/${remote}/HEAD`)?.slice('refs/remotes/'.length),
    ...USUAL_DEFAULTS.map((name) => `${remote}/${name}`),
  ]);
  const found = [...candidates, ...USUAL_DEFAULTS].find((name) => name && names.includes(name));
  // With a remote, the only branch may be the one that CI checked out.
  return found ?? (remotes.length === 0 && names.length === 1 ? names[0] : undefined);
}

export function defaultBranchOf(repository: Repository): string {
  const branch = findDefaultBranch(repository) ?? (repository.isUnborn() ? 'HEAD' : undefined);
  if (branch) return branch;
  const fetch = repository.isShallow()
    ? '. This is a shallow clone: clone with full history (fetch-depth: 0 in GitHub Actions, GIT_DEPTH: 0 in GitLab CI)'
    : '';
  throw new InputError(
    `cannot tell which is the default branch: name a revision with --base, or as "base" in the config${fetch}`,
  );
}

/** The commit of a revision that the user named. If there is none, the error has the name that they may have meant. */
export function commitNamed(repository: Repository, revision: string): string {
  try {
    return repository.commitOf(revision);
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof UnavailableError) throw error;
    const meant = revisionLike(revision, repository);
    const tag = meant || !/\d\.\d/.test(revision) ? undefined : repository.ask('describe', '--tags', '--abbrev=0');
    if (!meant) throw tag ? new InputError(`${error.message} The latest tag here is ${tag}.`) : error;
    throw new NearMiss(error.message, (words) => {
      const corrected = words.map((word) =>
        word
          .split(/(^--base=|\.\.\.?)/)
          .map((part) => (part === revision ? meant : part))
          .join(''),
      );
      // A revision that is not among the words came from the config.
      return corrected.some((word, index) => word !== words[index]) ? corrected : [...words, '--base', meant];
    });
  }
}

function revisionLike(revision: string, repository: Repository): string | undefined {
  const names = namesUnder(repository, 'refs/heads', 'refs/remotes', 'refs/tags');
  const branch = revision.replace(/^origin\//, '');
  // In a shallow clone the revision is more likely unfetched than misspelt.
  const namesake = [branch, `origin/${branch}`, `v${revision}`].find((name) => names.includes(name));
  if (namesake || repository.isShallow()) return namesake;
  if (USUAL_DEFAULTS.includes(branch)) return findDefaultBranch(repository);
  // v1.2.0 is no misspelling of v1.3.0.
  return /\d/.test(revision) ? undefined : closestSpelling(revision, names, Math.min(MAX_TYPOS, revision.length / 2));
}

function namesUnder(repository: Repository, ...prefixes: string[]): string[] {
  return repository
    .demand(['for-each-ref', '--format=%(refname:lstrip=2)', ...prefixes])
    .split('\n')
    .filter(Boolean);
}
