import type { JsonObject } from '../../support/json.js';
import type { Call } from '../call.js';

export type Unit = 'line' | 'entry' | 'interaction';

/** Takes what a recording holds, as it is read. */
export interface Sink {
  call(call: Call): void;
  /** `number` counts from 1. `request` is what can be made out of a call that was damaged. */
  unreadable(unit: Unit, number: number, request?: Pick<Call, 'method' | 'path'>): void;
  summary(document: JsonObject): void;
}
