import type { Diff } from '../diff/diff.js';
import type { Analysis } from '../diff/differ.js';
import { hasFailed, type Outcome } from '../diff/gate.js';
import { type Change, isBreaking, tally } from '../rules/change.js';
import { bumpFor } from '../rules/versioning.js';
import { count, listOf, numeral } from '../rules/words.js';
import type { Location } from '../support/errors.js';

/** What a format is given to print. */
export interface Report {
  /** One for each spec. */
  outcomes: Outcome[];
  /** `check` lists only errors, warnings and what else fails; `diff` lists everything. */
  isGate: boolean;
  /** What each outcome was drawn from, for a format that shows the source. */
  analyses?: readonly Analysis[];
  colour: boolean;
  /** A file's path from the top of the repository, as CI systems want it. */
  repositoryPath(file: string): string;
}

const SHOWN_ENDPOINTS = 3;

export function listed({ isGate }: Report, { diff, failing }: Outcome): Change[] {
  return isGate ? diff.changes.filter((change) => isBreaking(change) || failing.has(change)) : diff.changes;
}

/** The first few endpoints, then a count. */
export function reachOf({ endpoints }: Pick<Change, 'endpoints'>, shown = SHOWN_ENDPOINTS): string {
  return listOf(endpoints, shown);
}

/** Where to look: the new version, or for a removal the old one. */
export function placeOf({ location }: Change): Location | undefined {
  return location.new ?? location.old ?? location.near;
}

export interface Spot {
  path: string;
  line: number;
  column: number;
}

/** Where to annotate. CI systems can only show files as they are now, so a removal points at what held it. */
export function spotOf(report: Report, diff: Diff, change?: Change): Spot {
  const {
    file = diff.new.source ?? 'openapi',
    line = 1,
    column = 1,
  } = change?.location.new ?? change?.location.near ?? {};
  return { path: report.repositoryPath(file), line, column };
}

export function acceptanceOf({ accepted }: Change): string | undefined {
  return accepted && `Accepted${accepted.until ? ` until ${accepted.until}` : ''}: ${accepted.reason}`;
}

/** The totals, the version bump needed and, for a gate, its verdict. */
export function lastLine({ outcomes, isGate }: Report): string {
  const changes = outcomes.flatMap(({ diff }) => diff.changes);
  const { error, warning, info } = tally(changes);
  const accepted = changes.filter((change) => change.accepted).length;
  const totals = `${count(error, 'error')}, ${count(warning, 'warning')}, ${numeral(info)} info${accepted ? ` (${accepted} accepted)` : ''}`;
  const summary = changes.length ? `${count(changes.length, 'change')}: ${totals}.` : 'No changes.';
  const verdict = outcomes.some(hasFailed)
    ? 'Failed. '
    : isGate
      ? `Passed. ${outcomes.map(({ waiver }) => (waiver ? `${waiver} ` : '')).join('')}`
      : '';
  return `${verdict}${summary}${trafficOf(outcomes)} Version bump needed: ${bumpFor(changes)}.`;
}

function trafficOf(outcomes: readonly Outcome[]): string {
  const recordings = outcomes.flatMap(({ diff }) => diff.traffic ?? []);
  if (recordings.length === 0) return '';
  // Each spec is matched against the same recordings.
  const calls = Math.max(...recordings.map((traffic) => traffic.calls));
  const matched = Math.min(
    calls,
    recordings.reduce((sum, traffic) => sum + traffic.matched, 0),
  );
  const excused = outcomes.reduce((sum, outcome) => sum + outcome.excused.size, 0);
  return ` ${numeral(matched)} of ${count(calls, 'recorded call')} matched${excused ? `; ${count(excused, 'unused change')} let through` : ''}.`;
}

/** The spec's file, which for a deleted spec is the old one. */
export function specNameOf({ old, new: next }: Diff): string {
  return next.source ?? (old.source ? `${old.source} (deleted)` : 'The spec');
}

/** `1.0.0 → 2.0.0`. */
export function versionsOf({ old, new: next }: Diff): string {
  if (old.version === next.version) return next.version ?? '';
  return `${old.version ?? 'previous version'} → ${next.version ?? 'current version'}`;
}

/** The API's title and its versions. */
export function titleOf(diff: Diff): string {
  return `${diff.new.title ?? diff.old.title ?? 'API'} ${versionsOf(diff)}`.trim();
}
