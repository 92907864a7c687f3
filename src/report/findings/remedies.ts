import { type Change, isOpenBreak } from '../../rules/change.js';
import { numeral } from '../../rules/words.js';
import { unique, uniqueBy } from '../../support/collections.js';
import type { Finding } from './findings.js';

/** Findings that follow one another and have the same remedy, which is shown once, with the first. */
export interface RemedyRun {
  remedy: string;
  findings: Finding[];
}

/** How the API's author can make the changes without a break. What is accepted needs no remedy. */
export function remedyFor(changes: readonly Change[]): string | undefined {
  const open = changes.filter(isOpenBreak);
  // Changes come worst first, and the worst one's remedy serves the others of its kind.
  const remedies = unique(uniqueBy(open, ({ rule, side }) => `${rule} ${side}`).flatMap(({ remedy }) => remedy ?? []));
  return (
    remedies.filter((one) => !remedies.some((other) => other !== one && other.includes(one))).join(' ') || undefined
  );
}

/** The run of each finding that has a remedy. */
export function remedyRuns(findings: readonly Finding[]): Map<Finding, RemedyRun> {
  const runs = new Map<Finding, RemedyRun>();
  let run: RemedyRun | undefined;
  for (const finding of findings) {
    const remedy = remedyFor(finding.changes);
    if (remedy !== run?.remedy) run = remedy ? { remedy, findings: [] } : undefined;
    run?.findings.push(finding);
    if (run) runs.set(finding, run);
  }
  return runs;
}

/** The line to show with a finding, if it is the first of its run. */
export function remedyLine(finding: Finding, run: RemedyRun | undefined): string | undefined {
  if (run?.findings[0] !== finding) return undefined;
  const others = run.findings.length - 1;
  return `Without a break${others ? ` (this and the next${others > 1 ? ` ${numeral(others)}` : ''})` : ''}: ${run.remedy}`;
}
