import { format as stringFormats } from '@cfworker/json-schema';
import type { Keywords } from './schema.js';

const OTHER_REGISTERED = [
  ...['int32', 'int64', 'float', 'double', 'byte', 'binary', 'base64url', 'decimal'],
  ...['iri', 'iri-reference', 'idn-email', 'idn-hostname'],
];

/** Pairs of formats where the first fits inside the second. */
const NARROWER_THAN = new Set(['int32 int64', 'float double', 'int32 double']);

export const INT32: Keywords = {
  minimum: { value: -(2 ** 31), exclusive: false },
  maximum: { value: 2 ** 31 - 1, exclusive: false },
};

/** Whether strings can be tested against the format. Other formats constrain nothing in a proof. */
export function isCheckable(format: string): boolean {
  return Object.hasOwn(stringFormats, format);
}

export function hasFormat(text: string, format: string): boolean {
  return stringFormats[format]?.(text) ?? true;
}

export function isKnownFormat(format: string): boolean {
  return isCheckable(format) || OTHER_REGISTERED.includes(format);
}

export function isNarrowerFormat(a: string, b: string): boolean {
  return NARROWER_THAN.has(`${a} ${b}`);
}
