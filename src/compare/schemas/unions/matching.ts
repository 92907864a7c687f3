import type { Alternative } from '../../../schema/alternatives.js';
import type { Side } from '../../../schema/read/reader.js';
import { type Both, both } from '../../../support/both.js';
import { groupBy, type Split } from '../../../support/collections.js';
import type { Context } from '../../context.js';
import type { Visit } from '../graph/visit.js';
import { componentOf } from '../naming/describe-schema.js';
import { closeness, fingerprint, likeness, sharedFields } from './likeness.js';
import { differentTags, isTagRenamed } from './renamed-tags.js';

const MAX_SCORED_PAIRS = 250_000;
/** Past this many candidates, equally alike ones are paired in their order. */
const MAX_TIED_PAIRS = 2500;
const SIMILAR_ENOUGH = 0.5;

/** Negative for variants that are plainly different things. */
type Scorer = (old: Alternative, next: Alternative) => number;

interface ScoredPair {
  old: Alternative;
  next: Alternative;
  score: number;
}

/** Variants as they are paired off, the surest evidence first. */
class Matching {
  readonly kept: Split<Alternative>['kept'] = [];
  readonly removed: Set<Alternative>;
  readonly added: Set<Alternative>;

  constructor([before, after]: Both<Alternative[]>) {
    this.removed = new Set(before);
    this.added = new Set(after);
  }

  keep(old: Alternative, next: Alternative | undefined): void {
    if (!next || !this.removed.has(old) || !this.added.has(next)) return;
    this.kept.push([old, next]);
    this.removed.delete(old);
    this.added.delete(next);
  }

  /** The unpaired variants that have the same key in both versions. */
  groups<K>(keyOf: (alternative: Alternative) => K): [olds: Alternative[], news: Alternative[], key: K][] {
    if (this.removed.size === 0 || this.added.size === 0) return [];
    const news = groupBy(this.added, keyOf);
    return [...groupBy(this.removed, keyOf)].map(([key, olds]) => [olds, news.get(key) ?? [], key]);
  }
}

/** Pairs old and new variants of one type by what they mean, whatever their order. */
export function matchVariants({ context, pair }: Visit, versions: Both<Alternative[]>): Split<Alternative> {
  const [before, after] = versions;
  if (before[0] && after[0] && before.length + after.length === 2)
    return { kept: [[before[0], after[0]]], removed: [], added: [] };
  const matching = new Matching(versions);
  // Nearly all variants stay as they were, and those need not be read. A generator may have renumbered their names.
  for (const keyOf of [componentOf, () => 'any name'])
    for (const [olds, news] of matching.groups(keyOf)) keepUntouched(context, matching, olds, news);
  for (const [[old, ...others], news, name] of matching.groups(componentOf))
    if (old && name !== undefined && others.length === 0 && news.length === 1) matching.keep(old, news[0]);
  const unlessUnrelated =
    (scoreOf: Scorer): Scorer =>
    (old, next) => {
      const score = scoreOf(old, next);
      return score >= 0 && areUnrelated([old, next], before, pair.side) ? -1 : score;
    };
  const alike = unlessUnrelated(() => 1);
  for (const [olds, news] of matching.groups(fingerprint)) keepLookAlikes(matching, alike, [olds, news]);
  keepSimilar(matching, unlessUnrelated(likeness), before.length === 1 || after.length === 1);
  keepInlineByOwnField(matching, versions);
  const position = new Map(before.map((old, index) => [old, index]));
  const kept = matching.kept.sort(([a], [b]) => (position.get(a) ?? 0) - (position.get(b) ?? 0));
  return { kept, removed: [...matching.removed], added: [...matching.added] };
}

function keepUntouched(context: Context, matching: Matching, olds: Alternative[], news: Alternative[]): void {
  for (const old of olds.length * news.length <= MAX_SCORED_PAIRS ? olds : []) {
    const untouched = news.find((next) => matching.added.has(next) && isSameChoice(context, old, next));
    matching.keep(old, untouched);
  }
}

function isSameChoice(context: Context, old: Alternative, next: Alternative): boolean {
  const isSame = (index: number): boolean => {
    const [a, b] = [old.choices[index]?.variant, next.choices[index]?.variant];
    return a !== undefined && b !== undefined && context.sameSchema(a, b);
  };
  return old.choices.length === next.choices.length && old.choices.every((_, index) => isSame(index));
}

/** Every pairing of these, the best first. Content settles a tie. */
function bestFirst(olds: Alternative[], news: Alternative[], scoreOf: Scorer): ScoredPair[] {
  const candidates = olds.flatMap((old) => news.map((next) => ({ old, next, score: scoreOf(old, next) })));
  const byContent = (a: ScoredPair, b: ScoredPair): number => {
    const competes = a.score > 0 && candidates.length <= MAX_TIED_PAIRS;
    return competes ? closeness(b.old, b.next) - closeness(a.old, a.next) : 0;
  };
  return candidates.sort((a, b) => b.score - a.score || byContent(a, b));
}

function keepLookAlikes(matching: Matching, scoreOf: Scorer, [olds, news]: Both<Alternative[]>): void {
  if (olds.length * news.length > MAX_TIED_PAIRS)
    for (const [index, old] of olds.entries()) matching.keep(old, news[index]);
  else for (const { old, next, score } of bestFirst(olds, news, scoreOf)) if (score > 0) matching.keep(old, next);
}

/** Likeness is only a guess. It must not pair variants that their tags, or their names and own fields, tell apart. */
function areUnrelated(variants: Both<Alternative>, oldVariants: Alternative[], side: Side): boolean {
  const [old, next] = variants;
  const [oldName, newName] = both(variants, (one) => componentOf(one) ?? one.own.at?.text('title'));
  if (oldName === undefined || newName === undefined || oldName === newName) return false;
  if (differentTags(variants)) return !isTagRenamed(variants, oldVariants, side);
  const shared = sharedFields(old, next);
  const isInAll = (name: string): boolean => oldVariants.every((variant) => variant.declares(name));
  return (
    oldVariants.length > 1 &&
    likeness(old, next) < 1 &&
    variants.every(({ fieldNames }) => fieldNames.length > shared.length) &&
    shared.every(isInAll)
  );
}

function keepSimilar(matching: Matching, scoreOf: Scorer, isSole: boolean): void {
  const { removed, added } = matching;
  if (removed.size * added.size > MAX_SCORED_PAIRS) return;
  // If one variant is left in each version, pair them unless they are plainly different.
  const least = removed.size === 1 && added.size === 1 ? 0 : SIMILAR_ENOUGH;
  for (const { old, next, score } of bestFirst([...removed], [...added], scoreOf))
    if (score >= least || (isSole && score > 0)) matching.keep(old, next);
}

/** An inline variant has no name, so it is recognised by a field that no other variant has. */
function keepInlineByOwnField(matching: Matching, versions: Both<Alternative[]>): void {
  const { removed, added } = matching;
  if (removed.size === 0 || added.size === 0 || removed.size * added.size > MAX_TIED_PAIRS) return;
  const isTelling = (name: string): boolean =>
    versions.every((all) => all.filter((alternative) => alternative.declares(name)).length === 1);
  for (const { old, next, score } of bestFirst([...removed], [...added], likeness)) {
    const isInline = componentOf(old) === undefined || componentOf(next) === undefined;
    if (score > 0 && isInline && sharedFields(old, next).some(isTelling)) matching.keep(old, next);
  }
}
