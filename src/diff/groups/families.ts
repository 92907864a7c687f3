import { isName, shapeOf } from '../../model/paths.js';
import { ruleNamed } from '../../rules/catalogue.js';
import { type Change, isRule } from '../../rules/change.js';
import { restyled } from '../../rules/styles.js';
import { groupBy } from '../../support/collections.js';
import type { Endpoint } from '../diff.js';
import type { Link } from './link.js';
import { pathOf, readdressed, rewriteOf } from './paths.js';

/** What is known of the API beyond its changes. */
export interface Surroundings {
  endpoints: Record<string, Endpoint>;
  /** The labels of the new version's operations. A saved diff does not have them. */
  labels?: readonly string[];
}

interface Prefix {
  text: string;
  /** Its last segment. */
  name: string;
}

/** Links the endpoints that moved alike, and those that came, went or were deprecated as a family. */
export function linkEndpoints(changes: readonly Change[], link: Link, surroundings: Surroundings): void {
  const pairs = readdressed(changes);
  for (const [removed, added] of pairs)
    for (const change of [removed, added]) linkMoved(change, removed.endpoints[0], added.endpoints[0], link);
  for (const change of changes)
    if (isRule(change, 'endpoint-moved')) linkMoved(change, change.before, change.after, link);
  const paired = new Set(pairs.flat());
  const whole = changes.filter(
    (change) => change.subject.kind === 'endpoint' && ruleNamed(change.rule)?.groupsBy === 'endpoint family',
  );
  const kindOf = ({ rule, details }: Change): string => `${rule} ${details?.sunset}`;
  const families = [
    ...groupBy(
      whole.filter((change) => !paired.has(change)),
      kindOf,
    ),
  ].filter(([, alike]) => alike.length > 1);
  if (families.length === 0) return;
  const prefixes = surroundings.labels?.map((label): [string, Prefix[]] => [label, prefixesOf(pathOf(label))]);
  for (const [kind, alike] of families)
    linkFamilies(alike, (change, ...key) => link(change, kind, ...key), surroundings.endpoints, prefixes);
}

function linkMoved(change: Change, before: unknown, after: unknown, link: Link): void {
  const [old = '', next = ''] = [before, after].map(String);
  const rewrite = rewriteOf(old, next);
  link(change, 'moved', JSON.stringify(rewrite ?? old).replace(/\{[^{}"]*\}/g, '{}'));
  const [from = [], to = []] = [old, next].map((label) => shapeOf(pathOf(label)));
  if (rewrite && restyled([from.join('/')], [to.join('/')])) link(change, 'restyled paths');
}

/** The beginnings of a path that end in a name, shortest first. */
function prefixesOf(path: string): Prefix[] {
  const prefixes: Prefix[] = [];
  let text = '';
  for (const segment of shapeOf(path)) {
    text += `/${segment}`;
    if (isName(segment)) prefixes.push({ text, name: segment });
  }
  return prefixes;
}

/** The first words of `issue-comment-pinned` or `orderPaid`. */
function topicOf(webhook: string): string {
  return webhook.replace(/[-_.:/][^-_.:/]*$|(?<=\p{Ll})\p{Lu}\p{Ll}*$/u, '');
}

function linkFamilies(
  changes: Change[],
  link: Link,
  endpoints: Surroundings['endpoints'],
  prefixesByLabel?: [string, Prefix[]][],
): void {
  const members = new Set(changes.map((change) => change.endpoints[0]));
  const others = prefixesByLabel?.filter(([label]) => !members.has(label));
  const shared = others && new Set(others.flatMap(([, prefixes]) => prefixes.map(({ text }) => text)));
  const staying = new Set(others?.map(([, prefixes]) => prefixes.at(-1)?.text));
  // Where the other endpoints are unknown, as in a saved diff, only close siblings count.
  const isBranch = ({ text }: Prefix, index: number, all: Prefix[]): boolean =>
    shared ? !shared.has(text) : index > 0 && index === all.length - 2;
  const collections = new Set(changes.map(({ path = '' }) => prefixesOf(path).at(-1)?.text));
  for (const change of changes) {
    const {
      path = '',
      endpoints: [label = ''],
    } = change;
    const [tag] = endpoints[label]?.tags ?? [];
    if (endpoints[label]?.webhook) {
      link(change, 'webhooks', tag ?? topicOf(path));
      continue;
    }
    // A family has its collection among its members, or has a whole branch of the paths to itself.
    const root = prefixesOf(path).find((prefix, index, all) => {
      // What goes from below a resource that stays is an edit of its own, to be accepted on its own.
      const isApart = change.type === 'removed' && index < all.length - 1 && staying.has(prefix.text);
      return (collections.has(prefix.text) && !isApart) || isBranch(prefix, index, all);
    });
    if (!root) continue;
    link(change, 'under', root.text);
    // The same resource of an organisation and of a user.
    if (tag !== undefined) link(change, 'named', tag, root.name);
  }
}
