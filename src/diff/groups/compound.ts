import { pathText } from '../../compare/wire/place.js';
import { ruleNamed } from '../../rules/catalogue.js';
import { type Change, type ChangeOf, isRule } from '../../rules/change.js';
import { restyled, stylesOf } from '../../rules/styles.js';
import { lengthsOf } from '../../schema/patterns/lengths.js';
import { groupBy, isDefined } from '../../support/collections.js';
import type { Link } from './link.js';
import { isAboutMapValues, leafOf, placesOf } from './places.js';

/** Links the changes of different kinds, or to different things, that one edit brings about. */
export function linkCompounds(changes: readonly Change[], link: Link): void {
  for (const change of changes) {
    linkMove(change, link);
    linkStyle(change, link);
    linkAbsence(change, link);
  }
  linkDiscriminators(changes, link);
  linkImpliedLengths(changes, link);
  linkRetyped(changes, link);
}

function hasValues({ rule }: Change): boolean {
  return ruleNamed(rule)?.groupsBy === 'values';
}

/** Equal for the changes to one value. */
function spotsOf(change: Change): string[] {
  return placesOf(change).map(
    ({ path, resource, endpoints, in: part }) => `${resource ?? `${endpoints[0]} ${part}`} ${pathText(path)}`,
  );
}

function linkMove(change: Change, link: Link): void {
  const { move, endpoints } = change;
  if (move && move.from.in === move.to.in) link(change, 'move', move);
  else if (move) for (const endpoint of endpoints) link(change, 'move', move, endpoint);
}

/** The old and new spellings, if a change does nothing but respell a name or a list's values. */
export function respellingsOf(change: Change): [string, string][] | undefined {
  const { rule, before, after, details } = change;
  if (hasValues(change)) return restyled(details?.removed ?? [], details?.added ?? []);
  return ruleNamed(rule)?.groupsBy === 'name' ? restyled([before], [after]) : undefined;
}

function linkStyle(change: Change, link: Link): void {
  for (const [before, after] of respellingsOf(change) ?? []) {
    const styles = stylesOf(after);
    for (const style of styles.length ? styles : [undefined])
      link(change, 'style', hasValues(change), change.scope, style ?? stylesOf(before));
  }
}

/** Made both optional and nullable, as one `?` or `Optional` does, or the reverse. */
function linkAbsence(change: Change, link: Link): void {
  if (!isRule(change, 'nullable-changed', 'became-optional', 'became-required')) return;
  const mayBeAbsent = change.rule === 'nullable-changed' ? change.after : change.rule === 'became-optional';
  for (const spot of spotsOf(change)) link(change, 'absence', mayBeAbsent, spot);
}

function linkDiscriminators(changes: readonly Change[], link: Link): void {
  const edits = changes.filter((change) => isRule(change, 'discriminator-changed'));
  if (edits.length === 0) return;
  const byEffect = groupBy(changes, tagEffectOf);
  for (const edit of edits) {
    const { before, after, details: { keyword, added = [], removed = [] } = {} } = edit;
    const effects =
      keyword === 'mapping'
        ? [`values ${removed} ${added}`]
        : [`removed ${before}`, `added ${after}`, `renamed ${before} ${after}`];
    const endpoints = new Set(edit.endpoints);
    const isInUnion = (other: Change): boolean =>
      hasValues(other) ||
      isRule(other, 'field-renamed') ||
      (other.subject.schema !== undefined && other.subject.schema === edit.subject.schema) ||
      isBelow(other, edit);
    for (const other of effects.flatMap((effect) => byEffect.get(effect) ?? [])) {
      if (!isInUnion(other) || !other.endpoints.some((endpoint) => endpoints.has(endpoint))) continue;
      for (const change of [edit, other]) link(change, 'discriminator', edit.id);
    }
  }
}

function tagEffectOf(change: Change): string | undefined {
  const { before, after, details } = change;
  if (hasValues(change)) return `values ${details?.removed ?? []} ${details?.added ?? []}`;
  if (isRule(change, 'field-renamed')) return `renamed ${before} ${after}`;
  const [place] = isRule(change, 'field-added', 'field-removed') ? placesOf(change) : [];
  return place && `${change.type} ${leafOf(place)}`;
}

function isBelow(inner: Change, outer: Change): boolean {
  const spots = new Set(spotsOf(outer));
  return aboveOf(inner, 1).some((spot) => spots.has(spot));
}

/** The spots of the values that hold a change's own, up to some levels above it. */
function aboveOf(change: Change, levels: number): string[] {
  const places = placesOf(change).flatMap((place) =>
    place.path.map((_, length) => ({ ...place, path: place.path.slice(0, length) })).slice(-levels),
  );
  return spotsOf({ ...change, places });
}

/** A pattern such as `^KN[0-9a-f]{32}$` settles the length, whether or not that is also written out. */
function linkImpliedLengths(changes: readonly Change[], link: Link): void {
  const limits = changes.filter(({ details }) => /^(pattern|m(in|ax)Length)$/.test(details?.keyword ?? ''));
  for (const [spot, alike] of groupBy(limits, (change) => `${change.side} ${spotsOf(change)}`)) {
    const pattern = alike.find(({ details }) => details?.keyword === 'pattern');
    if (!pattern || alike.length === 1) continue;
    const version = isDefined(pattern.after) ? 'after' : 'before';
    const [least, most] = lengthsOf(String(pattern[version]));
    const follows = ({ details, [version]: limit }: Change): boolean =>
      details?.keyword === 'minLength' ? Number(limit) <= least : Number(limit) >= most;
    for (const change of [pattern, ...alike.filter(follows)]) link(change, 'pattern', spot);
  }
}

/** What changed inside a value follows from its new type. So do an object's new fields, where it used to be a map. */
function linkRetyped(changes: readonly Change[], link: Link): void {
  const retyped = new Map<string, Change>();
  for (const change of changes.filter((one) => isRule(one, 'type-changed'))) {
    const isMap = isAboutMapValues(change);
    for (const spot of isMap ? aboveOf(change, 1) : spotsOf(change)) {
      // Below a list that became a map stands the moved value, and an edit to that is an edit of its own.
      if (isMap || keepsAType(change.types)) retyped.set(spot, change);
      link(change, 'retyped', spot);
    }
  }
  if (retyped.size === 0) return;
  for (const change of changes.filter((one) => isRule(one, 'field-added', 'field-removed', 'type-changed'))) {
    for (const spot of aboveOf(change, 2)) {
      const outer = retyped.get(spot);
      if (outer && mayShareVariant(outer, change)) link(change, 'retyped', spot);
    }
  }
}

function keepsAType({ before, after }: ChangeOf<'type-changed'>['types']): boolean {
  return Boolean(before.isAny || after.isAny) || before.names.some((name) => after.names.includes(name));
}

function mayShareVariant(a: Change, b: Change): boolean {
  const [own = [], others = []] = [a, b].map((change) => placesOf(change).map(({ variant }) => variant));
  return own.some((one) =>
    others.some((other) => !one || !other || one.values.some((tag) => other.values.includes(tag))),
  );
}
