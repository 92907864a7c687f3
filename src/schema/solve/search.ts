import { isNumeric, type Json } from '../../support/json.js';
import type { RealisticValues } from '../examples/realistic-values.js';
import { type JsonType, typeOf } from '../kinds.js';
import type { WordFinder } from '../patterns/word-search.js';
import { conjuncts, type Schema } from '../schema.js';
import type { Evaluator } from './evaluate.js';
import { type Atom, atomsOf, type Claim, type Formula, type Lazy, type Or } from './formula.js';
import { solveArray } from './values/array.js';
import { solveNumber } from './values/number.js';
import { solveObject } from './values/object.js';
import { fits, type ValueRequest, type Wish } from './values/request.js';
import { solveString } from './values/string.js';

export interface SearchHost {
  evaluator: Evaluator;
  words: WordFinder;
  samples: RealisticValues;
  /** The reasons why a search that failed may still have missed a value. */
  doubts: string[];
  same(a: Schema, b: Schema): boolean;
  solve(claims: readonly Claim[], wish: Wish): Json | undefined;
  deeper<T>(task: () => T): T;
}

/** What is assumed on one branch of the search. */
interface Assumed {
  atoms: Atom[];
  clauses: (Or | Lazy)[];
  claims: Claim[];
}

const BUILDERS: Record<JsonType, (request: ValueRequest) => Json | undefined> = {
  null: () => null,
  boolean: (request) => request.suggestions.find((value) => fits(request, value)),
  number: solveNumber,
  string: solveString,
  array: solveArray,
  object: solveObject,
};

/**
 * Looks for a value of one type that meets the formulas. It builds a value from the plain demands alone, and branches
 * only on a disjunction that this value fails. Variants that have nothing to do with the question thus cost nothing.
 */
export function searchValue(
  host: SearchHost,
  type: JsonType,
  formulas: Formula[],
  asked: readonly Claim[],
  wish: Wish,
): Json | undefined {
  const { evaluator } = host;
  const suggest = (claims: Claim[]): Json[] => {
    if (type === 'object' || type === 'array' || type === 'null') return [];
    const described = [...asked.flatMap((claim) => (claim.negated ? [] : conjuncts(claim.schema).slice(0, 20)))];
    for (const claim of claims) if (!claim.negated && !described.includes(claim.schema)) described.push(claim.schema);
    return [...converted(wish.like, type), ...host.samples.suggest(type, described, wish.name)];
  };
  const branch = (before: Assumed, additions: Formula[]): Json | undefined => {
    const assumed = assume(host, before, additions);
    if (!assumed) return undefined;
    const { atoms, clauses } = assumed;
    const request: ValueRequest = {
      atoms,
      wish,
      evaluator,
      words: host.words,
      suggestions: suggest(assumed.claims),
      // A nested value takes far more of the call stack than a branch does, so it counts as two levels.
      solve: (claims, inner) => host.deeper(() => host.deeper(() => host.solve(claims, inner))),
      doubt: (why) => void host.doubts.push(why),
    };
    const meetsAll = (value: Json): boolean =>
      fits(request, value) && clauses.every((clause) => evaluator.holds(clause, value));
    const listed = atomsOf(atoms, 'among').find((atom) => !atom.negated);
    if (listed) return [...request.suggestions, ...listed.values].find(meetsAll);

    const doubted = host.doubts.length;
    const value = BUILDERS[type](request);
    if (value === undefined && (host.doubts.length === doubted || clauses.length === 0)) return undefined;
    // The branches below cover every case, so doubts about this attempt no longer matter.
    host.doubts.length = doubted;
    const unmet = value === undefined ? clauses : clauses.filter((clause) => !evaluator.holds(clause, value));
    if (unmet.length === 0) return value;
    const clause = unmet.reduce((best, other) => (cost(other) < cost(best) ? other : best));
    const rest = { ...assumed, clauses: clauses.filter((other) => other !== clause) };
    for (const option of branchesOf(clause, type, wish.like, evaluator)) {
      const found = host.deeper(() => branch(rest, [option]));
      if (found !== undefined) return found;
    }
    return undefined;
  };
  return branch({ atoms: [], clauses: [], claims: [] }, formulas);
}

function cost(clause: Or | Lazy): number {
  if (clause.isVariants) return 0;
  return clause.op === 'or' ? clause.items.length : 4;
}

function branchesOf(clause: Or | Lazy, type: JsonType, like: Json | undefined, evaluator: Evaluator): Formula[] {
  if (clause.op === 'lazy') return [clause.expand()];
  if (like === undefined || typeOf(like) !== type) return clause.items;
  const ranked = clause.items.map((option) => ({ option, distance: evaluator.distance(option, like) }));
  return ranked.sort((a, b) => a.distance - b.distance).map(({ option }) => option);
}

/** Adds formulas to the assumptions; nothing if they plainly contradict. */
function assume(host: SearchHost, before: Assumed, additions: Formula[]): Assumed | undefined {
  const [atoms, clauses, claims] = [[...before.atoms], [...before.clauses], [...before.claims]];
  const refutes = (valid: Claim, invalid: Claim): boolean =>
    !valid.negated && invalid.negated && (valid.strict || !invalid.strict) && host.same(valid.schema, invalid.schema);
  const add = (formula: Formula): boolean => {
    if (typeof formula === 'boolean') return formula;
    if (formula.op === 'and') return formula.items.every(add);
    if (formula.op === 'or' || formula.op === 'lazy') clauses.push(formula);
    else if (formula.op !== 'claim') atoms.push(formula);
    else if (!claims.includes(formula.claim)) {
      const { claim } = formula;
      if (claims.some((other) => refutes(claim, other) || refutes(other, claim))) return false;
      claims.push(claim);
      return add(formula.body);
    }
    return true;
  };
  const isConsistent = additions.every(add);
  host.evaluator.spend(10 + ((atoms.length + clauses.length + claims.length) >> 2));
  return isConsistent ? { atoms, clauses, claims } : undefined;
}

/** The `like` value as this type, so that 42 becomes "42" and not something unrelated. */
function converted(like: Json | undefined, type: JsonType): Json[] {
  if (like === undefined || typeof like === 'object') return [];
  if (type === 'string') return [String(like)];
  if (type === 'number' && typeof like !== 'boolean' && like !== '' && isNumeric(Number(like))) {
    return [Number(like), Math.round(Number(like))];
  }
  return typeOf(like) === type ? [like] : [];
}
