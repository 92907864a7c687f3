import type { Evidence } from '../compare/evidence/evidence.js';
import type { PayloadValues, RuleId, Values } from '../compare/payloads.js';
import type { Details, Subject } from '../compare/subject.js';
import type { Move } from '../compare/wire/moves.js';
import type { Place } from '../compare/wire/place.js';
import type { Side } from '../schema/read/reader.js';
import { unique } from '../support/collections.js';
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
  /** On a warning that needs a major version all the same: something deprecated was removed without a sunset. */
  needsMajor?: boolean;
  /** It is so severe only for code that uses a generated client. */
  codeOnly?: boolean;
  scope: ChangeScope;
  /** `request` is what the client sends and `response` what it receives, so a webhook's payload is `response`. */
  side?: Side;
  /** It has the same verdict on the other side too. `side` is then the one that its counterexample shows. */
  bothSides?: boolean;
  description: string;
  /** The description without the endpoint's own name, for lists that lead with that. */
  headline?: string;
  /** Why it breaks, or why it is let off. */
  reason?: string;
  /** What a client must do about it. */
  advice?: string;
  /** For the API's author: how to get there without a break. */
  remedy?: string;
  /** What was edited, in the description's own names. */
  subject: Subject;
  /** The first of `endpoints`. */
  method?: string;
  path?: string;
  /** All that it reaches, nearest first. */
  endpoints: string[];
  /** It is in a component that no operation uses, of a description that has operations. */
  unused?: boolean;
  /** `near` is set where there is no `new`: the place in the new version that held what was removed. */
  location: { old?: Location; new?: Location; near?: Location };
  before?: unknown;
  after?: unknown;
  details?: Details<unknown>;
  /** The types that `before` and `after` spell out. */
  types?: Values['types'];
  /** The items to name in a sentence, where `before` and `after` hold more than what changed. */
  shown?: Values['shown'];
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

/** A change of one rule, or of several, with its payload typed. */
export type ChangeOf<Id extends RuleId = RuleId> = {
  [One in Id]: Omit<Change, 'rule' | keyof Values> & { rule: One } & PayloadValues<One>;
}[Id];

/** `Change.rule` is any string, so only this way of asking lets the compiler see a misspelt id. */
export function isRule<Id extends RuleId>(change: Change, ...ids: Id[]): change is Change & ChangeOf<Id> {
  return (ids as string[]).includes(change.rule);
}

/** Nothing for a change that holds for both sides. */
export function sideOf({ side, bothSides }: Change): Side | undefined {
  return bothSides ? undefined : side;
}

const RANKS: Record<Severity, number> = { error: 2, warning: 1, info: 0 };

export function rankOf(severity: Severity): number {
  return RANKS[severity];
}

export function isBreaking({ severity }: { severity: Severity }): boolean {
  return severity !== 'info';
}

/** Whether it needs a major version, and so stands among the breaking changes in the notes and the guide. */
export function isMajor({ severity, needsMajor }: Change): boolean {
  return severity === 'error' || needsMajor === true;
}

export function tally(changes: readonly Change[]): Record<Severity, number> {
  const totals = { error: 0, warning: 0, info: 0 };
  for (const { severity } of changes) totals[severity]++;
  return totals;
}

/** A break that nobody has accepted. */
export function isOpenBreak(change: Change): boolean {
  return isBreaking(change) && !change.accepted;
}

/** The endpoints of changes or of places, each once. */
export function endpointsAmong(all: readonly { endpoints: readonly string[] }[]): string[] {
  return unique(all.flatMap(({ endpoints }) => endpoints));
}
