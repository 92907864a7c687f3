import type { Cursor } from '../../load/cursor.js';
import { linkInMemory, sourceOf } from '../../load/spec.js';
import { InputError } from '../../support/errors.js';
import { isWritable, type Json, type JsonObject, portable, setMember } from '../../support/json.js';
import { alternativesOf } from '../alternatives.js';
import { discriminatorOf, propertyOf, valuesFor } from '../discriminator.js';
import { Kind } from '../kinds.js';
import { SchemaReader, type Side } from '../read/reader.js';
import { allOf, type Schema, schemaOf } from '../schema.js';
import { claimOf } from '../solve/formula.js';
import { Solver } from '../solve/solver.js';
import { type Improvement, improve } from './improve.js';
import { RealisticValues, type SampleOptions } from './realistic-values.js';

export interface ExampleOptions extends SampleOptions {
  /** `request` leaves out `readOnly` fields and `response` leaves out `writeOnly` ones. */
  side?: Side;
}

export interface GenerateOptions {
  side?: Side;
  /** The name of the field that the value is for. */
  name?: string;
  /** The parsed document that the schema's `#/components/…` references point into. */
  document?: object;
}

const MAX_OPTIONAL_DEPTH = 5;
const MAX_OPTIONAL_VALUES = 300;
const ROOT_KEY = 'example-schema';

/** Makes a valid, realistic value for a JSON Schema of any OpenAPI dialect. The same seed gives the same value. */
export class ExampleGenerator {
  constructor(private readonly options: ExampleOptions = {}) {}

  /** Throws an `InputError` if the schema accepts no value, or none can be found. */
  generate(schema: object | boolean, { side = this.options.side, name, document }: GenerateOptions = {}): unknown {
    const root = linkInMemory(sourceOf(document ? { [ROOT_KEY]: schema, ...document } : schema), []);
    const reader = new SchemaReader(false, side, () => undefined);
    const node = reader.read(document ? root.get(ROOT_KEY) : root);
    const solver = new Solver(new RealisticValues(this.options));
    const draft = new Drafter(solver).draft(node, name, []);
    const slot = { schema: node, examples: [], readSchema: (at: Cursor) => reader.read(at) };
    const like =
      draft && side ? improve(solver, draft, slot, [dropHidden], { accepts: () => true, isThorough: true }) : draft;
    // Variants that overlap by mistake leave no strictly valid value; one that fits a variant is then the best there is.
    for (const strict of [true, false]) {
      const answer = solver.ask([claimOf(node, strict)], { name, like });
      if (answer.is === 'found' && isWritable(answer.value)) return portable(answer.value);
      if (answer.is === 'found') throw new InputError('no example found: the smallest valid value is too large');
      if (answer.is === 'unknown') throw new InputError(`no example found: ${answer.why}`);
    }
    throw new InputError('no example exists: the schema accepts no value');
  }
}

/** A spec's own example usually serves both sides, and so holds fields that this side does not have. */
const dropHidden: Improvement = ({ parent, name = '' }) => (parent?.variant?.hides(name) ? [undefined] : []);

/** Drafts a full value, optional fields included. The solver then changes as little of it as validity needs. */
class Drafter {
  private budget = MAX_OPTIONAL_VALUES;

  constructor(private readonly solver: Solver) {}

  draft(schema: Schema, name: string | undefined, around: Schema[]): Json | undefined {
    const [alternative] = alternativesOf(schema);
    if (!alternative || around.includes(schema.core) || around.length > MAX_OPTIONAL_DEPTH || this.budget-- < 0)
      return undefined;
    const offered = this.solver.samples
      .offered(alternative.parts)
      .find((value) => this.solver.meets(claimOf(schema), value));
    if (offered !== undefined) return offered;
    const { kinds } = alternative;
    const inside = [...around, schema.core];
    if (kinds === Kind.object && !alternative.values) {
      const object: JsonObject = {};
      for (const field of alternative.fieldNames) {
        const value = this.draft(alternative.field(field), field, inside);
        if (value !== undefined) setMember(object, field, value);
      }
      const discriminator = discriminatorOf(alternative);
      const [tag, variant] = [propertyOf(discriminator), alternative.own.core.at];
      if (discriminator && tag && variant && !/^\d*$/.test(variant.key))
        setMember(object, tag, valuesFor(variant, variant.key, discriminator)[0] ?? '');
      return object;
    }
    if (kinds === Kind.array && !alternative.values) {
      const length = Math.max(1, ...alternative.all('prefixItems').map((items) => items.length));
      const items = Array.from({ length }, (_, index) => this.draft(alternative.item(index), name, inside));
      return items.includes(undefined) ? [] : (items as Json[]);
    }
    const answer = this.solver.ask([claimOf(allOf(alternative.schema, schemaOf({ kinds })))], { name });
    return answer.is === 'found' ? answer.value : undefined;
  }
}
