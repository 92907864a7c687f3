import { type Bump, type Change, type Diff, tally } from './change.js';
import { count, numeral } from './words.js';

const BUMPS: Bump[] = ['none', 'patch', 'minor', 'major'];
const SEMVER = /^v?(\d{1,3})\.(\d+)(?:\.(\d+))?(-[\w.-]+)?(?:\+[\w.-]+)?$/;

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

export interface VersionStep {
  /** How far the version rose, by the rules of its own range: before 1.0.0, each place counts as the one to its left. */
  rise: Bump;
  isEnough: boolean;
}

/** Nothing if either version is not of the form `1.2.3` or `1.2`. */
export function versionStep({ old, new: next, bump }: Diff): VersionStep | undefined {
  const [before, after] = [old.version, next.version].map((version) => SEMVER.exec(version ?? ''));
  if (!before || !after) return undefined;
  const steps = [1, 2, 3].map((place) => Number(after[place] ?? 0) - Number(before[place] ?? 0));
  const place = steps.findIndex(Boolean);
  const isInitial = before[1] === '0';
  const scale: Bump[] = isInitial ? ['major', 'major', 'minor'] : ['major', 'minor', 'patch'];
  // A pre-release promises nothing about the next pre-release or the release itself.
  const leavesPrerelease = place < 0 && before[4] !== undefined && before[4] !== after[4];
  const rise = leavesPrerelease ? 'major' : (steps[place] ?? 0) > 0 ? (scale[place] ?? 'none') : 'none';
  return { rise, isEnough: BUMPS.indexOf(rise) >= BUMPS.indexOf(bump) };
}
