import type { Schema as PlainSchema } from '@cfworker/json-schema';
import { format as formats, validate } from '@cfworker/json-schema';
import { StepBudget, Undecided } from '../../support/budget.js';
import { remember } from '../../support/collections.js';
import { isExact, isObject, type Json } from '../../support/json.js';
import { escapeRegex } from '../../support/text.js';
import { provableRange } from '../formats.js';
import { typeNames } from '../kinds.js';
import { hasFormat, isCheckable } from '../patterns/format-checks.js';
import { matches } from '../patterns/pattern.js';
import { inPlaceClosure, type Keywords, Schema } from '../schema.js';

/** A step is a schema looked up. */
const STEPS_PER_CHECK = 100_000;
const LEAST_CHECK_STEPS = 5000;

/**
 * Checks values with a validator that shares no logic with the solver, so that a fault there cannot become a false proof.
 * Nothing could stop that validator inside a regular expression, so it is handed bounded checks for patterns and formats.
 */
export class Verifier {
  private readonly nodes = new Map<string, Schema>();
  private readonly plain = new Map<string, PlainSchema>();
  private readonly budget = new StepBudget(STEPS_PER_CHECK, LEAST_CHECK_STEPS);
  private spent = 0;
  private value: Json = null;
  /** The custom formats that the validator knows for the length of one check. */
  private readonly registered = new Set<string>();
  /** Every subschema is a reference into this table, which converts it on first use. */
  private readonly table = new Proxy<Record<string, PlainSchema>>({}, { get: (_, id: string) => this.lookUp(id) });

  /** Whether the schema accepts the value; nothing if the check cannot be made. */
  accepts(schema: Schema, value: Json): boolean | undefined {
    if (!isExact(value)) return undefined;
    this.value = value;
    this.spent = 0;
    try {
      return validate(value, this.reference(schema), '2020-12', this.table).valid;
    } catch {
      // A pattern that cannot be run, a schema that includes itself, or too many steps.
      return undefined;
    } finally {
      this.budget.settle(this.spent);
      for (const name of this.registered) delete formats[name];
      this.registered.clear();
    }
  }

  private spend(steps: number): void {
    this.spent += steps;
    if (this.spent > this.budget.steps) throw new Undecided('validation takes too many steps');
  }

  private matches(pattern: string, text: string): boolean {
    return matches(pattern, text, (steps) => this.spend(steps >> 6));
  }

  private reference(schema: Schema): PlainSchema {
    const id = String(schema.id);
    this.nodes.set(id, schema);
    return { $ref: id };
  }

  private lookUp(reference: string): PlainSchema {
    this.spend(1);
    const node = (this.nodes.get(reference) as Schema).core;
    const id = String(node.id);
    const { pattern, format, patternProperties, nullable } = node.keywords;
    const plain = remember(this.plain, id, () => this.convertNode(node));
    if (pattern || (format && isCheckable(format))) {
      plain.format = `specdelta-${id}`;
      this.registered.add(plain.format);
      formats[plain.format] = (text) =>
        (!pattern || this.matches(pattern, text)) && (!format || hasFormat(text, format));
    }
    const whole = patternProperties ? { ...plain, patternProperties: this.spelledOut(patternProperties) } : plain;
    return nullable ? { anyOf: [{ type: 'null' }, whole] } : whole;
  }

  /** Each pattern as the list of the value's field names that it matches. */
  private spelledOut(patterns: ReadonlyMap<string, Schema>): Record<string, PlainSchema> {
    const names = [...new Set(fieldNamesIn(this.value))];
    this.spend((names.length * patterns.size) >> 3);
    const entries = [...patterns].map(([pattern, schema], index) => {
      const listed = names.filter((name) => this.matches(pattern, name)).map(escapeRegex);
      // The group's name keeps two equal lists apart.
      return [`^(?<list${index}>${listed.length ? listed.join('|') : '[]'})$`, this.reference(schema)];
    });
    return Object.fromEntries(entries);
  }

  private convertNode(node: Schema): PlainSchema {
    // Validators disagree on which items `contains` evaluates, and a proof must convince them all.
    if (node.keywords.unevaluatedItems && inPlaceClosure([node]).some((part) => part.keywords.contains))
      throw new Undecided('validators disagree here');
    return this.convert(node.keywords);
  }

  /** All but what `lookUp` adds. */
  private convert(keywords: Keywords): PlainSchema {
    const { kinds, values, nullable, format, minimum, maximum, pattern, patternProperties, ...rest } = keywords;
    const write = (value: unknown): unknown => {
      if (value instanceof Schema) return this.reference(value);
      if (value instanceof Map) return Object.fromEntries([...value].map(([key, item]) => [key, write(item)]));
      return Array.isArray(value) ? value.map(write) : value;
    };
    const plain = write(new Map(Object.entries(rest))) as PlainSchema;
    if (kinds !== undefined) plain.type = typeNames(kinds) as PlainSchema['type'];
    if (values) plain.enum = [...values];
    if (minimum) plain[minimum.exclusive ? 'exclusiveMinimum' : 'minimum'] = Number(minimum.value);
    if (maximum) plain[maximum.exclusive ? 'exclusiveMaximum' : 'maximum'] = Number(maximum.value);
    const range = provableRange(format);
    if (range) plain.allOf = [...(plain.allOf ?? []), this.convert(range)];
    return plain;
  }
}

function fieldNamesIn(value: Json): string[] {
  if (Array.isArray(value)) return value.flatMap(fieldNamesIn);
  return isObject(value) ? [...Object.keys(value), ...Object.values(value).flatMap(fieldNamesIn)] : [];
}
