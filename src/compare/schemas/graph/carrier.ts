import { isForm } from '../../../model/media-type.js';
import type { Both } from '../../../support/both.js';
import type { Step } from './pair.js';

/**
 * How values travel. Outside `json`, the number 5 and the string "5" are the same bytes, and a `parameter` also cannot be
 * null. A `multipart` body has parts, and an object inside a `part` is JSON again.
 */
export type Carrier = 'json' | 'text' | 'parameter' | 'multipart' | 'part';

export function carrierAfter(step: Step, carrier: Carrier): Carrier {
  if (step.to !== 'field' && step.to !== 'values') return carrier;
  return carrier === 'multipart' ? 'part' : carrier === 'part' ? 'json' : carrier;
}

export function carrierOf(types: Both<string>): Carrier {
  if (types.every((type) => type.startsWith('multipart/'))) return 'multipart';
  return types.every((type) => isForm(type) || /^text\/plain|xml($|;)/.test(type)) ? 'text' : 'json';
}
