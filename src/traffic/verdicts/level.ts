import type { Sender } from '../clients.js';

/** What one call shows of one change. */
export const Level = { clear: 0, exposed: 1, breaks: 2 } as const;
export type Level = (typeof Level)[keyof typeof Level];

/** `yes` if the answer is true, and in doubt `exposed`. */
export function levelIf(answer: boolean | undefined, yes: Level): Level {
  return answer === undefined ? inDoubt(yes) : answer ? yes : Level.clear;
}

export function inDoubt(level: Level): Level {
  return level === Level.breaks ? Level.exposed : level;
}

/** A request that was refused has nothing to lose. One that failed for another reason does not break, but may be sent again. */
export function forRequestOf({ outcome }: Sender, level: Level): Level {
  return outcome === 'served' ? level : outcome === 'unsure' ? inDoubt(level) : Level.clear;
}
