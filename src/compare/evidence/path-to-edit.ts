import { withPart } from '../../schema/examples/parts.js';
import type { Schema } from '../../schema/schema.js';
import { ANY, allOf } from '../../schema/schema.js';
import { claimOf } from '../../schema/solve/formula.js';
import type { Solver } from '../../schema/solve/solver.js';
import { type Both, both, eachVersion, type VersionIndex } from '../../support/both.js';
import { childOf, isObject, type Json } from '../../support/json.js';
import { type Edge, type Pair, through, type Use, type ValueStep } from '../schemas/graph/pair.js';
import type { ReachedPair } from '../schemas/graph/reach.js';
import { subtypesAcross } from './discriminated.js';

const MAX_PATH_LEVELS = 60;

/** One step down, as each version takes it. */
interface PathLevel {
  steps: Both<ValueStep>;
  /** What the value is before the step. */
  holders: Both<Schema>;
  /** Set where a discriminator makes the value one of a schema that nothing refers to. */
  subtypes?: Both<Schema>;
  precondition?: Edge['precondition'];
}

/** The way from a whole body or parameter down to an edited schema. */
export class PathToEdit {
  constructor(
    readonly use: Use,
    /** The schemas of the whole. */
    readonly schemas: Both<Schema>,
    /** The edited pair. */
    readonly end: Pair,
    readonly levels: readonly PathLevel[],
  ) {}

  /** The whole values that hold one of `values` at the end of the path, or of the levels from `start` to `stop`. */
  holding(version: VersionIndex, values: Schema, start = 0, stop = this.levels.length): Schema {
    return this.levels
      .slice(start, stop)
      .reduceRight((inner, { steps, holders }) => allOf(holders[version], through(steps[version], inner)), values);
  }

  /** The keys that lead to such a value, or to the end of the level before `stop`. */
  keysIn(solver: Solver, whole: Json, version: VersionIndex, values: Schema, stop = this.levels.length): string[] {
    const keys: string[] = [];
    let value: Json | undefined = whole;
    for (const [index, { steps }] of this.levels.slice(0, stop).entries()) {
      const step = steps[version];
      let key = step.to === 'field' ? step.name : step.to === 'item' ? String(step.index) : undefined;
      if (step.to === 'values' && isObject(value)) {
        const inner = claimOf(this.holding(version, values, index + 1));
        key = Object.entries(value).findLast(([, item]) => solver.meets(inner, item))?.[0];
      }
      if (key === undefined) continue;
      keys.push(key);
      value = childOf(value, key);
    }
    return keys;
  }

  /** The same keys in the other version, where the value may stand at another place. */
  translated(keys: readonly string[], to: VersionIndex): string[] {
    return this.keyMappings(keys, to).flatMap(({ target }) => target ?? []);
  }

  /** The value with the part at the keys carried to its place in the other version. */
  carried(value: Json, keys: readonly string[], to: VersionIndex): Json {
    const carry = (holder: Json, [mapping, ...later]: KeyMapping[]): Json => {
      if (!mapping) return holder;
      const { source, target, isItem } = mapping;
      const part = source === undefined ? holder : childOf(holder, source);
      if (part === undefined) return holder;
      const inner = carry(part, later);
      if (target === undefined) return inner;
      if (isItem) return source === target && Array.isArray(holder) ? withPart(holder, [target], inner) : [inner];
      if (source === undefined || !isObject(holder)) return { [target]: inner };
      return Object.fromEntries(
        Object.entries(holder).map(([key, item]) => (key === source ? [target, inner] : [key, item])),
      );
    };
    return carry(value, this.keyMappings(keys, to));
  }

  private keyMappings(keys: readonly string[], to: VersionIndex): KeyMapping[] {
    const waiting = [...keys];
    return this.levels.map(({ steps }) => {
      const [from, step] = [steps[to ? 0 : 1], steps[to]];
      const source = from.to === 'self' ? undefined : waiting.shift();
      const madeUp = step.to === 'item' ? '0' : step.to === 'values' ? 'key' : undefined;
      const target = step.to === 'field' ? step.name : step.to === from.to ? source : madeUp;
      return { source, target, isItem: step.to === 'item' };
    });
  }
}

/** The key by which a level goes down in one version, and in the other. Either may stay on the same value. */
interface KeyMapping {
  source?: string;
  target?: string;
  isItem: boolean;
}

/** Nothing where the way is too long, or passes through JSON inside a string. */
export function pathToEditFrom(use: Use, from: ReachedPair): PathToEdit | undefined {
  if (use.isBetweenParts) return undefined;
  const levels: PathLevel[] = [];
  let end = from.pair;
  for (let down = from.down; down; down = down.to.down) {
    const more = levelsOf(down.edge);
    if (!more || levels.push(...more) > MAX_PATH_LEVELS) return undefined;
    end = down.to.pair;
  }
  return new PathToEdit(use, from.pair.schemas, end, levels);
}

function levelsOf(edge: Edge): PathLevel[] | undefined {
  const { step, parentSchemas: holders } = edge;
  if (step.to === 'moved') {
    // The shorter path stays on its value until the other has caught up.
    const length = Math.max(1, ...step.paths.map((path) => path.length));
    return Array.from({ length }, (_, index) => ({
      steps: both(step.paths, (path): ValueStep => path[index - length + path.length] ?? { to: 'self' }),
      holders: index ? [ANY, ANY] : holders,
    }));
  }
  if (step.to !== 'related') return [{ steps: [step, step], holders, precondition: edge.precondition }];
  const subtypes = subtypesAcross(edge);
  if (!subtypes) return undefined;
  const tagged = eachVersion((version) => allOf(holders[version], subtypes[version]));
  return [{ steps: [{ to: 'self' }, { to: 'self' }], holders: tagged, subtypes }];
}
