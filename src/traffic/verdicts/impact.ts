import type { Sender } from '../clients.js';

/** What one change does to one call. The highest over all calls is the change's verdict. */
export const Impact = { clear: 0, exposed: 1, breaks: 2 } as const;
export type Impact = (typeof Impact)[keyof typeof Impact];

/** `yes` if the answer is true, `clear` if it is false, and at most `exposed` if it is not known. */
export function impactIf(answer: boolean | undefined, yes: Impact): Impact {
  return answer === undefined ? atMostExposed(yes) : answer ? yes : Impact.clear;
}

export function atMostExposed(impact: Impact): Impact {
  return impact === Impact.breaks ? Impact.exposed : impact;
}

/** A request that was refused cannot break. One that failed for another reason may be sent again, so it stays exposed. */
export function weakenByOutcome({ outcome }: Sender, impact: Impact): Impact {
  return outcome === 'served' ? impact : outcome === 'unsure' ? atMostExposed(impact) : Impact.clear;
}
