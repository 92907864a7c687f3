import type { Counterexample, Details, Example, Subject } from '../compare/subject.js';
import type { Location, Notice } from '../support/errors.js';

export type Severity = 'error' | 'warning' | 'info';
/** `wire`: the bytes exchanged. `sdk`: names that generated clients use. `docs`: prose and examples. `extension`: `x-` keys. */
export type ChangeScope = 'wire' | 'sdk' | 'docs' | 'extension';
export type Bump = 'major' | 'minor' | 'patch' | 'none';

/** The result of a comparison. It is plain data, and means the same after a trip through JSON. */
export interface Diff {
  formatVersion: 1;
  old: Version;
  new: Version;
  /** One line for people. */
  summary: string;
  bump: Bump;
  /** Errors, then warnings, then the rest. */
  changes: Change[];
  /** The errors and warnings among `changes`. */
  breakingChanges: BreakingChange[];
  notices: Notice[];
  /** Each endpoint that a change reaches, by its label. */
  endpoints: Record<string, Endpoint>;
  /** Removals with a date that an earlier version announced. Those announced now are `deprecated` changes. */
  sunsets: Sunset[];
}

export interface Version {
  source?: string;
  title?: string;
  version?: string;
}

export interface Endpoint {
  tags: string[];
  summary?: string;
  /** The API calls the client here; the label holds the webhook's name in place of a path. */
  webhook?: boolean;
}

export interface Sunset {
  /** `GET /users`, `parameter "page" of GET /users`. */
  description: string;
  date: string;
}

export interface Change {
  /** Survives moved lines, reordering and reworded messages. */
  id: string;
  type: 'added' | 'removed' | 'modified';
  rule: string;
  severity: Severity;
  scope: ChangeScope;
  /** `request` is what the client sends and `response` what it receives, so a webhook's payload is `response`. */
  side?: 'request' | 'response';
  /** It has the same verdict on the other side too. `side` is then the one that its counterexample shows. */
  bothSides?: boolean;
  description: string;
  /** The description without the endpoint's own name, for lists that lead with that. */
  headline?: string;
  /** Why it breaks, or why it is let off. */
  reason?: string;
  /** What a client must do about it. */
  advice?: string;
  subject: Subject;
  /** The first of `endpoints`. */
  method?: string;
  path?: string;
  /** All that it reaches, nearest first. */
  endpoints: string[];
  /** `near` is set where there is no `new`: the place in the new version that held what was removed. */
  location: { old?: Location; new?: Location; near?: Location };
  before?: unknown;
  after?: unknown;
  details?: Details<unknown>;
  counterexample?: Counterexample;
  example?: Example;
  accepted?: { reason: string; until?: string };
}

export interface BreakingChange {
  id: string;
  /** The rule. */
  type: string;
  severity: 'error' | 'warning';
  method?: string;
  path?: string;
  description: string;
}

const RANKS: Record<Severity, number> = { error: 2, warning: 1, info: 0 };

export function rankOf(severity: Severity): number {
  return RANKS[severity];
}

export function isBreaking({ severity }: { severity: Severity }): boolean {
  return severity !== 'info';
}

export function tally(changes: readonly Change[]): Record<Severity, number> {
  const totals = { error: 0, warning: 0, info: 0 };
  for (const { severity } of changes) totals[severity]++;
  return totals;
}
