import { existsSync } from 'node:fs';

const WILDCARD = /[*?[{]|[+@!]\(/;

export function isUrl(input: string): boolean {
  return /^(https?|file):\/\//i.test(input);
}

/** A file's own name is never read as a pattern. */
export function isGlob(input: string): boolean {
  return WILDCARD.test(input) && !isUrl(input) && !existsSync(input);
}

/** The folder before the first wildcard, as typed and with its slash, and the rest. */
export function splitGlob(input: string): { folder: string; pattern: string } {
  const end = input.lastIndexOf('/', input.search(WILDCARD)) + 1;
  return { folder: input.slice(0, end), pattern: input.slice(end) };
}
