import { type Assertion, type CharRange, CharSet, type Concatenation, type Element, JS, type NoParent } from 'refa';
import { Undecided } from '../../support/budget.js';
import { rememberUpTo } from '../../support/collections.js';
import { regexOf } from './pattern.js';

const MAX_CODE_POINT = 0x10ffff;
const MAX_CACHED_LANGUAGES = 500;

/** Atoms that are written alike have the same `key`, also across patterns. */
export type RegexAtom = { key: string } & (
  | { is: 'start' }
  | { is: 'character'; set: CharSet }
  | { is: 'choice'; branches: Sequence[] }
  | Peek
);

/** Reads nothing, and holds before a character of the set or, if `mayEnd`, at the end. `$` is one with an empty set. */
export interface Peek {
  is: 'peek';
  key: string;
  set: CharSet;
  mayEnd: boolean;
}

/** An atom, from `min` to `max` times. Counts stay numbers, so `{1,65535}` is no larger than `+`. */
export interface Repeat {
  atom: RegexAtom;
  min: number;
  max: number;
}

/** A regular expression that matches from the start of a text, and need not reach its end. */
export type Sequence = readonly Repeat[];

/** The strings that match (or, where `negated`, miss) every part. */
export type Language = { sequence: Sequence; negated: boolean }[];

const START: RegexAtom = { is: 'start', key: '^' };

const once = (atom: RegexAtom): Repeat => ({ atom, min: 1, max: 1 });

const setOf = (ranges: readonly CharRange[]): CharSet => CharSet.empty(MAX_CODE_POINT).union(ranges);
const charSetKey = ({ ranges }: CharSet): string => `[${ranges.map(({ min, max }) => `${min}-${max}`)}]`;

export function character(set: CharSet): RegexAtom {
  return { is: 'character', set, key: charSetKey(set) };
}

export function peekAtom(set: CharSet, mayEnd: boolean): Peek {
  return { is: 'peek', set, mayEnd, key: `${mayEnd ? '$' : '='}${charSetKey(set)}` };
}

export function endOfText(): Peek {
  return peekAtom(setOf([]), true);
}

function choiceAtom(branches: Sequence[]): RegexAtom {
  const keys = branches.map((branch) => branch.map(({ atom, min, max }) => `${atom.key}{${min},${max}}`).join(''));
  return { is: 'choice', branches, key: `(${keys.map((key) => `${key}|`).join('')})` };
}

function anything(): Repeat {
  return { atom: character(setOf([]).negate()), min: 0, max: Infinity };
}

const letters = new Map<number, Repeat>();

/** Matches this word and no other. */
export function exactly(word: string): Sequence {
  const letter = (code: number): Repeat =>
    rememberUpTo(MAX_CACHED_LANGUAGES, letters, code, () => once(character(setOf([{ min: code, max: code }]))));
  return [...[...word].map((char) => letter(char.codePointAt(0) ?? 0)), once(endOfText())];
}

const languages = new Map<string, Language | Undecided>();

/**
 * A pattern's language. Lookaheads beside `^`, and those at one character, are exact. For other lookarounds and
 * back-references, `bias` says whether to err towards more strings or fewer.
 */
export function languageOf(pattern: string, bias: 'more' | 'fewer'): Language {
  const regex = regexOf(pattern);
  const language = rememberUpTo(MAX_CACHED_LANGUAGES, languages, `${bias} ${pattern}`, () => {
    try {
      return parseLanguage(regex, bias === 'more');
    } catch {
      return new Undecided(`the pattern ${pattern} is too large to analyse`);
    }
  });
  if (language instanceof Undecided) throw language;
  return language;
}

function parseLanguage(regex: RegExp, generous: boolean): Language {
  const parser = JS.Parser.fromLiteral(regex);
  const { alternatives } = parser.parse({ backreferences: 'unknown', assertions: 'parse', simplify: false }).expression;
  const [only] = alternatives;
  if (!alternatives.every(isAnchored))
    return [{ sequence: [anything(), ...eitherOf(alternatives, generous)], negated: false }];
  if (!only || alternatives.length > 1) return [{ sequence: eitherOf(alternatives, generous), negated: false }];
  const lookaheads = leadingAssertions(only).filter((assertion) => assertion.kind === 'ahead');
  const rest = only.elements.filter((element) => !lookaheads.some((lookahead) => lookahead === element));
  return [
    ...lookaheads.map(({ alternatives, negate }) => ({
      sequence: eitherOf(alternatives, generous !== negate),
      negated: negate,
    })),
    { sequence: rest.flatMap((element) => sequenceOf(element, generous)), negated: false },
  ];
}

