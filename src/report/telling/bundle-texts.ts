/** How each kind of bundle is told. None gives a count, which would read as the total of its kind. */
import { type Place, pathText } from '../../compare/wire/place.js';
import { ruleNamed } from '../../rules/catalogue.js';
import type { Change } from '../../rules/change.js';
import { code, fromProse, joined, LINE_CHARS, lengthOf, runsOf, say } from '../../rules/text.js';
import { capitalised } from '../../rules/wording.js';
import { groupBy, unique } from '../../support/collections.js';
import { type Clause, inHolders, nounOf, whereVariant } from './clauses.js';
import { allPlaces, type KnownEndpoints, phrasesOf, placesKey, splitAtLeaf } from './places.js';
import { clausesOf, tellEdit, tellGroup } from './tell.js';
import type { Telling } from './telling.js';

const NAMES_CHARS = 130;

/** "Fields `a`, `b` and `c` removed from `User`". */
export function tellFieldsOfObject(groups: Change[][], api: KnownEndpoints, isLone: boolean): Telling {
  const places = allPlaces(groups.flat());
  const [{ adjective, predicate }] = clausesOf(groups[0] ?? []) as [Clause];
  const { line, preposition = 'in', remark = [], lists = [] } = predicate(true);
  const isInline = places.some(({ resource }) => !resource);
  const isTopOfLone = isLone && places.every((place) => !place.resource && splitAtLeaf(place)[0].length === 0);
  // "Request fields added to the request" would say it twice.
  const plainNoun = places.some((place) => place.in === 'body')
    ? 'field'
    : places.every((place) => place.in === 'header')
      ? 'header'
      : 'parameter';
  const noun = [adjective, isInline && !isTopOfLone ? plainNoun : nounOf(places)].filter(Boolean).join(' ');
  const fields = groups.map((group) => ({
    name: code(pathText(splitAtLeaf(allPlaces(group)[0] as Place)[1])),
    about: group.find(({ about }) => about)?.about,
  }));
  const names = fields.map(({ name }) => [name]);
  // A sentence that all of them have is said once.
  const [shared, ...others] = unique(fields.map(({ about }) => about));
  const isNamed = others.length === 0 && lengthOf(joined(names)) <= NAMES_CHARS;
  const start = capitalised(say`${noun}s ${isNamed ? say`${joined(names)} ` : []}${line}`);
  const { text, details } = isTopOfLone
    ? { text: start, details: [] }
    : inHolders(start, preposition, places, api, isLone);
  const listed = others.length
    ? fields.map(({ name, about }) => (about ? say`${name}: ${fromProse(about)}` : [name]))
    : [...runsOf(isNamed ? [] : names).map((run) => joined(run)), ...(shared ? [fromProse(shared)] : [])];
  return { text: [...text, ...whereVariant(places), ...remark], details: [...listed, ...lists, ...details] };
}

/** "These fields changed type from number to integer", and which they are. */
export function tellManyFields(groups: Change[][], api: KnownEndpoints, isLone: boolean): Telling {
  const changes = groups.flat();
  const places = allPlaces(changes);
  const [clause] = clausesOf(changes) as [Clause];
  const { line, remark = [], lists = [] } = clause.predicate(true);
  const { named, inline } = phrasesOf(places, api, { isLone, withVariants: true });
  const lines = [...runsOf(named).map((run) => joined(run)), ...inline];
  const [only] = lines;
  if (only && lines.length === 1 && lengthOf(only) + lengthOf(line) <= LINE_CHARS)
    return { text: say`${capitalised(only)} ${line}${remark}`, details: lists };
  const noun = places.every(({ path }) => path.length) ? `${nounOf(places)}s` : 'values';
  return { text: say`These ${noun} ${line}${remark}`, details: [...lines, ...lists] };
}

/** A heading for one message, and each of its values on a line of its own. */
export const lineByLine =
  (heading: string) =>
  (groups: Change[][], api: KnownEndpoints, isLone: boolean): Telling => {
    const byValue = [...groupBy(groups, (group) => placesKey(group, ({ path }) => path)).values()];
    if (byValue.length === 1) return tellEdit(groups.flat(), api, isLone);
    const roots = allPlaces(groups.flat()).map((place) => ({ ...place, path: [] }));
    const { text, details } = isLone ? { text: [heading], details: [] } : inHolders([heading], 'in', roots, api, false);
    const lines = byValue.map((same) => tellEdit(same.flat(), api, true));
    return { text, details: [...details, ...lines.flatMap((one) => [one.text, ...one.details])] };
  };

/** "Operation IDs changed", then each. */
export function tellListed(groups: Change[][], api: KnownEndpoints): Telling {
  const changes = groups.flat();
  const { listedAs, type } = ruleNamed(changes[0]?.rule ?? '') ?? {};
  const verb = type !== 'modified' ? type : changes.every((change) => change.type === 'added') ? 'set' : 'changed';
  const details = groups
    .map((group) => tellGroup(group, api))
    .flatMap(({ text, reach, details }) => [reach ? say`${text}. ${reach}` : text, ...details]);
  return { text: [`${listedAs} ${verb}`], details };
}
