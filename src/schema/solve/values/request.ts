import type { Json } from '../../../support/json.js';
import type { WordFinder } from '../../patterns/word-search.js';
import type { Evaluator } from '../evaluate.js';
import type { Atom, Claim } from '../formula.js';

/** What the caller would like a value to resemble. It never changes whether a value exists. */
export interface Wish {
  /** The name of the field or parameter that will hold it. */
  name?: string;
  /** A value to stay as close to as the claims allow. */
  like?: Json;
}

/** A conjunction of atoms on one type of value, with the means to build a value for it. */
export interface ValueRequest {
  atoms: readonly Atom[];
  wish: Wish;
  /** Values to try before making one up, best first. */
  suggestions: readonly Json[];
  evaluator: Evaluator;
  words: WordFinder;
  /** A value for a field or item, or nothing. */
  solve(claims: readonly Claim[], wish: Wish): Json | undefined;
  /** Gives up without claiming that no value exists, and records why. */
  doubt(why: string): undefined;
}

export function fits(request: ValueRequest, value: Json): boolean {
  return request.atoms.every((atom) => request.evaluator.holds(atom, value));
}
