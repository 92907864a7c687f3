import { groupBy, unique } from '../../../support/collections.js';
import { isObject, type Json, member } from '../../../support/json.js';
import { Kind } from '../../kinds.js';
import { schemaOf } from '../../schema.js';
import { atomsOf, type Claim, claimOf, sizeRange } from '../formula.js';
import type { ValueRequest } from './request.js';

const MAX_FIELDS = 500;
const IS_STRING = claimOf(schemaOf({ kinds: Kind.string }));

/** The fields chosen so far: the value of each, and the claims it was chosen to meet. */
type ChosenFields = Map<string, { value: Json; claims: Claim[] }>;

interface Demand {
  names?: Claim;
  claim?: Claim;
}

export function solveObject(request: ValueRequest): Json | undefined {
  return new ObjectBuilder(request).build();
}

class ObjectBuilder {
  private readonly declared: Map<string, { claim: Claim }[]>;
  private readonly general: { names: Claim; claim: Claim }[] = [];
  private readonly absent = new Set<string>();
  private readonly required = new Set<string>();
  private readonly demands: Demand[] = [];
  private readonly min: number;
  private readonly max: number;

  constructor(private readonly request: ValueRequest) {
    this.declared = groupBy(atomsOf(request.atoms, 'field'), ({ name }) => name);
    for (const atom of request.atoms) {
      if (atom.op === 'has') (atom.negated ? this.absent : this.required).add(atom.name);
      else if (atom.op === 'everyField') this.general.push(atom);
      else if (atom.op === 'someField') this.demands.push(atom);
    }
    [this.min, this.max] = sizeRange(request.atoms);
  }

  build(): Json | undefined {
    const required = [...this.required];
    if (Math.max(this.min, required.length) > this.max || required.some((name) => this.absent.has(name)))
      return undefined;
    // A field that must break a schema is the likeliest to be impossible, so it goes first.
    const contested = required.filter((name) => this.declared.get(name)?.some(({ claim }) => claim.negated));
    const start: ChosenFields = new Map();
    if (!contested.concat(required).every((name) => start.has(name) || this.put(start, name))) return undefined;
    const fields = this.meet(start, this.demands);
    if (!fields) return undefined;
    const natural = unique([...this.declared.keys()].filter((name) => fields.has(name)).concat([...fields.keys()]));
    const order = this.wishedNames().filter((name) => fields.has(name));
    // The wished value keeps its order, and a field that it lacks goes where the schema has it.
    for (const [index, name] of order.length ? natural.entries() : []) {
      if (!order.includes(name)) order.splice(order.lastIndexOf(natural[index - 1] ?? '') + 1, 0, name);
    }
    return Object.fromEntries((order.length ? order : natural).map((name) => [name, fields.get(name)?.value ?? null]));
  }

  private wishedNames(): string[] {
    const { like } = this.request.wish;
    return isObject(like) ? Object.keys(like) : [];
  }

  /** Adds a field, or chooses its value anew to meet one more claim. */
  private put(fields: ChosenFields, name: string, extra?: Claim): boolean {
    if (this.absent.has(name) || (!fields.has(name) && fields.size >= this.max)) return false;
    const { evaluator, wish } = this.request;
    const own =
      fields.get(name)?.claims ??
      (this.declared.get(name) ?? [])
        .concat(this.general.filter((atom) => evaluator.meets(atom.names, name)))
        .map((atom) => atom.claim);
    const claims = extra ? [...own, extra] : own;
    const value = this.request.solve(claims, { name, like: isObject(wish.like) ? member(wish.like, name) : undefined });
    if (value !== undefined) fields.set(name, { value, claims });
    return value !== undefined;
  }

  /** Finds a field for each "some field" demand, backtracking over which one it is. */
  private meet(fields: ChosenFields, [demand, ...later]: Demand[]): ChosenFields | undefined {
    if (!demand) return this.fill(fields);
    for (const name of this.namesFor(fields, demand)) {
      const attempt = new Map(fields);
      const done = this.put(attempt, name, demand.claim) ? this.meet(attempt, later) : undefined;
      if (done) return done;
    }
    return undefined;
  }

  private fill(fields: ChosenFields): ChosenFields | undefined {
    for (const name of this.wishedNames()) if (!fields.has(name)) this.put(fields, name);
    if (this.min > MAX_FIELDS) return this.request.doubt(`an object of ${this.min} fields is too large to build`);
    while (fields.size < this.min) {
      const size = fields.size;
      for (const name of this.namesFor(fields, {})) if (!fields.has(name) && this.put(fields, name)) break;
      if (fields.size === size) return undefined;
    }
    return fields;
  }

  /** Every name that the atoms mention, then one new name for each class of names that they tell apart. */
  private *namesFor(fields: ChosenFields, { names }: Demand): Generator<string> {
    const known = unique([...fields.keys(), ...this.declared.keys(), ...this.absent]);
    yield* known.filter((name) => !names || this.request.evaluator.meets(names, name));
    const classes = [...this.general, ...this.demands].flatMap((atom) => atom.names ?? []);
    const isNew = claimOf(schemaOf({ values: known }), true, true);
    yield* this.newNames([IS_STRING, isNew, ...(names ? [names] : [])], unique(classes));
  }

  private *newNames(claims: Claim[], [next, ...later]: Claim[]): Generator<string> {
    const name = this.request.solve(claims, { like: 'extra' });
    if (typeof name !== 'string') return;
    if (!next) return yield name;
    const sides = this.request.evaluator.meets(next, name) ? [next, next.opposite] : [next.opposite, next];
    for (const side of sides) yield* this.newNames([...claims, side], later);
  }
}
