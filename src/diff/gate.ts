import type { Bump } from '../rules/change.js';
import { type Change, rankOf, type Severity } from '../rules/change.js';
import type { Diff } from './diff.js';

export const FAIL_LEVELS = ['error', 'warning', 'info', 'never'] as const;

export interface GateOptions {
  failOn: Severity | 'never';
  /** Fail when `info.version` rose less than the changes need. */
  requireBump?: boolean;
  /** Let breaks through when the major version rose. */
  allowMajor?: boolean;
  /** Let through what recorded traffic shows to be unused. */
  allowUnused?: boolean;
}

/** A diff and what the gate made of it. Every output format and the exit code are drawn from this. */
export interface Outcome {
  diff: Diff;
  failing: ReadonlySet<Change>;
  /** The changes that would fail it, but are let through as unused. */
  excused: ReadonlySet<Change>;
  /** Why `info.version` fails the gate, if it does. */
  versionFault?: string;
  /** Why changes that would fail it are let through, if they are. */
  waiver?: string;
}

export function applyGate(diff: Diff, { failOn, requireBump, allowMajor, allowUnused }: GateOptions): Outcome {
  const step = versionStep(diff);
  const versions = `${diff.old.version ?? 'none'} to ${diff.new.version ?? 'none'}`;
  const notices = [...diff.notices];
  const counted = diff.changes.filter((change) => counts(change, failOn));
  const excused = new Set(counted.filter(({ usage }) => allowUnused && usage?.verdict === 'unused'));
  let failing = counted.filter((change) => !excused.has(change));
  if (!step && (requireBump || allowMajor) && diff.changes.length) {
    notices.push({ message: `info.version (${versions}) is not a semantic version, so its rise is not judged` });
  }
  const isWaived = allowMajor && step?.rise === 'major' && failing.length > 0;
  const waiver = isWaived ? `The new version allows breaks (${versions}).` : undefined;
  if (isWaived) failing = [];
  const isTooLittle = requireBump && step && !step.isEnough;
  const versionFault = isTooLittle
    ? `The changes need a ${diff.bump} version bump, but info.version ${diff.old.version === diff.new.version ? `is still ${diff.new.version}` : `went from ${versions}`}`
    : undefined;
  if (versionFault) notices.push({ message: versionFault });
  return { diff: { ...diff, notices }, failing: new Set(failing), excused, versionFault, waiver };
}

/** A recorded call that breaks settles what a warning left open. */
function counts({ accepted, severity, usage }: Change, failOn: GateOptions['failOn']): boolean {
  return failOn !== 'never' && !accepted && (rankOf(severity) >= rankOf(failOn) || usage?.verdict === 'breaks');
}

export function hasFailed({ failing, versionFault }: Outcome): boolean {
  return failing.size > 0 || versionFault !== undefined;
}

const BUMPS: Bump[] = ['none', 'patch', 'minor', 'major'];
const SEMVER = /^v?(\d{1,3})\.(\d+)(?:\.(\d+))?(-[\w.-]+)?(?:\+[\w.-]+)?$/;

interface VersionStep {
  /** How far the version rose, by the rules of its own range: before 1.0.0, each place counts as the one to its left. */
  rise: Bump;
  isEnough: boolean;
}

/** Nothing if either version is not of the form `1.2.3` or `1.2`. */
function versionStep({ old, new: next, bump }: Diff): VersionStep | undefined {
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
