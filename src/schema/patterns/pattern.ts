import { rememberUpTo } from '../../support/collections.js';
import { Undecided, withDeadline } from '../../support/deadline.js';

const MATCH_DEADLINE_MS = 250;
const MAX_CACHED = 5000;
const LONG_TEXT = 500;

interface Compiled {
  regex?: RegExp;
  mayBacktrack: boolean;
  timedOut?: boolean;
}

const compiled = new Map<string, Compiled>();

/** The pattern as a Unicode-mode regular expression, or nothing if it is not ECMA-262. */
export function regexOf(pattern: string): RegExp | undefined {
  return compile(pattern).regex;
}

/** Whether a match could take exponential time, and so needs a deadline. */
export function mayBacktrack(pattern: string): boolean {
  return compile(pattern).mayBacktrack;
}

/** JSON Schema patterns are unanchored. Throws `Undecided` for one that cannot be run, or not in time. */
export function matches(pattern: string, text: string): boolean {
  const entry = compile(pattern);
  const { regex } = entry;
  if (!regex) throw new Undecided(`the pattern ${pattern} is not an ECMA-262 regular expression`);
  if (!entry.mayBacktrack && text.length < LONG_TEXT) return regex.test(text);
  const why = `the pattern ${pattern} backtracks too much`;
  if (entry.timedOut) throw new Undecided(why);
  entry.timedOut = true;
  const result = withDeadline(MATCH_DEADLINE_MS, why, () => regex.test(text));
  entry.timedOut = false;
  return result;
}

function compile(pattern: string): Compiled {
  return rememberUpTo(MAX_CACHED, compiled, pattern, () => {
    const bare = pattern.replace(/\\.|\[(?:[^\]\\]|\\.)*\]/gs, 'x').replace(/\(\?/g, '(');
    const choices = bare.match(/[*+?|]|\{\d*,/g)?.length ?? 0;
    // Java, Python and Go write the flag for letter case inside the pattern.
    const [source, flags] = pattern.startsWith('(?i)') ? [pattern.slice(4), 'iu'] : [pattern, 'u'];
    const regex = attempt(source, flags) ?? attempt(tidy(source), flags);
    return { regex, mayBacktrack: /\)[*+{]/.test(bare) || choices > 3 };
  });
}

function attempt(source: string, flags: string): RegExp | undefined {
  try {
    return new RegExp(source, flags);
  } catch {
    return undefined;
  }
}

/** Rewrites what only the lenient mode allows (`\_`, `[\w-.]`, a lone brace), keeping the meaning. */
function tidy(pattern: string): string {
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
