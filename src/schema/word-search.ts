import { remember } from '../load/collections.js';
import { languageOf, representatives, type State } from './automaton.js';
import { Undecided } from './guard.js';

export interface WordQuery {
  matching: string[];
  missing: string[];
  excluded: string[];
  minLength: number;
  maxLength: number;
}

const MAX_WORK = 400_000;

interface Trie {
  id: number;
  isWord: boolean;
  next: Map<number, Trie>;
}

interface Step {
  states: State[];
  /** Where the word so far stands among the excluded words, while it may still become one. */
  trie?: Trie;
  char?: number;
  previous?: Step;
}

/**
 * The shortest word that a query allows, by a breadth-first walk over the product of the patterns' automata.
 * No word means that none exists. A word must still be tested, because lookarounds are approximated.
 */
export function findWord(query: WordQuery): string | undefined {
  const wanted = query.matching.map((pattern) => languageOf(pattern, 'more'));
  const unwanted = query.missing.map((pattern) => languageOf(pattern, 'fewer'));
  const isGoal = ({ states, trie }: Step): boolean => {
    let index = 0;
    const verdicts = [...wanted, ...unwanted].map((language) =>
      language.map((part) => states[index++]?.accepts !== part.negated).every(Boolean),
    );
    return !trie?.isWord && verdicts.every((verdict, at) => verdict === at < wanted.length);
  };
  const keyOf = (step: Step): string => `${step.states.map((state) => state.id).join()} ${step.trie?.id}`;
  const alphabets = new Map<string, number[]>();
  const starts = [...wanted, ...unwanted].flat().map((part) => part.start);
  let layer: Step[] = [{ states: starts, trie: trieOf(query.excluded) }];
  let seen = new Set<string>();
  let work = 0;
  for (let length = 0; layer.length > 0 && length <= query.maxLength; length++) {
    const goal = length >= query.minLength ? layer.find(isGoal) : undefined;
    if (goal) return spell(goal);
    // Below the least length a state must be visited anew at each length; from there on, once is enough.
    if (length < query.minLength) seen = new Set();
    const next: Step[] = [];
    for (const step of layer) {
      const alphabet = remember(alphabets, keyOf(step), () =>
        representatives(
          step.states.flatMap((state) => state.distinctions),
          [...(step.trie?.next.keys() ?? [])],
        ),
      );
      for (const char of alphabet) {
        work += step.states.reduce((sum, state) => sum + state.size, 1);
        if (work > MAX_WORK) throw new Undecided('the patterns are too complex to compare');
        const states = step.states.map((state) => state.step(char));
        const onward: Step = { states, trie: step.trie?.next.get(char), char, previous: step };
        if (seen.size < seen.add(keyOf(onward)).size) next.push(onward);
      }
    }
    layer = next;
  }
  return undefined;
}

function trieOf(words: string[]): Trie {
  let count = 0;
  const node = (): Trie => ({ id: count++, isWord: false, next: new Map() });
  const root = node();
  for (const word of words) {
    [...word].reduce((at, char) => remember(at.next, char.codePointAt(0) ?? 0, node), root).isWord = true;
  }
  return root;
}

function spell(last: Step): string {
  const chars: string[] = [];
  for (let step: Step | undefined = last; step?.char !== undefined; step = step.previous) {
    chars.push(String.fromCodePoint(step.char));
  }
  return chars.reverse().join('');
}
