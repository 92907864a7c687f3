import { InputError } from '../../support/errors.js';
import { branchOf, type Checkout } from './checkout.js';
import type { WorkflowEvent } from './event.js';

/** Findings name a removed part as `BASE:path`, so a commit's id is shortened. */
const SHORT_ID_CHARS = 12;

export interface FoundBase {
  base: string;
  /** Compare with the base itself, not with the commit where HEAD left it. */
  exactBase?: boolean;
  /** What a developer would give as `--base`, where that is not `base`. */
  branch?: string;
  notice?: string;
}

/** What the action compares with: the `base` input, or else what the event says came before, or else the config's base. */
export function findBase(
  checkout: Checkout,
  event: WorkflowEvent,
  { input, configured }: { input?: string; configured?: string },
): FoundBase {
  if (event.name === 'pull_request_target') requireHead(checkout, event);
  const found = input ? baseNamed(checkout, event, input) : baseOfEvent(checkout, event, configured);
  if (!found.exactBase) checkout.deepenTo(found.base);
  return found;
}

function requireHead(checkout: Checkout, { pull_request: pull }: WorkflowEvent): void {
  if (checkout.contains(pull?.head?.sha ?? '')) return;
  throw new InputError(
    'under pull_request_target the base branch is checked out, and would be compared with itself. Run on pull_request, ' +
      'or give actions/checkout the "ref" github.event.pull_request.head.sha',
  );
}

function baseNamed(checkout: Checkout, event: WorkflowEvent, name: string): FoundBase {
  const branch = branchOf(name);
  if (branch === event.target) return baseOfPullRequest(checkout, event, branch);
  const base = checkout.require(name);
  // One workflow often serves pull requests and pushes to their base. The base then holds the push, unless a later push
  // has taken it back.
  const isPushed = event.name === 'push' && event.before && event.ref === `refs/heads/${branch}`;
  return isPushed && (checkout.head() === event.after || checkout.isMergedInto(base))
    ? baseOfPush(checkout, event)
    : { base };
}

function baseOfEvent(checkout: Checkout, event: WorkflowEvent, configured: string | undefined): FoundBase {
  const queued = event.merge_group?.base_sha ?? event.merge_group?.base_ref;
  if (event.name === 'merge_group' && queued) return { base: checkout.require(queued) };
  if (event.name === 'push' && event.before) return baseOfPush(checkout, event, configured);
  if (event.target) return baseOfPullRequest(checkout, event, event.target);
  if (configured) return baseNamed(checkout, event, configured);
  throw new InputError(
    `${event.name ? `the ${event.name} event does not say` : 'nothing says'} what to compare with: set the "base" input`,
  );
}

function baseOfPullRequest(checkout: Checkout, { pull_request: pull }: WorkflowEvent, target: string): FoundBase {
  const branch = `origin/${target}`;
  // By default HEAD is GitHub's test merge, whose parents are the target and the pull request's head.
  const [first, second] = checkout.parents();
  if (first && second && second === pull?.head?.sha && checkout.find(first))
    return { base: first.slice(0, SHORT_ID_CHARS), exactBase: true, branch };

  const atEvent = pull?.base?.sha;
  if (!atEvent) return { base: checkout.require(branch) };
  const tip = checkout.find(branch);
  // A branch that could not be fetched may be left over from an earlier job. It counts if it has what the event names.
  const isCurrent = tip && (checkout.wasFetched(tip) || checkout.isAncestor(atEvent, tip));
  // The branch holds HEAD once the pull request is merged, and where `origin` is the fork that it comes from.
  return isCurrent && !checkout.isMergedInto(tip) ? { base: tip } : { base: checkout.require(atEvent), branch };
}

function baseOfPush(checkout: Checkout, event: WorkflowEvent, configured?: string): FoundBase {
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
  return { base: checkout.require(base) };
}
