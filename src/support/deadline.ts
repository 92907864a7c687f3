import { createContext, Script } from 'node:vm';

/** Thrown when a question cannot be answered within its budget. The message says why, for the user. */
export class Undecided extends Error {}

let sandbox: { task?: () => unknown } | undefined;
let runTask: Script | undefined;

/** Runs code that may not return, such as a regular expression from a spec. Only the VM's watchdog can stop those. */
export function withDeadline<T>(milliseconds: number, why: string, task: () => T): T {
  sandbox ??= createContext({});
  runTask ??= new Script('task()');
  sandbox.task = task;
  try {
    return runTask.runInContext(sandbox, { timeout: milliseconds }) as T;
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT' ? new Undecided(why) : error;
  } finally {
    sandbox.task = undefined;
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
