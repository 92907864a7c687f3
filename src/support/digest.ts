import { createHash } from 'node:crypto';

/** The first digits of a text's SHA-256. Users store ids and markers made of these, so the method is fixed. */
export function digestOf(text: string, digits: number): string {
  return createHash('sha256').update(text).digest('hex').slice(0, digits);
}
