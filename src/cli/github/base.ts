import { InputError } from '../../support/errors.js';
import { branchOf, type Checkout } from './checkout.js';
import type { WorkflowEvent } from './event.js';

export interface Start {
  base: string;
  /** Compare with the base itself, not with the commit where HEAD left it. */
  exactBase?: boolean;
  notice?: string;
}

/** What the action compares with: the `base` input, or else what the event says came before, or else the config's base. */
export function findBase(
  checkout: Checkout,
  event: WorkflowEvent,
  { input, configured }: { input?: string; configured?: string },
): Start {
  if (event.name === 'pull_request_target') requireHead(checkout, event);
  const start = input ? named(checkout, event, input) : fromEvent(checkout, event, configured);
  if (!start.exactBase) checkout.reach(start.base);
  return start;
}

function requireHead(checkout: Checkout, { pull_request: pull }: WorkflowEvent): void {
  if (checkout.contains(pull?.head?.sha ?? '')) return;
  throw new InputError(
    'under pull_request_target the base branch is checked out, and would be compared with itself. Run on pull_request, ' +
      'or give actions/checkout the "ref" github.event.pull_request.head.sha',
  );
}

function named(checkout: Checkout, event: WorkflowEvent, name: string): Start {
  const branch = branchOf(name);
  const found = fetched(checkout, name);
  // One workflow often serves pull requests and pushes to their base, which by then holds the push.
  const isPushed = event.name === 'push' && event.before && event.ref === `refs/heads/${branch}`;
  if (isPushed && checkout.isAncestor('HEAD', found)) return beforePush(checkout, event);
  if (branch !== event.target) return { base: found };
  // A local branch of that name is left over from an earlier job, or is a fork's.
  return ofPullRequest(checkout, event, checkout.find(`origin/${branch}`) ?? found);
}

function fromEvent(checkout: Checkout, event: WorkflowEvent, configured: string | undefined): Start {
  const queued = event.merge_group?.base_sha ?? event.merge_group?.base_ref;
  if (event.name === 'merge_group' && queued) return { base: fetched(checkout, queued) };
  if (event.name === 'push' && event.before) return beforePush(checkout, event, configured);
  if (event.target) {
    const { sha } = event.pull_request?.base ?? {};
    const base = checkout.find(`origin/${event.target}`) ?? (sha && checkout.find(sha));
    if (!base) throw checkout.lacks(`origin/${event.target}`);
    return ofPullRequest(checkout, event, base);
  }
  if (configured) return named(checkout, event, configured);
  throw new InputError(
    `${event.name ? `the ${event.name} event does not say` : 'nothing says'} what to compare with: set the "base" input`,
  );
}

/** The branch holds HEAD once the pull request is merged, and where `origin` is the fork that it comes from. */
function ofPullRequest(checkout: Checkout, { pull_request: pull }: WorkflowEvent, branch: string): Start {
  checkout.reach(branch);
  const earlier = pull?.base?.sha;
  return { base: earlier && checkout.isAncestor('HEAD', branch) ? fetched(checkout, earlier) : branch };
}

function beforePush(checkout: Checkout, event: WorkflowEvent, configured?: string): Start {
  const { before = '', ref = '' } = event;
  if (ref.startsWith('refs/tags/')) {
    const tag = checkout.previousTag();
    return tag ? { base: tag } : { base: 'HEAD', notice: 'This is the first tag, so there is nothing to break' };
  }
  const isFirst = /^0+$/.test(before);
  if (!isFirst && checkout.find(before)) return { base: before, exactBase: true };
  const trunk = event.repository?.default_branch ?? checkout.defaultBranch();
  const isTrunk = ref === `refs/heads/${trunk}`;
  if (isFirst && isTrunk)
    return { base: 'HEAD', notice: `This is the first push of ${trunk}, so there is nothing to break` };
  if (!isFirst && (isTrunk || !trunk)) throw checkout.lacks(`the commit before the push, ${before}`);
  const base = configured ?? (trunk && `origin/${trunk}`);
  if (!base) throw new InputError('this is the first push of a branch, with nothing before it: set the "base" input');
  return { base: fetched(checkout, base) };
}

function fetched(checkout: Checkout, revision: string): string {
  const found = checkout.find(revision);
  if (!found) throw checkout.lacks(revision);
  return found;
}
