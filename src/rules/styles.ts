import { withoutStyle } from '../support/names.js';

/** The ways to write a name of several words. A single word fits more than one. */
const STYLES = {
  snake: /^[\p{Ll}\d]+(_[\p{Ll}\d]+)*$/u,
  kebab: /^[\p{Ll}\d]+(-[\p{Ll}\d]+)*$/u,
  camel: /^\p{Ll}[\p{L}\d]*$/u,
  pascal: /^\p{Lu}(?=.*\p{Ll})[\p{L}\d]*$/u,
  constant: /^[\p{Lu}\d]+(_[\p{Lu}\d]+)*$/u,
};
export type Style = keyof typeof STYLES;

export function stylesOf(name: string): Style[] {
  return (Object.keys(STYLES) as Style[]).filter((style) => STYLES[style].test(name));
}

/** Whether two names are the same words in another style. */
export function isRestyled(before: unknown, after: unknown): boolean {
  return typeof before === 'string' && typeof after === 'string' && withoutStyle(before) === withoutStyle(after);
}

/** Like `isRestyled`, for values, which also set their words apart as in `order.paid` or `read:user`. */
export function isRespeltValue(before: unknown, after: unknown): boolean {
  const [old, next] = [before, after].map((value) =>
    typeof value === 'string' ? value.replace(/[.:/]/g, '_') : value,
  );
  return isRestyled(old, next);
}

/** Each old name with its new spelling, if every one has one. */
export function restyled(before: readonly unknown[], after: readonly unknown[]): [string, string][] | undefined {
  const byLetters = new Map(after.map((name) => [withoutStyle(String(name)), String(name)]));
  const pairs = before.map((name): [string, string] => [String(name), byLetters.get(withoutStyle(String(name))) ?? '']);
  const isWhole = before.length === after.length && pairs.every(([old, next]) => next && old !== next);
  return pairs.length && isWhole ? pairs : undefined;
}
