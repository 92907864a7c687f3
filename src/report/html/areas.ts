import type { Diff } from '../../diff/diff.js';
import { resourceOf } from '../../diff/groups/paths.js';
import type { Change } from '../../rules/change.js';
import { endpointsAmong } from '../../rules/change.js';
import { byText, remember, unique, uniqueBy } from '../../support/collections.js';

const GENERAL = 'General';
const WEBHOOK_AREA = 'Webhooks';

/** A tag, or where endpoints have none, a resource. */
export interface Area {
  name: string;
  /** The worst change in it of each edit. */
  edits: Change[];
}

export function areasOfEndpoint(label: string, { endpoints }: Diff): string[] {
  const { tags = [], webhook } = endpoints[label] ?? {};
  return tags.length ? tags : [webhook ? WEBHOOK_AREA : (resourceOf(label) ?? GENERAL)];
}

/** The endpoints that take or return the edited thing itself, and not only something that can embed it. */
export function directEndpoints({ places = [], endpoints }: Change): string[] {
  const own = endpointsAmong(places);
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
export function areasOf(specs: readonly { diff: Diff; edits: Change[][] }[]): Area[] {
  const found = new Map<string, Change[]>();
  for (const { diff, edits } of specs) {
    for (const changes of edits) {
      const members = changes.flatMap((change) => areasOfChange(change, diff).map((name) => ({ name, change })));
      for (const { name, change } of uniqueBy(members, (member) => member.name))
        remember(found, name, () => []).push(change);
    }
  }
  return [...found].map(([name, edits]) => ({ name, edits })).sort((a, b) => byArea(a.name, b.name));
}
