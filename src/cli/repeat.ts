import { publicUrl } from '../load/sources/http/credentials.js';
import { isObject } from '../support/json.js';
import type { Flags } from './config/settings.js';
import { isUrl } from './inputs/patterns.js';

/** The flags that decide which changes there are. */
const COMPARISON_FLAGS = new Set([
  'base',
  'config',
  'generate',
  'compose',
  'mapPrefix',
  'include',
  'exclude',
  'profile',
  'date',
  'minNoticeDays',
  'ignoreDescriptions',
  'ignoreExtensions',
  'allowRemoteRefs',
  'refRoot',
]);

/** The arguments with which another command makes the same comparison. They hold no secret, so they may be printed. */
export function comparisonArguments(args: readonly string[], flags: Flags): string[] {
  const options = Object.entries({ base: flags.base, ...flags }).flatMap(([key, value]: [string, unknown]) => {
    if (!COMPARISON_FLAGS.has(key) || value === undefined) return [];
    const name = key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    if (typeof value === 'boolean') return `--${value ? '' : 'no-'}${name}`;
    const values = isObject(value) ? Object.entries(value).map((pair) => pair.join('=')) : [value].flat();
    return values.flatMap((one) => [`--${name}`, String(one)]);
  });
  const headers = args.some(isUrl) ? Object.keys(flags.headers ?? {}).flatMap((name) => ['--header', `${name}:`]) : [];
  return withoutSecrets([...args.map((arg) => (/^-./.test(arg) ? `./${arg}` : arg)), ...options, ...headers]);
}

/** Drops the password and the query of a URL, and the value of a header. */
export function withoutSecrets(words: readonly string[]): string[] {
  return words.map((word, index) => {
    if (words[index - 1] === '--header' || word.startsWith('--header='))
      return `${/^[^:]*(?=:)/.exec(word) ?? ''}: ...`;
    return /^https?:/i.test(word) ? publicUrl(word) : word;
  });
}
