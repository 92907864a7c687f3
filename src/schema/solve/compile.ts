import { Undecided } from '../../support/budget.js';
import { isObject, type Json } from '../../support/json.js';
import { isCheckable, provableRange } from '../formats.js';
import { ALL_KINDS, type JsonType, Kind, type Kinds, typeOf } from '../kinds.js';
import { type Keywords, NEVER, type Schema, schemaOf } from '../schema.js';
import { among, and, type Claim, claimOf, type Formula, has, type Lazy, negate, or } from './formula.js';
import { namesOtherThan, unevaluated } from './unevaluated.js';

const MAX_NESTING = 150;
/** The schemas on the call stack. It is empty between calls. */
const inProgress = new Set<Schema>();
/** Remembered, or each link of a long chain would try the whole depth again. */
const tooDeep = new WeakSet<Schema>();

/** What a claim demands of a value of one type. Fields and items stay claims, so cyclic schemas compile. */
export function formulaOf(claim: Claim, type: JsonType): Formula {
  const known = claim.formulas[type];
  if (known !== undefined) return known;
  const body = claim.negated ? negate(withoutClaim(formulaOf(claim.opposite, type))) : compileClaim(claim, type);
  const opposite = (): Formula => formulaOf(claim.opposite, type);
  const formula: Formula = typeof body === 'boolean' ? body : { op: 'claim', claim, body, opposite };
  claim.formulas[type] = formula;
  return formula;
}

function withoutClaim(formula: Formula): Formula {
  return typeof formula === 'object' && formula.op === 'claim' ? formula.body : formula;
}

function compileClaim({ schema, strict }: Claim, type: JsonType): Formula {
  if (inProgress.has(schema)) throw new Undecided('a schema includes itself with no field or item in between');
  if (inProgress.size > MAX_NESTING) for (const outer of inProgress) tooDeep.add(outer);
  if (inProgress.size > MAX_NESTING || tooDeep.has(schema))
    throw new Undecided(`schemas are combined more than ${MAX_NESTING} levels deep`);
  const { keywords, core } = schema;
  if (type === 'null' && keywords.nullable) return true;
  if (!(plainKindsOf(schema) & Kind[type])) return false;
  inProgress.add(schema);
  try {
    if (core !== schema) return formulaOf(claimOf(core, strict), type);
    if (keywords.allOf?.some((member) => !(plainKindsOf(member) & Kind[type]))) return false;
    const values = keywords.values ? valuesFormula(keywords.values, type) : true;
    return values && and([values, ...OWN[type](schema, strict), ...applicators(keywords, type, strict)]);
  } finally {
    inProgress.delete(schema);
  }
}

/** The kinds that `type` leaves a schema. Most questions rule out five types of six by it, before anything is compiled. */
export function plainKindsOf(schema: Schema): Kinds {
  const { kinds = ALL_KINDS, nullable } = schema.core.keywords;
  return nullable ? kinds | Kind.null : kinds;
}

const OWN: Record<JsonType, (schema: Schema, strict: boolean) => Formula[]> = {
  null: () => [],
  boolean: () => [],
  number: ({ keywords }) => [...numberDemands(keywords), ...numberDemands(provableRange(keywords.format) ?? {})],
  string: ({ keywords: { minLength, maxLength, pattern, format } }) => [
    ...sizes(minLength, maxLength),
    !pattern || { op: 'pattern', text: pattern, negated: false },
    !format || !isCheckable(format) || { op: 'format', text: format, negated: false },
  ],
  array: arrayDemands,
  object: objectDemands,
};

function sizes(min: number | undefined, max: number | undefined): Formula[] {
  return [!min || { op: 'minSize', size: min }, max === undefined || { op: 'maxSize', size: max }];
}

function numberDemands({ kinds = Kind.number, minimum, maximum, multipleOf }: Keywords): Formula[] {
  return [
    (kinds & Kind.number) === Kind.number || { op: 'multiple', of: 1, negated: !(kinds & Kind.integer) },
    !maximum || { op: 'maximum', bound: maximum },
    !minimum || { op: 'minimum', bound: minimum },
    !multipleOf || { op: 'multiple', of: multipleOf, negated: false },
  ];
}

