/** Thrown when a question cannot be answered within its budget. The message says why, for the user. */
export class Undecided extends Error {}

/**
 * The steps that the next question may take. It falls as questions use more than the least, and fastest when they use it
 * all, so a run's work is bounded too: `least` for each question, and 100 times `most` among them all.
 */
export class StepBudget {
  steps: number;

  constructor(
    most: number,
    private readonly least: number,
  ) {
    this.steps = most;
  }

  settle(spent: number): void {
    const cut = spent > this.steps ? this.steps / 10 : Math.max(0, spent - this.least) / 100;
    this.steps = Math.max(this.least, this.steps - cut);
  }
}

/** The task's result, or `fallback` if it is undecided. */
export function unlessUndecided<T>(task: () => T, fallback: T): T {
  try {
    return task();
  } catch (error) {
    if (error instanceof Undecided) return fallback;
    throw error;
  }
}
