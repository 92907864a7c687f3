import { oneLine, shellQuote } from '../escape.js';

export const REASON_PLACEHOLDER = 'Why this is fine';

export function commandLine(words: readonly string[]): string {
  return oneLine(['specdelta', ...words].map(shellQuote).join(' '));
}
