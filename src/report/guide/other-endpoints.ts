import type { Change } from '../../rules/change.js';
import { endpointsAmong } from '../../rules/change.js';
import { bare, runsOf } from '../../rules/text.js';
import type { Block } from '../notes/prose.js';
import { allPlaces, type KnownEndpoints, nameOfEndpoint } from '../telling/places.js';
import type { Telling } from '../telling/telling.js';

/** An edit to more is an edit to much of the API, and a list would help nobody. */
const MOST_LISTED = 200;

/** The endpoints that a telling only counts. A reader searches the guide for those that they call. */
export function otherEndpoints(
  changes: readonly Change[],
  { text, details, reach = [] }: Telling,
  api: KnownEndpoints,
): Block[] {
  const places = allPlaces(changes);
  const holders = places.length ? places : changes.filter(({ subject }) => subject.kind !== 'api');
  const labels = endpointsAmong(holders);
  const spans = [text, ...details, reach].flat();
  const named = new Set(
    spans.flatMap((span) => (typeof span === 'string' ? [] : 'code' in span ? span.code : span.strong)),
  );
  const others = labels.filter((label) => !named.has(label) && !named.has(nameOfEndpoint(label, api)));
  if (labels.length === 1 || others.length === 0 || others.length > MOST_LISTED) return [];
  const runs = runsOf(others.map((label) => [bare(nameOfEndpoint(label, api))]));
  const noun = others.every((label) => api.endpoints[label]?.webhook) ? 'webhooks' : 'endpoints';
  const list = runs.map((run) => run.flatMap((name, index) => (index ? [', ', ...name] : name)));
  return [{ paragraph: [`The other ${noun} that it covers:`] }, { list }];
}
