import { type Change, isMajor, type Severity, tally } from '../../rules/change.js';
import { count, numeral } from '../../rules/words.js';
import { escapeMarkup } from '../escape.js';
import { editsIn } from '../findings/findings.js';

export const SEVERITY_NAMES: Record<Severity, string> = {
  error: 'Breaking',
  warning: 'Possibly breaking',
  info: 'Compatible',
};

/** A warning that needs a major version is listed and counted as breaking, as in the changelog. */
export function listedSeverity(change: Change): Severity {
  return isMajor(change) ? 'error' : change.severity;
}

export function listedTotals(edits: readonly Change[]): Record<Severity, number> {
  return tally(edits.map((change) => ({ ...change, severity: listedSeverity(change) })));
}

/** The arguments called `html` are markup already; all others are text. */
export function fold(summary: string, html: string): string {
  return `<details class="aside"><summary>${escapeMarkup(summary)}</summary>${html}</details>`;
}

export function paragraph(text: string | undefined, kind = ''): string {
  return text ? `<p${kind && ` class="${kind}"`}>${escapeMarkup(text)}</p>` : '';
}

export function block(text: string): string {
  return `<pre tabindex="0">${escapeMarkup(text)}</pre>`;
}

/** One change for each edit, so that a group counts once. */
export function worstOfEach(changes: readonly Change[]): Change[] {
  return editsIn(changes).map(([worst]) => worst as Change);
}

/** The errors, the warnings and all the changes, as three small numbers. `edits` has one change of each edit. */
export function countBadges(edits: readonly Change[]): string {
  const { error, warning } = listedTotals(edits);
  const pill = (kind: string, number: number, words: string): string =>
    number ? `<span class="${kind}" title="${words}" role="img" aria-label="${words}">${numeral(number)}</span>` : '';
  const pills = [
    pill('error', error, `${numeral(error)} breaking`),
    pill('warning', warning, `${numeral(warning)} possibly breaking`),
    pill('all', edits.length, count(edits.length, 'change')),
  ];
  return `<span class="counts">${pills.join('')}</span>`;
}
