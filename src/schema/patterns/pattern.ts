import { Undecided } from '../../support/budget.js';
import { rememberUpTo } from '../../support/collections.js';
import { simulate } from './simulate.js';

const MAX_CACHED_PATTERNS = 5000;
/** The engine's matcher is used where even its worst case takes no more steps than this. */
const MAX_NATIVE_STEPS = 10_000_000;
const MAX_SIMULATED_STEPS = 2_000_000;

const ESCAPE_OR_CLASS = /\\.|\[(?:[^\]\\]|\\.)*\]/gs;

interface Compiled {
  regex?: RegExp;
  /** Why there is no `regex`. */
  flaw?: string;
  /** The engine's worst case grows as this power of the text's length. */
  degree: number;
}

const compiled = new Map<string, Compiled>();

/** The pattern as a Unicode-mode regular expression. Throws `Undecided` for one that is written for another engine. */
export function regexOf(pattern: string): RegExp {
  const { regex, flaw } = compilePattern(pattern);
  if (!regex) throw new Undecided(`the pattern ${pattern} ${flaw}`);
  return regex;
}

/**
 * JSON Schema patterns are unanchored. Throws `Undecided` for one that cannot be run, or not in a bounded number of steps.
 * `charge` is told the steps of a match that was not plainly cheap.
 */
export function matches(pattern: string, text: string, charge?: (steps: number) => void): boolean {
  const regex = regexOf(pattern);
  if ((text.length + 2) ** compilePattern(pattern).degree <= MAX_NATIVE_STEPS) return regex.test(text);
  let spent = 0;
  try {
    return simulate(regex, text, (steps) => {
      spent += steps;
      if (spent > MAX_SIMULATED_STEPS) throw new Undecided(`the pattern ${pattern} takes too many steps to match`);
    });
  } finally {
    charge?.(spent);
  }
}

/** Whether `loose` is `tight` without its first anchor, its last, or both. It then matches all that `tight` does, in any engine. */
export function onlyLosesAnchors(tight: string, loose: string): boolean {
  const starts = [tight, tight.replace(/^(\(\?i\))?(?:\^|\\A)/, '$1')];
  const withoutEnd = (text: string): string => text.replace(/\\[zZ]$|\$$|(\\.)/gs, '$1');
  return starts.some((text) => text === loose || withoutEnd(text) === loose);
}

function compilePattern(pattern: string): Compiled {
  return rememberUpTo(MAX_CACHED_PATTERNS, compiled, pattern, () => {
    const foreign = foreignClassIn(pattern);
    if (foreign) return { flaw: `has ${foreign}, which ECMA-262 reads differently`, degree: 0 };
    // Java, Python and Go write the flag for letter case inside the pattern.
    const [source, flags] = pattern.startsWith('(?i)') ? [pattern.slice(4), 'iu'] : [pattern, 'u'];
    const regex = tryRegex(source, flags) ?? tryRegex(toUnicodeSyntax(source), flags);
    return regex ? { regex, degree: degreeOf(source) } : { flaw: 'is not an ECMA-262 regular expression', degree: 0 };
  });
}

/** Each choice multiplies the ways to match by the text's length at most, unless it is repeated. */
function degreeOf(source: string): number {
  const bare = source.replace(ESCAPE_OR_CLASS, 'x').replace(/\(\?/g, '(');
  if (/\)[*+{]/.test(bare)) return Infinity;
  const choices = bare.match(/[*+?|]|\{\d*,/g)?.length ?? 0;
  return choices + (bare.startsWith('^') && !bare.includes('|') ? 0 : 1);
}

/** A character class of another dialect that would compile here, and mean something else. */
function foreignClassIn(pattern: string): string | undefined {
  let isOpen = false;
  for (const [token] of pattern.matchAll(/\\[pP]\{\w+\}|\\.|\[(?:[^\]\\]|\\.)*\]|\]/gs)) {
    // A stray "]" closes a nested class (Java, .NET) or one that starts with "]" (POSIX).
    if (token === ']' && isOpen) return 'a character class with a bracket inside';
    if (/(?<!\\)\\[pP]\{(?:Alpha|Lower|Upper)\}/.test(token)) return 'a Java character class';
    if (!token.startsWith('[')) continue;
    const inside = token.slice(1, -1).replace(/\\./gs, 'x');
    if (/(?:^|\[):\^?[a-z]{4,6}:$/.test(inside)) return 'a POSIX character class';
    if (/.&&./s.test(inside)) return 'a Java character class';
    isOpen ||= inside.includes('[') || inside === '' || inside === '^';
  }
  return undefined;
}

function tryRegex(source: string, flags: string): RegExp | undefined {
  try {
    return new RegExp(source, flags);
  } catch {
    return undefined;
  }
}

/** Rewrites what only the lenient mode allows (`\_`, `[\w-.]`, a lone brace), keeping the meaning. */
function toUnicodeSyntax(pattern: string): string {
  const token = /\\[pPu]\{[^}]*\}|\\[wdsWDS]-(?!\])|\\.|\{\d+(?:,\d*)?\}|-(?=\\[wdsWDS])|[[\]{}]/gs;
  let inClass = false;
  return pattern.replace(token, (text) => {
    if (text === '[' || (text === ']' && inClass)) {
      inClass = text === '[';
      return text;
    }
    if (text === '-' || /^\\\w-$/.test(text)) return inClass ? `${text.slice(0, -1)}\\-` : text;
    if (text.length === 1) return `\\${text}`;
    return /^\\[^a-zA-Z\d]$/.test(text) ? `\\u{${text.charCodeAt(1).toString(16)}}` : text;
  });
}
