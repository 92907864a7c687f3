import { ruleNamed } from '../../rules/catalogue.js';
import { type Change, isBreaking, rankOf } from '../../rules/change.js';
import { byText, groupBy } from '../../support/collections.js';
import { linkAlike } from './alike.js';
import { linkCompounds } from './compound.js';
import { linkEndpoints, type Surroundings } from './families.js';
import type { Link } from './link.js';

/** The changes in their order, each with its `group`. A lone change is a group of one. */
export function withGroups(changes: readonly Change[], surroundings: Surroundings): Change[] {
  const leaders = new Map<Change, Change>();
  const leaderOf = (change: Change): Change => {
    let leader = change;
    for (let next = leaders.get(leader); next; next = leaders.get(leader)) leader = next;
    if (leader !== change) leaders.set(change, leader);
    return leader;
  };
  const firsts = new Map<string, Change>();
  const link: Link = (change, ...parts) => {
    // News for clients is never hidden in a group of edits to prose.
    const key = JSON.stringify([isProse(change), parts]);
    const first = firsts.get(key);
    if (!first) return void firsts.set(key, change);
    const [leader, follower] = [leaderOf(first), leaderOf(change)].sort(byWeight) as [Change, Change];
    if (leader !== follower) leaders.set(follower, leader);
  };
  for (const change of changes) linkAlike(change, link);
  const substantial = changes.filter((change) => !isProse(change));
  linkCompounds(substantial, link);
  linkEndpoints(substantial, link, surroundings);
  // The id comes from the worst member, so it outlasts reordering and harmless additions to a group of breaks.
  return changes.map((change) => ({ ...change, group: `g${leaderOf(change).id.slice(1)}` }));
}

function byWeight(a: Change, b: Change): number {
  return rankOf(b.severity) - rankOf(a.severity) || byText(a.id, b.id);
}

/** Whether it edits only words about the API. Values listed beside an open type are more than that. */
export function isProse({ scope, rule }: Change): boolean {
  return scope === 'extension' || (scope === 'docs' && ruleNamed(rule)?.groupsBy !== 'values');
}

/** The changes by group, each group where its first member stood. */
export function groupsOf(changes: readonly Change[]): Change[][] {
  return [...groupBy(changes, ({ group, id }) => group ?? id).values()];
}

/** What is excused takes the harmless rest of its group along, but must not seem to cover other breaks. */
export function apartFromBreaks(group: readonly Change[], isExcused: (change: Change) => boolean): Change[][] {
  const [excused, others] = [group.filter(isExcused), group.filter((change) => !isExcused(change))];
  return excused.length && others.some(isBreaking) ? [others, excused] : [[...excused, ...others]];
}
