import type { Report } from '../report.js';
import { allFindings, fingerprintOf } from './findings.js';

const SEVERITIES = { error: 'critical', warning: 'minor', info: 'info' } as const;

/** A GitLab Code Quality report. GitLab sorts by severity, so what breaks a recorded call is a blocker. */
export function formatGitlab(report: Report): string {
  const issues = allFindings(report).map((finding) => {
    const { rule, level, usage, lines, spot } = finding;
    return {
      description: lines.join(' — '),
      check_name: rule,
      fingerprint: fingerprintOf(finding),
      severity: level === 'error' && usage?.verdict === 'breaks' ? 'blocker' : SEVERITIES[level],
      location: { path: spot.path, lines: { begin: spot.line } },
    };
  });
  return `${JSON.stringify(issues, null, 2)}\n`;
}
