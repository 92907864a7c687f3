import { percentDecode } from '../support/text.js';
import { isRedacted } from './call.js';

// Client names are the only recorded text that is ever shown, and users commit it with the summary.

const LONGEST_NAME = 64;
/** W3C logs write the space after it as `+` or `%20`. */
const FIRST_PRODUCT = /^[^\s(),;"\\/]*(\/.*?(?=[\s(),;"\\]|%(25)?20|\+(\(|[\w.-]+\/)|$))?/;
const NAME_CHARACTERS = /^[\p{L}\p{M}\p{N}\p{S}\p{Pd} _.,:'’"!&#@/()[\]*]+$/u;

const NOT_A_NAME = [
  /\S@[^\s@]*[a-z][^\s@]*\.[a-z]{2}|:\/\/|=/i,
  // After a slash, `app/1.2.0.4` and `RestSharp/106.11.7.0` are versions, and `job/192.0.2.45` is not.
  /(?<![\d/.v])\d{1,3}([._-]\d{1,3}){3}(?!\d)|\b(10|[12]\d\d)(\.\d{1,3}){2}\.[1-9]/i,
  /(?<![a-z])[\da-f]{1,4}::|::[\da-f]+\b|([\da-f]{1,4}:){3}/i,
  /^(bearer|basic|token) \S|eyJ[\w-]{8}/i,
  /(?<![a-z])([spr]k_(live|test)_|sk-[\w-]{16}|gh[pousr]_|github_pat_|glpat-|xox[a-z]-|whsec_|npm_\w{20}|A[KS]IA[A-Z\d]{8}|AIza|ya29\.)/,
  // A UUID, or a number as long as a telephone's or an account's. A version may be a build's date.
  /[\da-f]{8}-[\da-f]{4}-|^[^/]*\d{9}|\d{15}|\d{3}[ -]\d{3}[ -]\d{4}/i,
];

const SECRET_WORDS = new RegExp(
  'auth|cookie|token|secret|passw|passph|session|signature|key|jwt|credential|bearer|csrf|xsrf|hmac|nonce|cert|saml|oidc|' +
    'assertion|principal|ticket|forwarded|referr?er|e-?mail|phone|' +
    '(^|[-_.])(ip(v[46])?|addr(ess)?|from|sig|sid|otp|totp|pin|pass|pwd|access)($|[-_.])|(client|source|remote|real)ip',
  'i',
);

/** Whether a header or a field is named like one that carries a credential or an address. */
export function isSecretName(name: string): boolean {
  return SECRET_WORDS.test(name);
}

/** `ios/4.2` of `ios/4.2 (iPhone) Darwin/23`. */
export function firstProductOf(userAgent: string): string {
  return FIRST_PRODUCT.exec(userAgent.slice(0, 4 * LONGEST_NAME).trimStart())?.[0] ?? '';
}

/** The text, cleaned and cut, if it looks like a name. */
export function safeClientName(written: string): string | undefined {
  const name = written
    .slice(0, 4 * LONGEST_NAME)
    .replace(/[\p{C}\p{Z}]+/gu, ' ')
    .trim();
  const decoded = percentDecode(name);
  const isName =
    NAME_CHARACTERS.test(decoded) &&
    /[\p{L}\p{N}]/u.test(decoded) &&
    !isRedacted(decoded) &&
    !NOT_A_NAME.some((pattern) => pattern.test(decoded)) &&
    !decoded.split(/[^a-z\d]+/i).some(looksRandom);
  return isName ? name.slice(0, LONGEST_NAME) : undefined;
}

/** A name falls into words, as `BillingSync2` does. A key falls into scraps, or into one endless word. */
function looksRandom(run: string): boolean {
  if (run.length < 12 || /^(.)\1*$/.test(run)) return false;
  const pieces = run.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g) ?? [];
  const numbers = run.match(/\d+/g)?.length ?? 0;
  if (/^[\da-f]+$/i.test(run)) return /[a-f]/i.test(run);
  return (
    numbers > 2 ||
    run.length / pieces.length < (run.length < 20 ? 2.5 : 3.2) ||
    pieces.some(({ length }) => length > 23)
  );
}
