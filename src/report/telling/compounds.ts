import type { RuleId } from '../../compare/payloads.js';
import type { Move } from '../../compare/wire/moves.js';
import { respellingsOf } from '../../diff/groups/compound.js';
import { isAboutMapValues, leafOf, placesOf } from '../../diff/groups/places.js';
import { partOfRequest } from '../../rules/catalogue/messages.js';
import type { ChangeOf } from '../../rules/change.js';
import { type Change, endpointsAmong, isRule } from '../../rules/change.js';
import { type Style, stylesOf } from '../../rules/styles.js';
import { asManyAsFit, code, joined, type Line, runsOf } from '../../rules/text.js';
import { capitalise, count } from '../../rules/words.js';
import { groupBy, isDefined, unique } from '../../support/collections.js';
import { inHolders, nounOf, tellClause } from './clauses.js';
import { allPlaces, endpointNames, type KnownEndpoints } from './places.js';
import type { Telling } from './telling.js';

const STYLE_NAMES: Record<Style, string> = {
  snake: 'snake_case',
  kebab: 'kebab-case',
  camel: 'camelCase',
  pascal: 'PascalCase',
  constant: 'UPPER_CASE',
};

const RESTYLED: [RuleId, string][] = [
  ['enum-changed', 'Values'],
  ['field-renamed', 'Field names'],
  ['parameter-renamed', 'Parameter names'],
  ['path-parameter-renamed', 'Parameter names'],
];

/** The names if they are few, or else a count and lines of their own. */
function naming(names: string[], noun: string): [subject: Line, details: Line[]] {
  if (names.length === 0) return [[`The ${noun}s`], []];
  const runs = runsOf(
    names.map((name) => [code(name)]),
    160,
  );
  if (runs.length === 1) return [[capitalise(`${noun}${names.length > 1 ? 's' : ''} `), ...joined(runs.flat())], []];
  return [[count(names.length, noun)], runsOf(runs.flat()).map((run) => joined(run))];
}

/** Fields that went into or out of an envelope, or between the parameters and the body. */
export function tellMove(
  changes: readonly Change[],
  { from, to }: Move,
  api: KnownEndpoints,
  isLone: boolean,
): Telling {
  const envelope = from.under ?? to.under;
  const places = allPlaces(changes).filter((place) => leafOf(place) !== undefined);
  const moved = places.filter((place) => leafOf(place) !== envelope);
  const names = unique(changes.flatMap(placesOf).map(leafOf).filter(isDefined)).filter((name) => name !== envelope);
  if (envelope === undefined) {
    const [subject, details] = naming(names, from.in === 'body' ? 'field' : 'parameter');
    const endpoints = endpointsAmong(changes);
    const isRequired = changes.some((change) => isRule(change, 'body-added') && change.details?.required);
    const of: Line = isLone ? [] : [' of ', ...endpointNames(endpoints, api)];
    return {
      text: [
        ...subject,
        ` moved from ${partOfRequest(from.in)} to ${partOfRequest(to.in)}`,
        ...of,
        isRequired ? '; the body is required' : '',
      ],
      details,
    };
  }
  const [subject, details] = naming(names, nounOf(places));
  const start: Line = [...subject, to.under ? ' moved into ' : ' moved out of ', code(envelope)];
  const outer = moved.filter(({ path }) => path.at(-2) !== envelope);
  if (outer.length === 0 || (isLone && outer.every(({ path, resource }) => path.length === 1 && !resource)))
    return { text: start, details };
  const told = inHolders(start, 'in', outer, api, isLone);
  return { text: told.text, details: [...details, ...told.details] };
}

/** A change of naming style, if that is what the changes are. One name that is respelt in many places is not. */
export function tellRestyling(changes: readonly Change[], tellOne: (changes: Change[]) => Line[]): Telling | undefined {
  const respellings = changes.flatMap((change) => respellingsOf(change) ?? []);
  const byEdit = groupBy(changes, (change) => String(respellingsOf(change) ?? change.id));
  if (
    new Set(
      changes
        .map((change) => respellingsOf(change))
        .filter(isDefined)
        .map(String),
    ).size < 2
  )
    return undefined;
  const styles = respellings
    .map(([, after]) => stylesOf(after))
    .reduce((a, b) => a.filter((style) => b.includes(style)));
  const style =
    styles.length === 1 && styles[0]
      ? `in ${STYLE_NAMES[styles[0]]}`
      : styles.length
        ? 'in lower case'
        : 'in another style';
  const isAll = (id: RuleId): boolean => changes.every((change) => isRule(change, id));
  const what = RESTYLED.find(([id]) => isAll(id))?.[1] ?? 'Names';
  return { text: [`${what} are now ${style}`], details: [...byEdit.values()].flatMap(tellOne) };
}

interface MapChange {
  /** The changes of type, placed at the map and not at its values. */
  holders: Change[];
  fields: Change[];
  isNowMap: boolean;
}

/** A map that became an object with fields of its own, or the reverse, if that is what the changes are. */
export function mapChangeOf(changes: readonly Change[]): MapChange | undefined {
  const maps = changes.filter(
    (change): change is Change & ChangeOf<'type-changed'> => isRule(change, 'type-changed') && isAboutMapValues(change),
  );
  const fields: Change[] = changes.filter((change) => isRule(change, 'field-added', 'field-removed'));
  const [field] = fields;
  if (!field || maps.length === 0 || fields.some(({ type }) => type !== field.type)) return undefined;
  const isNowMap = field.type === 'removed';
  // An object that gains fields, and a type for all others, was no map before.
  if (maps.some(({ types }) => (isNowMap ? types.after : types.before).isAny)) return undefined;
  const holders = maps.map((map) => ({
    ...map,
    places: placesOf(map).map((place) => ({ ...place, path: place.path.slice(0, -1) })),
  }));
  return { holders, fields, isNowMap };
}

export function tellMapChange(changes: readonly Change[], api: KnownEndpoints, isLone: boolean): Telling | undefined {
  const map = mapChangeOf(changes);
  if (!map) return undefined;
  const names = unique(allPlaces(map.fields).map(leafOf).filter(isDefined)).map((name) => [code(name)]);
  const object: Line = ['one object with ', ...asManyAsFit(names, 'field', 160)];
  const line: Line = map.isNowMap ? ['changed from ', ...object, ' to a map'] : ['changed from a map to ', ...object];
  return tellClause({ changes: map.holders, predicate: () => ({ line }) }, api, isLone);
}
