import type { Outcome } from '../../diff/gate.js';
import { apartFromBreaks, groupsOf } from '../../diff/groups/groups.js';
import { type Change, isBreaking, isMajor, rankOf, type Usage } from '../../rules/change.js';
import { nameAt } from '../../rules/wire-subject.js';
import { count, listOf } from '../../rules/words.js';
import { groupBy, unique } from '../../support/collections.js';
import { formatPosition } from '../../support/errors.js';
import { acceptanceOf, listedChanges, locationToShow, type Report } from '../report.js';
import { tellGroup } from '../telling/tell.js';
import type { Telling } from '../telling/telling.js';
import { proofOf } from './explanation.js';
import { usageOf } from './usage-text.js';

/** One edit, as the terminal, Markdown and the HTML report show it. */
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
const MAX_REASONS = 4;
const WORST_USAGE_FIRST: Usage['verdict'][] = ['breaks', 'exposed', 'unused'];

/** Those that break recorded calls come first, then errors, then warnings. */
export function findingsOf(report: Report, outcome: Outcome): Finding[] {
  return editsIn(listedChanges(report, outcome))
    .map((changes): Finding => {
      const [worst] = changes as [Change];
      const breaking = changes.filter(isBreaking);
      return {
        changes,
        worst,
        id: breaking.length > 1 ? (worst.group ?? worst.id) : worst.id,
        rules: unique((breaking.length ? breaking : changes).map(({ rule }) => rule)),
        breaks: changes.some(({ usage }) => usage?.verdict === 'breaks'),
        tell: () => tellGroup(changes, outcome.diff),
      };
    })
    .sort(byUrgency);
}

/** Within a level, what is accepted comes last. */
export function byUrgency(a: Finding, b: Finding): number {
  return (
    Number(b.breaks) - Number(a.breaks) ||
    bySeverity(a.worst, b.worst) ||
    Number(Boolean(a.worst.accepted)) - Number(Boolean(b.worst.accepted))
  );
}

function bySeverity(a: Change, b: Change): number {
  return rankOf(b.severity) - rankOf(a.severity) || Number(isMajor(b)) - Number(isMajor(a));
}

/** The changes of each edit that a reader sees, worst first. Every count that is shown is a count of these. */
export function editsIn(changes: readonly Change[]): Change[][] {
  return groupsOf(changes).flatMap((group) =>
    apartFromBreaks(group.toSorted(bySeverity), ({ accepted }) => Boolean(accepted)),
  );
}

/** Why it matters: its reasons, a proof, its recorded calls and its acceptances. */
export function explainGroup({ changes }: Finding): string[] {
  const lines = [
    ...reasonsOf(changes),
    changes.map(proofOf).find(Boolean),
    usageOfAll(changes),
    ...unique(changes.map(acceptanceOf)),
  ];
  return lines.filter((line): line is string => Boolean(line));
}

/** A reason that holds for only some members says for which. */
function reasonsOf(changes: readonly Change[]): string[] {
  const hasBreaks = changes.some(isBreaking);
  const members = changes.filter((change) => !hasBreaks || isBreaking(change) || change.reason);
  const everyone = unique(members.map(memberName)).length;
  const lines = [...groupBy(members, ({ reason }) => reason)].flatMap(([reason, own]) => {
    const names = unique(own.map(memberName));
    if (!reason) return [];
    return names.length === everyone ? reason : `For ${listOf(names, 1)}: ${reason}`;
  });
  return lines.length > MAX_REASONS + 1
    ? [...lines.slice(0, MAX_REASONS), `And ${lines.length - MAX_REASONS} more reasons.`]
    : lines;
}

/** `User.id`, `GET /users` or `limit in GET /users`. */
function memberName({
  id,
  subject: { kind, name, schema },
  endpoints: [endpoint],
  places: [place] = [],
}: Change): string {
  if (place?.resource) return nameAt(place);
  return name && (schema || kind === 'endpoint') ? name : [name, endpoint].filter(Boolean).join(' in ') || id;
}

/** Where a group's errors and warnings are written, each with its own id. */
export function describeMembers({ changes }: Finding): string | undefined {
  const breaking = changes.filter(isBreaking);
  const members = breaking.map((change) =>
    `${change.id} at ${formatPosition(locationToShow(change) ?? {})}`.replace(/ at $/, ''),
  );
  return breaking.length > 1 ? `In ${count(breaking.length, 'place')}: ${listOf(members, SHOWN_MEMBERS)}` : undefined;
}

/** One call may count for several changes, so only the calls to different endpoints are added up. */
export function usageOfAll(changes: readonly Change[]): string | undefined {
  const verdict = WORST_USAGE_FIRST.find((one) => changes.some(({ usage }) => usage?.verdict === one));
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
