import type { Repository } from '../../load/sources/git/repository.js';
import { remember } from '../../support/collections.js';
import { InputError } from '../../support/errors.js';

/** How far a shallow history is deepened, step by step, before all of it is fetched. */
const DEEPENING_STEPS = [50, 500];
/** For an `origin` that names no default branch, as a plain mirror may not. */
const USUAL_DEFAULT_BRANCHES = ['main', 'master'];
const UNATTENDED = { env: { GIT_TERMINAL_PROMPT: '0' } };
const COMMIT_ID = /^(?:[\da-f]{40}|[\da-f]{64})$/;

/** `main`, for any of the ways to write it. */
export function branchOf(revision: string): string {
  return revision.replace(/^(refs\/heads\/|refs\/remotes\/origin\/|origin\/)/, '');
}

/**
 * A workflow's checkout, which by default is one commit and no branch but its own. It fetches what it lacks from `origin`.
 * A runner that keeps its workspace also has the branches and tags of earlier jobs, so those are fetched again.
 */
export class Checkout {
  private failure = '';
  /** Whether the branches and tags that were asked of `origin` came, by their local names. */
  private readonly fetchedRefs = new Map<string, boolean>();

  constructor(private readonly repository: Repository) {}

  head(): string {
    return this.repository.commitOf('HEAD');
  }

  /** HEAD's parents, even where a shallow checkout has cut them off. */
  parents(): string[] {
    const [header = ''] = (this.repository.ask('cat-file', 'commit', 'HEAD') ?? '').split('\n\n');
    return header.match(/(?<=^parent )\w+$/gm) ?? [];
  }

  /** Whether HEAD is this commit or comes after it. */
  contains(commit: string): boolean {
    return COMMIT_ID.test(commit) && (this.parents().includes(commit) || this.isAncestor(commit, 'HEAD'));
  }

  isAncestor(commit: string, of: string): boolean {
    return this.repository.ask('merge-base', '--is-ancestor', '--end-of-options', commit, of) !== undefined;
  }

  isMergedInto(revision: string): boolean {
    this.deepenTo(revision);
    return this.isAncestor('HEAD', revision);
  }

  /** The name under which a branch, tag or commit is at hand, after fetching it if need be. */
  find(revision: string): string | undefined {
    const ifLocal = (name: string): string | undefined => (this.repository.has(name) ? name : undefined);
    if (revision.startsWith('-')) return undefined;
    const [, name = '', steps = ''] = /^([^~^]*)(.*)$/s.exec(revision) ?? [];
    if (steps) {
      const start = this.find(name);
      if (start && !ifLocal(start + steps)) this.unshallow();
      return start && ifLocal(start + steps);
    }
    if (COMMIT_ID.test(name)) return ifLocal(name) ?? (this.fetchTip(name) ? ifLocal(name) : undefined);
    const branch = branchOf(name);
    const tag = `refs/tags/${name.replace(/^refs\/tags\//, '')}`;
    const isRefName =
      branch !== 'HEAD' && this.repository.ask('check-ref-format', `refs/heads/${branch}`) !== undefined;
    if (!isRefName) return ifLocal(name);
    if (this.fetchRef(`origin/${branch}`, `+refs/heads/${branch}:refs/remotes/origin/${branch}`))
      return `origin/${branch}`;
    if (branch === name) this.fetchRef(name, `+${tag}:${tag}`);
    const local = ifLocal(`origin/${branch}`) ?? ifLocal(name);
    // A commit cannot be fetched by a short id.
    if (!local && /^[\da-f]{4,}$/.test(name)) this.unshallow();
    return local ?? ifLocal(name);
  }

  require(revision: string): string {
    const found = this.find(revision);
    if (!found) throw this.lacks(revision);
    return found;
  }

  /** Whether this run has brought a name from `find` up to date. */
  wasFetched(name: string): boolean {
    return this.fetchedRefs.get(name) === true;
  }

  /** Deepens a shallow history until the commit where HEAD left `revision` is certain. */
  deepenTo(revision: string): void {
    for (const depth of DEEPENING_STEPS) {
      const cut = this.cutOffCommits(revision);
      if (cut.length === 0) return;
      this.fetch(`--deepen=${depth}`, 'origin', ...cut);
    }
    if (this.cutOffCommits(revision).length) this.unshallow();
    if (this.cutOffCommits(revision).length) throw this.lacks(`the history back to ${revision}`);
  }

  unshallow(): void {
    if (this.repository.isShallow()) this.fetch('--unshallow', 'origin', ...this.roots('--all', 'HEAD'));
  }

  /** The nearest tag before HEAD, if there is one. */
  previousTag(): string | undefined {
    this.unshallow();
    if (!this.fetch('origin', '+refs/tags/*:refs/tags/*') && this.repository.isShallow()) throw this.lacks('the tags');
    return this.repository.ask('describe', '--tags', '--abbrev=0', 'HEAD^');
  }

  defaultBranch(): string | undefined {
    const head = this.repository.run(['ls-remote', '--symref', 'origin', 'HEAD'], UNATTENDED).output?.toString();
    return (
      /^ref: refs\/heads\/(\S+)/.exec(head ?? '')?.[1] ??
      USUAL_DEFAULT_BRANCHES.find((name) => this.find(`origin/${name}`))
    );
  }

  lacks(what: string): InputError {
    const why = this.failure && ` (git fetch: ${this.failure})`;
    return new InputError(
      `the checkout lacks ${what}, and it could not be fetched${why}. Check the "base" input, or give actions/checkout "fetch-depth: 0"`,
    );
  }

  /** Where a shallow history ends too soon. Any common commit that is found beyond such an end may not be the nearest. */
  private cutOffCommits(revision: string): string[] {
    if (!this.repository.isShallow()) return [];
    const common = this.repository.ask('merge-base', revision, 'HEAD');
    return this.roots('HEAD', revision, ...(common ? [`^${common}`] : []));
  }

  private roots(...range: string[]): string[] {
    return (this.repository.ask('rev-list', '--max-parents=0', ...range, '--') ?? '').split('\n').filter(Boolean);
  }

  private fetchRef(name: string, refspec: string): boolean {
    return remember(this.fetchedRefs, name, () => this.fetchTip(refspec));
  }

  /** A depth would cut a complete clone short. */
  private fetchTip(refspec: string): boolean {
    return this.fetch(...(this.repository.isShallow() ? ['--depth=1'] : []), 'origin', refspec);
  }

  private fetch(...args: string[]): boolean {
    const command = ['fetch', '--quiet', '--no-tags', '--no-prune', '--no-recurse-submodules', ...args];
    const { output, error = '' } = this.repository.run(command, UNATTENDED);
    // A remote's URL may hold a token.
    if (!output) this.failure ||= error.replace(/\/\/[^/\s]*@/g, '//');
    return output !== undefined;
  }
}
