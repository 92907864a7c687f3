import type { JsonObject } from '../../support/json.js';
import type { Call } from '../call.js';

export type Unit = 'line' | 'entry' | 'interaction';

/** Takes what a recording holds, as it is read. */
export interface Sink {
  call(call: Call): void;
  /** `number` counts from 1. */
  unreadable(unit: Unit, number: number): void;
  summary(document: JsonObject): void;
}
