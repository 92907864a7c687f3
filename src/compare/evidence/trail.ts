import type { ValueTest } from '../../schema/examples/improve.js';
import type { Schema } from '../../schema/schema.js';
import { allOf } from '../../schema/schema.js';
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

  /** The same keys in the other version, where fields on the way were renamed. */
  translated(keys: readonly string[], to: Version): string[] {
    const keyed = this.legs.map(({ steps }) => steps[to]).filter((step) => step.to !== 'self');
    return keys.map((key, index) => {
      const step = keyed[index];
      return step?.to === 'field' ? step.name : key;
    });
  }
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
  const legs: Leg[] = [];
  let end = from.pair;
  for (let down = from.down; down; down = down.to.down) {
    const leg = legOf(down.edge);
    if (!leg || legs.push(leg) > MAX_LEGS) return undefined;
    end = down.to.pair;
  }
  return new Trail(use, from.pair.schemas, end, legs);
}

function legOf(edge: Edge): Leg | undefined {
  const { step, parent, parentSchemas: holders } = edge;
  if (step.to !== 'related') return { steps: [step, step], holders, precondition: edge.precondition };
  const renaming = parent.edits.find(({ kind, after }) => kind === 'field-renamed' && after === step.name);
  const names = renaming ? ([renaming.before, renaming.after] as const) : edge.elements;
  if (names) {
    const steps = both(names, (name): Step => ({ to: 'field', name: String(name) }));
    return { steps, holders };
  }
  const subtypes = subtypesAcross(edge);
  if (!subtypes) return undefined;
  const tagged = both([0, 1] as const, (version) => allOf(holders[version], subtypes[version]));
  return { steps: [{ to: 'self' }, { to: 'self' }], holders: tagged, subtypes };
}
