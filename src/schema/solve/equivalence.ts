import { canonical } from '../../support/json.js';
import { type Keywords, omit, Schema } from '../schema.js';
import { isInhabitedAs } from './containment.js';
import type { Solver } from './solver.js';

const MAX_MATCHED_PAIRS = 500;
const MAX_QUESTIONS = 10;
const IN_PLACE = new Set(['allOf', 'anyOf', 'oneOf', 'if', 'then', 'else', 'dependentSchemas']);

/**
 * Proves that two schemas take the same values by matching them part for part, and asks the solver only about the parts
 * that are built differently. That settles recursive schemas which are too tangled for it whole. `false` proves nothing.
 */
export function areEquivalent(solver: Solver, first: Schema, second: Schema): boolean {
  const assumed: string[] = [];
  let [pairsLeft, questionsLeft] = [MAX_MATCHED_PAIRS, MAX_QUESTIONS];

  // Under an `unevaluated*` keyword, taking the same values is not enough: they must also evaluate the same members.
  const schemasMatch = (a: Schema, b: Schema, isUnderUnevaluated: boolean): boolean => {
    const key = `${a.core.id} ${b.core.id} ${isUnderUnevaluated}`;
    if (solver.same(a, b) || assumed.includes(key)) return true;
    if (--pairsLeft < 0) return false;
    const position = assumed.push(key) - 1;
    if (keywordsMatch(essentials(a), essentials(b), isUnderUnevaluated)) return true;
    assumed.length = position;
    return !isUnderUnevaluated && --questionsLeft >= 0 && fitsIn(a, b) && fitsIn(b, a);
  };
  const fitsIn = (a: Schema, b: Schema): boolean =>
    [true, false].every((strict) => isInhabitedAs(solver, { within: [a], outside: [b] }, strict) === false);
  const keywordsMatch = (a: Keywords, b: Keywords, isUnderUnevaluated: boolean): boolean => {
    const hasUnevaluated = isUnderUnevaluated || 'unevaluatedProperties' in a || 'unevaluatedItems' in a;
    const keys = Object.keys(a) as (keyof Keywords)[];
    return (
      keys.length === Object.keys(b).length &&
      keys.every((key) => key in b) &&
      keys.every((key) => valuesMatch(a[key], b[key], hasUnevaluated && IN_PLACE.has(key)))
    );
  };
  const valuesMatch = (a: unknown, b: unknown, isUnderUnevaluated: boolean): boolean => {
    if (a instanceof Schema) return b instanceof Schema && schemasMatch(a, b, isUnderUnevaluated);
    if (a instanceof Map)
      return (
        b instanceof Map &&
        a.size === b.size &&
        [...a].every(([key, item]) => valuesMatch(item, b.get(key), isUnderUnevaluated))
      );
    if (Array.isArray(a) && Array.isArray(b))
      return a.length === b.length && a.every((item, index) => valuesMatch(item, b[index], isUnderUnevaluated));
    return b !== undefined && canonical(a) === canonical(b);
  };
  return schemasMatch(first, second, false);
}

/** The keywords, without the members of `allOf` that say nothing. */
function essentials({ core: { keywords } }: Schema): Keywords {
  const members = keywords.allOf?.filter((member) => !member.isAny) ?? [];
  return members.length ? { ...keywords, allOf: members } : omit(keywords, ['allOf']);
}
