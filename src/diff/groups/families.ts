import type { Change } from '../../rules/change.js';
import { groupBy } from '../../support/collections.js';
import type { Endpoint } from '../diff.js';
import type { Link } from './groups.js';
import { restyled } from './names.js';
import { isName, pathOf, readdressed, rewriteOf, shapeOf } from './paths.js';

/** What is known of the API beyond its changes. */
export interface Surroundings {
  endpoints: Record<string, Endpoint>;
  /** The labels of the new version's operations. A saved diff does not have them. */
  labels?: readonly string[];
}

/** Links the endpoints that moved alike, and those that came, went or were deprecated as a family. */
export function linkEndpoints(changes: readonly Change[], link: Link, surroundings: Surroundings): void {
  const pairs = readdressed(changes);
  for (const [removed, added] of pairs)
    for (const change of [removed, added]) linkMoved(change, removed.endpoints[0], added.endpoints[0], link);
  for (const change of changes)
    if (change.rule === 'endpoint-moved') linkMoved(change, change.before, change.after, link);
  const paired = new Set(pairs.flat());
  const whole = changes.filter(
    (change) =>
      change.subject.kind === 'endpoint' && /^(endpoint|webhook)-(add|remov)ed$|deprecated$/.test(change.rule),
  );
  const kindOf = ({ rule, details }: Change): string => `${rule} ${details?.sunset}`;
  for (const [kind, alike] of groupBy(
    whole.filter((change) => !paired.has(change)),
    kindOf,
  ))
    linkFamilies(alike, (change, ...key) => link(change, kind, ...key), surroundings);
}

function linkMoved(change: Change, before: unknown, after: unknown, link: Link): void {
  const [old = '', next = ''] = [before, after].map(String);
  const rewrite = rewriteOf(old, next);
  link(change, 'moved', JSON.stringify(rewrite ?? old).replace(/\{[^{}"]*\}/g, '{}'));
  const [from = [], to = []] = [old, next].map((label) => shapeOf(pathOf(label)));
  if (rewrite && restyled([from.join('/')], [to.join('/')])) link(change, 'restyled paths');
}

function prefixesOf(path: string): string[][] {
  const shape = shapeOf(path).filter(Boolean);
  return shape.map((_, index) => shape.slice(0, index + 1)).filter((prefix) => isName(prefix.at(-1) ?? ''));
}

function linkFamilies(changes: Change[], link: Link, { endpoints, labels }: Surroundings): void {
  const members = new Set(changes.map((change) => change.endpoints[0]));
  const others = labels?.filter((label) => !members.has(label));
  const shared = others && new Set(others.flatMap((label) => prefixesOf(pathOf(label)).map(String)));
  const collections = new Set(changes.map(({ path = '' }) => String(prefixesOf(path).at(-1))));
  for (const change of changes) {
    const {
      path = '',
      endpoints: [label = ''],
    } = change;
    const [tag] = endpoints[label]?.tags ?? [];
    if (endpoints[label]?.webhook) {
      link(change, 'webhooks', tag ?? path.replace(/[-_.:/][^-_.:/]*$|(?<=\p{Ll})\p{Lu}\p{Ll}*$/u, ''));
      continue;
    }
    // A family has its collection among its members, or has a whole branch of the paths to itself.
    const prefixes = prefixesOf(path);
    const isOwn = (prefix: string[]): boolean =>
      shared ? !shared.has(String(prefix)) : prefix === prefixes.at(-2) && prefix.filter(isName).length > 1;
    const roots = prefixes.filter((prefix) => collections.has(String(prefix)) || isOwn(prefix));
    for (const root of roots) link(change, 'under', root);
    // The same resource of an organisation and of a user.
    if (tag !== undefined && roots[0]) link(change, 'named', tag, roots[0].at(-1));
  }
}
