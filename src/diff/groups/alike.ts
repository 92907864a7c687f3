import { isField, type Place } from '../../compare/wire/place.js';
import { ruleNamed } from '../../rules/catalogue.js';
import { type Change, isBreaking } from '../../rules/change.js';
import { unique } from '../../support/collections.js';
import type { Link } from './link.js';
import { leafOf, placesOf } from './places.js';

/** So many values do not come or go together by chance. */
const DISTINCTIVE_VALUES = 3;
const TYPES = ['array', 'object', 'string', 'integer', 'number', 'boolean'];

/** Links the changes that make the same edit to the same thing, in several places or on both sides. */
export function linkAlike(change: Change, link: Link): void {
  const { rule, subject, before, after, details } = change;
  const { keyword, added, removed, sunset, hidden } = details ?? {};
  const places = placesOf(change);
  const names = places.length ? unique(places.map(leafKey)) : [`${subject.kind} ${subject.in} ${subject.name}`];
  if (subject.schema) link(change, 'sides', rule, subject.name, keyword, added, removed);
  const { groupsBy } = ruleNamed(rule) ?? {};
  if (groupsBy === 'values') linkValues(change, names, link);
  else if (groupsBy === 'member') linkMembers(change, places, (_, ...key) => link(change, change.type, hidden, ...key));
  else if (groupsBy === 'variants') link(change, rule, variantsKey(change, names));
  else if (groupsBy === 'media type') {
    const left = [after ?? []].flat().length ? after : before;
    link(change, rule, change.side, change.type === 'added' ? change.endpoints : left);
  } else {
    // A field and a parameter that get the same new name are one edit.
    const kind = groupsBy === 'name' ? change.scope : rule;
    const edit = [kind, keyword, before, after, added, removed, sunset, change.about];
    const isSameList = keyword === 'enum' && [after ?? before].flat().length >= DISTINCTIVE_VALUES;
    for (const name of isSameList ? [''] : names) link(change, edit, name);
  }
}

function leafKey(place: Place): string {
  const { path, resource = '' } = place;
  const leaf = leafOf(place);
  return leaf === undefined ? `${resource} ${path}` : String(path.slice(path.lastIndexOf(leaf)));
}

function linkValues(change: Change, names: string[], link: Link): void {
  const { added = [], removed = [] } = change.details ?? {};
  const edit = [added, removed].map((values) => values.map(String).sort());
  const listed = [change.before ?? []].flat().map(String).sort();
  if (added.length + removed.length >= DISTINCTIVE_VALUES) link(change, 'values', edit);
  else {
    // Copies of one list: all of it under any name, or part of it under the same name.
    if (listed.length >= DISTINCTIVE_VALUES) link(change, 'values', edit, listed);
    for (const name of names)
      for (const value of listed) link(change, 'values', edit, name.replaceAll(',[]', ''), value);
  }
}

/** A bare type, such as `string`, is a variant of too many things to show that two unions are the same. */
function variantsKey({ variants, details }: Change, names: string[]): unknown {
  const listed = (variants ?? details?.added ?? details?.removed ?? []).map(String).sort();
  return listed.every((name) => TYPES.includes(name)) ? [listed, names] : listed;
}

function linkMembers(change: Change, places: Place[], link: Link): void {
  // A request often takes more types than the response gives, so one type in common is enough.
  const { names = [], items } = change.types?.before ?? change.types?.after ?? {};
  const types = TYPES.filter((type) => names.includes(type) || (type === items && names.includes('array')));
  for (const place of places) {
    const [holder, leaf] = [place.path.filter(isField).at(-2), leafOf(place)];
    for (const type of types.length ? types : [change.before ?? change.after]) {
      if (change.type === 'removed' || isBreaking(change)) link(change, leaf, type);
      if (change.type === 'removed') continue;
      // New fields of one name are often unrelated, so a harmless one needs more in common than its name.
      link(change, leaf, type, 'about', change.about);
      if (holder ?? place.resource) link(change, leaf, type, 'in', holder ?? place.resource);
      for (const endpoint of place.endpoints) link(change, leaf, type, 'of', endpoint, holder);
    }
  }
}
