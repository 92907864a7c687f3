import { uniqueBy } from '../support/collections.js';
import { ruleNamed } from './catalogue.js';
import { type Bump, type Change, isMajor, tally } from './change.js';
import { count, numeral } from './words.js';

const isCorrection = ({ accepted }: Change): boolean => accepted?.correction === true;

/** Most warnings ask for a minor version only: whether they break depends on the client. A correction is a patch. */
export function bumpFor(changes: readonly Change[]): Bump {
  const real = changes.filter((change) => !isCorrection(change));
  if (real.some(isMajor)) return 'major';
  const isFeature = ({ scope, severity, rule }: Change): boolean =>
    severity === 'warning' || (scope === 'wire' && !ruleNamed(rule)?.countedAs);
  if (real.some(isFeature)) return 'minor';
  return changes.length ? 'patch' : 'none';
}

/** Counts edits as a reader sees them: a group is one, as severe as its worst member. The changes come worst first. */
export function summarise(changes: readonly Change[], bump: Bump): string {
  if (changes.length === 0) return 'No changes.';
  const edits = uniqueBy(changes, (change) => `${change.group ?? change.id} ${isCorrection(change)}`);
  const { error, warning, info } = tally(edits.filter((change) => !isCorrection(change)));
  const corrections = edits.filter(isCorrection).length;
  const totals = `${numeral(error)} breaking, ${numeral(warning)} possibly breaking, ${numeral(info)} compatible`;
  return `${count(edits.length, 'change')}: ${totals}${corrections ? `, ${count(corrections, 'correction')}` : ''}. Version bump needed: ${bump}.`;
}
