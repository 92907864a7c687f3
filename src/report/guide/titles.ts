import { pathText } from '../../compare/wire/place.js';
import { respellingsOf } from '../../diff/groups/compound.js';
import { pathOf, readdressed } from '../../diff/groups/paths.js';
import { isName, segmentsOf } from '../../model/paths.js';
import { type Change, isRule } from '../../rules/change.js';
import { sendOrRead } from '../../rules/phrases.js';
import type { Advising } from '../../rules/rule.js';
import { bare, code, type Line, lengthOf, say, textOf } from '../../rules/text.js';
import { adviceOn, adviseMove } from '../../rules/wording.js';
import { count } from '../../rules/words.js';
import { unique, uniqueBy } from '../../support/collections.js';
import { canonical } from '../../support/json.js';
import { mapChangeOf } from '../telling/compounds.js';
import { isAboutEndpoint } from '../telling/endpoints.js';
import { allPlaces, type KnownEndpoints } from '../telling/places.js';
import { commonSide } from '../telling/tell.js';
import { shortNameOf } from './names.js';
import type { Step } from './steps.js';

const MAX_TITLE_CHARS = 110;

/** What to do, in the imperative and short enough for a heading. It is the rule's own advice, for all the step's places. */
export function stepTitle({ alarms, changes, bundle }: Step, api: KnownEndpoints): Line {
  // What changed inside a value follows from its new type.
  const lead = alarms.find((change) => isRule(change, 'type-changed')) ?? alarms[0];
  const alike = alarms.filter(({ rule }) => rule === lead.rule);
  const step: Advising = {
    it: shortNameOf(isRule(lead, 'type-changed') ? alike : alarms, api, bundle.by !== undefined),
    side: commonSide(alarms),
    alongside: alarms.map(({ rule }) => rule),
  };
  const compound = compoundTitle(alarms, changes, step);
  if (compound) return compound;
  const merged = withValuesOfAll(alike);
  const titles = uniqueBy(
    merged.map((change) => adviceOn(change, step) ?? []),
    textOf,
  );
  const [title = []] = titles;
  if (titles.length === 1 && title.length && lengthOf(title) <= MAX_TITLE_CHARS) return title;
  // The configuration can make an error of a rule that has no advice.
  return adviceOn(merged[0] ?? lead, { ...step, isBrief: true }) ?? say`Check your use of ${step.it}`;
}

/** Each change, with the places and the listed values of them all. */
function withValuesOfAll(changes: Change[]): Change[] {
  const all = <T>(read: (change: Change) => T[] | undefined): T[] | undefined =>
    changes.some(read)
      ? uniqueBy(
          changes.flatMap((change) => read(change) ?? []),
          canonical,
        )
      : undefined;
  const [added, removed] = [all(({ details }) => details?.added), all(({ details }) => details?.removed)];
  const shared = {
    places: allPlaces(changes),
    variants: all(({ variants }) => variants),
    replacements: all(({ replacements }) => replacements),
  };
  return changes.map((change) => ({ ...change, ...shared, details: { ...change.details, added, removed } }));
}

function compoundTitle(alarms: Change[], changes: Change[], step: Advising): Line | undefined {
  const moved = changes.filter(({ move, type }) => move && type === 'removed');
  if (moved[0])
    return adviseMove(moved[0], { ...step, isBrief: moved.length > 1 || moved[0].move?.from.under !== undefined });
  if (unique(alarms.flatMap((change) => respellingsOf(change)?.join() ?? [])).length > 1)
    return ['Switch to the new naming style'];
  const map = mapChangeOf(changes);
  const [place] = allPlaces(map?.holders ?? []);
  if (map && place) {
    const name = pathText(place.path, place.resource);
    return say`${sendOrRead(step)} ${name ? code(name) : 'the body'} as ${map.isNowMap ? 'a map' : 'one object, not a map'}`;
  }
  return alarms.every(isAboutEndpoint) ? endpointsTitle(alarms, changes, step) : undefined;
}

function endpointsTitle(alarms: Change[], changes: Change[], step: Advising): Line | undefined {
  const successors = new Map(readdressed(changes).map(([removed, added]) => [removed, added.endpoints[0]]));
  const successorOf = (change: Change): string | undefined =>
    isRule(change, 'endpoint-moved') ? change.after : (change.details?.replacement ?? successors.get(change));
  const [first] = alarms as [Change];
  if (!isRule(first, 'endpoint-removed', 'endpoint-moved')) return undefined;
  if (alarms.length === 1) {
    const replacement = successorOf(first);
    return adviceOn(
      { ...first, details: { ...first.details, replacement } },
      { ...step, it: [bare(first.endpoints[0] ?? '')] },
    );
  }
  return alarms.every(successorOf)
    ? [`Call ${count(alarms.length, 'endpoint')} at their new addresses`]
    : say`${alarms.some(successorOf) ? 'Move or remove' : 'Remove'} calls to ${familyName(alarms)}`;
}

/** `3 tags/protection endpoints`, by the last names that all their paths have, or else the first of them. */
function familyName(alarms: Change[]): Line {
  const paths = alarms.map(({ endpoints }) => segmentsOf(pathOf(endpoints[0] ?? '')));
  const [first = []] = paths;
  const isShared = (segment: string): boolean => isName(segment) && paths.every((path) => path.includes(segment));
  const last = first.findLastIndex(isShared);
  const names = first.slice(Math.max(0, last - 1), last + 1).filter(isShared);
  if (names.length) return say`${String(alarms.length)} ${code(names.join('/'))} endpoints`;
  return say`${bare(alarms[0]?.endpoints[0] ?? '')} and ${count(alarms.length - 1, 'other endpoint')}`;
}
