import type { Outcome } from '../../diff/gate.js';
import { type Change, isOpenBreak, rankOf, type Severity } from '../../rules/change.js';
import { digestOf } from '../../support/digest.js';
import { explanationOf } from '../findings/explanation.js';
import { remedyFor } from '../findings/remedies.js';
import { listedChanges, type Report, type Spot, spotOf } from '../report.js';

const VERSION_RULE = 'version-bump';
const USAGE_RANKS = { breaks: 2, exposed: 1, unused: 0 };

/** A change, or a version that rose too little, as the CI formats list it. */
export interface CiFinding {
  id: string;
  group?: string;
  rule: string;
  /** The change's severity, as the gate weighed it: raised by a recorded call that breaks, lowered where it is let through. */
  level: Severity;
  title: string;
  /** The title, then why. */
  lines: string[];
  remedy?: string;
  spot: Spot;
  /** The spec's entry file. */
  spec: string;
  fails: boolean;
  /** Why a break is accepted: by an entry, or by a new major version. */
  accepted?: string;
  usage?: Change['usage'];
}

/** Worst first. */
export function ciFindingsOf(report: Report, outcome: Outcome): CiFinding[] {
  const { diff, versionFault } = outcome;
  const entry = spotOf(report, diff);
  const findings = listedChanges(report, outcome).map((change) => ciFindingOf(report, outcome, change, entry.path));
  if (versionFault) {
    const names = { id: VERSION_RULE, rule: VERSION_RULE, title: versionFault, lines: [versionFault] };
    findings.unshift({ ...names, level: 'error', spot: entry, spec: entry.path, fails: true });
  }
  return findings.sort(byCiPriority);
}

/** Worst first, whichever spec they are in. */
export function allCiFindings(report: Report): CiFinding[] {
  return report.outcomes.flatMap((outcome) => ciFindingsOf(report, outcome)).sort(byCiPriority);
}

function ciFindingOf(
  report: Report,
  { diff, failing, excused, waiver }: Outcome,
  change: Change,
  spec: string,
): CiFinding {
  const { id, group, rule, severity, description, usage } = change;
  const fails = failing.has(change);
  const waived = !fails && isOpenBreak(change) ? waiver : undefined;
  const accepted = change.accepted?.reason ?? waived;
  const isLetThrough = accepted !== undefined || excused.has(change);
  return {
    id,
    group,
    rule,
    level: isLetThrough ? 'info' : usage?.verdict === 'breaks' ? 'error' : severity,
    title: description,
    lines: [description, ...explanationOf(change), ...(waived ? [waived] : [])],
    remedy: isLetThrough ? undefined : remedyFor([change]),
    spot: spotOf(report, diff, change),
    spec,
    fails,
    accepted,
    usage,
  };
}

/** What was not compared comes before others of its level: it may hide anything. */
function byCiPriority(a: CiFinding, b: CiFinding): number {
  const weights = ({ level, fails, rule, usage, accepted }: CiFinding): number[] => [
    rankOf(level),
    Number(fails),
    Number(accepted === undefined),
    USAGE_RANKS[usage?.verdict ?? 'exposed'],
    Number(rule === VERSION_RULE || rule === 'not-compared'),
    usage?.calls ?? 0,
  ];
  const others = weights(a);
  return (
    weights(b)
      .map((weight, index) => weight - (others[index] ?? 0))
      .find(Boolean) ?? 0
  );
}

/** CI systems show one finding a fingerprint, and two specs may have the same change. */
export function ciFingerprint({ spec, id }: CiFinding): string {
  return digestOf(`${spec} ${id}`, 32);
}
