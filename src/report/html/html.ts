import type { Diff } from '../../diff/diff.js';
import { type Change, isBreaking, tally } from '../../rules/change.js';
import { bumpFor } from '../../rules/versioning.js';
import { count, numeral } from '../../rules/words.js';
import { groupBy } from '../../support/collections.js';
import { formatPosition, type Notice } from '../../support/errors.js';
import { escapeMarkup as text } from '../escape.js';
import { type Finding, findingsOf } from '../findings/findings.js';
import { remedyRuns } from '../findings/remedies.js';
import { describeQuietSpecs, verdictOf } from '../findings/verdict.js';
import { type Report, specNameOf, titleOf } from '../report.js';
import { type Area, areasOf } from './areas.js';
import REPORT_STYLE from './browser/report.css?inline';
import REPORT_SCRIPT from './browser/report.ts?inline';
import { byEndpoint } from './by-endpoint.js';
import { findingHtml, type SpecContext } from './entries.js';
import { markdownRenderer } from './markdown.js';
import { countBadges, listedSeverity, listedTotals, paragraph, SEVERITY_NAMES, worstOfEach } from './markup.js';
import { renderPage } from './page.js';

/** Errors start open unless there are so many that they would bury the list. */
const MAX_OPEN_ERRORS = 3;
/** A longer section starts folded, unless it holds breaks. */
const MAX_OPEN_ROWS = 25;
const BY_SCOPE = { wire: 'Compatible', sdk: 'Names in generated code', docs: 'Documentation', extension: 'Extensions' };

/** The HTML report: one file that is whole without its script, which adds the filters and the view by endpoint. */
export async function formatHtml(report: Report): Promise<string> {
  const markdown = await markdownRenderer();
  const specs = report.outcomes.map((outcome, index) => {
    const findings = findingsOf(report, outcome);
    const changes = findings.flatMap((finding) => finding.changes);
    return { outcome, diff: outcome.diff, analysis: report.analyses?.[index], findings, changes };
  });
  const [only] = specs.length === 1 ? specs : [];
  const title = only ? titleOf(only.diff) : 'API changes';
  const listed = specs.flatMap(({ changes }) => changes);
  const edits = specs.flatMap(({ findings }) => findings.map(({ worst }) => worst));
  const areas = areasOf(specs.map(({ diff, findings }) => ({ diff, edits: findings.map(({ changes }) => changes) })));
  const uses = new Map<string, number>();
  const shared = {
    anchorFor: (id: string): string => {
      const earlier = uses.get(id) ?? 0;
      uses.set(id, earlier + 1);
      return earlier ? `${earlier}-${id}` : id;
    },
    markdown,
    areaNumbers: new Map(areas.map(({ name }, index) => [name, index])),
    changeNumbers: new Map(listed.map((change, index) => [change, index])),
    opensErrors: tally(edits).error <= MAX_OPEN_ERRORS,
  };
  const quiet = only ? [] : specs.filter(({ findings }) => findings.length === 0);
  const shown = specs.filter((spec) => !quiet.includes(spec));
  const views = shown.map(({ diff, analysis, findings, changes }) => {
    const context: SpecContext = { ...shared, diff, analysis };
    const heading = only
      ? ''
      : `<h2 class="spec">${text(titleOf(diff))} <span class="quiet">${text(specNameOf(diff))}</span></h2>`;
    return {
      changes: heading + sectionsHtml(findings, context) + noticesHtml(diff.notices),
      endpoints: heading + byEndpoint(changes, context),
    };
  });
  const rest =
    paragraph(describeQuietSpecs(quiet.map(({ outcome }) => outcome)), 'quiet') +
    noticesHtml(quiet.flatMap(({ diff }) => diff.notices));
  const body = `${headerHtml(report, title)}
${filtersHtml(areas)}
<div class="columns">${navigationHtml(areas, edits)}
<main id="main">
<div id="by-change">${views.map((view) => view.changes).join('\n')}${rest}</div>
<div id="by-endpoint" hidden>${views.map((view) => view.endpoints).join('\n')}</div>
<p id="nothing" hidden>Nothing matches.</p></main></div>`;
  return renderPage({
    title,
    body,
    style: REPORT_STYLE,
    script: listed.length ? REPORT_SCRIPT : undefined,
  });
}

