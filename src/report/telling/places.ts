import { type Place, pathText } from '../../compare/wire/place.js';
import { byPlainness } from '../../compare/wire/places.js';
import type { Diff } from '../../diff/diff.js';
import { pathOf } from '../../diff/groups/paths.js';
import { leafOf, placesOf } from '../../diff/groups/places.js';
import type { Change } from '../../rules/change.js';
import { endpointsAmong } from '../../rules/change.js';
import {
  asManyAsFit,
  bare,
  code,
  joined,
  LINE_CHARS,
  type Line,
  lengthOf,
  runsOf,
  separated,
} from '../../rules/text.js';
import { count } from '../../rules/words.js';
import { groupBy, unique } from '../../support/collections.js';

/** What a telling needs of a diff. */
export interface KnownEndpoints extends Pick<Diff, 'endpoints'> {
  /** No list of places is cut short. */
  isExhaustive?: boolean;
}

/** Phrases for some places: paths from resources, and then the parts of single messages. */
export interface Phrases {
  named: Line[];
  inline: Line[];
}

export function allPlaces(changes: readonly Change[]): Place[] {
  // A copy in a component that no operation uses is no place that a client meets.
  const used = changes.filter(({ endpoints }) => endpoints.length > 0);
  // Each change's plainest place comes early, so that a list which is cut short leaves no change out.
  const ranked = (used.length ? used : changes).flatMap((change) =>
    placesOf(change).map((place, index) => ({ place, isLater: index > 0 })),
  );
  ranked.sort((a, b) => Number(a.isLater) - Number(b.isLater) || byPlainness(a.place, b.place));
  return ranked.map(({ place }) => place);
}

/** The path down to the object that holds a field, and the rest of it. */
export function splitAtLeaf(place: Place): [holder: string[], leaf: string[]] {
  const leaf = leafOf(place);
  const at = leaf === undefined ? place.path.length : place.path.lastIndexOf(leaf);
  return [place.path.slice(0, at), place.path.slice(at)];
}

/** Equal for changes in the same places, of whose paths only a part may count. */
export function placesKey(changes: readonly Change[], partOf: (place: Place) => string[]): string {
  return String(unique(allPlaces(changes).map((place) => JSON.stringify({ ...place, path: partOf(place) }))).sort());
}

export function nameOfEndpoint(label: string, api: KnownEndpoints): string {
  return api.endpoints[label]?.webhook ? pathOf(label) : label;
}

/** Endpoints by method and path, and webhooks by name. */
export function endpointNames(labels: readonly string[], api: KnownEndpoints, room?: number): Line {
  const isWebhook = (label: string): boolean => api.endpoints[label]?.webhook === true;
  const [webhooks, endpoints] = [labels.filter(isWebhook), labels.filter((label) => !isWebhook(label))];
  const names = asManyAsFit(
    webhooks.map((label) => [code(pathOf(label))]),
    'webhook',
    room,
  );
  const parts: Line[] = [
    asManyAsFit(
      endpoints.map((label) => [bare(label)]),
      'endpoint',
      room,
    ),
    webhooks.length ? [webhooks.length > 1 ? 'the webhooks ' : 'the webhook ', ...names] : [],
  ];
  return joined(parts.filter((part) => part.length));
}

function messagePhrase({ in: part, side, via, error }: Place, many: boolean): string {
  const s = many ? 's' : '';
  if (part === 'query' || part === 'path') return `the ${part} of`;
  if (part !== 'body') return `the ${side === 'response' && !via ? 'response ' : ''}${part}s of`;
  if (via === 'callback') return `the callback ${side === 'request' ? 'reply' : 'payload'} of`;
  if (via) return side === 'request' ? 'the reply to' : `the payload${s} of`;
  if (side === 'request') return `the request${s} to`;
  return side ? `the ${error ? 'error ' : ''}response${s} of` : 'the bodies of';
}

export interface Phrasing {
  /** The one endpoint has been named already. */
  isLone?: boolean;
  /** Each place says which variants it means. */
  withVariants?: boolean;
}

const SHOWN_VARIANTS = 3;
const PHRASE_CHARS = 240;

