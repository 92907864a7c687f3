import { ruleNamed } from '../../rules/catalogue.js';
import { unique } from '../../support/collections.js';
import { printable } from '../escape.js';
import type { Report } from '../report.js';
import { allFindings } from './findings.js';

const LEVELS = { error: 'error', warning: 'warning', info: 'note' } as const;

/** A SARIF 2.1.0 log. */
export function formatSarif(report: Report): string {
  const findings = allFindings(report);
  const ruleIds = unique(findings.map((finding) => finding.rule));
  const rules = ruleIds.map((id) => ({
    id,
    shortDescription: { text: ruleNamed(id)?.summary ?? 'info.version rose less than the changes need.' },
  }));
  const results = findings.map(({ id, rule, severity, accepted, lines, spot }) => ({
    ruleId: rule,
    ruleIndex: ruleIds.indexOf(rule),
    level: LEVELS[severity],
    // Brackets are escaped only where they would form a link; `tags[]` stays readable.
    message: { text: printable(lines.join('\n')).replace(/\](?=\()/g, '\\]') },
    locations: [
      {
        physicalLocation: {
          artifactLocation: { uri: uriOf(spot.path) },
          region: { startLine: spot.line, startColumn: spot.column },
        },
      },
    ],
    partialFingerprints: { 'specdeltaChange/v1': id },
    suppressions: accepted ? [{ kind: 'external', status: 'accepted', justification: accepted.reason }] : [],
  }));
  const run = { tool: { driver: { name: 'specdelta', rules } }, columnKind: 'utf16CodeUnits', results };
  return `${JSON.stringify({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] }, null, 2)}\n`;
}

function uriOf(path: string): string {
  return /^https?:/.test(path) ? path : path.split('/').map(encodeURIComponent).join('/');
}
