/** Joins edits that a reader takes in best together. Only the telling joins them, so group ids stay as they are. */
import { type Place, pathText } from '../../compare/wire/place.js';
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
  /** Equal for groups that may be joined. `roots` has the paths of the families of endpoints. */
  keyOf(group: Change[], roots: ReadonlySet<string>): string | undefined;
  /** Otherwise they are told one by one. */
  isWorthIt(groups: Change[][]): boolean;
  tell(groups: Change[][], api: Api, isLone: boolean): Telling;
  /** Its telling lists the endpoints itself. */
  namesEndpoints?: boolean;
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

function placesKey(group: Change[], pathOf: (place: Place) => string[]): string {
  return sorted(allPlaces(group).map((place) => JSON.stringify({ ...place, path: pathOf(place) })));
}

const holdersKey = (group: Change[]): string => placesKey(group, (place) => splitAtLeaf(place)[0]);
const atLeast =
  (least: number) =>
  (groups: Change[][]): boolean =>
    groups.length >= least;

/** Three fields seldom get the same type or limit by chance. That they become required, optional or nullable is common. */
function isWidespread(groups: Change[][]): boolean {
  const isFlag = groups.every((group) => typeof leadOf(group).after === 'boolean');
  return unique(groups.map(holdersKey)).length >= (isFlag ? 5 : 2) && groups.length >= 3;
}

function isFamily(group: Change[]): boolean {
  const { rule } = leadOf(group);
  return (
    ruleNamed(rule)?.groupsBy === 'endpoint family' && group.every((one) => isAboutEndpoint(one) && one.rule === rule)
  );
}

/** An endpoint's path and those above it, shortest first, each with what was done there. */
function pathsDownTo({ rule, details, path = '' }: Change): string[] {
  const shape = shapeOf(path);
  return shape.map((_, index) => `${rule} ${details?.sunset} ${shape.slice(0, index + 1).join('/')}`);
}

/** In the order in which they are tried. */
const JOININGS: Joining[] = [
  {
    // `/stacks/{id}/start` goes with `/stacks`, or "3 endpoints removed under /stacks" would read as the total.
    keyOf: (group, roots) =>
      isFamily(group)
        ? sorted(group.flatMap((one) => pathsDownTo(one).find((path) => roots.has(path)) ?? one.id))
        : undefined,
    isWorthIt: atLeast(2),
    tell: (groups, api) => tellEndpoints(groups.flat(), api),
    namesEndpoints: true,
  },
  {
    // The limits of one value or one message. One limit on several fields is better told as one sentence, further on.
    keyOf: (group) =>
      isLimit(group)
        ? sorted(allPlaces(group).map(({ resource, endpoints }) => `${resource ?? endpoints}`))
        : undefined,
    isWorthIt: (groups) => unique(groups.map(editKeyOf)).length > 1,
    tell: tellLimits,
  },
  {
    // One edit to fields of many objects. Fields that come or go in different objects have nothing in common.
    keyOf: (group) =>
      leadOf(group).type === 'modified' && !group.some(({ about }) => about) ? editKeyOf(group) : undefined,
    isWorthIt: isWidespread,
    tell: tellManyFields,
  },
  {
    // One edit to several fields of one object.
    keyOf: (group) => {
      const edit = editKeyOf(group);
      return edit && `${edit} ${holdersKey(group)}`;
    },
    isWorthIt: atLeast(2),
    tell: tellFieldsOfObject,
  },
  {
    keyOf: (group) => ruleNamed(leadOf(group).rule)?.listedAs,
    isWorthIt: atLeast(3),
    tell: tellListed,
    namesEndpoints: true,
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
    const families = alike.filter((group) => group.length > 1 && isFamily(group));
    const roots = new Set(families.flat().flatMap((change) => pathsDownTo(change).slice(-1)));
    for (const by of JOININGS) {
      for (const [key, members] of groupBy(alike, (group) => by.keyOf(group, roots))) {
        if (key === undefined || !by.isWorthIt(members)) continue;
        for (const member of members.slice(1)) bundles.delete(member);
        bundles.set(members[0] as Change[], { groups: members, by });
      }
      alike = alike.filter((group) => bundles.has(group) && !bundles.get(group)?.by);
    }
  }
  return [...bundles.values()];
}

export function tellBundle({ groups, by }: Bundle, api: Api): Telling {
  const changes = groups.flat();
  if (!by) return tellGroup(changes, api);
  if (by.namesEndpoints) return by.tell(groups, api, false);
  return withEndpoints(changes, api, (isLone) => by.tell(groups, api, isLone));
}

/** "Fields `a`, `b` and `c` removed from `User`". */
function tellFieldsOfObject(groups: Change[][], api: Api, isLone: boolean): Telling {
  const places = allPlaces(groups.flat());
  const { adjective, predicate } = soleClause(groups[0] ?? []) as Clause;
  const { line, preposition = 'in', remark = [], lists = [] } = predicate(true);
  const noun = [adjective, nounOf(places)].filter(Boolean).join(' ');
  const fields = groups.map((group) => ({
    name: code(pathText(splitAtLeaf(allPlaces(group)[0] as Place)[1])),
    about: group.find(({ about }) => about)?.about,
  }));
  const names = fields.map(({ name }) => [name]);
  // A sentence that all of them have is said once.
  const isDescribed = unique(fields.map(({ about }) => about)).length > 1;
  const shared = isDescribed ? undefined : fields[0]?.about;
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
  return {
    text: [...text, ...whereVariant(places), ...remark],
    details: [...listed, ...(shared ? [fromProse(shared)] : []), ...lists, ...details],
  };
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

/** The limits of one message, each value on a line of its own. */
function tellLimits(groups: Change[][], api: Api, isLone: boolean): Telling {
  const byValue = [...groupBy(groups, (group) => placesKey(group, ({ path }) => path)).values()];
  if (byValue.length === 1) return tellEdit(groups.flat(), api, isLone);
  const roots = allPlaces(groups.flat()).map((place) => ({ ...place, path: [] }));
  const { text, details } = isLone
    ? { text: ['Limits changed'], details: [] }
    : inHolders(['Limits changed'], 'in', roots, api, false);
  const lines = byValue.map((same) => tellEdit(same.flat(), api, true));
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
