import { type Schema as PlainSchema, validate } from '@cfworker/json-schema';
import { Undecided, withDeadline } from '../../support/deadline.js';
import { isExact, type Json } from '../../support/json.js';
import { isCheckable, provableRange } from '../formats.js';
import { typeNames } from '../kinds.js';
import { mayBacktrack, regexOf } from '../patterns/pattern.js';
import { inPlaceClosure, type Keywords, Schema } from '../schema.js';

const DEADLINE_MS = 500;
/** Schemas looked up in one check before it is run again under a deadline. */
const LOOKUPS_WITHOUT_DEADLINE = 5000;

class NeedsDeadline extends Error {}

/** Checks values with a validator that shares no logic with the solver, so that a fault there cannot become a false proof. */
export class Verifier {
  private readonly nodes = new Map<string, Schema>();
  private readonly plain = new Map<string, { schema: PlainSchema; isRisky: boolean }>();
  private lookupsLeft = 0;
  /** Every subschema is a reference into this table, which converts it on first use. */
  private readonly table = new Proxy<Record<string, PlainSchema>>({}, { get: (_, id: string) => this.lookUp(id) });

  /** Whether the schema accepts the value; nothing if the check cannot be made. */
  accepts(schema: Schema, value: Json): boolean | undefined {
    if (!isExact(value)) return undefined;
    const check = (lookups: number): boolean => {
      this.lookupsLeft = lookups;
      return validate(value, this.reference(schema), '2020-12', this.table).valid;
    };
    try {
      return check(LOOKUPS_WITHOUT_DEADLINE);
    } catch (error) {
      if (!(error instanceof NeedsDeadline)) return undefined;
    }
    try {
      return withDeadline(DEADLINE_MS, 'validation takes too long', () => check(Infinity));
    } catch {
      // A pattern that cannot be compiled, a schema that includes itself, or the deadline.
      return undefined;
    }
  }

  private reference(schema: Schema): PlainSchema {
    this.nodes.set(String(schema.core.id), schema.core);
    return { $ref: String(schema.core.id) };
  }

  private lookUp(id: string): PlainSchema {
    let entry = this.plain.get(id);
    if (!entry) {
      const node = this.nodes.get(id) as Schema;
      const { keywords } = node;
      // Validators disagree on which items `contains` evaluates, and a proof must convince them all.
      if (keywords.unevaluatedItems && inPlaceClosure([node]).some((part) => part.keywords.contains)) {
        throw new Undecided('validators disagree here');
      }
      const patterns = [keywords.pattern ?? [], [...(keywords.patternProperties?.keys() ?? [])]].flat();
      entry = { schema: this.convert(keywords), isRisky: patterns.some(mayBacktrack) };
      this.plain.set(id, entry);
    }
    if (--this.lookupsLeft < 0 || (entry.isRisky && this.lookupsLeft !== Infinity)) throw new NeedsDeadline();
    return entry.schema;
  }

  private convert(keywords: Keywords): PlainSchema {
    const { kinds, values, nullable, format, minimum, maximum, pattern, patternProperties, ...rest } = keywords;
    const write = (value: unknown): unknown => {
      if (value instanceof Schema) return this.reference(value);
      if (value instanceof Map) return Object.fromEntries([...value].map(([key, item]) => [key, write(item)]));
      return Array.isArray(value) ? value.map(write) : value;
    };
    // One with a flag is passed as written, which the validator refuses.
    const source = (text: string): string => (regexOf(text)?.flags === 'u' ? regexOf(text)?.source : undefined) ?? text;
    const plain = write(new Map(Object.entries(rest))) as PlainSchema;
    if (kinds !== undefined) plain.type = typeNames(kinds) as PlainSchema['type'];
    if (values) plain.enum = [...values];
    if (minimum) plain[minimum.exclusive ? 'exclusiveMinimum' : 'minimum'] = Number(minimum.value);
    if (maximum) plain[maximum.exclusive ? 'exclusiveMaximum' : 'maximum'] = Number(maximum.value);
    if (pattern) plain.pattern = source(pattern);
    if (patternProperties) {
      const entries = [...patternProperties].map(([key, schema]) => [source(key), this.reference(schema)]);
      plain.patternProperties = Object.fromEntries(entries);
    }
    if (format && isCheckable(format)) plain.format = format;
    const range = provableRange(format);
    if (range) plain.allOf = [...(plain.allOf ?? []), this.convert(range)];
    return nullable ? { anyOf: [{ type: 'null' }, plain] } : plain;
  }
}
