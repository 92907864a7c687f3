import { isField, type Place, pathText } from '../../compare/wire/place.js';
import type { Change } from '../../rules/change.js';
import { bare, code, joined, type Line, lengthOf, type Span } from '../../rules/text.js';
import { count } from '../../rules/words.js';
import { unique, uniqueBy } from '../../support/collections.js';
import { canonical } from '../../support/json.js';
import { allPlaces } from '../telling/places.js';
import { bringsNewValues } from './steps.js';

const MAX_LISTED_CHARS = 45;
const MAX_PATH_CHARS = 45;

export function shown(value: unknown): Span {
  return code(typeof value === 'string' ? value : canonical(value));
}

/** The values themselves if they are few and short. */
export function listed(values: unknown[], conjunction = 'and'): Line | undefined {
  const line = joined(
    uniqueBy(values, canonical).map((value) => [shown(value)]),
    conjunction,
  );
  return lengthOf(line) <= MAX_LISTED_CHARS ? line : undefined;
}

/** What a step is about, as shortly as tells it from the other steps. */
export function nameOf(alarms: Change[]): Line {
  const places = allPlaces(alarms);
  const [first] = places;
  const labels = unique(alarms.flatMap(({ endpoints }) => endpoints));
  if (!first && alarms.every(({ subject }) => subject.kind === 'body'))
    return bodyOf({ side: alarms[0]?.side, via: alarms[0]?.subject.via }, labels);
  if (!first) return labels.length === 1 ? [bare(labels[0] ?? '')] : [count(labels.length, 'endpoint')];
  const paths = places.map(({ resource, path }) => (resource ? [resource, ...path] : path));
  const names = unique(paths.map((path) => pathText(path))).filter(Boolean);
  if (names.length === 0) return bodyOf(first, labels);
  const [name = ''] = names;
  if (names.length === 1 && name.length <= MAX_PATH_CHARS) return [code(name)];
  const leaves = unique(paths.map((path) => pathText(path.slice(path.findLastIndex(isField))))).filter(Boolean);
  const short = listed(leaves) ?? [count(leaves.length, first.in === 'body' ? 'field' : 'parameter')];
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
  const isAboutName = alarms.some(({ rule }) => rule === 'field-removed' || rule === 'field-renamed');
  // A field that goes from one object may stay in others, so a title keeps what all its paths end in.
  const tail = isAboutName && leaves.length === 1 ? tailOf(places) : undefined;
  if (names.length > 1 && tail) return [code(tail)];
  // Many fields are called `type` or `status`, and only their places tell one such step from the next.
  const isNested = places.every(({ path }) => path.filter(isField).length > 1);
  if (!first.resource || !first.path.length || (names.length > 1 && isAboutName && !isNested)) return short;
  const isWidespread = places.some(({ resource }) => resource !== first.resource);
  return [...short, ' in ', code(first.resource), isWidespread ? ' and elsewhere' : ''];
}

/** The field with the one above it, if that is the same in all places. */
function tailOf(places: Place[]): string | undefined {
  const tails = places.map(({ path }) => {
    const holder = path.slice(0, path.findLastIndex(isField)).findLastIndex(isField);
    return holder < 0 ? undefined : pathText(path.slice(holder));
  });
  const [tail, ...others] = unique(tails);
  return tail && others.length === 0 && tail.length <= MAX_PATH_CHARS ? tail : undefined;
}

function bodyOf({ side, via }: Pick<Place, 'side' | 'via'>, labels: string[]): Line {
  const message = via
    ? `the ${via} ${side === 'request' ? 'reply' : 'payload'}`
    : side === 'request'
      ? 'the request body'
      : 'the response';
  return labels.length === 1 ? [`${message} of `, bare(labels[0] ?? '')] : [message];
}
