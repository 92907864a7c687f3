import { type Change, isBreaking } from '../../rules/change.js';
import { unique } from '../../support/collections.js';
import { oneLine, shellQuote } from '../escape.js';
import type { Report } from '../report.js';

export const REASON_PLACEHOLDER = 'Why this is fine';
const MAX_IDS = 30;

export function commandLine(words: readonly string[]): string {
  return oneLine(['specdelta', ...words].map(shellQuote).join(' '));
}

/** The command that accepts changes of this very run: those with the given ids, or else every error and warning. */
export function acceptLine(comparison: readonly string[], ids: readonly string[] = []): string {
  return commandLine([
    'accept',
    ...comparison,
    ...(ids.length ? ['--id', ...ids] : []),
    '--reason',
    REASON_PLACEHOLDER,
  ]);
}

/** Ids that stand for the changes. None if there would be too many, and `accept` takes them all anyway. */
export function idsToAccept(changes: readonly Change[]): string[] {
  const ids = unique(changes.map(({ id }) => id));
  if (ids.length <= MAX_IDS || !changes.every(isBreaking)) return ids.slice(0, 10 * MAX_IDS);
  const groups = unique(changes.map(({ id, group }) => group ?? id));
  return groups.length <= MAX_IDS ? groups : [];
}

/** What a failed run ends with in a terminal or a log: a sentence, and the command to paste. */
export function acceptAdvice({ outcomes, comparison }: Report): [sentence: string, command: string] | undefined {
  const failing = outcomes.flatMap((outcome) => [...outcome.failing]);
  if (!comparison || failing.length === 0) return undefined;
  const ids = failing.every(isBreaking) ? [] : idsToAccept(failing);
  const sentence = ids.length
    ? 'If these are meant, accept them with a reason (--id chooses which)'
    : 'If the errors and warnings are meant, accept them (--id ID chooses some)';
  const config = comparison.includes('--no-config') ? ', and then check without --no-config' : '';
  return [`${sentence}${config}:`, acceptLine(comparison, ids)];
}
