import { createHash } from 'node:crypto';
import type { Report } from '../report.js';
import { allFindings } from './findings.js';

const SEVERITIES = { error: 'critical', warning: 'minor', info: 'info' } as const;

/** A GitLab Code Quality report. */
export function formatGitlab(report: Report): string {
  const issues = allFindings(report).map(({ id, rule, severity, accepted, lines, spot, spec }) => ({
    description: lines.join(' — '),
    check_name: rule,
    // GitLab shows one issue a fingerprint, and two specs may have the same change.
    fingerprint: createHash('sha256').update(`${spec} ${id}`).digest('hex').slice(0, 32),
    severity: accepted ? 'info' : SEVERITIES[severity],
    location: { path: spot.path, lines: { begin: spot.line } },
  }));
  return `${JSON.stringify(issues, null, 2)}\n`;
}
