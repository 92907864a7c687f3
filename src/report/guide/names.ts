import { isField, type Place, pathText } from '../../compare/wire/place.js';
import { bringsNewValues } from '../../rules/catalogue.js';
import { type Change, endpointsAmong, isRule } from '../../rules/change.js';
import { bare, code, joined, type Line, lengthOf, say } from '../../rules/text.js';
import { subjectName } from '../../rules/wording.js';
import { count } from '../../rules/words.js';
import { commonTo, unique } from '../../support/collections.js';
import { allPlaces, type KnownEndpoints, nameOfEndpoint } from '../telling/places.js';

const MAX_LISTED_CHARS = 45;
const MAX_PATH_CHARS = 45;

/** The names themselves if they are few and short. */
function fewNames(names: string[]): Line | undefined {
  const line = joined(names.map((name) => [code(name)]));
  return lengthOf(line) <= MAX_LISTED_CHARS ? line : undefined;
}

/** What a step is about, as shortly as tells it from the other steps. A bundle is about several things. */
export function shortNameOf(alarms: Change[], api: KnownEndpoints, isBundle: boolean): Line {
  const places = allPlaces(alarms);
  const [first] = places;
  const labels = endpointsAmong(alarms);
  if (!first) return placelessName(alarms, labels, api);
  const paths = places.map(({ resource, path }) => (resource ? [resource, ...path] : path));
  const names = unique(paths.map((path) => pathText(path))).filter(Boolean);
  if (names.length === 0) return bodyOf(first, labels);
  const [name = ''] = names;
  if (names.length === 1 && name.length <= MAX_PATH_CHARS) return [code(name)];
  const leaves = unique(paths.map((path) => pathText(path.slice(path.findLastIndex(isField))))).filter(Boolean);
  const noun = first.in === 'body' ? 'field' : 'parameter';
  const short =
    fewNames(leaves) ??
    say`${code(leaves[0] ?? '')}${leaves.length > 1 ? ` and ${count(leaves.length - 1, `other ${noun}`)}` : ''}`;
  if (isBundle && leaves.length > 1) return [...short, ...holderOf(places, labels, api)];
  if (leaves.length > 1 && alarms.every(bringsNewValues))
    return [code(name.length <= MAX_PATH_CHARS ? name : (leaves[0] ?? '')), ' and elsewhere'];
  // Edits of several kinds that are one edit reshape the object that holds them.
  const [model = []] = paths;
  const holder = model.slice(
    0,
    model.findIndex((step, index) => paths.some((path) => path[index] !== step)),
  );
  if (leaves.length > 1 && holder.length && alarms.some(({ rule }) => rule !== alarms[0]?.rule))
    return [code(pathText(holder))];
  const isAboutName = alarms.some((change) => isRule(change, 'field-removed', 'field-renamed'));
  // A field that goes from one object may stay in others, so a title keeps what all its paths end in.
  const tail = isAboutName && leaves.length === 1 ? tailOf(places) : undefined;
  if (names.length > 1 && tail) return [code(tail)];
  // Many fields are called `type` or `status`, and only their places tell one such step from the next.
  const isNested = places.every(({ path }) => path.filter(isField).length > 1);
  if (!first.resource || !first.path.length || (names.length > 1 && isAboutName && !isNested)) return short;
  const isWidespread = places.some(({ resource }) => resource !== first.resource);
  return [...short, isNested ? ' within ' : ' in ', code(first.resource), isWidespread ? ' and elsewhere' : ''];
}

function placelessName(alarms: Change[], labels: string[], api: KnownEndpoints): Line {
  const [{ subject, side }] = alarms as [Change];
  const [label = ''] = labels;
  if (alarms.every((change) => change.subject.kind === 'body')) return bodyOf({ side, via: subject.via }, labels);
  if (labels.length === 0) return subjectName(alarms[0] as Change);
  const isWebhook = api.endpoints[label]?.webhook;
  if (labels.length > 1) return [count(labels.length, isWebhook ? 'webhook' : 'endpoint')];
  return isWebhook ? say`the webhook ${code(nameOfEndpoint(label, api))}` : [bare(label)];
}

/** " in `User`", if all the places lie in one resource or one endpoint. */
function holderOf(places: Place[], labels: string[], api: KnownEndpoints): Line {
  const resource = commonTo(places, (place) => place.resource);
  if (resource) return say` in ${code(resource)}`;
  const name = labels.length === 1 ? nameOfEndpoint(labels[0] ?? '', api) : '';
  return name && name.length <= MAX_PATH_CHARS ? say` in ${bare(name)}` : [];
}

/** The field with the one above it, if that is the same in all places. */
function tailOf(places: Place[]): string | undefined {
  const tail = commonTo(places, ({ path }) => {
    const holder = path.slice(0, path.findLastIndex(isField)).findLastIndex(isField);
    return holder < 0 ? undefined : pathText(path.slice(holder));
  });
  return tail && tail.length <= MAX_PATH_CHARS ? tail : undefined;
}

function bodyOf({ side, via }: Pick<Place, 'side' | 'via'>, labels: string[]): Line {
  const message = via
    ? `the ${via} ${side === 'request' ? 'reply' : 'payload'}`
    : side === 'request'
      ? 'the request body'
      : 'the response';
  return labels.length === 1 ? [`${message} of `, bare(labels[0] ?? '')] : [message];
}
