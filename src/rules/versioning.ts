import { type Bump, type Change, tally } from './change.js';
import { count, numeral } from './words.js';

const isCorrection = ({ accepted }: Change): boolean => accepted?.correction === true;

/** Warnings ask for a minor version only: whether they break depends on the client. A correction is a patch. */
export function bumpFor(changes: readonly Change[]): Bump {
  const real = changes.filter((change) => !isCorrection(change));
  if (real.some(({ severity }) => severity === 'error')) return 'major';
  const isFeature = ({ scope, severity, rule }: Change): boolean =>
    severity === 'warning' || (scope === 'wire' && rule !== 'type-spelled-out');
  if (real.some(isFeature)) return 'minor';
  return changes.length ? 'patch' : 'none';
}

export function summarise(changes: readonly Change[], bump: Bump): string {
  if (changes.length === 0) return 'No changes.';
  const { error, warning, info } = tally(changes.filter((change) => !isCorrection(change)));
  const corrections = changes.filter(isCorrection).length;
  const totals = `${numeral(error)} breaking, ${numeral(warning)} possibly breaking, ${numeral(info)} compatible`;
  return `${count(changes.length, 'change')}: ${totals}${corrections ? `, ${count(corrections, 'correction')}` : ''}. Version bump needed: ${bump}.`;
}