function arrayDemands(schema: Schema, strict: boolean): Formula[] {
  const { prefixItems = [], items, contains, minContains = 1, maxContains, ...rest } = schema.keywords;
  const demands = sizes(rest.minItems, rest.maxItems);
  if (rest.uniqueItems) demands.push({ op: 'unique', negated: false });
  demands.push(...prefixItems.map((item, index): Formula => ({ op: 'item', index, claim: claimOf(item, strict) })));
  if (items) demands.push({ op: 'maxCount', from: prefixItems.length, claim: claimOf(items, strict, true), count: 0 });
  if (contains) {
    const claim = claimOf(contains, strict || maxContains !== undefined);
    if (minContains > 0) demands.push({ op: 'minCount', from: 0, claim, count: minContains });
    if (maxContains !== undefined) demands.push({ op: 'maxCount', from: 0, claim, count: maxContains });
  }
  if (rest.unevaluatedItems) demands.push(unevaluated(schema, 'array', strict, formulaOf));
  return demands;
}

function objectDemands(schema: Schema, strict: boolean): Formula[] {
  const { keywords } = schema;
  const demands = [
    ...(keywords.required ?? []).map((name) => has(name)),
    ...sizes(keywords.minProperties, keywords.maxProperties),
  ];
  const everyField = (names: Claim, values: Schema): Formula => ({
    op: 'everyField',
    names,
    claim: claimOf(values, strict),
  });
  for (const [name, field] of keywords.properties ?? [])
    demands.push({ op: 'field', name, claim: claimOf(field, strict) });
  for (const [pattern, values] of keywords.patternProperties ?? []) {
    demands.push(everyField(claimOf(schemaOf({ pattern })), values));
  }
  if (keywords.additionalProperties) {
    demands.push(everyField(claimOf(namesOtherThan([keywords])), keywords.additionalProperties));
  }
  if (keywords.propertyNames) demands.push(everyField(claimOf(keywords.propertyNames, strict, true), NEVER));
  for (const [name, others] of keywords.dependentRequired ?? []) {
    demands.push(or([has(name, true), and(others.map((other) => has(other)))]));
  }
  for (const [name, dependent] of keywords.dependentSchemas ?? []) {
    demands.push(or([has(name, true), formulaOf(claimOf(dependent, strict), 'object')]));
  }
  if (keywords.unevaluatedProperties) demands.push(unevaluated(schema, 'object', strict, formulaOf));
  return demands;
}

function applicators(keywords: Keywords, type: JsonType, strict: boolean): Formula[] {
  const inner = (schema: Schema): Formula => formulaOf(claimOf(schema, strict), type);
  const exact = (schema: Schema): Formula => formulaOf(claimOf(schema), type);
  const demands = (keywords.allOf ?? []).map(inner);
  if (keywords.anyOf) demands.push(or(keywords.anyOf.map(inner), true));
  if (keywords.oneOf)
    demands.push(strict ? exactlyOne(keywords.oneOf.map(inner)) : or(keywords.oneOf.map(inner), true));
  if (keywords.not) demands.push(negate(exact(keywords.not)));
  if (keywords.if) {
    const condition = exact(keywords.if);
    if (keywords.then) demands.push(or([inner(keywords.then), negate(condition)]));
    if (keywords.else) demands.push(or([condition, inner(keywords.else)]));
  }
  return demands;
}

function exactlyOne(formulas: Formula[]): Formula {
  const variants = formulas.filter((formula) => formula !== false);
  if (variants.length <= 1) return variants[0] ?? false;
  const one: Lazy = {
    op: 'lazy',
    isVariants: true,
    test: (value, holds) => variants.filter((variant) => holds(variant, value)).length === 1,
    expand: () =>
      or(
        variants.map((variant, index) => and([variant, negate(or(variants.toSpliced(index, 1)))])),
        true,
      ),
    opposite: () => ({
      op: 'lazy',
      test: (value, holds) => !one.test(value, holds),
      expand: () => {
        const twice = variants.map((variant, index) => and([variant, or(variants.slice(index + 1))]));
        return or([negate(or(variants)), ...twice]);
      },
      opposite: () => one,
    }),
  };
  return one;
}

function valuesFormula(listed: readonly Json[], type: JsonType): Formula {
  const values = listed.filter((value) => typeOf(value) === type);
  if (type === 'null') return values.length > 0;
  // Spelled out member by member, a structured constant can be negated like anything else.
  return type === 'object' || type === 'array' ? or(values.map(equalTo), true) : among(values);
}

function equalTo(value: Json): Formula {
  const exactly = (item: Json): Claim => claimOf(schemaOf({ values: [item] }));
  if (Array.isArray(value)) {
    const items = value.map((item, index): Formula => ({ op: 'item', index, claim: exactly(item) }));
    return and([...items, ...sizes(value.length, value.length)]);
  }
  const entries = isObject(value) ? Object.entries(value) : [];
  const fields = entries.flatMap(([name, item]): Formula[] => [{ op: 'field', name, claim: exactly(item) }, has(name)]);
  return and([...fields, ...sizes(0, entries.length)]);
}
