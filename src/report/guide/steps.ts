import type { Diff } from '../../diff/diff.js';
import { groupsOf } from '../../diff/groups/groups.js';
import { bringsNewValues } from '../../rules/catalogue.js';
import { type Change, isBreaking, isMajor } from '../../rules/change.js';
import { type Bundle, bundlesOf } from '../telling/bundles.js';

/** `new-values` are the warnings that a client meets by being tolerant, once for all of them. */
export type Urgency = 'required' | 'advised' | 'new-values';

/** One edit, or a bundle of like ones, that a client must or may have to follow. */
export interface Step {
  bundle: Bundle;
  /** Worst first. The compatible halves of an edit, such as the field that a parameter moved to, are among them. */
  changes: Change[];
  alarms: [Change, ...Change[]];
  urgency: Urgency;
}

export function stepsOf(diff: Diff): Step[] {
  const groups = groupsOf(diff.changes.filter((change) => concerns(change, diff))).flatMap((changes) => {
    const alarms = changes.filter(isBreaking);
    return alarms.length ? [changes.filter((change) => isBreaking(change) || completes(change, alarms))] : [];
  });
  const kindOf = (group: Change[]): string =>
    `${urgencyOf(group.filter(isBreaking))} ${trafficRank(group.filter(isBreaking))}`;
  const steps = bundlesOf(groups, diff, kindOf).map((bundle): Step => {
    const changes = bundle.groups.flat();
    const alarms = changes.filter(isBreaking) as Step['alarms'];
    return { bundle, changes, alarms, urgency: urgencyOf(alarms) };
  });
  return steps.sort((a, b) => trafficRank(b.alarms) - trafficRank(a.alarms));
}

/** Whether a compatible change is the other half of an edit, and not the same edit where it does no harm. */
function completes({ move, rule, side }: Change, alarms: Change[]): boolean {
  return (
    move !== undefined || (alarms.every((alarm) => alarm.rule !== rule) && alarms.some((alarm) => alarm.side === side))
  );
}

/** Steps that break recorded calls come first, and those that touch none last. */
function trafficRank(alarms: Change[]): number {
  if (alarms.some(({ usage }) => usage?.verdict === 'breaks')) return 1;
  return alarms.every(({ usage }) => usage?.verdict === 'unused') ? -1 : 0;
}

/** A correction changes nothing for anyone, and a guide for one client leaves out what its calls never touch. */
export function concerns({ accepted, usage }: Change, { traffic }: Diff): boolean {
  return !accepted?.correction && !(traffic?.client !== undefined && usage?.verdict === 'unused');
}

function urgencyOf(alarms: Change[]): Urgency {
  if (alarms.some((change) => isMajor(change) || change.usage?.verdict === 'breaks')) return 'required';
  return alarms.every(bringsNewValues) ? 'new-values' : 'advised';
}
