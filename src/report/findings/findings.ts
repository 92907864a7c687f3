import type { Outcome } from '../../diff/gate.js';
import { groupsOf } from '../../diff/groups/groups.js';
import { type Change, isBreaking, rankOf, type Usage } from '../../rules/change.js';
import { count, listOf } from '../../rules/words.js';
import { groupBy, unique } from '../../support/collections.js';
import { formatPosition } from '../../support/errors.js';
import { acceptanceOf, listed, placeOf, type Report } from '../report.js';
import { tellGroup } from '../telling/tell.js';
import type { Telling } from '../telling/telling.js';
import { proofOf } from './explanation.js';
import { usageOf } from './usage-text.js';

/** One edit, as the terminal and Markdown tell it to the team. */
export interface Finding {
  /** Worst first. */
  changes: Change[];
  worst: Change;
  /** What `accept --id` takes: the change's id, or the group's. */
  id: string;
  rules: string[];
  /** Recorded calls fail because of it. */
  breaks: boolean;
  /** Made only when asked for, since a format may have no room for it. */
  tell(): Telling;
}

const SHOWN_MEMBERS = 3;
const VERDICTS: Usage['verdict'][] = ['breaks', 'exposed', 'unused'];

/** Those that break recorded calls come first, then errors, then warnings. */
export function findingsOf(report: Report, outcome: Outcome): Finding[] {
  return groupsOf(listed(report, outcome))
    .map((group) => group.toSorted((a, b) => rankOf(b.severity) - rankOf(a.severity)))
    .flatMap(apartByAcceptance)
    .map((changes): Finding => {
      const [worst] = changes as [Change];
      const alarms = changes.filter(isBreaking);
      return {
        changes,
        worst,
        id: alarms.length > 1 ? (worst.group ?? worst.id) : worst.id,
        rules: unique((alarms.length ? alarms : changes).map(({ rule }) => rule)),
        breaks: changes.some(({ usage }) => usage?.verdict === 'breaks'),
        tell: () => tellGroup(changes, outcome.diff),
      };
    })
    .sort(byUrgency);
}

export function byUrgency(a: Finding, b: Finding): number {
  return Number(b.breaks) - Number(a.breaks) || rankOf(b.worst.severity) - rankOf(a.worst.severity);
}

/** An acceptance must not seem to cover the rest of its group. */
function apartByAcceptance(group: Change[]): Change[][] {
  const accepted = group.filter((change) => change.accepted);
  const others = group.filter((change) => !change.accepted);
  return accepted.length && others.some(isBreaking) ? [others, accepted] : [[...accepted, ...others]];
}

/** Why it matters: its reasons, a proof, its recorded calls and its acceptances. */
export function groundsOf({ changes }: Finding): string[] {
  const alarms = changes.filter(isBreaking);
  const reasons = [
    ...groupBy(alarms.length ? alarms : changes, ({ side, severity }) => `${side} ${severity}`).values(),
  ];
  const lines = [
    unique(reasons.flatMap(([first]) => first?.reason ?? [])).join(' '),
    changes.map(proofOf).find(Boolean),
    usageOfAll(changes),
    ...unique(changes.map(acceptanceOf)),
  ];
  return lines.filter((line): line is string => Boolean(line));
}

/** Where a group's errors and warnings are written, each with its own id. */
export function membersOf({ changes }: Finding): string | undefined {
  const alarms = changes.filter(isBreaking);
  const members = alarms.map((change) =>
    `${change.id} at ${formatPosition(placeOf(change) ?? {})}`.replace(/ at $/, ''),
  );
  return alarms.length > 1 ? `${count(alarms.length, 'change')}: ${listOf(members, SHOWN_MEMBERS)}` : undefined;
}

/** One call may count for several changes, so only the calls to different endpoints are added up. */
export function usageOfAll(changes: readonly Change[]): string | undefined {
  const verdict = VERDICTS.find((one) => changes.some(({ usage }) => usage?.verdict === one));
  if (!verdict) return undefined;
  const touched = changes.flatMap(({ usage, endpoints }) => (usage?.verdict === verdict ? [{ usage, endpoints }] : []));
  const counted = new Set<string>();
  const byClient = new Map<string, number>();
  let [calls, isWhole] = [0, true];
  for (const { usage, endpoints } of touched.sort((a, b) => b.usage.calls - a.usage.calls)) {
    const overlaps = endpoints.some((label) => counted.has(label));
    isWhole &&= !overlaps || usage.calls === 0;
    for (const { name, calls: own } of usage.clients) {
      const earlier = byClient.get(name) ?? 0;
      byClient.set(name, overlaps ? Math.max(earlier, own) : earlier + own);
    }
    if (!overlaps) calls += usage.calls;
    for (const label of endpoints) counted.add(label);
  }
  const clients = [...byClient].map(([name, own]) => ({ name, calls: own })).sort((a, b) => b.calls - a.calls);
  const text = usageOf({ ...changes[0], usage: { verdict, calls, clients } });
  const isPart =
    calls > 0 && changes.some(({ usage, endpoints }) => usage && endpoints.some((label) => !counted.has(label)));
  const isNarrow = touched.every(({ endpoints }) => endpoints.length === 1);
  const where = isPart && isNarrow ? `, on ${listOf([...counted], SHOWN_MEMBERS)}` : '';
  return `${text}${isWhole ? '' : ' (at least)'}${where}`;
}
