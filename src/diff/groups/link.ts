import type { Change } from '../../rules/change.js';

/** Says that a change is one edit with every other that is linked under the same key. */
export type Link = (change: Change, ...key: unknown[]) => void;
