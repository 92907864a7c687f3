import { type Place, pathText } from '../../compare/wire/place.js';
import { byPlainness } from '../../compare/wire/places.js';
import type { Diff } from '../../diff/diff.js';
import { pathOf } from '../../diff/groups/paths.js';
import { leafOf, placesOf } from '../../diff/groups/places.js';
import type { Change } from '../../rules/change.js';
import { count } from '../../rules/words.js';
import { groupBy, unique } from '../../support/collections.js';
import { code, joined, type Line, some } from './line.js';

/** What a telling needs of a diff. */
export type Api = Pick<Diff, 'endpoints'>;

/** Phrases for some places: paths from resources, and then the parts of single messages. */
export interface Phrases {
  named: Line[];
  inline: Line[];
}

export function allPlaces(changes: readonly Change[]): Place[] {
  return changes.flatMap(placesOf).sort(byPlainness);
}

/** The path down to the object that holds a field, and the rest of it. */
export function splitAtLeaf(place: Place): [holder: string[], leaf: string[]] {
  const leaf = leafOf(place);
  const at = leaf === undefined ? place.path.length : place.path.lastIndexOf(leaf);
  return [place.path.slice(0, at), place.path.slice(at)];
}

/** Endpoints by method and path, and webhooks by name. */
export function endpointNames(labels: readonly string[], api: Api, room?: number): Line {
  const isWebhook = (label: string): boolean => api.endpoints[label]?.webhook === true;
  const [webhooks, endpoints] = [labels.filter(isWebhook), labels.filter((label) => !isWebhook(label))];
  const names = some(
    webhooks.map((label) => [code(pathOf(label))]),
    'webhook',
    room,
  );
  const parts: Line[] = [
    some(
      endpoints.map((label) => [code(label)]),
      'endpoint',
      room,
    ),
    webhooks.length ? [webhooks.length > 1 ? 'the webhooks ' : 'the webhook ', ...names] : [],
  ];
  return joined(parts.filter((part) => part.length));
}

function messageOf({ in: part, side, via, error }: Place, many: boolean): string {
  const s = many ? 's' : '';
  if (part === 'query' || part === 'path') return `the ${part} of`;
  if (part !== 'body') return `the ${side === 'response' && !via ? 'response ' : ''}${part}s of`;
  if (via === 'callback') return `the callback ${side === 'request' ? 'reply' : 'payload'} of`;
  if (via) return side === 'request' ? 'the reply to' : `the payload${s} of`;
  if (side === 'request') return `the request${s} to`;
  return side ? `the ${error ? 'error ' : ''}response${s} of` : 'the bodies of';
}

/** With `isLone`, the one endpoint has been named already. */
export function phrasesOf(places: readonly Place[], api: Api, isLone = false): Phrases {
  const named = unique(places.flatMap(({ resource, path }) => (resource ? pathText(path, resource) : [])));
  const inline = places.filter(({ resource }) => !resource);
  const alike = groupBy(inline, (place) => `${messageOf(place, false)} ${pathText(place.path)}`);
  const phraseOf = (same: Place[]): Line => {
    const [place] = same as [Place];
    const labels = unique(same.flatMap(({ endpoints }) => endpoints));
    const message = messageOf(place, labels.length > 1);
    const path: Line = place.path.length ? [code(pathText(place.path)), ' in '] : [];
    if (isLone || labels.length === 0) return [...path, message.replace(/ \w+$/, '')];
    return [...path, `${message} `, ...endpointNames(labels, api)];
  };
  return { named: named.map((name) => [code(name)]), inline: [...alike.values()].map(phraseOf) };
}

/** Every place of the changes in one phrase, as far as a line allows. */
export function wherever(changes: readonly Change[], api: Api): Line {
  const { named, inline } = phrasesOf(allPlaces(changes), api);
  const all = [...named, ...inline];
  return all.length ? some(all, 'place') : endpointNames(unique(changes.flatMap(({ endpoints }) => endpoints)), api);
}

const NAMED_EMBEDDERS = 3;
const REACH_CHARS = 260;

/** The endpoints that return or take the resources themselves, and a few words on those that can embed them. */
export function reachOf(changes: readonly Change[], api: Api): Line {
  const places = allPlaces(changes);
  const direct = new Set(places.flatMap(({ endpoints }) => endpoints));
  const verbOf = ({ side, via }: Place): string =>
    !side || via ? 'Used by' : side === 'response' ? 'Returned by' : 'Sent to';
  const sentences = [
    ...groupBy(
      places.filter(({ resource, endpoints }) => resource && endpoints.length),
      verbOf,
    ),
  ].map(([verb, alike]): Line => [`${verb} `, ...endpointNames(inTurn(alike), api, REACH_CHARS), '.']);
  const others = unique(changes.flatMap(({ endpoints }) => endpoints)).filter((label) => !direct.has(label));
  if (others.length > NAMED_EMBEDDERS) sentences.push([`${embedders(others, api)} can embed it.`]);
  else if (others.length) sentences.push(['Also embedded by ', ...endpointNames(others, api), '.']);
  return sentences.flatMap((sentence, index) => (index ? [' ', ...sentence] : sentence));
}

function embedders(labels: string[], api: Api): string {
  const webhooks = labels.filter((label) => api.endpoints[label]?.webhook).length;
  const noun = webhooks === labels.length ? 'webhook' : 'endpoint';
  return `${labels.length >= 200 ? `Hundreds of other ${noun}s` : count(labels.length, `other ${noun}`)}${webhooks && noun === 'endpoint' ? ' or webhooks' : ''}`;
}

/** Each place's first endpoint, then each one's second, so that a list which is cut short still names every resource. */
function inTurn(places: Place[]): string[] {
  const turns = places.flatMap(({ endpoints }) => endpoints.map((label, turn) => ({ label, turn })));
  return unique(turns.sort((a, b) => a.turn - b.turn).map(({ label }) => label));
}