function leadingAssertions({ elements }: NoParent<Concatenation>): NoParent<Assertion>[] {
  const end = elements.findIndex(({ type }) => type !== 'Assertion');
  return elements.slice(0, end < 0 ? undefined : end) as NoParent<Assertion>[];
}

/** Whether it can match only from the start of the text. */
function isAnchored(branch: NoParent<Concatenation>): boolean {
  return leadingAssertions(branch).some(
    (assertion) =>
      assertionOf(assertion) === START ||
      (assertion.kind === 'ahead' && !assertion.negate && assertion.alternatives.every(isAnchored)),
  );
}

/** The parser writes `^` and `$` as lookarounds too: no character before, and none after. */
function assertionOf(element: NoParent<Element>): RegexAtom | undefined {
  if (element.type !== 'Assertion' || element.alternatives.length !== 1) return undefined;
  const [only, ...more] = element.alternatives[0]?.elements ?? [];
  if (only?.type !== 'CharacterClass' || more.length) return undefined;
  const set = setOf(only.characters.ranges);
  if (element.kind === 'ahead') return peekAtom(element.negate ? set.negate() : set, element.negate);
  return element.negate && set.isAll ? START : undefined;
}

function eitherOf(alternatives: NoParent<Concatenation>[], generous: boolean): Sequence {
  const branches = alternatives.map(({ elements }) => elements.flatMap((element) => sequenceOf(element, generous)));
  return branches.length === 1 ? branches.flat() : [once(choiceAtom(branches))];
}

function sequenceOf(element: NoParent<Element>, generous: boolean): Sequence {
  if (element.type === 'CharacterClass') return [once(character(setOf(element.characters.ranges)))];
  if (element.type === 'Alternation') return eitherOf(element.alternatives, generous);
  if (element.type === 'Quantifier') {
    const body = eitherOf(element.alternatives, generous);
    const [first] = body;
    const isSingle = body.length === 1 && first?.min === 1 && first.max === 1;
    return [{ atom: isSingle ? first.atom : choiceAtom([body]), min: element.min, max: element.max }];
  }
  const assertion = assertionOf(element);
  if (assertion) return [once(assertion)];
  if (!generous) return [once(choiceAtom([]))];
  return element.type === 'Unknown' ? [anything()] : [];
}

const READABLE = [...'abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ-_.:/@+ !#'].map((char) =>
  char.charCodeAt(0),
);

/** One character, as readable as can be, for each group that the sequences tell apart. */
export function alphabetOf(sequences: Sequence[], spend: (steps: number) => void): number[] {
  const sets = new Map<string, CharSet>();
  const collect = ({ atom }: Repeat): void => {
    if ('set' in atom) sets.set(atom.key, atom.set);
    if (atom.is === 'choice') atom.branches.flat().forEach(collect);
  };
  sequences.flat().forEach(collect);
  const surrogates = { min: 0xd800, max: 0xdfff };
  let regions = [CharSet.all(MAX_CODE_POINT).without(surrogates)];
  for (const set of sets.values()) {
    spend(regions.length + (set.ranges.length >> 2));
    regions = regions.flatMap((region) =>
      region.isDisjointWith(set) || region.isSubsetOf(set) ? [region] : [region.intersect(set), region.without(set)],
    );
  }
  const rank = (char: number): number => (READABLE.includes(char) ? READABLE.indexOf(char) : char > 0x20 ? 100 : 200);
  const fallback = (region: CharSet): number =>
    (region.without({ min: 0, max: 0x20 }).ranges[0] ?? region.ranges[0])?.min ?? 0;
  return regions
    .map((region) => READABLE.find((char) => region.has(char)) ?? fallback(region))
    .sort((a, b) => rank(a) - rank(b));
}
