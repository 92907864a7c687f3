import type { JsonObject } from '../../support/json.js';
import type { Call, PossibleCall } from '../call.js';

/** Takes what a recording holds, as it is read. */
export interface Sink {
  call(call: Call): void;
  possibleCall(call: PossibleCall): void;
  summary(document: JsonObject, file: string): void;
}
