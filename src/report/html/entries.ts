import type { Fact } from '../../compare/fact.js';
import type { Diff } from '../../diff/diff.js';
import type { Analysis } from '../../diff/differ.js';
import { type Change, isBreaking, isRule } from '../../rules/change.js';
import { count, shorten } from '../../rules/words.js';
import { formatPosition } from '../../support/errors.js';
import { toPointer } from '../../support/json.js';
import { escapeMarkup as text } from '../escape.js';
import { proofOf } from '../findings/explanation.js';
import { type Finding, usageOfAll } from '../findings/findings.js';
import { type RemedyRun, remedyLine } from '../findings/remedies.js';
import { usageOf } from '../findings/usage-text.js';
import { acceptanceOf, listEndpoints, locationToShow } from '../report.js';
import { htmlOf } from '../telling/line.js';
import { areasOfChange, directEndpoints } from './areas.js';
import { sourceSpotsOf } from './counterparts.js';
import type { RenderMarkdown } from './markdown.js';
import { block, fold, listedSeverity, paragraph } from './markup.js';
import { sideBySide } from './side-by-side.js';

const MAX_WHOLE_VALUE_CHARS = 8000;
/** The view by endpoint has the rest. */
const MAX_LISTED_ENDPOINTS = 40;
const ENDPOINTS_IN_ROW = 2;

/** What the entries of one spec are written with. */
export interface SpecContext {
  diff: Diff;
  analysis?: Analysis;
  markdown: RenderMarkdown;
  /** An element id for a change or a group. It is the id itself, unless the page has used that already. */
  anchorFor(id: string): string;
  /** The numbers by which the page's script knows the areas and the changes. */
  areaNumbers: ReadonlyMap<string, number>;
  changeNumbers: ReadonlyMap<Change, number>;
  opensErrors: boolean;
}

/** One edit: a change, or a folded group of them. */
export function findingHtml(finding: Finding, run: RemedyRun | undefined, context: SpecContext): string {
  const { changes, worst } = finding;
  const remedyHtml = run ? remedyParagraph(finding, run) : '';
  const { text: line, details, reach } = finding.tell();
  const list = details.length ? `<ul>${details.map((detail) => `<li>${htmlOf(detail)}`).join('')}</ul>` : '';
  if (changes.length === 1) {
    const isOpen = context.opensErrors && worst.severity === 'error';
    const remarkHtml = reach ? text(listEndpoints({ endpoints: directEndpoints(worst) }, ENDPOINTS_IN_ROW)) : '';
    return changeHtml(worst, context, { html: htmlOf(line), remarkHtml, detailsHtml: list, remedyHtml, isOpen });
  }
  const whole = list || reach ? fold('All that it covers', `${list}${reach ? `<p>${htmlOf(reach)}</p>` : ''}`) : '';
  const anchor = text(context.anchorFor(worst.group ?? finding.id));
  const link = `<a href="#${anchor}">${text(worst.group ?? finding.id)}</a>`;
  const accept = `<p class="quiet">${isBreaking(worst) ? 'Its id for <code>accept --id</code>' : 'Its id'}: ${link}</p>`;
  const summary = summaryHtml(
    worst,
    htmlOf(line),
    `<span class="size">${count(changes.length, 'place')}</span>`,
    usageBadge(changes),
  );
  const members = changes.map((change) => changeHtml(change, context, asMember(change))).join('\n');
  return `<details class="group ${worst.severity}" id="${anchor}">${summary}<div class="members">${remedyHtml}${whole}${accept}\n${members}</div></details>`;
}

function remedyParagraph(finding: Finding, run: RemedyRun): string {
  const line = remedyLine(finding, run);
  if (line) return paragraph(line, 'remedy');
  const [{ changes, worst }] = run.findings as [Finding];
  const first = text(changes.length > 1 ? (worst.group ?? worst.id) : worst.id);
  return `<p class="remedy">Without a break: <a href="#${first}">the same as above</a></p>`;
}

function summaryHtml({ accepted, severity }: Change, html: string, remarkHtml: string, usageHtml: string): string {
  const badge = accepted ? (accepted.correction ? 'corrected' : 'accepted') : severity;
  return `<summary><span class="badge">${badge}</span> <span>${html} <span class="quiet">${remarkHtml}</span>${usageHtml}</span></summary>`;
}

function usageBadge(changes: readonly Change[]): string {
  const verdict = ['breaks', 'exposed', 'unused'].find((one) => changes.some(({ usage }) => usage?.verdict === one));
  const words = changes.length === 1 ? usageOf(changes[0] as Change) : usageOfAll(changes);
  return verdict ? ` <span class="usage ${verdict}">${text(words ?? '')}</span>` : '';
}

