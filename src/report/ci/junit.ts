import { escapeMarkup, oneLine } from '../escape.js';
import { type Report, spotOf } from '../report.js';
import { type CiFinding, ciFindingsOf } from './findings.js';

/** JUnit XML: a suite a spec and a case a change. A case fails exactly when its change fails the gate. */
export function formatJunit(report: Report): string {
  const specs = report.outcomes.map((outcome) => ({
    name: spotOf(report, outcome.diff).path,
    findings: ciFindingsOf(report, outcome),
  }));
  // The specs whose changes break recorded calls come first, and otherwise they keep their order.
  specs.sort((a, b) => Number(breaksCalls(b.findings)) - Number(breaksCalls(a.findings)));
  const suites = specs.flatMap(({ name, findings }) => [
    `  <testsuite${attributes({ name, ...totals([findings]), skipped: findings.filter((finding) => finding.accepted !== undefined).length })}>`,
    // Some CI systems take a suite without cases for a broken run.
    ...(findings.length
      ? findings.map(testCase)
      : [`    <testcase${attributes({ name: 'No breaking changes', classname: name })}/>`]),
    '  </testsuite>',
  ]);
  const root = `<testsuites${attributes({ name: 'specdelta', ...totals(specs.map(({ findings }) => findings)) })}>`;
  return ['<?xml version="1.0" encoding="UTF-8"?>', root, ...suites, '</testsuites>', ''].join('\n');
}

function breaksCalls([worst]: CiFinding[]): boolean {
  return worst?.level === 'error' && worst.usage?.verdict === 'breaks';
}

function totals(suites: CiFinding[][]): Record<string, number> {
  const tests = suites.reduce((sum, findings) => sum + Math.max(1, findings.length), 0);
  return { tests, failures: suites.flat().filter((finding) => finding.fails).length, errors: 0 };
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escapeMarkup(oneLine(String(value)))}"`)
    .join('');
}

function testCase({ id, rule, title, lines, spot, fails, accepted, usage }: CiFinding): string {
  const text = escapeMarkup([...lines, `${spot.path}:${spot.line}:${spot.column}`].join('\n'));
  const failure = `<failure${attributes({ message: title, type: rule })}>${text}</failure>`;
  const skipped = accepted === undefined ? '' : `<skipped${attributes({ message: accepted })}/>`;
  // A skipped case has only its reason, unless there is traffic to tell of.
  const result = fails ? failure : skipped + (skipped && !usage ? '' : `<system-out>${text}</system-out>`);
  return `    <testcase${attributes({ name: `${title} (${id})`, classname: rule, file: spot.path, line: spot.line })}>${result}</testcase>`;
}
