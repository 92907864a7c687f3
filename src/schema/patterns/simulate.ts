import { type AST, parseRegExpLiteral } from '@eslint-community/regexpp';
import { Undecided } from '../../support/budget.js';
import { remember } from '../../support/collections.js';

/** Ways to have matched so far. Each is a place in the text, plus a multiple of its width that stands for the captures. */
type MatchStates = ReadonlySet<number>;
type ReadingDirection = 1 | -1;

const trees = new WeakMap<RegExp, AST.Pattern>();
const leaves = new WeakMap<AST.Node, RegExp>();

function treeOf(regex: RegExp): AST.Pattern {
  return remember(trees, regex, () => parseRegExpLiteral(regex).pattern);
}

/**
 * Tests a text as `regex.test` does, but follows all the ways to match at once, so nothing is tried twice. The engine's own
 * matcher can only be stopped by the clock; this one reports its steps to `spend`, which stops it by throwing.
 */
export function simulate(regex: RegExp, text: string, spend: (steps: number) => void): boolean {
  const starts = new Set([0]);
  let at = 0;
  for (const char of text) {
    at += char.length;
    starts.add(at);
  }
  return new Simulation(text, regex.flags, spend).either(treeOf(regex).alternatives, starts, 1).size > 0;
}

class Simulation {
  private readonly width: number;
  /** What the groups that are referred to hold, by the group's offset in the pattern. */
  private readonly captures: Record<number, string>[] = [{}];
  private readonly captureIds = new Map<string, number>();

  constructor(
    private readonly text: string,
    private readonly flags: string,
    private readonly spend: (steps: number) => void,
  ) {
    this.width = text.length + 1;
  }

  either(branches: AST.Alternative[], from: MatchStates, direction: ReadingDirection): MatchStates {
    const ends = branches.map(({ elements }) =>
      (direction > 0 ? elements : elements.toReversed()).reduce(
        (threads, element) => this.after(element, threads, direction),
        from,
      ),
    );
    return ends.length === 1 && ends[0] ? ends[0] : new Set(ends.flatMap((threads) => [...threads]));
  }

  private after(node: AST.Element, from: MatchStates, direction: ReadingDirection): MatchStates {
    if (from.size === 0) return from;
    this.spend(from.size + 1);
    if (node.type === 'Quantifier') return this.repeat(node, from, direction);
    if (node.type === 'Group' || (node.type === 'CapturingGroup' && node.references.length === 0))
      return this.either(node.alternatives, from, direction);
    const ends = new Set<number>();
    for (const thread of from) for (const end of this.advance(node, thread, direction)) ends.add(end);
    return ends;
  }

  private repeat({ element, min, max }: AST.Quantifier, from: MatchStates, direction: ReadingDirection): MatchStates {
    let latest = from;
    for (let count = 0; count < min && latest.size > 0; count++) latest = this.after(element, latest, direction);
    const ends = new Set(latest);
    for (let count = min; count < max && latest.size > 0; count++) {
      const reached = [...this.after(element, latest, direction)];
      latest = new Set(reached.filter((thread) => ends.size < ends.add(thread).size));
    }
    return ends;
  }

  private advance(node: AST.Element, thread: number, direction: ReadingDirection): number[] {
    const at = thread % this.width;
    if (node.type === 'CapturingGroup') {
      const ends = this.either(node.alternatives, new Set([thread]), direction);
      return [...ends].map((end) => this.capture(node, at, end));
    }
    if (node.type === 'Backreference') {
      const held = this.capturesOf(thread)[(node.resolved as AST.CapturingGroup).start] ?? '';
      const start = direction > 0 ? at : at - held.length;
      const fold = (text: string): string => (this.flags.includes('i') ? text.toLowerCase() : text);
      this.spend(held.length >> 4);
      const isRepeated = start >= 0 && fold(this.text.slice(start, start + held.length)) === fold(held);
      return isRepeated ? [thread + direction * held.length] : [];
    }
    if (node.type === 'Assertion' && 'alternatives' in node) {
      const ends = this.either(node.alternatives, new Set([thread]), node.kind === 'lookahead' ? 1 : -1);
      return ends.size > 0 !== node.negate ? [thread] : [];
    }
    // What is left is one character or an anchor, which the engine tests in one step.
    const leaf = remember(leaves, node, () => new RegExp(node.raw, `${this.flags}y`));
    const isBackwards = direction < 0 && node.type !== 'Assertion';
    const start = isBackwards ? at - ((this.text.codePointAt(at - 2) ?? 0) > 0xffff ? 2 : 1) : at;
    leaf.lastIndex = start;
    return start >= 0 && leaf.test(this.text) ? [thread + direction * (leaf.lastIndex - start)] : [];
  }

  private capturesOf(thread: number): Record<number, string> {
    return this.captures[Math.floor(thread / this.width)] ?? {};
  }

  private capture(group: AST.CapturingGroup, start: number, thread: number): number {
    if (!isPlainlyScoped(group)) throw new Undecided('a back-reference depends on the order of matching');
    const end = thread % this.width;
    const captures = { ...this.capturesOf(thread), [group.start]: this.text.substring(start, end) };
    const key = JSON.stringify(captures);
    this.spend(key.length);
    return end + this.width * remember(this.captureIds, key, () => this.captures.push(captures) - 1);
  }
}

/** Whether its references come before any lookaround or loop around the group ends: those choose among captures by order. */
function isPlainlyScoped(group: AST.CapturingGroup): boolean {
  for (let node: AST.Node | null = group.parent; node; node = node.parent) {
    const { end } = node;
    if (node.type === 'Assertion' || (node.type === 'Quantifier' && node.max > 1)) return false;
    if (node.type === 'Alternative' && group.references.every(({ start }) => start >= group.end && start < end))
      return true;
  }
  return false;
}
