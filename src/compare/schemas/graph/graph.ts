import { ALL_KINDS } from '../../../schema/kinds.js';
import type { Side } from '../../../schema/read/reader.js';
import { conjuncts, type Schema } from '../../../schema/schema.js';
import { type Both, both } from '../../../support/both.js';
import { remember } from '../../../support/collections.js';
import { InputError } from '../../../support/errors.js';
import type { Context } from '../../context.js';
import { elementsAfter, rootElements } from '../keywords/xml.js';
import { componentNamed } from '../naming/component-paths.js';
import { carrierAfter } from './carrier.js';
import { comparePair } from './compare-pair.js';
import type { Carrier, EdgeDraft, Pair, Use } from './pair.js';
import type { Visit } from './visit.js';

const MAX_PAIRS = 1_000_000;

/** All that tells two pairs of the same schemas apart. */
type PairSetting = Pick<Pair, 'side' | 'carrier' | 'kinds' | 'elements' | 'skipsAnnotations'>;

/**
 * The pairs of schemas that differ, and how they contain one another. Every edit is judged where it stands, so a work
 * list does: there is no recursion to overflow and no assumption about cycles to settle.
 */
export class PairGraph {
  private readonly pairs: Pair[] = [];
  /** Pairs of variants that their union compares itself. */
  private readonly branches: Pair[] = [];
  private readonly known = new Map<string, Pair>();
  private readonly names: Both<Set<string>>;
  private visited = 0;

  constructor(private readonly context: Context) {
    this.names = both(context.apis, (api) => new Set(api.components('schemas').map(({ key }) => key)));
  }

  get all(): Pair[] {
    return [...this.pairs, ...this.branches];
  }

  add(schemas: Both<Schema>, side: Side, carrier: Carrier, use: Use): void {
    const elements = carrier === 'xml' ? rootElements(schemas) : undefined;
    this.pairOf(schemas, { side, carrier, kinds: ALL_KINDS, elements })?.uses.push(use);
  }

  /** Compares every pair added so far, and those inside them. */
  drain(): void {
    for (; this.visited < this.pairs.length; this.visited++)
      comparePair(this.visitTo(this.pairs[this.visited] as Pair));
  }

  private pairOf(schemas: Both<Schema>, setting: PairSetting): Pair | undefined {
    const { side, carrier, kinds, elements = [], skipsAnnotations = false } = setting;
    const [old, next] = schemas;
    this.noteRename(old, next);
    if (elements[0] === elements[1] && this.context.sameSchema(old, next)) return undefined;
    return remember(
      this.known,
      `${old.id} ${next.id} ${side} ${carrier} ${kinds} ${elements} ${skipsAnnotations}`,
      () => {
        if (this.known.size >= MAX_PAIRS) {
          throw new InputError(`the schemas combine into more than the limit of ${MAX_PAIRS} pairs`, next.at?.location);
        }
        const pair = newPair(schemas, setting);
        this.pairs.push(pair);
        return pair;
      },
    );
  }

  private noteRename(old: Schema, next: Schema): void {
    const before = old.at?.key ?? '';
    const after = next.at?.key ?? '';
    if (before === after) return;
    const [oldNames, newNames] = this.names;
    if (!oldNames.has(before) || newNames.has(before) || !newNames.has(after) || oldNames.has(after)) return;
    const isWhole = componentNamed(old.at) && componentNamed(next.at);
    if (isWhole && !this.context.renames.has(before)) this.context.renames.set(before, after);
  }

  private visitTo(pair: Pair): Visit {
    const attach = (child: Pair | undefined, edge: EdgeDraft): void =>
      void child?.parents.push({ ...edge, parent: pair, child });
    return {
      context: this.context,
      pair,
      report: (edit) => void pair.edits.push(edit),
      link: (schemas, edge, kinds = ALL_KINDS) => {
        const carrier = carrierAfter(edge.step, pair.carrier);
        const elements = carrier === 'xml' ? elementsAfter(edge, pair) : undefined;
        const { skipsAnnotations } = edge;
        attach(this.pairOf(schemas, { side: pair.side, carrier, kinds, elements, skipsAnnotations }), edge);
      },
      branch: (schemas, edge) => {
        const child = { ...newPair(schemas, pair), parts: both(schemas, conjuncts) };
        this.branches.push(child);
        attach(child, edge);
        return this.visitTo(child);
      },
    };
  }
}

function newPair(schemas: Both<Schema>, { side, carrier, kinds, elements, skipsAnnotations }: PairSetting): Pair {
  return {
    schemas,
    side,
    carrier,
    kinds,
    elements,
    skipsAnnotations,
    edits: [],
    moves: [],
    parents: [],
    uses: [],
    parts: [[], []],
  };
}