export function phrasesOf(
  places: readonly Place[],
  api: KnownEndpoints,
  { isLone, withVariants }: Phrasing = {},
): Phrases {
  const nameOf = (same: Place[]): Line => {
    const [{ path, resource }] = same as [Place];
    const tags = withVariants && same.every(({ variant }) => variant) ? variantsOf(same) : [];
    const remark = tags.length && tags.length <= SHOWN_VARIANTS ? [' (', ...joined(tags, 'or'), ')'] : [];
    if (!resource && pathText(path) === '[]') return ['each item', ...remark];
    return path.length || resource ? [code(pathText(path, resource)), ...remark] : [];
  };
  const spots = [
    ...groupBy(places, (place) => `${place.resource ?? messagePhrase(place, false)} ${pathText(place.path)}`).values(),
  ];

  const byMessage = groupBy(
    spots.filter(([place]) => !place?.resource),
    (same) => `${messagePhrase(same[0] as Place, false)} ${endpointsAmong(same)} ${nameOf(same).length > 0}`,
  );
  const inline = [...byMessage.values()].flatMap((alike) => {
    const [same] = alike as [Place[]];
    const labels = endpointsAmong(same);
    const message = messagePhrase(same[0] as Place, labels.length > 1);
    const where: Line =
      isLone || labels.length === 0
        ? [message.replace(/ \w+$/, '')]
        : [`${message} `, ...endpointNames(labels, api, PHRASE_CHARS)];
    return nameOf(same).length
      ? runsOf(alike.map(nameOf), PHRASE_CHARS).map((run) => [...joined(run), ' in ', ...where])
      : [where];
  });
  return { named: spots.filter(([place]) => place?.resource).map(nameOf), inline };
}

export function variantsOf(places: readonly Place[]): Line[] {
  return unique(places.flatMap(({ variant }) => variant?.values ?? [])).map((value) => [code(value)]);
}

/** Every place of the changes in one phrase, as far as a line allows. */
export function wherever(changes: readonly Change[], api: KnownEndpoints): Line {
  const { named, inline } = phrasesOf(allPlaces(changes), api);
  const all = [...named, ...inline];
  return all.length ? asManyAsFit(all, 'place') : endpointNames(endpointsAmong(changes), api);
}

const NAMED_EMBEDDERS = 3;
const REACH_CHARS = 300;
const VERBS = ['Returned by', 'Sent to', 'Used by'] as const;

/** The endpoints that return or take the resources themselves, and a few words on those that can embed them. */
export function reachOf(changes: readonly Change[], api: KnownEndpoints): Line {
  const places = allPlaces(changes);
  const direct = new Set(places.flatMap(({ endpoints }) => endpoints));
  const byVerb = groupBy(
    places.filter(({ resource, endpoints }) => resource && endpoints.length),
    ({ side, via }) => (!side || via ? 'Used by' : side === 'response' ? 'Returned by' : 'Sent to'),
  );
  const sentences = VERBS.flatMap((verb): Line[] => {
    const labels = inTurn(byVerb.get(verb) ?? []);
    return labels.length ? [[`${verb} `, ...endpointNames(labels, api, REACH_CHARS / byVerb.size), '.']] : [];
  });
  const others = endpointsAmong(changes).filter((label) => !direct.has(label));
  const named: Line = ['Also embedded by ', ...endpointNames(others.slice(0, NAMED_EMBEDDERS), api), '.'];
  const hasRoom = others.length <= NAMED_EMBEDDERS && lengthOf([...sentences.flat(), ...named]) <= LINE_CHARS;
  if (others.length) sentences.push(hasRoom ? named : [`${embedders(others, direct, api)} can embed it.`]);
  return separated(sentences, ' ');
}

function embedders(labels: string[], direct: ReadonlySet<string>, api: KnownEndpoints): string {
  const isWebhook = (label: string): boolean => api.endpoints[label]?.webhook === true;
  const webhooks = labels.filter(isWebhook).length;
  const noun = webhooks === labels.length ? 'webhook' : 'endpoint';
  const name = noun === 'webhook' && ![...direct].some(isWebhook) ? noun : `other ${noun}`;
  return `${labels.length >= 200 ? `Hundreds of ${name}s` : count(labels.length, name)}${webhooks && noun === 'endpoint' ? ' or webhooks' : ''}`;
}

/** Each place's first endpoint, then each one's second, so that a list which is cut short still names every resource. */
function inTurn(places: Place[]): string[] {
  const turns = places.flatMap(({ endpoints }) => endpoints.map((label, turn) => ({ label, turn })));
  return unique(turns.sort((a, b) => a.turn - b.turn).map(({ label }) => label));
}
