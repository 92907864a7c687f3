import type { ValueTest } from '../../schema/examples/improve.js';
import { withPart } from '../../schema/examples/parts.js';
import type { Schema } from '../../schema/schema.js';
import { ANY, allOf } from '../../schema/schema.js';
import { claimsOf, type Region } from '../../schema/solve/containment.js';
import { claimOf } from '../../schema/solve/formula.js';
import type { Solver } from '../../schema/solve/solver.js';
import { type Both, both } from '../../support/both.js';
import { childOf, isObject, type Json } from '../../support/json.js';
import { type Edge, type Pair, type Step, through, type Use } from '../schemas/graph/pair.js';
import type { Reached } from '../schemas/graph/reach.js';
import { subtypesAcross } from './discriminated.js';

const MAX_LEGS = 60;

/** 0 for the old version, 1 for the new. */
export type Version = 0 | 1;

/** One step down, as each version takes it. */
interface Leg {
  steps: Both<Step>;
  /** What the value is before the step. */
  holders: Both<Schema>;
  /** Set where a discriminator makes the value one of a schema that nothing refers to. */
  subtypes?: Both<Schema>;
  precondition?: Edge['precondition'];
}

/** The way from a whole body or parameter down to an edited schema. */
export class Trail {
  constructor(
    readonly use: Use,
    /** The schemas of the whole. */
    readonly schemas: Both<Schema>,
    /** The edited pair. */
    readonly end: Pair,
    readonly legs: readonly Leg[],
  ) {}

  /** The whole values that hold one of `values` at the end of the trail, or of the legs from `start` to `stop`. */
  holding(version: Version, values: Schema, start = 0, stop = this.legs.length): Schema {
    return this.legs
      .slice(start, stop)
      .reduceRight((inner, { steps, holders }) => allOf(holders[version], through(steps[version], inner)), values);
  }

  /** The keys that lead to such a value, or to the end of the leg before `stop`. */
  keysIn(solver: Solver, whole: Json, version: Version, values: Schema, stop = this.legs.length): string[] {
    const keys: string[] = [];
    let value: Json | undefined = whole;
    for (const [index, { steps }] of this.legs.slice(0, stop).entries()) {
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
  translated(keys: readonly string[], to: Version): string[] {
    return this.crossings(keys, to).flatMap(({ target }) => target ?? []);
  }

  /** The value with the part at the keys carried to its place in the other version. */
  carried(value: Json, keys: readonly string[], to: Version): Json {
    const carry = (holder: Json, [crossing, ...later]: Crossing[]): Json => {
      if (!crossing) return holder;
      const { source, target, isItem } = crossing;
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
    return carry(value, this.crossings(keys, to));
  }

  private crossings(keys: readonly string[], to: Version): Crossing[] {
    const waiting = [...keys];
    return this.legs.map(({ steps }) => {
      const [from, step] = [steps[to ? 0 : 1], steps[to]];
      const source = from.to === 'self' ? undefined : waiting.shift();
      const madeUp = step.to === 'item' ? '0' : step.to === 'values' ? 'key' : undefined;
      const target = step.to === 'field' ? step.name : step.to === from.to ? source : madeUp;
      return { source, target, isItem: step.to === 'item' };
    });
  }
}

/** The key by which a leg goes down in one version, and in the other. Either may stay on the same value. */
interface Crossing {
  source?: string;
  target?: string;
  isItem: boolean;
}

/** A whole value of one version that has the edited part. */
export interface Witness {
  trail: Trail;
  version: Version;
  value: Json;
  /** The values that would do as well. */
  region: Region;
  /** The way to the value of the edited schema, and the field of it that the edit is about. */
  keys: string[];
  field?: string;
}

export function pathOf({ keys, field }: Witness): string[] {
  return field === undefined ? keys : [...keys, field];
}

/** Of a larger payload that a client receives, only the way to the edit is ever shown. */
const SHOWN_WHOLE_CHARS = 600;

/** The part of a witness that is worth improving, where that is not all of it. */
export function shownPathOf(witness: Witness): string[] | undefined {
  const isWhole = witness.trail.end.side === 'request' || JSON.stringify(witness.value).length <= SHOWN_WHOLE_CHARS;
  return isWhole ? undefined : pathOf(witness);
}

/** Whether another value would do as well. */
export function testOf(solver: Solver, { region }: Witness): ValueTest {
  const claims = claimsOf(region, true);
  return (value) => claims.every((claim) => solver.meets(claim, value));
}

/** Nothing where the way is too long, or passes through JSON inside a string. */
export function trailFrom(use: Use, from: Reached): Trail | undefined {
  if (use.isBetweenParts) return undefined;
  const legs: Leg[] = [];
  let end = from.pair;
  for (let down = from.down; down; down = down.to.down) {
    const more = legsOf(down.edge);
    if (!more || legs.push(...more) > MAX_LEGS) return undefined;
    end = down.to.pair;
  }
  return new Trail(use, from.pair.schemas, end, legs);
}

function legsOf(edge: Edge): Leg[] | undefined {
  const { step, parentSchemas: holders } = edge;
  if (step.to === 'moved') {
    // The shorter path stays on its value until the other has caught up.
    const length = Math.max(1, ...step.paths.map((path) => path.length));
    return Array.from({ length }, (_, index) => ({
      steps: both(step.paths, (path): Step => path[index - length + path.length] ?? { to: 'self' }),
      holders: index ? [ANY, ANY] : holders,
    }));
  }
  if (step.to !== 'related') return [{ steps: [step, step], holders, precondition: edge.precondition }];
  const subtypes = subtypesAcross(edge);
  if (!subtypes) return undefined;
  const tagged = both([0, 1] as const, (version) => allOf(holders[version], subtypes[version]));
  return [{ steps: [{ to: 'self' }, { to: 'self' }], holders: tagged, subtypes }];
}
