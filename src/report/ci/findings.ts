import type { Outcome } from '../../diff/gate.js';
import { type Change, isBreaking, type Severity } from '../../rules/change.js';
import { explanationOf } from '../findings/explanation.js';
import { listed, type Report, type Spot, spotOf } from '../report.js';

const VERSION_RULE = 'version-bump';

/** A change, or a version that rose too little, as the CI formats list it. */
export interface Finding {
  id: string;
  rule: string;
  severity: Severity;
  title: string;
  /** The title, then why. */
  lines: string[];
  spot: Spot;
  /** The spec's entry file. */
  spec: string;
  fails: boolean;
  accepted?: Change['accepted'];
}

export function findingsOf(report: Report, outcome: Outcome): Finding[] {
  const { diff, failing, versionFault, waiver } = outcome;
  const entry = spotOf(report, diff);
  const findings = listed(report, outcome).map(
    (change): Finding => ({
      id: change.id,
      rule: change.rule,
      severity: change.severity,
      title: change.description,
      lines: [change.description, ...explanationOf(change)],
      spot: spotOf(report, diff, change),
      spec: entry.path,
      fails: failing.has(change),
      accepted: change.accepted ?? (waiver && isBreaking(change) ? { reason: waiver } : undefined),
    }),
  );
  if (!versionFault) return findings;
  const names = { id: VERSION_RULE, rule: VERSION_RULE, title: versionFault, lines: [versionFault] };
  return [{ ...names, severity: 'error', spot: entry, spec: entry.path, fails: true }, ...findings];
}

export function allFindings(report: Report): Finding[] {
  return report.outcomes.flatMap((outcome) => findingsOf(report, outcome));
}
