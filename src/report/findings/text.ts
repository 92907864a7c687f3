import { hasFailed, type Outcome } from '../../diff/gate.js';
import { isBreaking, isMajor, type Severity } from '../../rules/change.js';
import { numeral, shorten } from '../../rules/words.js';
import { groupBy } from '../../support/collections.js';
import { formatPosition } from '../../support/errors.js';
import { oneLine } from '../escape.js';
import { listedChanges, locationToShow, type Report, specNameOf } from '../report.js';
import { plainText } from '../telling/line.js';
import { acceptAdvice } from './accept-line.js';
import { explanationOf } from './explanation.js';
import { describeMembers, explainGroup, type Finding, findingsOf } from './findings.js';
import { remedyLine, remedyRuns } from './remedies.js';
import { describeQuietSpecs, describeTotals, verdictOf } from './verdict.js';
import { type WordDiffPart, wordDiffOf } from './word-diff.js';
import { keptTogether, wrap } from './wrap.js';

const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;
type Paint = (style: keyof typeof CODES, text: string) => string;

const SEVERITY_COLOURS: Record<Severity, keyof typeof CODES> = { error: 'red', warning: 'yellow', info: 'cyan' };
const CONTEXT_CHARS = 40;
const MAX_PIECE_CHARS = 200;
const MAX_PIECES = 13;

/** For the terminal: one compiler-style line an edit, and a few lines on why. */
export function formatText(report: Report): string {
  const paint: Paint = (style, text) => (report.colour ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text);
  const { outcomes, width } = report;
  const quiet = outcomes.filter((outcome) => listedChanges(report, outcome).length === 0 && !outcome.versionFault);
  const verdict = paint('bold', oneLine(verdictOf(report)));
  const findings = outcomes.flatMap((outcome) => (quiet.includes(outcome) ? [] : paragraphsOf(report, outcome, paint)));
  const paragraphs = [
    ...findings.map((lines) => lines.map((line) => wrap(line, width, '  ')).join('\n')),
    ...(quiet.length && outcomes.length > 1 ? [wrap(oneLine(describeQuietSpecs(quiet)), width)] : []),
    wrap(outcomes.some(hasFailed) ? paint('red', verdict) : report.isGate ? paint('green', verdict) : verdict, width),
  ];
  const [sentence, command] = acceptAdvice(report) ?? [];
  // The command is left to the terminal to fold, so that it is pasted as one line.
  if (sentence) paragraphs.push(`${wrap(sentence, width)}\n  ${command}`);
  return `${paragraphs.join('\n\n')}\n`;
}

function terminalHeading({ worst, breaks }: Finding): string {
  if (breaks) return 'Changes that break recorded calls';
  if (isBreaking(worst)) return isMajor(worst) ? 'Breaking changes' : 'Possibly breaking changes';
  return { wire: 'Compatible changes', sdk: 'Names in generated code', docs: 'Documentation', extension: 'Extensions' }[
    worst.scope
  ];
}

function paragraphsOf(report: Report, outcome: Outcome, paint: Paint): string[][] {
  const { diff, versionFault } = outcome;
  const sections = [...groupBy(findingsOf(report, outcome), terminalHeading)].flatMap(([heading, findings]) => {
    const runs = remedyRuns(findings);
    const entries = findings.map((finding) => findingLines(finding, remedyLine(finding, runs.get(finding)), paint));
    const isSpacious = findings.some(({ worst }) => isBreaking(worst));
    return [[paint('bold', `${heading} (${numeral(findings.length)})`)], ...(isSpacious ? entries : [entries.flat()])];
  });
  const title = paint('bold', oneLine(`${specNameOf(diff)}: ${describeTotals([outcome])}`));
  return [
    ...(report.outcomes.length > 1 ? [[title]] : []),
    ...sections,
    ...(versionFault ? [[`${paint('red', 'error')}: ${oneLine(versionFault)}`]] : []),
  ];
}

function findingLines(finding: Finding, remedy: string | undefined, paint: Paint): string[] {
  const { worst, changes, rules, id } = finding;
  const place = oneLine(formatPosition(locationToShow(worst) ?? {}));
  const label = worst.accepted
    ? paint('green', `accepted ${worst.severity}`)
    : paint(SEVERITY_COLOURS[worst.severity], worst.severity);
  const [description = '', ...explanation] = (
    changes.length === 1 ? [worst.description, ...explanationOf(worst)] : groupLines(finding)
  ).map(oneLine);
  const tag = paint('dim', `[${rules.join(', ')}${isBreaking(worst) ? keptTogether(` ${id}`) : ''}]`);
  const pieces = wordDiffOf(worst);
  const lines = [
    ...explanation,
    ...(pieces ? [inlineWordDiff(pieces, paint)] : []),
    ...(remedy ? [paint('cyan', oneLine(remedy))] : []),
  ];
  return [
    `${place && `${paint('dim', `${place}:`)} `}${label}: ${isBreaking(worst) ? paint('bold', description) : description} ${tag}`,
    ...lines.map((line) => `    ${line}`),
  ];
}

function groupLines(finding: Finding): string[] {
  const { text, details, reach } = finding.tell();
  const members = describeMembers(finding);
  return [
    plainText(text),
    ...details.map((detail) => `- ${plainText(detail)}`),
    ...(reach ? [plainText(reach)] : []),
    ...explainGroup(finding),
    ...(members ? [members] : []),
  ];
}

/** In the notation of `git diff --word-diff`, with unchanged stretches cut short. */
function inlineWordDiff(pieces: WordDiffPart[], paint: Paint): string {
  const shown = pieces.slice(0, MAX_PIECES).map(({ text: raw, mark }, index) => {
    const text = oneLine(raw.replace(/\s+/g, ' '));
    if (mark === 'removed') return paint('red', `[-${shorten(text, MAX_PIECE_CHARS)}-]`);
    if (mark === 'added') return paint('green', `{+${shorten(text, MAX_PIECE_CHARS)}+}`);
    if (text.length <= 2 * CONTEXT_CHARS) return text;
    const head = index === 0 ? '' : text.slice(0, CONTEXT_CHARS).replace(/\S*$/, '');
    const tail = index === pieces.length - 1 ? '' : text.slice(-CONTEXT_CHARS).replace(/^\S*/, '');
    return `${head}…${tail}`;
  });
  return shown.join('') + (pieces.length > MAX_PIECES ? '…' : '');
}
