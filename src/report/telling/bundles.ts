/** Joins edits that a reader takes in best together. Only the telling joins them, so group ids stay as they are. */
import { pathText } from '../../compare/wire/place.js';
import { pathOf } from '../../diff/groups/paths.js';
import { leafOf } from '../../diff/groups/places.js';
import { shapeOf } from '../../model/paths.js';
import { ruleNamed } from '../../rules/catalogue.js';
import { type Change, isBreaking, isRule } from '../../rules/change.js';
import { code, fromProse, joined, LINE_CHARS, lengthOf, runsOf, say } from '../../rules/text.js';
import { capitalised, isRenaming } from '../../rules/wording.js';
import { count } from '../../rules/words.js';
import { groupBy, unique } from '../../support/collections.js';
import { type Clause, inHolders, nounOf, whereVariant } from './clauses.js';
import { isAboutEndpoint, tellEndpoints } from './endpoints.js';
import { type Api, allPlaces, phrasesOf, splitAtLeaf } from './places.js';
import { clausesOf, commonSide, isPlaced, tellEdit, tellGroup, withEndpoints, wordsKey } from './tell.js';
import type { Telling } from './telling.js';

/** One entry of the notes, or one step of the guide. */
export interface Bundle {
  /** Each one is worst first. */
  groups: Change[][];
  /** Absent for a single group. */
  by?: Joining;
}

interface Joining {
  name: 'family' | 'value' | 'object' | 'edit' | 'message' | 'rule';
  /** Equal for groups that may be joined. */
  keyOf(group: Change[], all: Change[][]): string | undefined;
  /** Fewer groups than this are told one by one. */
  least: number;
  tell(groups: Change[][], api: Api, isLone: boolean): Telling;
}

const NAMES_CHARS = 130;

const leadOf = (group: Change[]): Change => group[0] as Change;
const isLimit = (group: Change[]): boolean => group.every((change) => isRule(change, 'constraint-changed'));
const sorted = (keys: string[]): string => String(unique(keys).sort());

/** The one thing that a group does, if it does it to fields or parameters of one name. */
function soleClause(group: Change[]): Clause | undefined {
  if (!group.every((change) => isPlaced(change) && !change.move && !isRenaming(change))) return undefined;
  const [clause, ...others] = clausesOf(group);
  const [leaf, ...more] = unique(allPlaces(group).map(leafOf));
  return leaf !== undefined && others.length + more.length === 0 ? clause : undefined;
}

function editKeyOf(group: Change[]): string | undefined {
  const clause = soleClause(group);
  return clause && `${sorted(group.map(wordsKey))} ${clause.adjective}`;
}

function placesKey(group: Change[], partOf: (path: string[], holder: string[]) => string[]): string {
  return sorted(
    allPlaces(group).map((place) => JSON.stringify({ ...place, path: partOf(place.path, splitAtLeaf(place)[0]) })),
  );
}

/** In the order in which they are tried. */
const JOININGS: Joining[] = [
  {
    // `/stacks/{id}/start` goes with `/stacks`, or "3 endpoints removed under /stacks" would read as the total.
    name: 'family',
    least: 2,
    keyOf: (group, all) => {
      const { rule, details } = leadOf(group);
      const isFamily = (some: Change[]): boolean =>
        some.every(
          (change) => isAboutEndpoint(change) && change.rule === rule && change.details?.sunset === details?.sunset,
        );
      if (!isFamily(group) || ruleNamed(rule)?.groupsBy !== 'endpoint family') return undefined;
      const pathsOf = (some: Change[]): string[] =>
        some.map(({ endpoints }) => `${shapeOf(pathOf(endpoints[0] ?? '')).join('/')}/`);
      const own = pathsOf(group);
      const roots = all.filter((other) => other.length > 1 && isFamily(other)).flatMap(pathsOf);
      const [root] = roots.filter((path) => path !== '/' && own.every((one) => one.startsWith(path))).sort();
      return root && `${rule} ${root}`;
    },
    tell: (groups, api) => tellEndpoints(groups.flat(), api),
  },
  {
    name: 'object',
    least: 2,
    keyOf: (group) => {
      const edit = editKeyOf(group);
      return edit && `${edit} ${placesKey(group, (_, holder) => holder)}`;
    },
    tell: tellFieldsOfObject,
  },
  {
    name: 'edit',
    least: 3,
    // Fields that come or go in different objects have nothing in common.
    keyOf: (group) =>
      leadOf(group).type === 'modified' && !group.some(({ about }) => about) ? editKeyOf(group) : undefined,
    tell: tellManyFields,
  },
  {
    name: 'value',
    least: 2,
    keyOf: (group) => (isLimit(group) ? placesKey(group, (path) => path) : undefined),
    tell: (groups, api, isLone) => tellEdit(groups.flat(), api, isLone),
  },
  {
    name: 'message',
    least: 2,
    keyOf: (group) =>
      isLimit(group)
        ? sorted(allPlaces(group).map(({ resource, endpoints, side }) => `${resource ?? endpoints} ${side}`))
        : undefined,
    tell: tellLimits,
  },
  {
    name: 'rule',
    least: 3,
    keyOf: (group) => ruleNamed(leadOf(group).rule)?.listedAs,
    tell: tellListed,
  },
];