function headerHtml(report: Report, title: string): string {
  const diffs = report.outcomes.map(({ diff }) => diff);
  const all = diffs.flatMap(({ changes }) => changes);
  const totals = listedTotals(diffs.flatMap(({ changes }) => worstOfEach(changes)));
  const [{ old, new: next }] = diffs as [Diff];
  const traffic = diffs.flatMap((diff) => diff.traffic ?? []);
  const matched = traffic.reduce((sum, one) => sum + one.matched, 0);
  const breaks = worstOfEach(all.filter(({ usage }) => usage?.verdict === 'breaks')).length;
  const tile = (kind: string, figure: string, name: string): string =>
    `<li class="${kind}"><b>${figure}</b>${name}</li>`;
  const tiles = [
    traffic.length ? tile(breaks ? 'error' : 'info', numeral(breaks), 'Break recorded calls') : '',
    ...(['error', 'warning', 'info'] as const).map((severity) =>
      tile(severity, numeral(totals[severity]), SEVERITY_NAMES[severity]),
    ),
    tile('bump', bumpFor(all), 'Version bump'),
  ];
  const facts = [
    diffs.length === 1 && old.source ? `${old.source} → ${next.source ?? 'deleted'}` : '',
    traffic.length ? `${numeral(matched)} of ${count(traffic[0]?.calls ?? 0, 'recorded call')} matched` : '',
  ];
  const verdict = report.isGate ? [verdictOf(report), ...report.outcomes.map(({ versionFault }) => versionFault)] : [];
  return `<header><h1>${text(title)}</h1>${paragraph(facts.filter(Boolean).join(' · '), 'quiet')}${verdict.map((line) => paragraph(line)).join('')}
<ul class="totals">${tiles.join('')}</ul></header>`;
}

function filtersHtml(areas: Area[]): string {
  const boxes = Object.entries(SEVERITY_NAMES).map(
    ([severity, name]) => `<label><input type="checkbox" name="severity" value="${severity}" checked> ${name}</label>`,
  );
  const options = areas.map(
    ({ name, edits }, index) => `<option value="${index}">${text(name)} (${numeral(edits.length)})</option>`,
  );
  return `<div id="filters" role="search" hidden>
<input id="search" type="search" placeholder="Search changes and endpoints" aria-label="Search">
<span class="boxes">${boxes.join('\n')}</span>
<span class="views" role="radiogroup" aria-label="View"><label><input type="radio" name="view" value="by-change" checked>By change</label><label><input type="radio" name="view" value="by-endpoint">By endpoint</label></span>
<select id="area" aria-label="Tag or resource"><option value="">Whole API</option>${options.join('')}</select>
<span id="shown" class="quiet" role="status"></span></div>`;
}

function navigationHtml(areas: Area[], all: Change[]): string {
  const item = (value: string, name: string, edits: Change[]): string =>
    `<li><button type="button" value="${value}"><span>${text(name)}</span>${countBadges(edits)}</button>`;
  const items = areas.map(({ name, edits }, index) => item(String(index), name, edits));
  return `<nav id="areas" aria-label="Tags and resources" hidden><ul>${item('', 'All', all)}\n${items.join('\n')}</ul></nav>`;
}

function reportHeading({ breaks, worst }: Finding): string {
  if (breaks) return 'Breaks recorded calls';
  return isBreaking(worst) ? SEVERITY_NAMES[listedSeverity(worst)] : BY_SCOPE[worst.scope];
}

function sectionsHtml(findings: Finding[], context: SpecContext): string {
  if (findings.length === 0) return paragraph(context.diff.changes.length ? 'No breaking changes.' : 'No changes.');
  const sections = [...groupBy(findings, reportHeading)].map(([heading, own], index) => {
    const isOpen = index === 0 || own.length <= MAX_OPEN_ROWS || own.some(({ worst }) => isBreaking(worst));
    const runs = remedyRuns(own);
    const entries = own.map((finding) => findingHtml(finding, runs.get(finding), context)).join('\n');
    return `<details class="section"${isOpen ? ' open' : ''}><summary><h2>${heading}</h2> <span class="quiet">${count(own.length, 'change')}</span></summary>\n${entries}</details>`;
  });
  return sections.join('\n');
}

function noticesHtml(notices: readonly Notice[]): string {
  const items = notices.map(
    ({ message, location }) =>
      `<li>${text(message)} <span class="quiet">${text(formatPosition(location ?? {}))}</span>`,
  );
  const head = `<summary><h2>Notices</h2> <span class="quiet">${numeral(items.length)}</span></summary>`;
  return items.length
    ? `<details class="notices"${items.length <= MAX_OPEN_ROWS ? ' open' : ''}>${head}<ul>${items.join('')}</ul></details>`
    : '';
}
