import { ruleNamed } from '../../rules/catalogue.js';
import { unique } from '../../support/collections.js';
import { printable } from '../escape.js';
import type { Report } from '../report.js';
import { allCiFindings, type CiFinding, ciFingerprint } from './findings.js';

const SARIF_LEVELS = { error: 'error', warning: 'warning', info: 'note' } as const;

/** A SARIF 2.1.0 log. Accepted changes are left out: GitHub code scanning reads no suppressions, and would show them as open. */
export function formatSarif(report: Report): string {
  const findings = allCiFindings(report).filter(({ accepted }) => accepted === undefined);
  const ruleIds = unique(findings.map((finding) => finding.rule));
  const run = {
    tool: { driver: { name: 'specdelta', rules: ruleIds.map(descriptorOf) } },
    columnKind: 'utf16CodeUnits',
    results: findings.map((finding) => sarifResult(finding, ruleIds.indexOf(finding.rule))),
  };
  return `${JSON.stringify({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] }, null, 2)}\n`;
}

function descriptorOf(id: string): object {
  const rule = ruleNamed(id);
  const summary = rule?.summary ?? 'info.version rose less than the changes need.';
  const help = rule
    ? `If the change is meant, run "specdelta accept" with the arguments of the check, a --reason, and the --id that the message ends with. "specdelta rules ${id}" shows an example.`
    : 'Raise info.version as far as the message says.';
  return {
    id,
    shortDescription: message(summary),
    fullDescription: message(summary),
    help: message([summary, rule?.remedy && `Without a break: ${rule.remedy.text}`, help].filter(Boolean).join(' ')),
  };
}

function sarifResult(finding: CiFinding, ruleIndex: number): object {
  const { id, rule, level, lines, remedy, spot, usage } = finding;
  // The rule's help has the usual remedy.
  const ownRemedy = remedy && remedy !== ruleNamed(rule)?.remedy?.text ? [`Without a break: ${remedy}`] : [];
  const region = { startLine: spot.line, startColumn: spot.column, endLine: spot.line, endColumn: spot.column + 1 };
  return {
    ruleId: rule,
    ruleIndex,
    level: SARIF_LEVELS[level],
    message: message([...lines, ...ownRemedy, `Id: ${id}`].join('\n')),
    locations: [{ physicalLocation: { artifactLocation: { uri: uriOf(spot.path) }, region } }],
    // GitHub reads only the first key. Left to itself it hashes the line, which would merge all removals from one object.
    partialFingerprints: { primaryLocationLineHash: `${ciFingerprint(finding)}:1`, 'specdeltaChange/v1': id },
    suppressions: [],
    properties: usage && { usage },
  };
}

/** Braces mark placeholders, and are doubled (3.11.5). Brackets are escaped only where they would form a link (3.11.6). */
function message(text: string): { text: string } {
  return {
    text: printable(text)
      .replace(/[{}]/g, '$&$&')
      .replace(/(?<!\\)(\\*)\](?=\()/g, '$1$1\\]'),
  };
}

function uriOf(path: string): string {
  return /^https?:/.test(path) ? path : path.split('/').map(encodeURIComponent).join('/');
}
