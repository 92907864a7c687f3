import { type Change, isBreaking } from '../../rules/change.js';
import { unique } from '../../support/collections.js';
import { canonical, type Json } from '../../support/json.js';

type StepFilter = (step: Change) => boolean;

/** The accepted breaks in `history` that add up to all of a change. None if any part of it is left over. */
export function acceptedStepsOf(change: Change, history: readonly Change[], isAccepted: StepFilter): Change[] {
  const alike = history.filter((step) => subjectKey(step) === subjectKey(change));
  // An inline edit is one change for all the operations that have it, whenever each of them got it.
  const histories =
    change.subject.schema || change.endpoints.length === 0
      ? [alike]
      : change.endpoints.map((endpoint) => alike.filter(({ endpoints }) => endpoints.includes(endpoint)));
  const steps = histories.map((own) => stepsAtOnePlace(change, own, isAccepted));
  return steps.every(({ length }) => length > 0) ? unique(steps.flat()) : [];
}

function stepsAtOnePlace(change: Change, history: Change[], isAccepted: StepFilter): Change[] {
  if (breakingValues(change).length) {
    const steps = history.filter((step) => sharesValue(step, change) && isAccepted(step));
    const covered = new Set(steps.flatMap(breakingValues));
    return breakingValues(change).every((value) => covered.has(value)) ? steps : [];
  }
  const edits = history.filter(({ details }) => details?.keyword === change.details?.keyword);
  const starts = [...edits, { before: change.after }].map(({ before }) => before);
  const ends = [{ after: change.before }, ...edits].map(({ after }) => after);
  const steps = edits.filter(isBreaking);
  return canonical(starts) === canonical(ends) && steps.every(isAccepted) ? steps : [];
}

/** A value that left a list together with others has another id than when it leaves alone. */
export function overlap(one: Change, other: Change): boolean {
  const placeOf = (change: Change): string =>
    subjectKey(change) + (change.subject.schema ?? change.endpoints.toSorted());
  return placeOf(one) === placeOf(other) && sharesValue(one, other);
}

function sharesValue(one: Change, other: Change): boolean {
  return breakingValues(one).some((value) => breakingValues(other).includes(value));
}

function breakingValues({ side, details }: Change): string[] {
  return [(side === 'response' ? details?.added : details?.removed) ?? []]
    .flat()
    .map((value) => canonical(value as Json));
}

function subjectKey({ rule, side, subject }: Change): string {
  return JSON.stringify([rule, side, subject.name, subject.in, subject.schema, subject.error]);
}
