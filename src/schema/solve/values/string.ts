import { unlessUndecided } from '../../../support/budget.js';
import type { Json } from '../../../support/json.js';
import { excludeEachOther, patternAround, patternsWithin } from '../../patterns/format-patterns.js';
import { onlyLosesAnchors } from '../../patterns/pattern.js';
import type { WordQuery } from '../../patterns/word-search.js';
import { sizeOf } from '../evaluate.js';
import { atomsOf, sizeRange } from '../formula.js';
import { fits, type ValueRequest } from './request.js';

const MAX_BUILT_LENGTH = 100_000;
/** Where a pattern leaves the length open, a word of this length reads better than the shortest. */
const PLEASANT_LENGTH = 3;
const RETRIES = 6;

export function solveString(request: ValueRequest): Json | undefined {
  const { atoms, words } = request;
  const [minLength, maxLength] = sizeRange(atoms);
  const texts = (op: 'pattern' | 'format', negated: boolean): string[] =>
    atomsOf(atoms, op).flatMap((atom) => (atom.negated === negated ? [atom.text] : []));
  const formats = texts('format', false);
  const [matching, missing] = [texts('pattern', false), texts('pattern', true)];
  const isContradictory =
    minLength > maxLength ||
    matching.some((tight) => missing.some((loose) => onlyLosesAnchors(tight, loose))) ||
    formats.some((format) => texts('format', true).includes(format)) ||
    excludeEachOther(formats);
  if (isContradictory) return undefined;
  if (minLength > MAX_BUILT_LENGTH) return request.doubt(`a string of ${minLength} characters is too long to build`);

  const passes = (text: string): boolean => unlessUndecided(() => fits(request, text), false);
  const excluded = atomsOf(atoms, 'among').flatMap((atom) => atom.values as string[]);
  for (const text of candidates(request.suggestions as string[], minLength, maxLength, excluded.length)) {
    // A cut address may still pass a lenient check of its format.
    const isCut = formats.length > 0 && sizeOf(text) === maxLength && !request.suggestions.includes(text);
    if (!isCut && passes(text)) return text;
  }
  request.evaluator.spend(500);
  const meeting = (patterns: string[]): WordQuery => ({
    matching: [...matching, ...patterns],
    missing,
    excluded,
    minLength,
    maxLength,
  });
  for (const pattern of formats.flatMap(patternsWithin)) {
    const word = unlessUndecided(() => words.find(meeting([pattern])), undefined);
    if (word !== undefined && passes(word)) return word;
  }
  const query = meeting(formats.flatMap((format) => patternAround(format) ?? []));
  for (let attempt = 0; attempt < RETRIES; attempt++) {
    const word = words.find(query);
    if (word === undefined) return undefined;
    const pleasant = { ...query, minLength: PLEASANT_LENGTH };
    const longer = word.length < PLEASANT_LENGTH ? unlessUndecided(() => words.find(pleasant), undefined) : undefined;
    if (longer !== undefined && passes(longer)) return longer;
    if (fits(request, word)) return word;
    excluded.push(word);
  }
  const isFormat = atomsOf(atoms, 'format').length > 0;
  return request.doubt(
    isFormat ? 'a format is combined with other limits' : 'a pattern uses lookaround or back-references',
  );
}

/** The suggestions as they are, then cut or stretched to length, then varied to get past excluded values. */
function* candidates(suggestions: string[], min: number, max: number, variations: number): Generator<string> {
  yield* suggestions;
  for (const text of suggestions) if (sizeOf(text) < min || sizeOf(text) > max) yield resize(text, min, max);
  for (let count = 2; count < variations + 4; count++) {
    for (const text of suggestions.slice(0, 2)) yield resize(vary(text, count), min, max);
  }
  yield resize('', min, max);
}

function resize(text: string, min: number, max: number): string {
  const chars = [...text];
  if (chars.length >= min) return chars.slice(0, max).join('');
  const padding = 'x'.repeat(min - chars.length);
  // An address stays an address if it grows before the "@".
  return text.includes('@') ? text.replace('@', `${padding}@`) : text + padding;
}

function vary(text: string, count: number): string {
  if (text.includes('@')) return text.replace('@', `${count}@`);
  // Changing a last digit keeps dates and identifiers well formed.
  const digit = /\d(?=\D*$)/;
  return digit.test(text) && count < 10 ? text.replace(digit, String(count)) : `${text}${count}`;
}
