import type { Repository } from '../../load/sources/git/repository.js';
import { InputError } from '../../support/errors.js';

/** How far a shallow history is deepened, step by step, before all of it is fetched. */
const STEPS = [50, 500];
/** For an `origin` that names no default branch, as a plain mirror may not. */
const USUAL_DEFAULTS = ['main', 'master'];
const UNATTENDED = { env: { GIT_TERMINAL_PROMPT: '0' } };
const COMMIT_ID = /^(?:[\da-f]{40}|[\da-f]{64})$/;

/** `main`, for any of the ways to write it. */
export function branchOf(revision: string): string {
  return revision.replace(/^(refs\/heads\/|refs\/remotes\/origin\/|origin\/)/, '');
}

/** A workflow's checkout, which by default is one commit and no branch but its own. It fetches what it lacks from `origin`. */
export class Checkout {
  private failure = '';

  constructor(private readonly repository: Repository) {}

  /** Whether HEAD is this commit or comes after it. Its parents count even where a shallow checkout has cut them off. */
  contains(commit: string): boolean {
    if (!COMMIT_ID.test(commit)) return false;
    const [header = ''] = (this.repository.ask('cat-file', 'commit', 'HEAD') ?? '').split('\n\n');
    return header.split('\n').includes(`parent ${commit}`) || this.isAncestor(commit, 'HEAD');
  }

  isAncestor(commit: string, of: string): boolean {
    return this.repository.ask('merge-base', '--is-ancestor', commit, of) !== undefined;
  }

  /** The name under which a branch, tag or commit is at hand, after fetching it if need be. */
  find(revision: string): string | undefined {
    const isLocal = (): boolean => this.repository.has(revision);
    if (isLocal()) return revision;
    if (revision.startsWith('-')) return undefined;
    const [, name = '', steps = ''] = /^([^~^]*)(.*)$/s.exec(revision) ?? [];
    if (steps) {
      const start = this.find(name);
      if (start) this.complete();
      return start && this.repository.has(start + steps) ? start + steps : undefined;
    }
    if (COMMIT_ID.test(name)) return this.fetchTip(name) && isLocal() ? name : undefined;
    const branch = branchOf(name);
    const tag = name.replace(/^refs\/tags\//, '');
    if (this.repository.ask('check-ref-format', `refs/heads/${branch}`) === undefined) return undefined;
    if (this.repository.has(`origin/${branch}`) || this.fetchTip(`+refs/heads/${branch}:refs/remotes/origin/${branch}`))
      return `origin/${branch}`;
    if (branch === name) this.fetchTip(`refs/tags/${tag}:refs/tags/${tag}`);
    // A commit cannot be fetched by a short id.
    if (!isLocal() && /^[\da-f]{4,}$/.test(name)) this.complete();
    return isLocal() ? revision : undefined;
  }

  /** Deepens a shallow history until the commit where HEAD left `revision` is certain. */
  reach(revision: string): void {
    for (const depth of STEPS) {
      const cut = this.cutsAbove(revision);
      if (cut.length === 0) return;
      this.fetch(`--deepen=${depth}`, 'origin', ...cut);
    }
    if (this.cutsAbove(revision).length) this.complete();
    if (this.cutsAbove(revision).length) throw this.lacks(`the history back to ${revision}`);
  }

  complete(): void {
    if (this.repository.isShallow()) this.fetch('--unshallow', 'origin', ...this.roots('--all', 'HEAD'));
  }

  /** The nearest tag before HEAD, if there is one. */
  previousTag(): string | undefined {
    this.complete();
    if (!this.fetch('origin', '+refs/tags/*:refs/tags/*') && this.repository.isShallow()) throw this.lacks('the tags');
    return this.repository.ask('describe', '--tags', '--abbrev=0', 'HEAD^');
  }

  defaultBranch(): string | undefined {
    const head = this.repository.run(['ls-remote', '--symref', 'origin', 'HEAD'], UNATTENDED).output?.toString();
    return (
      /^ref: refs\/heads\/(\S+)/.exec(head ?? '')?.[1] ?? USUAL_DEFAULTS.find((name) => this.find(`origin/${name}`))
    );
  }

  lacks(what: string): InputError {
    const why = this.failure && ` (git fetch: ${this.failure})`;
    return new InputError(
      `the checkout lacks ${what}, and it could not be fetched${why}. Check the "base" input, or give actions/checkout "fetch-depth: 0"`,
    );
  }

  /** Where a shallow history ends too soon. Any common commit that is found beyond such an end may not be the nearest. */
  private cutsAbove(revision: string): string[] {
    if (!this.repository.isShallow()) return [];
    const common = this.repository.ask('merge-base', revision, 'HEAD');
    return this.roots('HEAD', revision, ...(common ? [`^${common}`] : []));
  }

  private roots(...range: string[]): string[] {
    return (this.repository.ask('rev-list', '--max-parents=0', ...range, '--') ?? '').split('\n').filter(Boolean);
  }

  /** A depth would cut a complete clone short. */
  private fetchTip(refspec: string): boolean {
    return this.fetch(...(this.repository.isShallow() ? ['--depth=1'] : []), 'origin', refspec);
  }

  private fetch(...args: string[]): boolean {
    const command = ['fetch', '--quiet', '--no-tags', '--no-recurse-submodules', ...args];
    const { output, error = '' } = this.repository.run(command, UNATTENDED);
    // A remote's URL may hold a token.
    if (!output) this.failure ||= error.replace(/\/\/[^/\s]*@/g, '//');
    return output !== undefined;
  }
}
