import type { Evidence } from '../compare/evidence/evidence.js';
import type { Details, Subject } from '../compare/subject.js';
import type { Move } from '../compare/wire/moves.js';
import type { Place } from '../compare/wire/place.js';
import type { Location } from '../support/errors.js';

export type Severity = 'error' | 'warning' | 'info';
/** `wire`: the bytes exchanged. `sdk`: names that generated clients use. `docs`: prose and examples. `extension`: `x-` keys. */
export type ChangeScope = 'wire' | 'sdk' | 'docs' | 'extension';
export type Bump = 'major' | 'minor' | 'patch' | 'none';

export interface Change extends Evidence {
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
  /** What was edited, in the description's own names. */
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
  /** Where clients meet it, plainest first. Absent for what is in no body, parameter or header, and for prose. */
  places?: Place[];
  /** Set on both the removals and the additions that make up a move. */
  move?: Move;
  /** The variants that came or went, each by its tag where it has one. */
  variants?: string[];
  /** The first sentence of a new field's or parameter's description, or the reason for a deprecation. */
  about?: string;
  /** The same on all changes that are one edit. */
  group?: string;
  accepted?: {
    /** For reviewers. */
    reason: string;
    until?: string;
    /** The description was wrong, and the API has not changed. */
    correction?: boolean;
    /** For consumers: why, and what to use instead. */
    note?: string;
  };
  /** On errors and warnings, given traffic. */
  usage?: Usage;
}

/** What recorded traffic shows of a change. */
export interface Usage {
  verdict: 'breaks' | 'exposed' | 'unused';
  /** Those that break, or else those that are exposed. */
  calls: number;
  clients: { name: string; calls: number }[];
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
