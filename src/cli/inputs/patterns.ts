import { existsSync, statSync } from 'node:fs';

const WILDCARD = /[*?[{]|[+@!]\(/;

export function isUrl(input: string): boolean {
  return /^(https?|file):\/\//i.test(input);
}

export function isFolder(input: string): boolean {
  return existsSync(input) && statSync(input).isDirectory();
}

export function hasSpecExtension(input: string): boolean {
  return /\.(ya?ml|json)$/i.test(input);
}

/** The shape of a change's id, or of a group's. */
export function isChangeId(input: string): boolean {
  return /^[cg][\da-f]{11}$/.test(input) && !existsSync(input);
}

/** A file's own name is never read as a pattern. */
export function isGlob(input: string): boolean {
  return WILDCARD.test(input) && !isUrl(input) && !existsSync(input);
}

/** The folder before the first wildcard, as typed and with its slash, and the rest. */
export function splitGlob(typed: string, platform = process.platform): { folder: string; pattern: string } {
  // On Windows a backslash separates folders. Elsewhere it escapes a wildcard.
  const input = platform === 'win32' ? typed.replaceAll('\\', '/') : typed;
  const end = input.lastIndexOf('/', input.search(WILDCARD)) + 1;
  return { folder: input.slice(0, end), pattern: input.slice(end) };
}
