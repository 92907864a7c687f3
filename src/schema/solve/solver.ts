import { StepBudget, Undecided } from '../../support/budget.js';
import { unique } from '../../support/collections.js';
import type { Json } from '../../support/json.js';
import type { RealisticValues } from '../examples/realistic-values.js';
import { ALL_KINDS, JSON_TYPES, type JsonType, Kind, typeOf } from '../kinds.js';
import { WordFinder } from '../patterns/word-search.js';
import { conjuncts, KEYWORDS_OF, type Schema } from '../schema.js';
import { formulaOf, plainKindsOf } from './compile.js';
import { Evaluator } from './evaluate.js';
import type { Claim } from './formula.js';
import { type SearchHost, searchValue } from './search.js';
import type { Wish } from './values/request.js';

export type Answer = { is: 'found'; value: Json } | { is: 'none' } | { is: 'unknown'; why: string };

const FUEL_PER_QUESTION = 400_000;
const LEAST_FUEL = 10_000;
const MAX_SOLVER_DEPTH = 400;

interface Memo {
  value?: Json;
  /** Why a missing value is not proof that none exists. */
  doubt?: string;
  /** The depth of the unfinished goal that this result assumed to have no value. */
  restsOn?: number;
}

/**
 * Finds a value that meets a set of claims, or proves that there is none. Containment, counterexamples and examples are
 * all this one question: A fits in B exactly when no value is valid against A and invalid against B.
 */
export class Solver implements SearchHost {
  readonly evaluator = new Evaluator();
  readonly words = new WordFinder();
  doubts: string[] = [];
  private readonly memos = new Map<string, Memo>();
  /** Keys of memos that rest on an unfinished goal, oldest first. */
  private readonly provisional: string[] = [];
  private restsOn = Infinity;
  private depth = 0;
  private readonly budget = new StepBudget(FUEL_PER_QUESTION, LEAST_FUEL);

  constructor(
    readonly samples: RealisticValues,
    /** Whether two schemas are known to be written alike. */
    readonly same: (a: Schema, b: Schema) => boolean = (a, b) => a === b,
  ) {}

  ask(claims: readonly Claim[], wish: Wish = {}): Answer {
    const answer = this.budgeted<Answer>(
      () => {
        const value = this.solve(claims, wish);
        if (value !== undefined) return { is: 'found', value };
        return this.doubts[0] === undefined ? { is: 'none' } : { is: 'unknown', why: this.doubts[0] };
      },
      (why) => ({ is: 'unknown', why }),
    );
    this.budget.settle(this.budget.steps - this.evaluator.fuel);
    return answer;
  }

  /** Whether a value meets a claim; nothing if that cannot be told. Many large values do not lower the budget. */
  meets(claim: Claim, value: Json): boolean | undefined {
    return this.budgeted<boolean | undefined>(
      () => this.evaluator.meets(claim, value),
      () => undefined,
    );
  }

  private budgeted<T>(task: () => T, giveUp: (why: string) => T): T {
    this.evaluator.fuel = this.budget.steps;
    this.doubts = [];
    this.depth = 0;
    this.restsOn = Infinity;
    try {
      return task();
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
      return giveUp(error.message);
    } finally {
      for (const key of this.provisional.splice(0)) this.memos.delete(key);
    }
  }

  /** Guards the call stack, which searches and subgoals share. */
  deeper<T>(task: () => T): T {
    if (++this.depth > MAX_SOLVER_DEPTH) throw new Undecided('the schemas are nested too deeply');
    try {
      return task();
    } finally {
      this.depth--;
    }
  }

  solve(written: readonly Claim[], wish: Wish): Json | undefined {
    const claims = unique(written);
    const { like } = wish;
    this.evaluator.spend(claims.length + 1);
    if (like !== undefined && claims.every((claim) => this.evaluator.meets(claim, like))) return like;
    const kinds = claims.reduce(
      (left, { schema, negated }) => (negated ? left : left & plainKindsOf(schema)),
      ALL_KINDS,
    );
    for (const type of typesToTry(claims, like).filter((type) => kinds & Kind[type])) {
      const value = this.solveAs(type, claims, wish);
      if (value !== undefined) return value;
    }
    return undefined;
  }

  private solveAs(type: JsonType, claims: readonly Claim[], wish: Wish): Json | undefined {
    const run = (): Json | undefined => {
      const doubted = this.doubts.length;
      try {
        if (claims.some((claim) => formulaOf(claim, type) === false)) return undefined;
        const formulas = claims.map((claim) => formulaOf(claim, type));
        const value = searchValue(this, type, formulas, claims, wish);
        if (value !== undefined) this.doubts.length = doubted;
        return value;
      } catch (error) {
        // One hard pattern must not hide an easy answer of another type.
        if (!(error instanceof Undecided) || this.evaluator.fuel < 0 || type !== 'string') throw error;
        this.doubts.push(error.message);
        return undefined;
      }
    };
    if (claims.some((claim) => claim.formulas[type] === false)) return undefined;
    // The search follows `like`, which is finite, so it ends without a memo.
    if (wish.like !== undefined) return run();
    const ids = claims.map((claim) => claim.id).sort((a, b) => a - b);
    return this.memoised(`${type} ${ids} ${type === 'object' ? '' : wish.name}`, run);
  }

  /**
   * A recursive schema meets its own goal again while solving it. The inner goal is then assumed to have no value, since the
   * smallest value never contains itself. Results that used this assumption are dropped if the outer goal finds a value.
   */
  private memoised(key: string, run: () => Json | undefined): Json | undefined {
    const known = this.memos.get(key);
    if (known) {
      if (known.doubt) this.doubts.push(known.doubt);
      this.restsOn = Math.min(this.restsOn, known.restsOn ?? Infinity);
      return known.value;
    }
    const [outer, doubted] = [this.restsOn, this.doubts.length];
    const position = this.provisional.push(key) - 1;
    this.memos.set(key, { restsOn: position });
    this.restsOn = Infinity;
    const value = run();
    const memo: Memo = { value, doubt: value === undefined ? this.doubts[doubted] : undefined };
    if (value === undefined && this.restsOn < position) {
      memo.restsOn = this.restsOn;
      this.restsOn = Math.min(outer, this.restsOn);
    } else {
      for (const inner of this.provisional.splice(position)) {
        if (value === undefined) this.memos.set(inner, { doubt: this.memos.get(inner)?.doubt ?? memo.doubt });
        else this.memos.delete(inner);
      }
      this.restsOn = outer;
    }
    this.memos.set(key, memo);
    return value;
  }
}

/** Small types first, unless the wish or a schema without a `type` shows which one is meant. */
function typesToTry(claims: readonly Claim[], like: Json | undefined): readonly JsonType[] {
  if (like !== undefined)
    return unique([typeOf(like), ...typesToTry(claims, undefined).filter((type) => type !== 'null'), 'null']);
  const meant = claims.find((claim) => !claim.negated)?.schema.core;
  if (!meant || meant.keywords.kinds !== undefined) return JSON_TYPES;
  const parts = conjuncts(meant).flatMap((part) => [
    part,
    ...(part.keywords.oneOf ?? part.keywords.anyOf ?? []).slice(0, 1),
  ]);
  if (parts.some((part) => part.keywords.kinds !== undefined)) return JSON_TYPES;
  const told = JSON_TYPES.findLast((type) =>
    parts.some((part) => KEYWORDS_OF[type].some((key) => key in part.keywords)),
  );
  return told ? unique([told, ...JSON_TYPES]) : JSON_TYPES;
}
