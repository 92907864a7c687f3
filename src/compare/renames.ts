import type { Cursor } from '../load/cursor.js';
import { alternativesOf, kindsIn } from '../schema/alternatives.js';
import type { Side } from '../schema/read/reader.js';
import type { Schema } from '../schema/schema.js';
import { isInhabited } from '../schema/solve/containment.js';
import { type Both, both } from '../support/both.js';
import { unique } from '../support/collections.js';
import { canonical } from '../support/json.js';
import { lettersOf, snakeCase } from '../support/names.js';
import { outermostValue } from './annotations.js';
import type { Context } from './context.js';
import { holdSameObject } from './schemas/moves/nested-values.js';
import { typeKey } from './schemas/naming/describe-schema.js';

/** A field or parameter that only one version has. */
export interface RenameCandidate {
  name: string;
  schema: Schema;
  /** Where its description may stand. */
  layers: readonly Cursor[];
  /** A parameter's location. */
  in?: string;
  /** Its object's other fields. A type that one of them has too says nothing about which field this is. */
  siblings?: () => Schema[];
}

interface Traits {
  words: string[];
  description?: string;
  /** Its location and type, with the fields, values or pattern that it lists. */
  shape: string;
  /** The shape says more than a bare type does. */
  isDistinctive: boolean;
  /** It lists too much to be shared by chance. */
  isUnmistakable: boolean;
  limits: string;
}

/** How well a removed name and an added one match. */
interface Resemblance {
  score: number;
  isCertain: boolean;
  /** It is too weak to stand alone, and counts only against another claim to the same new name. */
  isOnlyContender?: boolean;
}

const MAX_CANDIDATE_PAIRS = 10_000;
const LIMIT_KEYWORDS = ['default', 'minimum', 'maximum', 'minLength', 'maxLength', 'minItems', 'maxItems'];
/** `exclude_tags` is not `tags` under another name. */
const NEGATION = /^(no|not|non|without|except|exclude[ds]?|omit|skip|ignored?|disabled?)$/;

/**
 * Pairs removed fields or parameters with the added ones that they were renamed to. The best match wins, and a tie has no
 * winner. A guess stands only if the old values still fit, so that it can never invent a break.
 */
export function findRenames<T extends RenameCandidate>(
  context: Context,
  side: Side,
  [removed, added]: Both<readonly T[]>,
): Both<T>[] {
  const count = removed.length * added.length;
  if (count === 0 || count > MAX_CANDIDATE_PAIRS) return [];
  const traits = new Map([...removed, ...added].map((candidate) => [candidate, traitsOfCandidate(candidate)]));
  const matches = removed.flatMap((old) =>
    added.flatMap((next) => {
      const pair = [old, next] as const;
      const found = resemblanceOf(
        pair,
        both(pair, (candidate) => traits.get(candidate) as Traits),
        count === 1,
      );
      return found ? [{ ...found, old, next }] : [];
    }),
  );
  const claimed = new Set(matches.flatMap(({ next, isOnlyContender }) => (isOnlyContender ? [] : [next])));
  const claims = matches.filter(({ next }) => claimed.has(next));
  return claims
    .filter((claim) =>
      claims.every(
        (other) =>
          other === claim || (other.old !== claim.old && other.next !== claim.next) || other.score < claim.score,
      ),
    )
    .filter(({ old, next, isCertain }) => isCertain || isHarmless(context, side, [old.schema, next.schema]))
    .map(({ old, next }) => [old, next]);
}

function isHarmless(context: Context, side: Side, [old, next]: Both<Schema>): boolean {
  if (context.sameSchema(old, next)) return true;
  const [given, taken] = side === 'request' ? [old, next] : [next, old];
  const within = [given, context.declared.withoutNew([given], [taken])];
  return isInhabited(context.solver, { within, outside: [taken] }) === false;
}

/** Whether the second name is the plural of the first: `ids` or `id_list` for `id`. */
export function isPlural(names: Both<string>): boolean {
  const [single, many] = both(names, lettersOf);
  return ['s', 'es', 'list'].some((ending) => single + ending === many) || single.replace(/y$/, 'ies') === many;
}

function traitsOfCandidate({ name, schema, layers, in: location, siblings }: RenameCandidate): Traits {
  const alternatives = alternativesOf(schema);
  const listed = unique(
    alternatives.flatMap((one) => [...one.fieldNames, ...(one.values ?? []).map(canonical), ...one.all('pattern')]),
  );
  const description = outermostValue(layers, 'description')?.value;
  return {
    words: snakeCase(name).split('_'),
    description: typeof description === 'string' && description ? description : undefined,
    shape: `${location} ${typeKey(schema)} ${listed.sort()}`,
    isDistinctive: listed.length > 0 && !siblings?.().some(({ core }) => core === schema.core),
    isUnmistakable: listed.length > 2,
    limits: canonical(alternatives.map((one) => LIMIT_KEYWORDS.map((keyword) => one.written(keyword)?.value ?? null))),
  };
}

function resemblanceOf(
  candidates: Both<RenameCandidate>,
  [old, next]: Both<Traits>,
  isOnlySwap: boolean,
): Resemblance | undefined {
  if (old.words.join('') === next.words.join('')) return { score: 100, isCertain: true };
  const schemas = both(candidates, ({ schema }) => schema);
  const hasSameText = old.description !== undefined && old.description === next.description;
  if (old.shape !== next.shape) {
    const [before, after] = both(candidates, (one) => `${one.in} ${kindsIn(one.schema)}`);
    return isOnlySwap && hasSameText && before === after ? { score: 1, isCertain: false } : undefined;
  }
  const [shorter, longer] = old.words.length < next.words.length ? [old.words, next.words] : [next.words, old.words];
  const extraWords = longer.filter((word) => !shorter.includes(word));
  const hasOneMoreWord = longer.length - shorter.length === 1 && shorter.every((word) => longer.includes(word));
  if (hasOneMoreWord && extraWords.some((word) => NEGATION.test(word))) return undefined;
  const hasLikeName = hasOneMoreWord || isTypo(old.words.join(''), next.words.join(''));
  const hasSameLimits = old.limits === next.limits;
  const score = 30 * Number(hasSameText) + 20 * Number(hasLikeName) + 10 * Number(isOnlySwap && old.isDistinctive);
  // A description or a like name alone may fit another thing: `timeout` in seconds, and `timeout_ms`.
  const isCertain =
    (old.isDistinctive && (hasSameText || hasLikeName || old.isUnmistakable)) || (score > 0 && holdSameObject(schemas));
  if (score) return { score: score + 2 * Number(hasSameLimits), isCertain };
  // `per_page` with the limits of `page_size` beats a `page` that has only a like name.
  const isContender = hasSameLimits && extraWords.length < longer.length;
  return isContender ? { score: 21, isCertain: false, isOnlyContender: true } : undefined;
}

/** Whether two words of some length differ by one letter more or less, or by two swapped. */
function isTypo(a: string, b: string): boolean {
  if (Math.min(a.length, b.length) < 4) return false;
  const start = [...a].findIndex((char, index) => char !== b[index]);
  const [x, y] = [a, b].map((word) => word.slice(start < 0 ? a.length : start)) as [string, string];
  return x.slice(1) === y || y.slice(1) === x || x === y.charAt(1) + y.charAt(0) + y.slice(2);
}
