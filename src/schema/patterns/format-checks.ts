import { format as formats } from '@cfworker/json-schema';
import { Undecided } from '../../support/budget.js';

const CHECKABLE = new Set([
  ...['date', 'time', 'date-time', 'duration', 'email', 'hostname', 'ipv4', 'ipv6', 'regex', 'uuid'],
  ...['uri', 'uri-reference', 'uri-template', 'url'],
  ...['json-pointer', 'json-pointer-uri-fragment', 'relative-json-pointer'],
]);

/** Each check is linear, but the engine's stack for backtracking is not endless. */
const MAX_CHECKED_LENGTH = 1_000_000;
/** Compiling a character class can take a thousand times as long as reading it. */
const MAX_REGEX_LENGTH = 5000;

const LETTER = 'a-z\\u{a1}-\\u{ffff}';
const DOMAIN = `(?:[${LETTER}\\d]+(?:-[${LETTER}\\d]+)*\\.)+[${LETTER}]{2,}`;
const PRIVATE_NETWORK = '(?:10|127|169\\.254|192\\.168|172\\.(?:1[6-9]|2\\d|3[01]))\\.';
const [FIRST, MIDDLE, LAST] = [
  '[1-9]\\d?|1\\d\\d|2[01]\\d|22[0-3]',
  '1?\\d\\d?|2[0-4]\\d|25[0-5]',
  '[1-9]\\d?|1\\d\\d|2[0-4]\\d|25[0-4]',
];
const PUBLIC_ADDRESS = `(?!${PRIVATE_NETWORK})(?:${FIRST})(?:\\.(?:${MIDDLE})){2}\\.(?:${LAST})`;
const WEB_URL = `^(?=\\S*$)(?:https?|ftp)://(?:.+@)?(?:${PUBLIC_ADDRESS}|${DOMAIN})(?::\\d{2,5})?(?:/|$)`;

let webUrl: RegExp | undefined;

/** Whether strings can be tested against the format. Other formats constrain no string in a proof. */
export function isCheckable(format: string): boolean {
  return CHECKABLE.has(format);
}

/** Takes time in proportion to the text. Throws `Undecided` for a text that is too long to check. */
export function hasFormat(text: string, format: string): boolean {
  if (!isCheckable(format)) return true;
  if (text.length > (format === 'regex' ? MAX_REGEX_LENGTH : MAX_CHECKED_LENGTH))
    throw new Undecided(`a string of ${text.length} characters is too long to check as ${format}`);
  if (format !== 'url') return formats[format]?.(text) ?? true;
  // The validator's own expression for these URLs takes exponential time on a host name that nearly fits.
  webUrl ??= new RegExp(WEB_URL, 'iu');
  return webUrl.test(text);
}