/** How a change's row reads. */
interface RowText {
  html: string;
  remarkHtml: string;
  detailsHtml?: string;
  remedyHtml?: string;
  isOpen?: boolean;
}

function asMember(change: Change): RowText {
  return {
    html: text(change.description),
    remarkHtml: change.headline ? '' : text(listEndpoints(change, ENDPOINTS_IN_ROW)),
  };
}

function changeHtml(change: Change, context: SpecContext, row: RowText): string {
  const { html, remarkHtml, detailsHtml, remedyHtml, isOpen } = row;
  const { severity, endpoints, accepted } = change;
  const id = text(context.anchorFor(change.id));
  const areas = areasOfChange(change, context.diff).map((name) => context.areaNumbers.get(name));
  const place = locationToShow(change);
  const fact = factBehind(change, context.analysis);
  const source = fact && context.analysis ? sideBySide(sourceSpotsOf(fact, context.analysis)) : '';
  const more = [
    detailsHtml,
    paragraph([change.reason, change.advice && `${change.advice}.`].filter(Boolean).join(' ')),
    remedyHtml,
    paragraph(acceptanceOf(change)),
    paragraph(accepted?.note && `Note for consumers: ${accepted.note}`),
    descriptionsHtml(change, fact, context.markdown),
    counterexampleHtml(change),
    source,
    endpoints.length > ENDPOINTS_IN_ROW + 1
      ? fold(count(endpoints.length, 'endpoint'), block(endpointList(endpoints)))
      : '',
    `<p class="quiet">${source ? '' : `${text(formatPosition(place ?? {}))} · `}${text(change.rule)} · <a href="#${id}">${text(change.id)}</a></p>`,
  ];
  const data = `data-n="${context.changeNumbers.get(change)}" data-group="${text(change.group ?? '')}" data-severity="${listedSeverity(change)}" data-areas="${areas.join(' ')}"`;
  const summary = summaryHtml(change, html, remarkHtml, usageBadge([change]));
  return `<details class="change ${severity}" id="${id}" ${data}${isOpen ? ' open' : ''}>${summary}<div class="more">${more.join('')}</div></details>`;
}

/** Of the facts that a change stands for, the one at its location. */
function factBehind({ id, location }: Change, analysis: Analysis | undefined): Fact | undefined {
  const facts = analysis?.facts.get(id) ?? [];
  if (facts.length <= 1) return facts[0];
  const pointer = (location.new ?? location.old)?.pointer;
  return facts.find((fact) => toPointer((fact.new ?? fact.old)?.segments ?? []) === pointer) ?? facts[0];
}

function endpointList(labels: string[]): string {
  const rest = labels.length - MAX_LISTED_ENDPOINTS;
  return [...labels.slice(0, MAX_LISTED_ENDPOINTS), ...(rest > 0 ? [`… and ${count(rest, 'more', 'more')}`] : [])].join(
    '\n',
  );
}

/** An edited description in both versions, or the description of what came or went. */
function descriptionsHtml(change: Change, fact: Fact | undefined, markdown: RenderMarkdown): string {
  const { before, after, type, details } = change;
  const prose = (value: unknown): string =>
    typeof value === 'string' && value.trim() ? `<div class="prose">${markdown(value)}</div>` : '';
  if (!isRule(change, 'description-changed')) {
    const at = type === 'added' ? fact?.new : type === 'removed' ? fact?.old : undefined;
    return prose(at?.text('description') ?? at?.resolve().text('description'));
  }
  if (details?.keyword === 'externalDocs') return '';
  const side = (name: string, value: unknown): string =>
    `<div><p class="label">${name}</p>${prose(value) || paragraph('None', 'quiet')}</div>`;
  return `<div class="sides">${side('Before', before)}${side('After', after)}</div>`;
}

function counterexampleHtml(change: Change): string {
  const { counterexample } = change;
  if (!counterexample) return '';
  const { endpoint, value } = counterexample;
  const proof = proofOf(change) ?? '';
  const isWhole = proof.includes(JSON.stringify(value));
  const whole = isWhole
    ? ''
    : fold('The whole value', block(shorten(JSON.stringify(value, null, 2), MAX_WHOLE_VALUE_CHARS)));
  return `${paragraph(`Counterexample${endpoint && `, ${endpoint}`}`, 'label')}${block(proof)}${whole}`;
}
