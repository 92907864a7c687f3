import { Undecided } from '../../support/budget.js';
import { remember } from '../../support/collections.js';
import { isMultiple } from '../../support/decimal.js';
import { canonical, isWritable, type Json, type JsonObject, member } from '../../support/json.js';
import { typeOf } from '../kinds.js';
import { hasFormat } from '../patterns/format-checks.js';
import { matches } from '../patterns/pattern.js';
import { formulaOf } from './compile.js';
import type { Atom, Claim, Formula } from './formula.js';

/** Tests values against formulas, and keeps the budget that every search draws on. */
export class Evaluator {
  /** Steps left for the current question. */
  fuel = 0;
  /** A search tries many values that share their parts, and never changes one. */
  private readonly verdicts = new WeakMap<object, Map<Claim, boolean>>();

  spend(steps: number): void {
    this.fuel -= steps;
    if (this.fuel < 0) throw new Undecided('the schemas have too many combinations to check');
  }

  /** A step of matching costs far less than one of a search. */
  private readonly chargeMatch = (steps: number): void => this.spend(steps >> 4);

  meets(claim: Claim, value: Json): boolean {
    if (typeof value !== 'object' || value === null) return this.holds(formulaOf(claim, typeOf(value)), value);
    const known = remember(this.verdicts, value, () => new Map());
    return remember(known, claim, () => this.holds(formulaOf(claim, typeOf(value)), value));
  }

  /** `formula` must have been compiled for the type of `value`. */
  readonly holds = (formula: Formula, value: Json): boolean => {
    if (typeof formula === 'boolean') return formula;
    this.spend(1);
    switch (formula.op) {
      case 'and':
        return formula.items.every((item) => this.holds(item, value));
      case 'or':
        return formula.items.some((item) => this.holds(item, value));
      case 'claim':
        return this.holds(formula.body, value);
      case 'lazy':
        return formula.test(value, this.holds);
      default:
        return this.atomHolds(formula, value);
    }
  };

  /** Roughly how much of a value would have to change for the formula to hold. */
  distance(formula: Formula, value: Json): number {
    if (typeof formula === 'object' && formula.op === 'claim') return this.distance(formula.body, value);
    if (typeof formula === 'object' && formula.op === 'and') {
      return formula.items.reduce((sum: number, item) => sum + this.distance(item, value), 0);
    }
    if (this.holds(formula, value)) return 0;
    // A wrong tag means another variant altogether.
    const isTag = typeof formula === 'object' && formula.op === 'field' && formula.claim.schema.core.keywords.values;
    return isTag ? 10 : 1;
  }

  private atomHolds(atom: Atom, value: Json): boolean {
    const number = value as number;
    const object = value as JsonObject;
    const array = value as Json[];
    switch (atom.op) {
      case 'among':
        return atom.keys.has(value) !== atom.negated;
      case 'minimum':
        return atom.bound.exclusive ? number > atom.bound.value : number >= atom.bound.value;
      case 'maximum':
        return atom.bound.exclusive ? number < atom.bound.value : number <= atom.bound.value;
      case 'multiple':
        return isMultiple(number, atom.of) !== atom.negated;
      case 'minSize':
        return sizeOf(value) >= atom.size;
      case 'maxSize':
        return sizeOf(value) <= atom.size;
      case 'pattern':
        return matches(atom.text, value as string, this.chargeMatch) !== atom.negated;
      case 'format':
        this.spend((value as string).length >> 8);
        return hasFormat(value as string, atom.text) !== atom.negated;
      case 'has':
        return Object.hasOwn(object, atom.name) !== atom.negated;
      case 'field':
        return this.meetsIfThere(atom.claim, member(object, atom.name));
      case 'everyField':
        return Object.entries(object).every(
          ([name, item]) => !this.meets(atom.names, name) || this.meets(atom.claim, item),
        );
      case 'someField':
        return Object.entries(object).some(
          ([name, item]) => this.meets(atom.names, name) && this.meets(atom.claim, item),
        );
      case 'item':
        return this.meetsIfThere(atom.claim, array[atom.index]);
      case 'minCount':
      case 'maxCount': {
        const count = array.slice(atom.from).filter((item) => this.meets(atom.claim, item)).length;
        return atom.op === 'minCount' ? count >= atom.count : count <= atom.count;
      }
      case 'unique':
        return (new Set(array.map(equalityKey)).size === array.length) !== atom.negated;
    }
  }

  private meetsIfThere(claim: Claim, value: Json | undefined): boolean {
    return value === undefined || this.meets(claim, value);
  }
}

/** JSON Schema counts a string's code points. */
export function sizeOf(value: Json): number {
  if (typeof value === 'string') return value.length - (value.match(/[\u{10000}-\u{10ffff}]/gu)?.length ?? 0);
  return Array.isArray(value) ? value.length : Object.keys(value as JsonObject).length;
}

/** Equal for equal values. */
export function equalityKey(value: Json): string {
  if (!isWritable(value)) throw new Undecided('its values are too large to tell apart');
  return canonical(value);
}
