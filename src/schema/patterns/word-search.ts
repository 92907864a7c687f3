import { StepBudget, Undecided } from '../../support/budget.js';
import { remember } from '../../support/collections.js';
import { alphabetOf, exactly, languageOf, type Sequence } from './language.js';
import { subsumes, type Thread, Threads } from './threads.js';

export interface WordQuery {
  matching: string[];
  missing: string[];
  excluded: string[];
  minLength: number;
  maxLength: number;
}

const STEPS_PER_SEARCH = 300_000;
const LEAST_SEARCH_STEPS = 10_000;

/** Finds strings for patterns. One serves a whole run, which thus answers each query once and within one budget. */
export class WordFinder {
  private readonly answers = new Map<string, { word?: string } | Undecided>();
  private readonly budget = new StepBudget(STEPS_PER_SEARCH, LEAST_SEARCH_STEPS);

  /**
   * A short word that a query allows. No word means that none exists. A word must still be tested, because
   * lookarounds are approximated.
   */
  find(query: WordQuery): string | undefined {
    const answer = remember(this.answers, JSON.stringify(query), () => this.search(query));
    if (answer instanceof Undecided) throw answer;
    return answer.word;
  }

  private search(query: WordQuery): { word?: string } | Undecided {
    let spent = 0;
    const spend = (steps: number): void => {
      spent += steps;
      if (spent > this.budget.steps) throw new Undecided('the patterns are too complex to compare');
    };
    try {
      for (const goal of goalsOf(query)) {
        const word = new WordSearch(goal, query, spend).run();
        if (word !== undefined) return { word };
      }
      return {};
    } catch (error) {
      if (error instanceof Undecided) return error;
      throw error;
    } finally {
      this.budget.settle(spent);
    }
  }
}

interface Goal {
  wanted: Sequence[];
  unwanted: Sequence[];
}

/** A word misses a pattern if it fails any one part of it, so there is a goal for each choice of parts. */
function* goalsOf({ matching, missing, excluded }: WordQuery): Generator<Goal> {
  const parts = matching.flatMap((pattern) => languageOf(pattern, 'more'));
  const failing = missing.map((pattern) => languageOf(pattern, 'fewer'));
  function* choose(chosen: typeof parts, index: number): Generator<Goal> {
    for (const { sequence, negated } of failing[index]?.toReversed() ?? [])
      yield* choose([...chosen, { sequence, negated: !negated }], index + 1);
    if (index < failing.length) return;
    const where = (isNegated: boolean): Sequence[] =>
      chosen.filter(({ negated }) => negated === isNegated).map(({ sequence }) => sequence);
    yield { wanted: where(false), unwanted: [...where(true), ...excluded.map(exactly)] };
  }
  yield* choose(parts, 0);
}

/** All the ways in which the unwanted sequences may still match. */
interface UnwantedThreads {
  id: number;
  threads: Thread[];
  after: Map<number, UnwantedThreads>;
}

/** A word so far, with one way through each wanted sequence. */
interface WordPrefix {
  threads: Thread[];
  unwanted: UnwantedThreads;
  length: number;
  char?: number;
  previous?: WordPrefix;
}

/** An A* search: it goes on from the step that promises the shortest word, and among equals from the latest. */
class WordSearch {
  private readonly threads: Threads;
  private readonly unwanted = new Map<string, UnwantedThreads>();
  /** The steps to take, by the length that they promise. */
  private readonly waiting = new Map<number, WordPrefix[]>();
  private readonly seen = new Set<string>();

  constructor(
    private readonly goal: Goal,
    private readonly query: WordQuery,
    private readonly spend: (steps: number) => void,
  ) {
    this.threads = new Threads(spend);
  }

  run(): string | undefined {
    const { threads, goal, query } = this;
    const alphabet = alphabetOf([...goal.wanted, ...goal.unwanted], this.spend);
    const unwanted = this.unwantedThreads(goal.unwanted.flatMap((sequence) => threads.start(sequence)));
    const starts = this.combinations(goal.wanted.map((sequence) => threads.start(sequence)));
    this.offer(starts.map((start) => ({ threads: start, unwanted, length: 0 })));
    for (let step = this.take(); step; step = this.take()) {
      const isGoal =
        step.length >= query.minLength &&
        step.threads.every((thread) => threads.accepts(thread)) &&
        !step.unwanted.threads.some((thread) => threads.accepts(thread));
      if (isGoal) return spell(step);
      this.spend(1 + (alphabet.length >> 2));
      this.offer(alphabet.flatMap((char) => this.stepsAfter(step, char)));
    }
    return undefined;
  }

  private stepsAfter(previous: WordPrefix, char: number): WordPrefix[] {
    const options = previous.threads.map((thread) => this.threads.after(thread, char));
    if (options.some((ways) => ways.length === 0)) return [];
    const { threads, after } = previous.unwanted;
    const unwanted = remember(after, char, () =>
      this.unwantedThreads(threads.flatMap((thread) => this.threads.after(thread, char))),
    );
    return this.combinations(options).map((ways) => ({
      threads: ways,
      unwanted,
      length: previous.length + 1,
      char,
      previous,
    }));
  }

  private unwantedThreads(all: Thread[]): UnwantedThreads {
    this.spend(all.length);
    const threads = this.threads.broadest(all);
    const key = threads.map(({ id }) => id).sort((a, b) => a - b);
    return remember(this.unwanted, key.join(), () => ({ id: this.unwanted.size, threads, after: new Map() }));
  }

  private combinations(options: Thread[][]): Thread[][] {
    this.spend(options.reduce((count, ways) => count * ways.length, 1));
    return options.reduce<Thread[][]>(
      (lists, ways) => lists.flatMap((list) => ways.map((way) => [...list, way])),
      [[]],
    );
  }

  /** `steps` has the most readable first. */
  private offer(steps: WordPrefix[]): void {
    const { minLength, maxLength } = this.query;
    for (const step of steps.toReversed()) {
      const promised = Math.max(minLength, step.length + Math.max(0, ...step.threads.map(({ least }) => least)));
      const isPossible = promised <= maxLength && step.threads.every(({ most }) => step.length + most >= promised);
      if (isPossible) remember(this.waiting, promised, () => []).push(step);
    }
  }

  private take(): WordPrefix | undefined {
    while (this.waiting.size > 0) {
      this.spend(this.waiting.size >> 4);
      const promised = Math.min(...this.waiting.keys());
      const step = this.waiting.get(promised)?.pop();
      if (!step) this.waiting.delete(promised);
      else if (this.isNew(step) && !this.isHopeless(step)) return step;
    }
    return undefined;
  }

  /** Below the least length a place must be visited anew at each length; from there on, once is enough. */
  private isNew({ threads, unwanted, length }: WordPrefix): boolean {
    const key = `${threads.map(({ id }) => id)} ${unwanted.id} ${Math.min(length, this.query.minLength)}`;
    return this.seen.size < this.seen.add(key).size;
  }

  private isHopeless({ threads, unwanted }: WordPrefix): boolean {
    this.spend(unwanted.threads.length >> 2);
    return unwanted.threads.some((other) => !other.next || threads.some((thread) => subsumes(other, thread)));
  }
}

function spell(last: WordPrefix): string {
  const chars: string[] = [];
  for (let step: WordPrefix | undefined = last; step?.char !== undefined; step = step.previous) {
    chars.push(String.fromCodePoint(step.char));
  }
  return chars.reverse().join('');
}
