import { hasFailed, type Outcome } from '../../diff/gate.js';
import { type Change, isMajor, tally } from '../../rules/change.js';
import { bumpFor } from '../../rules/versioning.js';
import { count, listOf, numeral } from '../../rules/words.js';
import { type Report, specNameOf } from '../report.js';
import { editsIn } from './findings.js';

const SHOWN_SPECS = 5;

/** Whether the gate passed and which specs failed it, then the totals and the version bump needed. */
export function verdictOf({ outcomes, isGate }: Report): string {
  const failed = outcomes.filter(hasFailed).map(({ diff }) => specNameOf(diff));
  const sentences = [
    failed.length ? 'Failed.' : isGate && 'Passed.',
    failed.length > 0 &&
      outcomes.length > 1 &&
      `${failed.length} of ${outcomes.length} specs ${failed.length === 1 ? 'fails' : 'fail'}: ${listOf(failed, SHOWN_SPECS)}.`,
    ...(failed.length ? [] : outcomes.map(({ waiver }) => waiver)),
    describeTotals(outcomes),
    describeTraffic(outcomes),
    `Version bump needed: ${bumpFor(outcomes.flatMap(({ diff }) => diff.changes))}.`,
  ];
  return sentences.filter(Boolean).join(' ');
}

/** `14 changes: 5 errors, 3 warnings, 6 info.` A group counts once, as in the list and in the changelog. */
export function describeTotals(outcomes: readonly Outcome[]): string {
  const edits = outcomes.flatMap(({ diff, failing }) =>
    editsIn(diff.changes).map((changes) => ({
      worst: changes[0] as Change,
      fails: changes.some((one) => failing.has(one)),
    })),
  );
  if (edits.length === 0) return 'No changes.';
  const { error, warning, info } = tally(edits.map(({ worst }) => worst));
  const accepted = edits.filter(({ worst }) => worst.accepted).length;
  const left = edits.filter(({ fails }) => fails).length;
  const progress = accepted
    ? ` (${numeral(accepted)} accepted${left ? `; ${numeral(left)} left to fix or accept` : ''})`
    : '';
  // A deprecated field that goes without a sunset is a warning, and yet one of the changelog's breaking changes.
  const major = edits.filter(({ worst }) => isMajor(worst)).length;
  const breaking = major > error ? `${numeral(major)} breaking of ` : '';
  return `${breaking}${count(edits.length, 'change')}: ${count(error, 'error')}, ${count(warning, 'warning')}, ${numeral(info)} info${progress}.`;
}

/** One line for all the specs that have no finding to show. */
export function describeQuietSpecs(quiet: readonly Outcome[]): string {
  const sentence = (opening: string, outcomes: Outcome[]): string[] => {
    const names = outcomes.map(({ diff }) => specNameOf(diff));
    return names.length ? [`${opening} ${names.length > 2 ? count(names.length, 'spec') : listOf(names, 2)}.`] : [];
  };
  const hasChanges = ({ diff }: Outcome): boolean => diff.changes.length > 0;
  return [
    ...sentence(
      'No changes in',
      quiet.filter((outcome) => !hasChanges(outcome)),
    ),
    ...sentence('Only compatible changes in', quiet.filter(hasChanges)),
  ].join(' ');
}

function describeTraffic(outcomes: readonly Outcome[]): string {
  const recordings = outcomes.flatMap(({ diff }) => diff.traffic ?? []);
  if (recordings.length === 0) return '';
  // Each spec is matched against the same recordings.
  const calls = Math.max(...recordings.map((traffic) => traffic.calls));
  const matched = Math.min(
    calls,
    recordings.reduce((sum, traffic) => sum + traffic.matched, 0),
  );
  const excused = outcomes.reduce((sum, outcome) => sum + outcome.excused.size, 0);
  return `${numeral(matched)} of ${count(calls, 'recorded call')} matched${excused ? `; ${count(excused, 'unused change')} let through` : ''}.`;
}
