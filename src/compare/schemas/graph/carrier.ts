import type { Both } from '../../../support/both.js';
import { isForm, isMultipart, isTable, isXml } from '../../../support/media-type.js';
import type { Carrier, ValueStep } from './pair.js';

export function carrierAfter(step: ValueStep, carrier: Carrier): Carrier {
  if (step.to === 'moved') return step.paths[1].reduce((outer, inner) => carrierAfter(inner, outer), carrier);
  if (step.to === 'related' && step.isContent) return 'json';
  if (step.to === 'item' && carrier === 'multipart') return 'part';
  if (step.to !== 'field' && step.to !== 'values') return carrier;
  return carrier === 'multipart' ? 'part' : carrier === 'part' ? 'json' : carrier;
}

export function carrierOfMediaTypes(types: Both<string>): Carrier {
  if (types.every(isMultipart)) return 'multipart';
  if (types.every(isXml)) return 'xml';
  return types.every((type) => isForm(type) || isXml(type) || isTable(type) || type.startsWith('text/plain'))
    ? 'text'
    : 'json';
}
