import { HARMFUL } from '../compare/edit.js';
import type { Fact } from '../compare/fact.js';
import type { Severity } from './change.js';

export interface Ruling {
  severity: Severity;
  reason?: string;
  /** In place of the rule's own. */
  remedy?: string;
  needsMajor?: boolean;
  codeOnly?: boolean;
}

export const INFO: Ruling = { severity: 'info' };

export function error(reason: string): Ruling {
  return { severity: 'error', reason };
}

export function warning(reason: string): Ruling {
  return { severity: 'warning', reason };
}

export function isSent(fact: Fact): boolean {
  return fact.side !== 'response';
}

interface Reasons {
  sent?: string;
  received?: string;
}

/** The general table: narrowing breaks those who send, widening breaks those who receive. */
export function byEffect(fact: Fact, reasons: Reasons = {}): Ruling {
  const harm = fact.effect?.[HARMFUL[fact.side ?? 'request']];
  if (!harm) return INFO;
  if (harm !== true) return warning(`Undecided whether this breaks clients, because ${harm.undecided}.`);
  if (fact.effect?.isMasked) {
    return warning(
      'A variant without this field takes such values too, so only those who go by this variant are affected.',
    );
  }
  if (isSent(fact)) return error(reasons.sent ?? 'Requests that were valid are now rejected.');
  if (fact.effect?.reshapes)
    return error(reasons.received ?? 'Clients may now receive a value of a shape they were never promised.');
  return warning(reasons.received ?? 'Clients that validate what they receive, or rely on the old limit, may fail.');
}

/** Removing something optional: whether it hurts depends on whether the client uses it. */
export function byRemoval(fact: Fact): Ruling {
  const verdict = byEffect(fact, {
    sent: 'Requests that still send it are rejected.',
    received: 'It was always there, so clients rely on it.',
  });
  if (verdict.severity === 'error') return verdict;
  return warning(
    isSent(fact) ? 'Clients that send it may be ignored or rejected.' : 'Clients that read it will find it missing.',
  );
}

/** Renaming is a removal and an addition, as severe as the worse half. */
export function byRenaming(fact: Fact): Ruling {
  const verdict = byRemoval(fact);
  return verdict.severity === 'error' && isSent(fact) ? error('Requests that use the old one are rejected.') : verdict;
}
