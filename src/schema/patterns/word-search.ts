import { remember, rememberUpTo } from '../../support/collections.js';
import { Undecided } from '../../support/deadline.js';
import { languageOf, representatives, type State } from './automaton.js';

export interface WordQuery {
  matching: string[];
  missing: string[];
  excluded: string[];
  minLength: number;
  maxLength: number;
}

const MAX_WORK = 400_000;
const MAX_CACHED = 200;

interface Trie {
  id: number;
  isWord: boolean;
  next: Map<number, Trie>;
}

/** A state of the product of the patterns' automata. */
interface Position {
  states: State[];
  /** Where the word so far stands among the excluded words, while it may still become one. */
  trie?: Trie;
  moves?: [char: number, to: Position][];
}

interface Step {
  position: Position;
  char?: number;
  previous?: Step;
}

/** Judging an edit and proving it ask for the same words. */
const answers = new Map<string, { word?: string }>();

/**
 * The shortest word that a query allows, by a breadth-first walk over the product of the patterns' automata.
 * No word means that none exists. A word must still be tested, because lookarounds are approximated.
 */
export function findWord(query: WordQuery): string | undefined {
  return rememberUpTo(MAX_CACHED, answers, JSON.stringify(query), () => ({ word: walk(query) })).word;
}

function walk(query: WordQuery): string | undefined {
  const wanted = query.matching.map((pattern) => languageOf(pattern, 'more'));
  const unwanted = query.missing.map((pattern) => languageOf(pattern, 'fewer'));
  const isGoal = ({ position: { states, trie } }: Step): boolean => {
    let index = 0;
    const verdicts = [...wanted, ...unwanted].map((language) =>
      language.map((part) => states[index++]?.accepts !== part.negated).every(Boolean),
    );
    return !trie?.isWord && verdicts.every((verdict, at) => verdict === at < wanted.length);
  };
  const product = new Product();
  const starts = [...wanted, ...unwanted].flat().map((part) => part.start);
  let layer: Step[] = [{ position: product.positionOf(starts, trieOf(query.excluded)) }];
  const seen = new Set<Position>();
  for (let length = 0; layer.length > 0 && length <= query.maxLength; length++) {
    const goal = length >= query.minLength ? layer.find(isGoal) : undefined;
    if (goal) return spell(goal);
    // Below the least length a state must be visited anew at each length; from there on, once is enough.
    if (length < query.minLength) seen.clear();
    const next: Step[] = [];
    for (const previous of layer) {
      for (const [char, position] of product.movesFrom(previous.position))
        if (seen.size < seen.add(position).size) next.push({ position, char, previous });
    }
    layer = next;
  }
  return undefined;
}

/** Built only as far as a walk goes, and within a budget. */
class Product {
  private readonly positions = new Map<string, Position>();
  private work = 0;

  positionOf(states: State[], trie: Trie | undefined): Position {
    return remember(this.positions, `${states.map((state) => state.id)} ${trie?.id}`, () => ({ states, trie }));
  }

  movesFrom(position: Position): [char: number, to: Position][] {
    const { states, trie, moves } = position;
    const alphabet =
      moves?.map(([char]) => char) ??
      representatives(
        states.flatMap((state) => state.distinctions),
        [...(trie?.next.keys() ?? [])],
      );
    this.work += alphabet.length * states.reduce((sum, state) => sum + state.size, 1);
    if (this.work > MAX_WORK) throw new Undecided('the patterns are too complex to compare');
    const after = (char: number): State[] => states.map((state) => state.step(char));
    position.moves ??= alphabet.map((char) => [char, this.positionOf(after(char), trie?.next.get(char))]);
    return position.moves;
  }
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
