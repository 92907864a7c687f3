import { groupBy, remember, unique } from '../../support/collections.js';
import { character, endOfText, type Peek, peekAtom, type RegexAtom, type Repeat, type Sequence } from './language.js';

/** What is left to match of a pattern, on one way through it: Antimirov's partial derivative. */
export interface Thread {
  id: number;
  /** The same for threads that differ only in their counts. */
  shape: number;
  /** Missing once the pattern has matched, whatever follows. */
  next?: Repeat & { atomId: number; rest: Thread };
  /** Bounds on the length of the text that may follow. */
  least: number;
  most: number;
  /** Where it stands after reading a character. */
  onward?: Thread[];
}

const MATCHED: Thread = { id: 0, shape: 0, least: 0, most: Infinity };

/**
 * The threads of one search. Equal threads are one object, also when they come from different patterns.
 * Those that it hands out have matched, wait for the end of the text, or wait for one character.
 */
export class Threads {
  private readonly threads = new Map<string, Thread>();
  private readonly shapes = new Map<string, number>();
  private readonly atomIds = new Map<string, number>();
  private readonly ended: Thread;

  constructor(private readonly spend: (steps: number) => void) {
    this.ended = this.once(endOfText(), MATCHED);
  }

  start(sequence: Sequence): Thread[] {
    return this.unfold(this.prepend(sequence, MATCHED), true);
  }

  after(thread: Thread, char: number): Thread[] {
    const { next } = thread;
    if (!next) return [thread];
    if (next.atom.is !== 'character' || !next.atom.set.has(char)) return [];
    thread.onward ??= this.broadest(this.unfold(next.rest, false));
    return thread.onward;
  }

  accepts(thread: Thread): boolean {
    return thread === MATCHED || thread === this.ended;
  }

  /** Drops each thread that another covers. An unanchored `x{1,50}` would otherwise have 2^50 sets of threads. */
  broadest(threads: Thread[]): Thread[] {
    if (threads.includes(MATCHED)) return [MATCHED];
    return [...groupBy(unique(threads), ({ shape }) => shape).values()].flatMap((alike) => {
      this.spend(1 + ((alike.length ** 2) >> 3));
      return alike.filter((thread) => !alike.some((other) => other !== thread && subsumes(other, thread)));
    });
  }

  private prepend(sequence: Sequence, rest: Thread): Thread {
    return sequence.reduceRight((thread, repeat) => this.link(repeat, thread), rest);
  }

  private once(atom: RegexAtom, rest: Thread): Thread {
    return this.link({ atom, min: 1, max: 1 }, rest);
  }

  private link({ atom, min, max }: Repeat, rest: Thread): Thread {
    // At an open end, the least count settles the match.
    if (max === 0 || (rest === MATCHED && min === 0)) return rest;
    const repeat = { atom, min, max: rest === MATCHED ? Infinity : max };
    const atomId = remember(this.atomIds, atom.key, () => this.atomIds.size);
    this.spend(1);
    return remember(this.threads, `${atomId} ${min} ${repeat.max} ${rest.id}`, () => ({
      id: this.threads.size + 1,
      shape: remember(this.shapes, `${atomId} ${rest.shape}`, () => this.shapes.size + 1),
      next: { ...repeat, atomId, rest },
      least: leastOf(repeat) + rest.least,
      most: mostOf({ atom, min, max }, rest.most),
    }));
  }

  /** Takes every step that reads no character. `ahead` is what the peeks on the way demand. */
  private unfold(from: Thread, isAtStart: boolean): Thread[] {
    const ready = new Set<Thread>();
    const seen = new Set<string>();
    const stack: [thread: Thread, ahead?: Peek][] = [[from]];
    for (let top = stack.pop(); top; top = stack.pop()) {
      const [thread, ahead] = top;
      if (seen.size === seen.add(`${thread.id}${ahead?.key ?? ''}`).size) continue;
      if (!thread.next) {
        for (const last of this.matchedIf(ahead)) ready.add(last);
        continue;
      }
      const { atom, min, max, rest } = thread.next;
      const later = this.link({ atom, min: Math.max(0, min - 1), max: max - 1 }, rest);
      if (atom.is === 'choice')
        for (const branch of atom.branches.toReversed()) stack.push([this.prepend(branch, later), ahead]);
      else if (atom.is === 'peek')
        stack.push([rest, ahead ? peekAtom(ahead.set.intersect(atom.set), ahead.mayEnd && atom.mayEnd) : atom]);
      else if (atom.is === 'start' && isAtStart) stack.push([rest, ahead]);
      else if (atom.is === 'character' && !ahead?.set.isDisjointWith(atom.set))
        ready.add(this.once(ahead ? character(atom.set.intersect(ahead.set)) : atom, later));
      if (min === 0) stack.push([rest, ahead]);
    }
    return [...ready];
  }

  private matchedIf(ahead: Peek | undefined): Thread[] {
    if (!ahead) return [MATCHED];
    const followed = ahead.set.isEmpty ? [] : [this.once(character(ahead.set), MATCHED)];
    return ahead.mayEnd ? [this.ended, ...followed] : followed;
  }
}

/** Whether their form alone shows that one thread matches every text that the other does. */
export function subsumes(broad: Thread, narrow: Thread): boolean {
  let [a, b] = [broad.next, narrow.next];
  for (; a && a !== b; [a, b] = [a.rest.next, b.rest.next])
    if (!b || a.min > b.min || a.max < b.max || (a.atomId !== b.atomId && !isWiderSet(a.atom, b.atom))) return false;
  return true;
}

function isWiderSet(a: RegexAtom, b: RegexAtom): boolean {
  return a.is === 'character' && b.is === 'character' && a.set.isSupersetOf(b.set);
}

function leastOf({ atom, min }: Repeat): number {
  if (min === 0) return 0;
  if (atom.is !== 'choice') return atom.is === 'character' ? min : 0;
  return min * Math.min(...atom.branches.map((branch) => branch.reduce((sum, repeat) => sum + leastOf(repeat), 0)));
}

/** `after` is the most that may follow the repeat. */
function mostOf({ atom, min, max }: Repeat, after: number): number {
  if (atom.is === 'character') return max + after;
  if (atom.is !== 'choice') return atom.is === 'peek' && atom.set.isEmpty && min > 0 ? 0 : after;
  const longest = (tail: number): number =>
    Math.max(0, ...atom.branches.map((branch) => branch.reduceRight((sum, repeat) => mostOf(repeat, sum), tail)));
  if (min === 1 && max === 1) return longest(after);
  const each = longest(0);
  return (each && max && each * max) + after;
}
