import { type Bump, type Change, tally } from './change.js';
import { count, numeral } from './words.js';

/** Warnings ask for a minor version only: whether they break depends on the client. */
export function bumpFor(changes: readonly Change[]): Bump {
  if (changes.some(({ severity }) => severity === 'error')) return 'major';
  const isFeature = ({ scope, severity, rule }: Change): boolean =>
    severity === 'warning' || (scope === 'wire' && rule !== 'type-spelled-out');
  if (changes.some(isFeature)) return 'minor';
  return changes.length ? 'patch' : 'none';
}

export function summarise(changes: readonly Change[], bump: Bump): string {
  if (changes.length === 0) return 'No changes.';
  const { error, warning, info } = tally(changes);
  const totals = `${numeral(error)} breaking, ${numeral(warning)} possibly breaking, ${numeral(info)} compatible`;
  return `${count(changes.length, 'change')}: ${totals}. Version bump needed: ${bump}.`;
}
