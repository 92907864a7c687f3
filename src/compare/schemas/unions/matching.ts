import { type Alternative, alternativesOf } from '../../../schema/alternatives.js';
import { Kind } from '../../../schema/kinds.js';
import type { Both } from '../../../support/both.js';
import { groupBy, remember, type Split, split } from '../../../support/collections.js';
import { canonical } from '../../../support/json.js';
import { effective } from '../../annotations.js';
import type { Context } from '../../context.js';
import { componentOf, constantsOf, describeType, layersOf, tagOf } from '../naming/describe-schema.js';
import { discriminatorValues } from './discriminator-edits.js';

const MAX_SCORED_PAIRS = 250_000;
const SIMILAR_ENOUGH = 0.5;

/** Pairs old and new variants of one type by what they mean, whatever their order. */
export function matchVariants(context: Context, [before, after]: Both<Alternative[]>): Split<Alternative> {
  const [onlyOld, onlyNew] = [before[0], after[0]];
  if (onlyOld && onlyNew && before.length === 1 && after.length === 1)
    return { kept: [[onlyOld, onlyNew]], removed: [], added: [] };
  const kept: Split<Alternative>['kept'] = [];
  const [removed, added] = [new Set(before), new Set(after)];
  const keep = (old: Alternative, next: Alternative): void => {
    if (!removed.has(old) || !added.has(next)) return;
    kept.push([old, next]);
    removed.delete(old);
    added.delete(next);
  };
  // Nearly all variants keep their name or stay as they were, and those need not be read.
  const [oldByName, newByName] = [groupBy(before, componentOf), groupBy(after, componentOf)];
  for (const [name, olds] of oldByName) {
    const alike = newByName.get(name) ?? [];
    const isOnlyOne = name !== undefined && olds.length === 1 && alike.length === 1;
    for (const old of olds.length * alike.length <= MAX_SCORED_PAIRS ? olds : []) {
      const twin = isOnlyOne ? alike[0] : alike.find((next) => added.has(next) && isSameChoice(context, old, next));
      if (twin) keep(old, twin);
    }
  }
  if (removed.size && added.size) for (const [old, next] of split(removed, added, fingerprint).kept) keep(old, next);
  if (removed.size * added.size <= MAX_SCORED_PAIRS) {
    const scored = [...removed].flatMap((old) => [...added].map((next) => ({ old, next, score: likeness(old, next) })));
    // The last two of a kind are each other's counterpart unless something says they are not.
    const least = removed.size === 1 && added.size === 1 ? 0 : SIMILAR_ENOUGH;
    const isSole = before.length === 1 || after.length === 1;
    for (const { old, next, score } of scored.sort((a, b) => b.score - a.score))
      if (score >= least || (isSole && score > 0)) keep(old, next);
  }
  return { kept, removed: [...removed], added: [...added] };
}

function isSameChoice(context: Context, old: Alternative, next: Alternative): boolean {
  const isSame = (index: number): boolean => {
    const [a, b] = [old.choices[index]?.variant, next.choices[index]?.variant];
    return a !== undefined && b !== undefined && context.sameSchema(a, b);
  };
  return old.choices.length === next.choices.length && old.choices.every((_, index) => isSame(index));
}

const traits = new WeakMap<Alternative, Set<string>>();

/** What a variant visibly demands, as a set that can be compared by overlap. */
function traitsOf(alternative: Alternative): Set<string> {
  return remember(traits, alternative, () => {
    const fields = alternative.fieldNames.flatMap((name) => [
      `field ${name}`,
      `field ${name} ${describeType(alternative.field(name))}`,
    ]);
    const limits = (
      [
        'format',
        'pattern',
        'minimum',
        'maximum',
        'multipleOf',
        'minLength',
        'maxLength',
        'minItems',
        'maxItems',
      ] as const
    ).flatMap((keyword) => alternative.all(keyword).flatMap((value) => [keyword, `${keyword} ${canonical(value)}`]));
    const items = alternative.all('items').length ? alternativesOf(alternative.item(0)) : [];
    return new Set([
      ...fields,
      ...limits,
      ...[...alternative.required].map((name) => `required ${name}`),
      ...constantsOf(alternative).map(([name, value]) => `tag ${name} ${value}`),
      ...items.flatMap((item) => [`item ${item.kinds}`, ...item.fieldNames.map((name) => `item field ${name}`)]),
      `kinds ${alternative.impliedKinds ?? alternative.kinds} ${alternative.values !== undefined}`,
    ]);
  });
}

export function fingerprint(alternative: Alternative): string {
  return [...traitsOf(alternative)].sort().join('\n');
}

/** Negative for variants that are plainly different things. */
function likeness(old: Alternative, next: Alternative): number {
  const [before, after] = [traitsOf(old), traitsOf(next)];
  const shared = [...before].filter((trait) => after.has(trait));
  const overlap = shared.length / (before.size + after.size - shared.length);
  const isNamedAlike = componentOf(old) !== undefined && componentOf(old) === componentOf(next);
  const isTaggedAlike = discriminatorValues(old).some((value) => discriminatorValues(next).includes(value));
  if (isNamedAlike || isTaggedAlike) return 4 + overlap;
  if (old.fieldNames.some((name) => conflictsAt(old, next, name))) return -1;
  const [oldTitle, newTitle] = [old, next].map((alternative) => effective(layersOf(alternative.own), 'title')?.value);
  if (oldTitle !== undefined && oldTitle === newTitle) return 2 + overlap;
  if (shared.some((trait) => trait.startsWith('tag '))) return 1 + overlap;
  const areStrangers =
    old.fieldNames.length && next.fieldNames.length && !shared.some((trait) => trait.startsWith('field '));
  return areStrangers ? -1 : overlap;
}

/** Whether both list values for a field, and share none. */
function conflictsAt(a: Alternative, b: Alternative, name: string): boolean {
  const own = a.declares(name) && b.declares(name) ? tagOf(a, name) : undefined;
  const other = own && tagOf(b, name);
  return own !== undefined && other !== undefined && ![...own].some((value) => other.has(value));
}

/** Whether it is plain, without a search, that no value is valid against both. */
export function areDisjoint(a: Alternative, b: Alternative): boolean {
  const shared = a.kinds & b.kinds;
  if (shared !== Kind.object) return shared === 0;
  for (const required of [a.required, b.required])
    for (const name of required) if (conflictsAt(a, b, name)) return true;
  return false;
}

/** Whether `other` may take values of `own`, which carry no field that `own` does not name. */
export function mayTake(other: Alternative, own: Alternative): boolean {
  const isPlainObject = own.kinds === Kind.object && own.all('properties').length > 0 && !own.isInterdependent;
  const isOutOfReach = isPlainObject && [...other.required].some((name) => !own.fieldNames.includes(name));
  return !isOutOfReach && !areDisjoint(own, other);
}
