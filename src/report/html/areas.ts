import type { Diff } from '../../diff/diff.js';
import type { Change } from '../../rules/change.js';
import { byText, remember, unique } from '../../support/collections.js';
import { resourceOf } from '../telling/resources.js';

const GENERAL = 'General';
const WEBHOOK_AREA = 'Webhooks';

/** A tag, or where endpoints have none, a resource. */
export interface Area {
  name: string;
  changes: Change[];
}

export function areasOfEndpoint(label: string, { endpoints }: Diff): string[] {
  const { tags = [], webhook } = endpoints[label] ?? {};
  return tags.length ? tags : [webhook ? WEBHOOK_AREA : (resourceOf(label) ?? GENERAL)];
}

/** The endpoints that take or return the edited thing itself, and not only something that can embed it. */
export function directEndpoints({ places = [], endpoints }: Change): string[] {
  const own = unique(places.flatMap((place) => place.endpoints));
  return own.length ? own : endpoints;
}

export function areasOfChange(change: Change, diff: Diff): string[] {
  const labels = change.subject.kind === 'api' ? [] : directEndpoints(change);
  return labels.length ? unique(labels.flatMap((label) => areasOfEndpoint(label, diff))) : [GENERAL];
}

export function byArea(a: string, b: string): number {
  return Number(b === GENERAL) - Number(a === GENERAL) || byText(a.toLowerCase(), b.toLowerCase());
}

/** Every area that has a change, in the order of their names. */
export function areasOf(listed: readonly { diff: Diff; changes: Change[] }[]): Area[] {
  const found = new Map<string, Change[]>();
  for (const { diff, changes } of listed) {
    for (const change of changes)
      for (const name of areasOfChange(change, diff)) remember(found, name, () => []).push(change);
  }
  return [...found].map(([name, changes]) => ({ name, changes })).sort((a, b) => byArea(a.name, b.name));
}
