import type { Report } from '../report.js';
import { allCiFindings, ciFingerprint } from './findings.js';

const GITLAB_SEVERITIES = { error: 'critical', warning: 'minor', info: 'info' } as const;

/** A GitLab Code Quality report. GitLab sorts by severity, so what breaks a recorded call is a blocker. */
export function formatGitlab(report: Report): string {
  const issues = allCiFindings(report).map((finding) => {
    const { rule, level, usage, lines, spot } = finding;
    return {
      description: lines.join(' — '),
      check_name: rule,
      fingerprint: ciFingerprint(finding),
      severity: level === 'error' && usage?.verdict === 'breaks' ? 'blocker' : GITLAB_SEVERITIES[level],
      location: { path: spot.path, lines: { begin: spot.line } },
    };
  });
  return `${JSON.stringify(issues, null, 2)}\n`;
}
