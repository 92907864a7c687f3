import type { Alternative } from '../../../schema/alternatives.js';
import { stringsOf } from '../../../schema/formats.js';
import { Kind, type Kinds } from '../../../schema/kinds.js';
import { isTighter, tightest } from '../../../schema/read/keywords.js';
import { allOf, type Bound, type Schema, schemaOf } from '../../../schema/schema.js';
import { type Both, both } from '../../../support/both.js';
import { unique } from '../../../support/collections.js';
import { isMultiple, leastCommonMultiple } from '../../../support/decimal.js';
import { canonical, type Json } from '../../../support/json.js';
import { storedBound, storedPatterns } from '../../change-id.js';
import type { SchemaEdit } from '../graph/pair.js';
import type { KeywordVisit } from '../graph/visit.js';
import { declaredNamesOnly, type EvidentEffect, placesOfKeys, reportConstraint } from './judge.js';

const COUNTS = [
  ['minLength', Kind.string, 1],
  ['maxLength', Kind.string, -1],
  ['minItems', Kind.array, 1],
  ['maxItems', Kind.array, -1],
  ['minProperties', Kind.object, 1],
  ['maxProperties', Kind.object, -1],
] as const;

const LIMIT = /^(min|max|multipleOf|pattern$|uniqueItems)/;

/** One keyword of one version: what to show of it, and the schema that enforces it. */
interface Limit {
  shown: Json;
  schema: Schema;
}

export function compareLimit(
  visit: KeywordVisit,
  keys: [keyword: string, ...writtenAs: string[]],
  limits: Both<Limit | undefined>,
  evident?: EvidentEffect,
): void {
  const [before, after] = both(limits, (limit) => limit?.shown);
  if (canonical(before) === canonical(after)) return;
  const [keyword] = keys;
  const constraints = both(limits, (limit) => limit?.schema);
  const edit: SchemaEdit = {
    kind: 'constraint-changed',
    before,
    after,
    details: { keyword },
    ...placesOfKeys(visit, ...keys),
  };
  reportConstraint(visit, constraints, edit, {
    evident,
    implied: /Length|pattern/.test(keyword) ? stringsOfFormat : undefined,
    assuming: keyword === 'maxProperties' ? (direction) => declaredNamesOnly(visit, direction) : undefined,
  });
}

function stringsOfFormat(alternative: Alternative): Schema[] {
  const formats = alternative.values ? [] : alternative.all('format');
  return formats.flatMap((format) => stringsOf(format) ?? []).map(schemaOf);
}

function byTightness([before, after]: Both<Bound | undefined>, direction: 1 | -1): EvidentEffect {
  const isTighterThan = (a?: Bound, b?: Bound): boolean =>
    a !== undefined && (b === undefined || isTighter(a, b, direction));
  return { narrows: isTighterThan(after, before), widens: isTighterThan(before, after) };
}

/** Bounds, lengths, counts, multiples, patterns and uniqueness. */
export function compareLimits(visit: KeywordVisit): void {
  const { alternatives, kinds } = visit;
  if (!alternatives.some(({ parts }) => parts.some(hasLimit))) return;
  for (const [keyword, kind, direction] of COUNTS) {
    if (!(kinds & kind)) continue;
    const bounds = both(alternatives, (alternative) =>
      tightest(
        alternative.all(keyword).map((value) => ({ value, exclusive: false })),
        direction,
      ),
    );
    if (!bounds[0] && !bounds[1]) continue;

    const limits = both(
      bounds,
      (bound) => bound && { shown: bound.value, schema: schemaOf({ [keyword]: bound.value }) },
    );
    compareLimit(visit, [keyword], limits, byTightness(bounds, direction));
  }
  if (kinds & Kind.number) compareNumbers(visit);
  if (kinds & Kind.string) {
    const limitOf = (patterns: string[]): Limit | undefined =>
      patterns.length
        ? { shown: storedPatterns(patterns), schema: allOf(...patterns.map((pattern) => schemaOf({ pattern }))) }
        : undefined;
    compareLimit(
      visit,
      ['pattern'],
      both(alternatives, (alternative) => limitOf(unique(alternative.all('pattern')).sort())),
    );
  }
  if (kinds & Kind.array) {
    const limitOf = (alternative: Alternative): Limit | undefined =>
      alternative.all('uniqueItems')[0] && { shown: true, schema: schemaOf({ uniqueItems: true }) };
    compareLimit(visit, ['uniqueItems'], both(alternatives, limitOf));
  }
}

function compareNumbers(visit: KeywordVisit): void {
  for (const [keyword, exclusiveKey, direction] of [
    ['minimum', 'exclusiveMinimum', 1],
    ['maximum', 'exclusiveMaximum', -1],
  ] as const) {
    const meant = both(visit.alternatives, (alternative) => tightest(alternative.all(keyword), direction));
    // A bound such as 2^53-1 counts as none (idiom `machine-bounds`), unless the other version has a bound too.
    const written = both(visit.alternatives, ({ parts }) =>
      tightest(
        parts.flatMap(({ letter }) => letter[keyword] ?? []),
        direction,
      ),
    );
    const bounds = written.every(Boolean) ? written : meant;
    const limits = both(
      bounds,
      (bound) => bound && { shown: storedBound(bound), schema: schemaOf({ [keyword]: bound }) },
    );
    const effective = both(bounds, (bound) => bound && withoutExclusive(bound, direction, visit.kinds));
    compareLimit(visit, [keyword, exclusiveKey], limits, byTightness(effective, direction));
  }
  const steps = both(visit.alternatives, (alternative) =>
    alternative.all('multipleOf').length ? alternative.all('multipleOf').reduce(leastCommonMultiple) : undefined,
  );
  const [before, after] = steps;
  const divides = (a?: number, b?: number): boolean =>
    a === undefined || (b !== undefined && Number.isFinite(a) && isMultiple(b, a));
  const limits = both(steps, (step) =>
    step && Number.isFinite(step) ? { shown: step, schema: schemaOf({ multipleOf: step }) } : undefined,
  );
  compareLimit(visit, ['multipleOf'], limits, { narrows: !divides(after, before), widens: !divides(before, after) });
}

/** On integers, an exclusive bound is the inclusive one next to it, also where a double cannot tell them apart. */
function withoutExclusive(bound: Bound, direction: 1 | -1, kinds: Kinds): Bound {
  const isWhole = typeof bound.value === 'bigint' || Number.isInteger(bound.value);
  if (!bound.exclusive || !isWhole || kinds & Kind.fraction) return bound;
  return { value: BigInt(bound.value) + BigInt(direction), exclusive: false };
}

function hasLimit({ keywords, letter }: Schema): boolean {
  return [keywords, letter].some((read) => Object.keys(read).some((key) => LIMIT.test(key)));
}
