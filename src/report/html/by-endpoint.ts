import { methodOf, pathOf } from '../../diff/groups/paths.js';
import type { Change } from '../../rules/change.js';
import { count, shorten } from '../../rules/words.js';
import { byText, groupBy, remember } from '../../support/collections.js';
import { escapeMarkup as text } from '../escape.js';
import { areasOfEndpoint, byArea, directEndpoints } from './areas.js';
import type { SpecContext } from './entries.js';
import { countBadges, worstOfEach } from './markup.js';

const MAX_ROW_SUMMARY_CHARS = 120;

interface EndpointChanges {
  own: Change[];
  /** Those in something that the endpoint's messages can embed. */
  embedded: Change[];
}

/**
 * Every endpoint that a change reaches, under its area. One change may reach hundreds, so a row holds only their
 * numbers, and the page's script copies them in when it is opened.
 */
export function byEndpoint(changes: readonly Change[], context: SpecContext): string {
  const reached = new Map<string, EndpointChanges>();
  for (const change of changes) {
    const own = new Set(directEndpoints(change));
    for (const label of change.endpoints)
      remember(reached, label, () => ({ own: [], embedded: [] }))[own.has(label) ? 'own' : 'embedded'].push(change);
  }
  const rows = [...reached].sort(([a], [b]) => byText(pathOf(a), pathOf(b)));
  const areas = [...groupBy(rows, ([label]) => areasOfEndpoint(label, context.diff)[0] ?? '')];
  const sections = areas
    .sort(([a], [b]) => byArea(a, b))
    .map(([name, own]) => {
      const endpoints = own.map(([label, found]) => endpointRow(label, found, context));
      return `<section><h2>${text(name)}</h2>\n${endpoints.join('\n')}</section>`;
    });
  return sections.join('\n') || '<p>No change reaches an endpoint.</p>';
}

function endpointRow(
  label: string,
  { own, embedded }: EndpointChanges,
  { diff, areaNumbers, changeNumbers }: SpecContext,
): string {
  const { summary = '', webhook } = diff.endpoints[label] ?? {};
  const numbers = (changes: Change[]): string => changes.map((change) => changeNumbers.get(change)).join(' ');
  const areas = areasOfEndpoint(label, diff).flatMap((name) => areaNumbers.get(name) ?? []);
  const method = webhook ? 'Webhook' : methodOf(label);
  const remark = [
    shorten(summary, MAX_ROW_SUMMARY_CHARS),
    embedded.length ? `can embed ${count(worstOfEach(embedded).length, own.length ? 'more change' : 'change')}` : '',
  ];
  const name = `<code>${text(pathOf(label))}</code> <span class="quiet">${text(remark.filter(Boolean).join(' · '))}</span>`;
  const data = `data-own="${numbers(own)}" data-embedded="${numbers(embedded)}" data-areas="${areas.join(' ')}"`;
  return `<details class="endpoint" ${data}><summary><span class="badge">${text(method)}</span> <span>${name}</span>${countBadges(worstOfEach(own))}</summary></details>`;
}
