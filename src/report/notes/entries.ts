import { groupsOf, isProse } from '../../diff/groups/groups.js';
import { leafOf, placesOf } from '../../diff/groups/places.js';
import { type Change, isBreaking, rankOf } from '../../rules/change.js';
import { code, fromProse, LINE_CHARS, type Line, lengthOf } from '../../rules/text.js';
import { count, listOf } from '../../rules/words.js';
import { groupBy, isDefined, unique } from '../../support/collections.js';
import { inHolders, whereVariant } from '../telling/clauses.js';
import { headOf } from '../telling/endpoints.js';
import { plainText } from '../telling/line.js';
import { type Api, allPlaces, reachOf, splitAtLeaf } from '../telling/places.js';
import { tellGroup } from '../telling/tell.js';
import type { Telling } from '../telling/telling.js';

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

/** From this many, the new fields of one object are one entry. */
const MANY_FIELDS = 4;
const SDK_NAMES = new Map([
  ['operation-id-changed', 'The operation IDs changed on'],
  ['tags-changed', 'The tags changed on'],
]);

/** Every change is in exactly one entry. */
export function entriesOf(changes: readonly Change[], api: Api): Entry[] {
  const worstFirst = changes.toSorted((a, b) => rankOf(b.severity) - rankOf(a.severity));
  const minor = worstFirst.filter(isMinor);
  const groups = groupsOf(worstFirst.filter((change) => !isMinor(change))).flatMap(apartFromCorrections);
  const bundles = [...groupBy(groups, (group) => bundleOf(group) ?? group).values()];
  const entries = bundles.flatMap((bundle) =>
    bundle.length < MANY_FIELDS
      ? bundle.map((group) => entryOf(group, tellGroup(group, { ...api, isExhaustive: group.some(isBreaking) })))
      : entryOf(bundle.flat(), tellBundle(bundle, api)),
  );
  const counted: Entry = { section: 'documentation', changes: minor, line: [countOf(minor)], details: [] };
  return minor.length ? [...entries, counted] : entries;
}

/** What no client can see on the wire, and is only counted. */
function isMinor(change: Change): boolean {
  const isComponent = change.rule.startsWith('component-');
  return !isBreaking(change) && (isProse(change) || isComponent || change.rule === 'type-spelled-out');
}

/** A correction takes the harmless changes of its group along, unless the group also has real breaks. */
function apartFromCorrections(group: Change[]): Change[][] {
  const corrected = group.filter(({ accepted }) => accepted?.correction);
  const others = group.filter(({ accepted }) => !accepted?.correction);
  return corrected.length && others.some(isBreaking) ? [others, corrected] : [[...corrected, ...others]];
}

function sectionOf(changes: readonly Change[]): SectionKey {
  const [{ severity, rule, type, accepted }] = changes as [Change];
  if (accepted?.correction) return 'corrections';
  if (severity === 'error') return 'breaking';
  const isNewValue = (change: Change): boolean =>
    (change.rule === 'enum-value-added' || change.rule === 'variant-added') &&
    change.side === 'response' &&
    !change.bothSides;
  if (severity === 'warning') return changes.filter(isBreaking).every(isNewValue) ? 'new-values' : 'possibly-breaking';
  if (rule === 'deprecated' || rule === 'sunset-changed') return 'deprecations';
  return type === 'added' && changes.every((change) => change.type === type) ? 'additions' : 'other';
}

function entryOf(changes: Change[], { text, details, reach }: Telling): Entry {
  const notes = unique(changes.map(({ accepted }) => accepted?.note).filter(isDefined)).map((note) =>
    fromProse(note.replace(/\s+/g, ' ').trim()),
  );
  const section = sectionOf(changes);
  // Nobody expects an addition to break anything, so it says why it may.
  const [{ type, reason }] = changes as [Change];
  const why = section === 'possibly-breaking' && type === 'added' && reason ? [[reason]] : [];
  const isShort = reach && details.length === 0 && lengthOf(text) + lengthOf(reach) <= LINE_CHARS;
  const stop = /[.!?…]$/.test(plainText(text)) ? ' ' : '. ';
  return {
    section,
    changes,
    line: isShort ? [...text, stop, ...reach] : text,
    details: [...notes, ...why, ...details, ...(reach && !isShort ? [reach] : [])],
  };
}

/** Equal for harmless groups that read best as one list. */
function bundleOf(group: Change[]): string | undefined {
  const [{ rule }] = group as [Change];
  if (group.some((change) => isBreaking(change) || change.accepted)) return undefined;
  if (SDK_NAMES.has(rule)) return rule;
  const isNew = (change: Change): boolean =>
    /^(field|parameter)-added$/.test(change.rule) && !change.move && !change.details?.hidden;
  if (!group.every(isNew)) return undefined;
  const holders = allPlaces(group).map((place) => JSON.stringify({ ...place, path: splitAtLeaf(place)[0] }));
  return holders.length ? String(unique(holders).sort()) : undefined;
}

function tellBundle(groups: Change[][], api: Api): Telling {
  const changes = groups.flat();
  const labels = unique(changes.flatMap(({ endpoints }) => endpoints));
  const opening = SDK_NAMES.get(changes[0]?.rule ?? '');
  if (opening) {
    const details = groups
      .map((group) => tellGroup(group, api))
      .map(({ text, reach }) => (reach ? [...text, '. ', ...reach] : text));
    return { text: [`${opening} ${count(labels.length, 'endpoint')}`], details };
  }
  const isLone = labels.length === 1;
  const noun = changes.every(({ rule }) => rule === 'parameter-added') ? 'parameter' : 'field';
  const { text, details } = inHolders([`${count(groups.length, noun)} added`], 'to', allPlaces(changes), api, isLone);
  const fields = groups.map((group): Line => {
    const about = group.find((change) => change.about)?.about;
    return [code(group.flatMap(placesOf).map(leafOf)[0] ?? ''), ...(about ? [': ', ...fromProse(about)] : [])];
  });
  const reach = isLone ? [] : reachOf(changes, api);
  return {
    text: [...(isLone ? headOf(labels[0] ?? '', api) : []), ...text, ...whereVariant(allPlaces(changes))],
    details: [...fields, ...details],
    reach: reach.length ? reach : undefined,
  };
}

function countOf(changes: Change[]): string {
  const nounOf = ({ rule, scope }: Change): string => {
    if (rule === 'description-changed' || rule === 'example-changed')
      return rule === 'example-changed' ? 'example' : 'description';
    return scope === 'extension' ? 'vendor extension' : rule.startsWith('component-') ? 'component' : 'other detail';
  };
  const counts = [...groupBy(changes, nounOf)]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([noun, group]) => count(group.length, noun));
  return `Updated ${listOf(counts, counts.length)}.`;
}