/**
 * The groups in bundles, each where its first group stood. Only groups of one `kindOf`, one severity and one side are joined,
 * so that what must be acted on stays apart from what need not be.
 */
export function bundlesOf(groups: Change[][], kindOf: (group: Change[]) => string): Bundle[] {
  const bundles = new Map<Change[], Bundle>(groups.map((group) => [group, { groups: [group] }]));
  // A team's note, and what to use instead, are about one edit.
  const isOnItsOwn = (change: Change): boolean =>
    Boolean(change.accepted?.note ?? change.replacements ?? change.guesses);
  const joinable = groups.filter((group) => !group.some(isOnItsOwn));
  const urgencyOf = (group: Change[]): string =>
    `${kindOf(group)} ${leadOf(group).severity} ${commonSide(group.filter(isBreaking))}`;
  for (let alike of groupBy(joinable, urgencyOf).values()) {
    for (const by of JOININGS) {
      const all = alike;
      for (const [key, members] of groupBy(all, (group) => by.keyOf(group, all))) {
        if (key === undefined || members.length < by.least) continue;
        for (const member of members.slice(1)) bundles.delete(member);
        bundles.set(members[0] as Change[], { groups: members, by });
      }
      alike = all.filter((group) => bundles.has(group) && !bundles.get(group)?.by);
    }
  }
  return [...bundles.values()];
}

export function tellBundle({ groups, by }: Bundle, api: Api): Telling {
  const changes = groups.flat();
  if (!by) return tellGroup(changes, api);
  if (by.name === 'family' || by.name === 'rule') return by.tell(groups, api, false);
  return withEndpoints(changes, api, (isLone) => by.tell(groups, api, isLone));
}

/** "Fields `a`, `b` and `c` removed from `User`". */
function tellFieldsOfObject(groups: Change[][], api: Api, isLone: boolean): Telling {
  const places = allPlaces(groups.flat());
  const { adjective, predicate } = soleClause(groups[0] ?? []) as Clause;
  const { line, preposition = 'in', remark = [], lists = [] } = predicate(true);
  const noun = [adjective, nounOf(places)].filter(Boolean).join(' ');
  const fields = groups.map((group) => ({
    name: code(pathText(splitAtLeaf(allPlaces(group)[0] as (typeof places)[number])[1])),
    about: group.find(({ about }) => about)?.about,
  }));
  const names = fields.map(({ name }) => [name]);
  const isDescribed = fields.some(({ about }) => about);
  const isNamed = !isDescribed && lengthOf(joined(names)) <= NAMES_CHARS;
  const subject = isNamed ? capitalised(say`${noun}s ${joined(names)}`) : [count(groups.length, noun)];
  const isTopOfLone = isLone && places.every((place) => !place.resource && splitAtLeaf(place)[0].length === 0);
  const start = say`${subject} ${line}`;
  const { text, details } = isTopOfLone
    ? { text: start, details: [] }
    : inHolders(start, preposition, places, api, isLone);
  const listed = isDescribed
    ? fields.map(({ name, about }) => (about ? say`${name}: ${fromProse(about)}` : [name]))
    : runsOf(isNamed ? [] : names).map((run) => joined(run));
  return { text: [...text, ...whereVariant(places), ...remark], details: [...listed, ...lists, ...details] };
}

/** "12 fields changed type from number to integer", and where they are. */
function tellManyFields(groups: Change[][], api: Api, isLone: boolean): Telling {
  const changes = groups.flat();
  const places = allPlaces(changes);
  const [clause] = clausesOf(changes) as [Clause];
  const { line, remark = [], lists = [] } = clause.predicate(true);
  const { named, inline } = phrasesOf(places, api, { isLone, withVariants: true });
  const lines = [...runsOf(named).map((run) => joined(run)), ...inline];
  const [only] = lines;
  if (only && lines.length === 1 && lengthOf(only) + lengthOf(line) <= LINE_CHARS)
    return { text: say`${only} ${line}${remark}`, details: lists };
  return { text: say`These ${nounOf(places)}s ${line}${remark}`, details: [...lines, ...lists] };
}

/** The limits of one message, each on a line of its own. */
function tellLimits(groups: Change[][], api: Api, isLone: boolean): Telling {
  const roots = allPlaces(groups.flat()).map((place) => ({ ...place, path: [] }));
  const { text, details } = inHolders(['Limits changed'], 'in', roots, api, isLone);
  const byValue = groupBy(groups, (group) => placesKey(group, (path) => path));
  const lines = [...byValue.values()].map((same) => tellEdit(same.flat(), api, true));
  return { text, details: [...details, ...lines.flatMap((one) => [one.text, ...one.details])] };
}

/** "Operation IDs of 5 endpoints", then each. */
function tellListed(groups: Change[][], api: Api): Telling {
  const changes = groups.flat();
  const labels = unique(changes.flatMap(({ endpoints }) => endpoints));
  const verb = changes.every(({ type }) => type === 'added') ? 'set' : 'changed';
  const details = groups
    .map((group) => tellGroup(group, api))
    .map(({ text, reach }) => (reach ? say`${text}. ${reach}` : text));
  return {
    text: [`${ruleNamed(leadOf(changes).rule)?.listedAs} ${verb} on ${count(labels.length, 'endpoint')}`],
    details,
  };
}
