import { compact } from '../support/collections.js';
import type { Notice } from '../support/errors.js';
import type { Change } from './change.js';

/** A break that was reviewed and let through. */
export interface Acceptance {
  id: string;
  reason: string;
  /** The last day on which it counts, as `YYYY-MM-DD`. */
  until?: string;
  /** The description was wrong, and the API has not changed. */
  correction?: boolean;
  /** For consumers: why, and what to use instead. */
  note?: string;
}

export function isExpired({ until }: Acceptance, date: string): boolean {
  return until !== undefined && until < date;
}

/** Marks the accepted changes. Their severity stays, so that the changelog and the guide still tell of them. */
export function applyAcceptances(
  changes: Change[],
  accepted: readonly Acceptance[],
  date: string,
  notices: Notice[],
): Change[] {
  return changes.map((change) => {
    const entries = accepted.filter(({ id }) => id === change.id);
    const live = entries.filter((one) => !isExpired(one, date));
    // If it was once a correction and once a real break, consumers must hear of the break.
    const entry = live.find((one) => !one.correction) ?? live[0];
    if (entry) {
      const { reason, until, correction, note } = entry;
      return { ...change, accepted: compact({ reason, until, correction: correction || undefined, note }) };
    }
    if (!entries[0]) return change;
    notices.push({ message: `The acceptance of ${change.id} expired on ${entries[0].until}: ${change.description}` });
    return { ...change, reason: `${change.reason ?? ''} Its acceptance expired on ${entries[0].until}.`.trim() };
  });
}
