import type { Json } from '../../support/json.js';
import type { JsonType } from '../kinds.js';
import type { Bound, Schema } from '../schema.js';

/**
 * "The value is (or is not) valid against this schema." A claim that is not `strict` reads `oneOf` as `anyOf`: real specs
 * list variants that overlap, and mean that any of them will do.
 */
export class Claim {
  readonly id: number;
  /** Its formula for each type of value, once compiled. */
  readonly formulas: Partial<Record<JsonType, Formula>> = {};

  constructor(
    readonly schema: Schema,
    readonly negated: boolean,
    readonly strict: boolean,
  ) {
    this.id = schema.id * 4 + Number(negated) * 2 + Number(strict);
  }

  get opposite(): Claim {
    return claimOf(this.schema, this.strict, !this.negated);
  }
}

export function claimOf(schema: Schema, strict = true, negated = false): Claim {
  schema.claims ??= [];
  const known = schema.claims as Claim[];
  const slot = Number(negated) * 2 + Number(strict);
  known[slot] ??= new Claim(schema, negated, strict);
  return known[slot];
}

/** One demand on a value whose type is known. Each has an exact opposite, which is what lets `not` be decided. */
export type Atom =
  | { op: 'among'; values: readonly Json[]; keys: ReadonlySet<Json>; negated: boolean }
  | { op: 'minimum' | 'maximum'; bound: Bound }
  | { op: 'multiple'; of: number; negated: boolean }
  | { op: 'minSize' | 'maxSize'; size: number }
  | { op: 'pattern' | 'format'; text: string; negated: boolean }
  | { op: 'has'; name: string; negated: boolean }
  /** The field, if it is there, meets the claim. */
  | { op: 'field'; name: string; claim: Claim }
  /** Every field, or some field, whose name meets `names` has a value that meets `claim`. */
  | { op: 'everyField' | 'someField'; names: Claim; claim: Claim }
  /** The item, if it is there, meets the claim. */
  | { op: 'item'; index: number; claim: Claim }
  /** At least, or at most, `count` of the items from index `from` on meet the claim. */
  | { op: 'minCount' | 'maxCount'; from: number; claim: Claim; count: number }
  | { op: 'unique'; negated: boolean };

export type Holds = (formula: Formula, value: Json) => boolean;

/** A disjunction. `isVariants` marks a schema's own union, which the search settles before any negation. */
export interface Or {
  op: 'or';
  items: Formula[];
  isVariants?: boolean;
}

/** A formula that is quick to test but large to write out, so it is written out only when a search must branch on it. */
export interface Lazy {
  op: 'lazy';
  test(value: Json, holds: Holds): boolean;
  expand(): Formula;
  opposite(): Formula;
  isVariants?: boolean;
}

export type Formula =
  | boolean
  | Atom
  | Or
  | Lazy
  | { op: 'and'; items: Formula[] }
  /** Keeps the claim that a formula came from, for its examples and to spot a claim beside its own negation. */
  | { op: 'claim'; claim: Claim; body: Formula; opposite(): Formula };

export function and(formulas: Formula[]): Formula {
  if (formulas.includes(false)) return false;
  const items = formulas.filter((formula) => formula !== true);
  return items.length <= 1 ? (items[0] ?? true) : { op: 'and', items };
}

export function or(formulas: Formula[], isVariants = false): Formula {
  if (formulas.includes(true)) return true;
  const items = formulas.filter((formula) => formula !== false);
  return items.length <= 1 ? (items[0] ?? false) : { op: 'or', items, isVariants };
}

/** For strings, numbers and booleans. */
export function among(values: readonly Json[]): Formula {
  return values.length > 0 && { op: 'among', values, keys: new Set(values), negated: false };
}

export function has(name: string, negated = false): Atom {
  return { op: 'has', name, negated };
}

export function negate(formula: Formula): Formula {
  if (typeof formula === 'boolean') return !formula;
  switch (formula.op) {
    case 'and':
      return or(formula.items.map(negate));
    case 'or':
      return and(formula.items.map(negate));
    case 'claim':
    case 'lazy':
      return formula.opposite();
    case 'minimum':
    case 'maximum': {
      const bound = { value: formula.bound.value, exclusive: !formula.bound.exclusive };
      return { op: formula.op === 'minimum' ? 'maximum' : 'minimum', bound };
    }
    case 'minSize':
      return formula.size > 0 && { op: 'maxSize', size: Math.ceil(formula.size) - 1 };
    case 'maxSize':
      return { op: 'minSize', size: Math.floor(formula.size) + 1 };
    case 'field':
      return and([has(formula.name), { ...formula, claim: formula.claim.opposite }]);
    case 'everyField':
    case 'someField':
      return {
        ...formula,
        op: formula.op === 'everyField' ? 'someField' : 'everyField',
        claim: formula.claim.opposite,
      };
    case 'item':
      return and([
        { op: 'minSize', size: formula.index + 1 },
        { ...formula, claim: formula.claim.opposite },
      ]);
    case 'minCount':
      return formula.count > 0 && { ...formula, op: 'maxCount', count: formula.count - 1 };
    case 'maxCount':
      return { ...formula, op: 'minCount', count: formula.count + 1 };
    default:
      return { ...formula, negated: !formula.negated };
  }
}

/** The members of the union that have this `op`, also where one member lists several. */
type WithOp<A, O> = A extends { op: infer Own } ? (O extends Own ? A : never) : never;

export function atomsOf<O extends Atom['op']>(atoms: readonly Atom[], op: O): WithOp<Atom, O>[] {
  return atoms.filter((atom) => atom.op === op) as WithOp<Atom, O>[];
}

/** The least and greatest size that the atoms allow. */
export function sizeRange(atoms: readonly Atom[]): [min: number, max: number] {
  let [min, max] = [0, Infinity];
  for (const atom of atoms) {
    if (atom.op === 'minSize') min = Math.max(min, atom.size);
    if (atom.op === 'maxSize') max = Math.min(max, atom.size);
  }
  return [Math.ceil(min), Math.floor(max)];
}
