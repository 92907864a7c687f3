/** Joins edits that a reader takes in best together. Only the telling joins them, so group ids stay as they are. */
import { leafOf } from '../../diff/groups/places.js';
import { shapeOf } from '../../model/paths.js';
import { ruleNamed } from '../../rules/catalogue.js';
import { type Change, isBreaking, isRule } from '../../rules/change.js';
import { isRenaming } from '../../rules/wording.js';
import { commonTo, groupBy, sole, unique } from '../../support/collections.js';
import { lineByLine, tellFieldsOfObject, tellListed, tellManyFields } from './bundle-texts.js';
import { isAboutEndpoint, tellEndpoints } from './endpoints.js';
import { allPlaces, type KnownEndpoints, placesKey, splitAtLeaf } from './places.js';
import { clausesOf, commonSide, isPlaced, tellGroup, withEndpoints, wordsKey } from './tell.js';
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
  keyOf(group: Change[], api: KnownEndpoints, roots: ReadonlySet<string>): string | undefined;
  /** Otherwise they are told one by one. */
  isWorthIt(groups: Change[][]): boolean;
  tell(groups: Change[][], api: KnownEndpoints, isLone: boolean): Telling;
  /** Its telling lists the endpoints itself. */
  namesEndpoints?: boolean;
}

const leadOf = (group: Change[]): Change => group[0] as Change;
const setKey = (keys: string[]): string => String(unique(keys).sort());
const holdersKey = (group: Change[]): string => placesKey(group, (place) => splitAtLeaf(place)[0]);
const messagesKey = (group: Change[]): string =>
  setKey(allPlaces(group).map(({ resource, endpoints }) => `${resource ?? endpoints}`));
const atLeast =
  (least: number) =>
  (groups: Change[][]): boolean =>
    groups.length >= least;

/** Equal for groups that do the same one thing to their fields or parameters. */
function sameWordsKey(group: Change[]): string | undefined {
  if (!group.every((change) => isPlaced(change) && !change.move && !isRenaming(change))) return undefined;
  const clause = sole(clausesOf(group));
  return clause && `${setKey(group.map(wordsKey))} ${clause.adjective}`;
}

/** Three fields seldom get the same type or limit by chance. That they become required, optional or nullable is common. */
function isWidespread(groups: Change[][]): boolean {
  const holders = unique(groups.map(holdersKey)).length;
  const isFlag = groups.every((group) => typeof leadOf(group).after === 'boolean');
  return isFlag ? holders >= 5 || (holders > 1 && groups.length >= 10) : holders > 1 && groups.length >= 3;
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
    keyOf: (group, _, roots) =>
      isFamily(group)
        ? setKey(group.map((one) => pathsDownTo(one).find((path) => roots.has(path)) ?? one.id))
        : undefined,
    isWorthIt: atLeast(2),
    tell: (groups, api) => tellEndpoints(groups.flat(), api),
    namesEndpoints: true,
  },
  {
    // Single endpoints of one tag.
    keyOf: ([change, ...others], api) => {
      if (!change || others.length || !isAboutEndpoint(change)) return undefined;
      const { tags = [], webhook } = api.endpoints[change.endpoints[0] ?? ''] ?? {};
      return `${change.rule} ${change.details?.sunset} ${tags[0]} ${webhook}`;
    },
    isWorthIt: atLeast(3),
    tell: (groups, api) => tellEndpoints(groups.flat(), api, false),
    namesEndpoints: true,
  },
  {
    // The limits of one value or one message. One limit on several fields is better told as one sentence, further on.
    keyOf: (group) => (group.every((change) => isRule(change, 'constraint-changed')) ? messagesKey(group) : undefined),
    isWorthIt: (groups) => unique(groups.map(sameWordsKey)).length > 1,
    tell: lineByLine('Limits changed'),
  },
  {
    // One edit to fields of many objects. Fields that come or go in different objects have nothing in common.
    keyOf: (group) =>
      leadOf(group).type === 'modified' && !group.some(({ about }) => about) ? sameWordsKey(group) : undefined,
    isWorthIt: isWidespread,
    tell: tellManyFields,
  },
  {
    // One edit to several fields of one object.
    keyOf: (group) => {
      const words = commonTo(allPlaces(group), leafOf) === undefined ? undefined : sameWordsKey(group);
      return words && `${words} ${holdersKey(group)}`;
    },
    isWorthIt: atLeast(2),
    tell: tellFieldsOfObject,
  },
  {
    // The same at several depths of one message. Fields with descriptions keep their own entries.
    keyOf: (group) => {
      const words = group.some(({ about }) => about) ? undefined : sameWordsKey(group);
      return words && `${words} ${messagesKey(group)}`;
    },
    isWorthIt: atLeast(2),
    tell: tellManyFields,
  },
  {
    // Several new names in one message.
    keyOf: (group) =>
      group.every((change) => isRenaming(change) && isPlaced(change))
        ? `${leadOf(group).rule} ${messagesKey(group)}`
        : undefined,
    isWorthIt: atLeast(2),
    tell: lineByLine('Names changed'),
  },
  {
    keyOf: (group) =>
      ruleNamed(leadOf(group).rule)?.listedAs && !group.some(isBreaking) ? leadOf(group).rule : undefined,
    isWorthIt: atLeast(3),
    tell: tellListed,
    namesEndpoints: true,
  },
];

/**
 * The groups in bundles, each where its first group stood. Only groups of one `kindOf`, one severity and one side are joined,
 * so that what must be acted on stays apart from what need not be.
 */
export function bundlesOf(groups: Change[][], api: KnownEndpoints, kindOf: (group: Change[]) => string): Bundle[] {
  const bundles = new Map<Change[], Bundle>(groups.map((group) => [group, { groups: [group] }]));
  // A team's note, and what to use instead, are about one edit.
  const isOnItsOwn = ({ accepted, replacements, guesses, details }: Change): boolean =>
    Boolean(accepted?.note ?? replacements ?? guesses ?? details?.replacement);
  const joinable = groups.filter((group) => !group.some(isOnItsOwn));
  const urgencyOf = (group: Change[]): string =>
    `${kindOf(group)} ${leadOf(group).severity} ${commonSide(group.filter(isBreaking))}`;
  for (let alike of groupBy(joinable, urgencyOf).values()) {
    const families = alike.filter((group) => group.length > 1 && isFamily(group));
    const roots = new Set(families.flat().flatMap((change) => pathsDownTo(change).slice(-1)));
    for (const by of JOININGS) {
      for (const [key, members] of groupBy(alike, (group) => by.keyOf(group, api, roots))) {
        if (key === undefined || !by.isWorthIt(members)) continue;
        for (const member of members.slice(1)) bundles.delete(member);
        bundles.set(members[0] as Change[], { groups: members, by });
      }
      alike = alike.filter((group) => bundles.has(group) && !bundles.get(group)?.by);
    }
  }
  return [...bundles.values()];
}

export function tellBundle({ groups, by }: Bundle, api: KnownEndpoints): Telling {
  const changes = groups.flat();
  if (!by) return tellGroup(changes, api);
  if (by.namesEndpoints) return by.tell(groups, api, false);
  return withEndpoints(changes, api, (isLone) => by.tell(groups, api, isLone));
}
