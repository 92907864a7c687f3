import type { Diff } from '../../diff/diff.js';
import { type Change, tally } from '../../rules/change.js';
import { bumpFor } from '../../rules/versioning.js';
import { count, numeral, shorten } from '../../rules/words.js';
import { byText, unique } from '../../support/collections.js';
import { formatPosition } from '../../support/errors.js';
import { oneLine, escapeMarkup as text } from '../escape.js';
import { proofOf } from '../findings/explanation.js';
import { wordDiffOf } from '../findings/word-diff.js';
import { acceptanceOf, listed, placeOf, type Report, reachOf, titleOf } from '../report.js';
import REPORT_STYLE from './browser/report.css?inline';
import REPORT_SCRIPT from './browser/report.ts?inline';
import { renderPage } from './page.js';

const SEVERITY_NAMES = { error: 'Breaking', warning: 'Possibly breaking', info: 'Compatible' } as const;
/** What a bare true or false is about. */
const FLAG_NAMES = new Map([
  ['became-required', 'required'],
  ['became-optional', 'required'],
  ['nullable-changed', 'nullable'],
  ['extra-fields-changed', 'undeclared fields allowed'],
  ['variants-overlap', 'overlap refused'],
]);
const MAX_VALUE_CHARS = 8000;
/** Errors start open unless there are so many that they would bury the list. */
const MAX_OPEN = 10;

/** The HTML report. Everything from a spec is escaped text; descriptions are shown as their source, never rendered. */
export function formatHtml(report: Report): string {
  const { outcomes } = report;
  const [only] = outcomes.length === 1 ? outcomes : [];
  const title = only ? titleOf(only.diff) : 'API changes';
  const all = outcomes.flatMap(({ diff }) => diff.changes);
  const totals = tally(all);
  const tiles = (['error', 'warning', 'info'] as const).map(
    (severity) => `<li class="${severity}"><b>${numeral(totals[severity])}</b>${SEVERITY_NAMES[severity]}</li>`,
  );
  const sections = outcomes.map((outcome, index) => {
    const { diff } = outcome;
    const entries = listed(report, outcome).map((change) =>
      entryOf(change, diff, index ? `${index}-` : '', totals.error <= MAX_OPEN),
    );
    const notices = diff.notices.map(
      ({ message, location }) => `<li>${text(`${formatPosition(location ?? {})} ${message}`)}</li>`,
    );
    return [
      only ? '' : `<h2>${text(titleOf(diff))}</h2>`,
      entries.join('\n') || `<p>${diff.changes.length ? 'No breaking changes.' : 'No changes.'}</p>`,
      notices.length ? `<h2>Notices</h2><ul>${notices.join('')}</ul>` : '',
    ].join('\n');
  });
  const sources = only?.diff.old.source
    ? `<p class="quiet">${text(`${only.diff.old.source} → ${only.diff.new.source}`)}</p>`
    : '';
  const tags = unique(
    outcomes.flatMap(({ diff }) => Object.values(diff.endpoints).flatMap((endpoint) => endpoint.tags)),
  ).sort(byText);
  const body = `<header><h1>${text(title)}</h1>${sources}
<ul class="totals">${tiles.join('')}<li><b>${bumpFor(all)}</b>Version bump</li></ul></header>
${filtersOf(tags)}
<main>${sections.join('\n')}</main>`;
  return renderPage({ title, body, style: REPORT_STYLE, script: REPORT_SCRIPT });
}

function filtersOf(tags: string[]): string {
  const boxes = Object.entries(SEVERITY_NAMES).map(
    ([severity, name]) => `<label><input type="checkbox" name="severity" value="${severity}" checked> ${name}</label>`,
  );
  const options = tags.map((tag) => `<option value="${text(oneLine(tag))}">${text(tag)}</option>`);
  return `<div id="filters" role="search" hidden>
<input id="search" type="search" placeholder="Search changes and endpoints" aria-label="Search">
${boxes.join('\n')}
<select id="tag" aria-label="Tag"><option value="">All tags</option>${options.join('')}</select>
<span id="shown" class="quiet" role="status"></span></div>`;
}

function entryOf(change: Change, diff: Diff, idPrefix: string, opensErrors: boolean): string {
  const { severity, endpoints, counterexample } = change;
  const id = text(idPrefix + change.id);
  const tags = unique(endpoints.flatMap((label) => diff.endpoints[label]?.tags ?? [])).map(oneLine);
  const paragraph = (line: string | undefined): string => (line ? `<p>${text(line)}</p>` : '');
  const fold = (summary: string, content: string): string =>
    `<details><summary>${text(summary)}</summary>${content}</details>`;
  const whole = counterexample ? fold('The whole value', block(text(pretty(counterexample.value)))) : '';
  const more = [
    paragraph(change.reason),
    paragraph(change.advice && `${change.advice}.`),
    paragraph(acceptanceOf(change)),
    sidesOf(change),
    counterexample
      ? `<h3>Counterexample, ${text(counterexample.endpoint)}</h3>${block(text(proofOf(change) ?? ''))}${whole}`
      : '',
    endpoints.length > 1 ? fold(count(endpoints.length, 'endpoint'), block(text(endpoints.join('\n')))) : '',
    `<p class="quiet"><code>${text(formatPosition(placeOf(change) ?? {}))}</code> · ${change.rule} · <a href="#${id}">Link to this change</a></p>`,
  ];
  const isOpen = severity === 'error' && opensErrors;
  return `<details class="change ${severity}" id="${id}" data-severity="${severity}" data-tags="${text(JSON.stringify(tags))}"${isOpen ? ' open' : ''}>
<summary><span class="badge">${change.accepted ? 'accepted' : severity}</span> <span>${text(change.description)} <span class="quiet">${text(change.headline ? '' : reachOf(change))}</span></span></summary>
<div class="more">${more.join('')}</div></details>`;
}

function block(html: string): string {
  return `<pre tabindex="0">${html}</pre>`;
}

function pretty(value: unknown): string {
  return shorten(typeof value === 'string' ? value : JSON.stringify(value, null, 2), MAX_VALUE_CHARS);
}

function sidesOf(change: Change): string {
  if (change.before === undefined && change.after === undefined) return '';
  const pieces = wordDiffOf(change);
  const keyword = FLAG_NAMES.get(change.rule) ?? (change.scope === 'wire' ? change.details?.keyword : undefined);
  const label = keyword ? `${keyword}: ` : '';
  const side = (name: string, value: unknown, mark: 'added' | 'removed', tag: string): string => {
    const marked = pieces?.map((piece) =>
      piece.mark === mark ? `<${tag}>${text(piece.text)}</${tag}>` : piece.mark ? '' : text(piece.text),
    );
    const html =
      marked?.join('') ?? (value === undefined ? '<span class="quiet">none</span>' : text(label + pretty(value)));
    return `<div><h3>${name}</h3>${block(html)}</div>`;
  };
  return `<div class="sides">${side('Before', change.before, 'removed', 'del')}${side('After', change.after, 'added', 'ins')}</div>`;
}
