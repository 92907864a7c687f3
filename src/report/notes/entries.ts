import { type Place, pathText } from '../../compare/wire/place.js';
import { apartFromBreaks, groupsOf, isProse } from '../../diff/groups/groups.js';
import { bringsNewValues, ruleNamed } from '../../rules/catalogue.js';
import { type Change, isBreaking, isMajor, rankOf } from '../../rules/change.js';
import { LINE_CHARS, type Line, lengthOf, textOf } from '../../rules/text.js';
import { count, listOf } from '../../rules/words.js';
import { groupBy, unique, uniqueBy } from '../../support/collections.js';
import { type Bundle, bundlesOf, tellBundle } from '../telling/bundles.js';
import { type KnownEndpoints, splitAtLeaf } from '../telling/places.js';
import { acceptanceNotes } from '../telling/tell.js';

export const SECTIONS = {
  breaking: 'Breaking Changes',
  'possibly-breaking': 'Possibly Breaking Changes',
  'new-values': 'Possibly Breaking: New Values in Responses',
  additions: 'Additions',
  deprecations: 'Deprecations',
  other: 'Other Changes',
  corrections: 'Corrections',
  documentation: 'Documentation',
} as const;
export type SectionKey = keyof typeof SECTIONS;

/** One item of a changelog. */
export interface Entry {
  section: SectionKey;
  /** Worst first. */
  changes: Change[];
  line: Line;
  details: Line[];
}

const PLAINEST_PLACES = 3;
const UNUSED = 'detail of an unused schema';

/** Every change is in exactly one entry. */
export function entriesOf(changes: readonly Change[], api: KnownEndpoints): Entry[] {
  const worstFirst = changes.toSorted((a, b) => rankOf(b.severity) - rankOf(a.severity));
  const minor = worstFirst.filter(countedAs);
  const groups = groupsOf(worstFirst.filter((change) => !countedAs(change))).flatMap((group) =>
    apartFromBreaks(group, ({ accepted }) => Boolean(accepted?.correction)),
  );
  const entries = bundlesOf(groups, api, sectionOf).map((bundle) => entryOf(bundle, api));
  const counts = [...groupBy(minor, countedAs)]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([noun = '', alike]) => count(alike.length, noun, noun === UNUSED ? 'details of unused schemas' : undefined));
  const line = [`Updated ${listOf(counts, counts.length)}.`];
  return minor.length ? [...entries, { section: 'documentation', changes: minor, line, details: [] }] : entries;
}

/** For what no client can see on the wire, the noun under which it is only counted. */
function countedAs(change: Change): string | undefined {
  if (isBreaking(change)) return undefined;
  const noun = ruleNamed(change.rule)?.countedAs ?? (isProse(change) ? 'other detail' : undefined);
  return noun ?? (change.unused ? UNUSED : undefined);
}

function sectionOf(changes: readonly Change[]): SectionKey {
  const [{ severity, rule, type, accepted }] = changes as [Change];
  if (accepted?.correction) return 'corrections';
  if (changes.some(isMajor)) return 'breaking';
  if (severity === 'warning')
    return changes.filter(isBreaking).every(bringsNewValues) ? 'new-values' : 'possibly-breaking';
  const isAddition = type === 'added' && changes.every((change) => change.type === type);
  return ruleNamed(rule)?.section ?? (isAddition ? 'additions' : 'other');
}

/** A shared schema shows in dozens of places. A few of them, and one for each variant, tell a reader which it is. */
function withPlainestPlaces(change: Change): Change {
  const { places = [] } = change;
  if (places.length <= PLAINEST_PLACES + 1) return change;
  const forVariants = uniqueBy(places, ({ variant, side }) => `${side} ${variant?.values}`);
  return { ...change, places: unique([...places.slice(0, PLAINEST_PLACES), ...forVariants]) };
}

function placeCount(changes: readonly Change[]): number {
  const holderOf = (place: Place): string =>
    `${pathText(splitAtLeaf(place)[0], place.resource)} ${place.resource ?? place.endpoints}`;
  return unique(changes.flatMap(({ places = [] }) => places.map(holderOf))).length;
}

function entryOf(bundle: Bundle, api: KnownEndpoints): Entry {
  const changes = bundle.groups.flat().sort((a, b) => rankOf(b.severity) - rankOf(a.severity));
  const section = sectionOf(changes);
  const isUrgent = section === 'breaking' || section === 'possibly-breaking';
  const groups = isUrgent ? bundle.groups : bundle.groups.map((group) => group.map(withPlainestPlaces));
  const omitted = placeCount(changes) - placeCount(groups.flat());
  const more = omitted ? [[`…and ${count(omitted, 'more place')}`]] : [];
  const {
    text,
    details,
    reach: endpoints,
    isSelfContained,
  } = tellBundle({ ...bundle, groups }, { ...api, isExhaustive: true });
  const reach = isSelfContained ? undefined : endpoints;
  const notes = acceptanceNotes(changes);
  // Nobody expects an addition to break anything, nor an edit that leaves the bytes alone, so they say why.
  const [{ type, reason, codeOnly }] = changes as [Change];
  const why = reason && (codeOnly || (section === 'possibly-breaking' && type === 'added')) ? [[reason]] : [];
  const isShort = reach && details.length === 0 && lengthOf(text) + lengthOf(reach) <= LINE_CHARS;
  const stop = /[.!?…]$/.test(textOf(text)) ? ' ' : '. ';
  return {
    section,
    changes,
    line: isShort ? [...text, stop, ...reach] : text,
    details: [...notes, ...why, ...details, ...more, ...(reach && !isShort ? [reach] : [])],
  };
}
