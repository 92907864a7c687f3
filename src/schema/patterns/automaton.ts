import { createRequire } from 'node:module';
import type * as Refa from 'refa';
import type { CharSet, Concatenation, Element, NFA, NoParent } from 'refa';
import { remember, rememberUpTo, unique } from '../../support/collections.js';
import { Undecided } from '../../support/deadline.js';
import { regexOf } from './pattern.js';

const MAX_CODE_POINT = 0x10ffff;
// `^` and `$` become characters of their own, fed before and after the text, which leaves a plain regular language.
const START = MAX_CODE_POINT + 1;
const END = MAX_CODE_POINT + 2;
const ANCHOR_REPEATS = 4;
const MAX_NODES = 6000;
const MAX_CACHED = 500;

let library: typeof Refa | undefined;

/** `refa` is a megabyte of tables that most runs never need. */
function refa(): typeof Refa {
  library ??= createRequire(import.meta.url)('refa') as typeof Refa;
  return library;
}

type Branch = NoParent<Concatenation>;

/** A state of a pattern's automaton, made deterministic only as far as a search walks it. */
export class State {
  readonly id: number;
  private readonly steps = new Map<number, State>();
  private accepting?: boolean;
  private sets?: CharSet[];

  private constructor(
    private readonly nodes: NFA.ReadonlyNode[],
    private readonly machine: Machine,
  ) {
    this.id = machine.states.size;
  }

  static of(nodes: NFA.ReadonlyNode[], machine: Machine): State {
    const ids = nodes.map((node) => remember(machine.ids, node, () => machine.ids.size));
    return remember(machine.states, ids.sort((a, b) => a - b).join(), () => new State(nodes, machine));
  }

  step(char: number): State {
    return remember(this.steps, char, () => {
      const edges = this.nodes.flatMap((node) => [...node.out]);
      return State.of(unique(edges.filter(([, set]) => set.has(char)).map(([node]) => node)), this.machine);
    });
  }

  repeat(char: number): State {
    let state: State = this;
    for (let count = 0; count < ANCHOR_REPEATS; count++) state = state.step(char);
    return state;
  }

  get accepts(): boolean {
    this.accepting ??= this.repeat(END).nodes.some((node) => this.machine.nfa.finals.has(node as NFA.Node));
    return this.accepting;
  }

  get size(): number {
    return this.nodes.length;
  }

  /** The character sets that the next step tells apart. */
  get distinctions(): CharSet[] {
    this.sets ??= unique(this.nodes.flatMap((node) => [...node.out.values()]));
    return this.sets;
  }
}

interface Machine {
  nfa: NFA;
  ids: Map<NFA.ReadonlyNode, number>;
  states: Map<string, State>;
}

/** The strings that match (or, where `negated`, miss) every part. */
export type Language = { start: State; negated: boolean }[];

const languages = new Map<string, Language | Undecided>();

/**
 * A pattern's language. Lookaheads right after `^` are exact. Other lookarounds and back-references are not regular:
 * `bias` says whether to err towards more strings or fewer.
 */
export function languageOf(pattern: string, bias: 'more' | 'fewer'): Language {
  const regex = regexOf(pattern);
  const language = rememberUpTo(MAX_CACHED, languages, `${bias} ${pattern}`, () => {
    try {
      return build(regex, bias === 'more');
    } catch {
      return new Undecided(`the pattern ${pattern} is too large to analyse`);
    }
  });
  if (language instanceof Undecided) throw language;
  return language;
}

function build(regex: RegExp, generous: boolean): Language {
  const parser = refa().JS.Parser.fromLiteral(regex);
  const { alternatives } = parser.parse({ backreferences: 'unknown', assertions: 'parse', simplify: false }).expression;
  const [first, ...rest] = alternatives.length === 1 ? (alternatives[0]?.elements ?? []) : [];
  if (!first || anchorOf(first) !== START) return [{ start: startOf(alternatives, generous), negated: false }];
  const anchored = (elements: NoParent<Element>[]): Branch => ({
    type: 'Concatenation',
    elements: [first, ...elements],
  });
  const language: Language = [];
  for (let next = rest[0]; next?.type === 'Assertion' && next.kind === 'ahead' && !anchorOf(next); next = rest[0]) {
    const branches = next.alternatives.map((branch) => anchored(branch.elements));
    language.push({ start: startOf(branches, generous !== next.negate), negated: next.negate });
    rest.shift();
  }
  return [...language, { start: startOf([anchored(rest)], generous), negated: false }];
}

function anchorOf(element: NoParent<Element>): number | undefined {
  if (element.type !== 'Assertion' || !element.negate || element.alternatives.length !== 1) return undefined;
  const [only, ...more] = element.alternatives[0]?.elements ?? [];
  if (only?.type !== 'CharacterClass' || !only.characters.isAll || more.length) return undefined;
  return element.kind === 'behind' ? START : END;
}

function startOf(branches: Branch[], generous: boolean): State {
  const { CharSet, NFA } = refa();
  const chars = (characters: CharSet): NoParent<Element> => ({ type: 'CharacterClass', characters });
  const sequence = (...elements: NoParent<Element>[]): Branch => ({ type: 'Concatenation', elements });
  const everything = [sequence(chars(CharSet.all(END)))];
  const anything: NoParent<Element> = {
    type: 'Quantifier',
    alternatives: everything,
    lazy: false,
    min: 0,
    max: Infinity,
  };
  const convert = (element: NoParent<Element>): NoParent<Element> => {
    if (element.type === 'CharacterClass') return chars(CharSet.empty(END).union(element.characters.ranges));
    if (element.type === 'Alternation' || element.type === 'Quantifier') {
      return {
        ...element,
        alternatives: element.alternatives.map((branch) => sequence(...branch.elements.map(convert))),
      };
    }
    const anchor = anchorOf(element);
    if (anchor) return chars(CharSet.fromCharacter(END, anchor));
    if (generous && element.type === 'Unknown') return anything;
    return { type: 'Alternation', alternatives: generous ? [sequence()] : [] };
  };
  const whole = sequence(anything, convert({ type: 'Alternation', alternatives: branches }), anything);
  const nfa = NFA.fromRegex(whole, { maxCharacter: END }, {}, new NFA.LimitedNodeFactory(MAX_NODES));
  return State.of([nfa.initial], { nfa, ids: new Map(), states: new Map() }).repeat(START);
}

const READABLE = [...'abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ-_.:/@+ !#'].map((char) =>
  char.charCodeAt(0),
);

/** One character, as readable as can be, for each group that the sets and `singled` characters tell apart. */
export function representatives(sets: CharSet[], singled: number[]): number[] {
  const { CharSet } = refa();
  const surrogates = { min: 0xd800, max: 0xdfff };
  let regions = [CharSet.fromRange(END, { min: 0, max: MAX_CODE_POINT }).without(surrogates)];
  for (const set of [...sets, ...singled.map((char) => CharSet.fromCharacter(END, char))]) {
    regions = regions.flatMap((region) => [region.intersect(set), region.without(set)]).filter((part) => !part.isEmpty);
  }
  const rank = (char: number): number => (READABLE.includes(char) ? READABLE.indexOf(char) : char > 0x20 ? 100 : 200);
  const fallback = (region: CharSet): number =>
    (region.without({ min: 0, max: 0x20 }).ranges[0] ?? region.ranges[0])?.min ?? 0;
  return regions
    .map((region) => READABLE.find((char) => region.has(char)) ?? fallback(region))
    .sort((a, b) => rank(a) - rank(b));
}
