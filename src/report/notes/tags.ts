import { resourceOf } from '../../diff/groups/paths.js';
import type { Change } from '../../rules/change.js';
import { byText, groupBy, unique } from '../../support/collections.js';
import { allPlaces, type KnownEndpoints } from '../telling/places.js';

const SEVERAL = 'Across the API';
const WEBHOOKS = 'Webhooks';
const NONE = 'General';
const CATCH_ALLS = [WEBHOOKS, SEVERAL, NONE];

/** The tag of the endpoints that the changes are at home in, or without tags their resource. */
export function tagOf(changes: readonly Change[], api: KnownEndpoints): string {
  const tagAt = (label: string): string => {
    const endpoint = api.endpoints[label];
    return endpoint?.tags[0] ?? (endpoint?.webhook ? WEBHOOKS : (resourceOf(label) ?? NONE));
  };
  // A resource is at home where most of its endpoints are. Those that only embed it do not count.
  const homeOf = (labels: readonly string[]): string[] => {
    const [most = []] = [...groupBy(labels, tagAt).values()].sort((a, b) => b.length - a.length);
    return (most.length * 2 > labels.length ? most : labels).map(tagAt);
  };
  const places = allPlaces(changes);
  const [first] = places;
  const isOneResource = first?.resource && places.every(({ resource }) => !resource || resource === first.resource);
  const labels = places.length
    ? places.flatMap(({ endpoints }) => endpoints)
    : changes.flatMap(({ endpoints }) => endpoints);
  const tags = unique(isOneResource ? homeOf(labels) : labels.map(tagAt));
  return tags.length > 1 ? SEVERAL : (tags[0] ?? NONE);
}

export function byTag(a: string, b: string): number {
  return CATCH_ALLS.indexOf(a) - CATCH_ALLS.indexOf(b) || byText(a.toLowerCase(), b.toLowerCase());
}
