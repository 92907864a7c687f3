import type { Bump } from '../rules/change.js';
import type { Diff } from './diff.js';

const BUMPS: Bump[] = ['none', 'patch', 'minor', 'major'];
const SEMVER = /^v?(\d{1,3})\.(\d+)(?:\.(\d+))?(-[\w.-]+)?(?:\+[\w.-]+)?$/;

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
