import type { Diff } from '../diff/diff.js';
import type { Analysis } from '../diff/differ.js';
import type { Outcome } from '../diff/gate.js';
import { type Change, isBreaking } from '../rules/change.js';
import { listOf } from '../rules/words.js';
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
  /** The terminal's columns, if the text goes to one. */
  width?: number;
  /** The arguments with which `accept` makes the same comparison. */
  comparison?: readonly string[];
  /** A file's path from the top of the repository, as CI systems want it. */
  repositoryPath(file: string): string;
}

const SHOWN_ENDPOINTS = 3;

export function listedChanges({ isGate }: Report, { diff, failing }: Outcome): Change[] {
  return isGate ? diff.changes.filter((change) => isBreaking(change) || failing.has(change)) : diff.changes;
}

/** The first few endpoints, then a count. */
export function listEndpoints({ endpoints }: Pick<Change, 'endpoints'>, shown = SHOWN_ENDPOINTS): string {
  return listOf(endpoints, shown);
}

/** Where to look: the new version, or for a removal the old one. */
export function locationToShow({ location }: Change): Location | undefined {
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
    file = diff.new.source ?? diff.old.source ?? 'openapi',
    line = 1,
    column = 1,
  } = change?.location.new ?? change?.location.near ?? {};
  return { path: report.repositoryPath(file), line, column };
}

export function acceptanceOf({ accepted }: Change): string | undefined {
  return accepted && `Accepted${accepted.until ? ` until ${accepted.until}` : ''}: ${accepted.reason}`;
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
