import type { Schema } from '../schema.js';
import { type Claim, claimOf } from './formula.js';
import type { Solver } from './solver.js';

/** Yes, no, or why it could not be told. */
export type Verdict = boolean | { undecided: string };

/** The values that are valid against all of `within` and against none of `outside`. */
export interface Region {
  within: readonly Schema[];
  outside?: readonly Schema[];
}

export function claimsOf({ within, outside = [] }: Region, strict: boolean): Claim[] {
  return [
    ...within.map((schema) => claimOf(schema, strict)),
    ...outside.map((schema) => claimOf(schema, strict, true)),
  ];
}

/** Whether a region holds a value under one reading of `oneOf`. */
export function isInhabitedAs(solver: Solver, region: Region, strict: boolean): Verdict {
  const answer = solver.ask(claimsOf(region, strict));
  return answer.is === 'unknown' ? { undecided: answer.why } : answer.is === 'found';
}

/** Whether a region holds a value. It is empty only if it is so with `oneOf` read strictly and read as `anyOf`. */
export function isInhabited(solver: Solver, region: Region): Verdict {
  // Strictly first, since proofs are strict and can reuse what this finds.
  const strictly = isInhabitedAs(solver, region, true);
  return strictly === true || isInhabitedAs(solver, region, false) || strictly;
}
