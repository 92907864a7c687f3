import { Undecided } from '../../support/budget.js';
import { groupBy } from '../../support/collections.js';
import { anyOf, type Keywords, not, type Schema, schemaOf } from '../schema.js';
import { and, type Claim, claimOf, type Formula, has, type Lazy, negate, or } from './formula.js';

type Container = 'object' | 'array';
type Compile = (claim: Claim, type: Container) => Formula;

/** A subschema whose keywords count as having evaluated members, when its condition holds. */
interface EvaluatingSchema {
  keywords: Keywords;
  condition: Formula;
}

/** The evaluators that share a condition, as the members of a variant's `allOf` do. One split serves them all. */
type ConditionGroup = [condition: Formula, evaluators: EvaluatingSchema[]];

const MAX_EVALUATING_SCHEMAS = 500;

/** The field names that none of these schemas' `properties` and `patternProperties` cover. */
export function namesOtherThan(schemas: readonly Keywords[]): Schema {
  const values = schemas.flatMap((keywords) => [...(keywords.properties?.keys() ?? [])]);
  const patterns = schemas.flatMap((keywords) => [...(keywords.patternProperties?.keys() ?? [])]);
  return not(anyOf([schemaOf({ values }), ...patterns.map((pattern) => schemaOf({ pattern }))]));
}

/** `unevaluatedProperties` or `unevaluatedItems`. What is evaluated depends on which branches hold, so those are split on. */
export function unevaluated(owner: Schema, type: Container, strict: boolean, compile: Compile): Formula {
  const evaluators = evaluatorsOf(owner, (schema, exact) => compile(claimOf(schema, exact || strict), type));
  const restOf = (active: EvaluatingSchema[]): Formula => {
    const schemas = active.map((evaluator) => evaluator.keywords);
    return (type === 'object' ? unevaluatedFields : unevaluatedItems)(owner.keywords, schemas, strict);
  };
  const given = (active: EvaluatingSchema[], cases: ConditionGroup[]): Formula => {
    const [next, ...later] = cases;
    if (!next) return restOf(active);
    const [condition, added] = next;
    const expand = (): Formula => or([given(active, later), and([condition, given([...active, ...added], later)])]);
    const undecided: Lazy = {
      op: 'lazy',
      test: (value, holds) =>
        holds(
          restOf([...active, ...cases.flatMap(([when, evaluators]) => (holds(when, value) ? evaluators : []))]),
          value,
        ),
      expand,
      opposite: () => ({
        op: 'lazy',
        test: (value, holds) => !undecided.test(value, holds),
        expand: () => negate(expand()),
        opposite: () => undecided,
      }),
    };
    return undecided;
  };
  const relevant = evaluators.filter(
    ({ keywords, condition }) => condition !== false && EVALUATING[type].some((key) => key in keywords),
  );
  return given(
    relevant.filter(({ condition }) => condition === true),
    [...groupBy(relevant, ({ condition }) => condition)].filter(([condition]) => condition !== true),
  );
}

const EVALUATING = {
  object: ['properties', 'patternProperties', 'additionalProperties', 'unevaluatedProperties'],
  array: ['prefixItems', 'items', 'contains', 'unevaluatedItems'],
} as const;

function evaluatorsOf(owner: Schema, formulaOf: (schema: Schema, exact?: boolean) => Formula): EvaluatingSchema[] {
  const evaluators: EvaluatingSchema[] = [{ keywords: owner.keywords, condition: true }];
  for (const { keywords, condition } of evaluators) {
    if (evaluators.length > MAX_EVALUATING_SCHEMAS)
      throw new Undecided('too many subschemas lie under an "unevaluated" keyword');
    const add = (schema: Schema | undefined, when: Formula): void => {
      if (schema) evaluators.push({ keywords: schema.keywords, condition: and([condition, when]) });
    };
    for (const member of keywords.allOf ?? []) add(member, true);
    for (const variant of [...(keywords.anyOf ?? []), ...(keywords.oneOf ?? [])]) add(variant, formulaOf(variant));
    for (const [name, dependent] of keywords.dependentSchemas ?? []) add(dependent, has(name));
    if (keywords.if) {
      const test = formulaOf(keywords.if, true);
      add(keywords.if, test);
      add(keywords.then, test);
      add(keywords.else, negate(test));
    }
  }
  return evaluators;
}

function unevaluatedFields(owner: Keywords, active: Keywords[], strict: boolean): Formula {
  const coversAll = active.some(
    (inner) => inner.additionalProperties || (inner !== owner && inner.unevaluatedProperties),
  );
  if (coversAll || !owner.unevaluatedProperties) return true;
  return {
    op: 'everyField',
    names: claimOf(namesOtherThan(active)),
    claim: claimOf(owner.unevaluatedProperties, strict),
  };
}

function unevaluatedItems(owner: Keywords, active: Keywords[], strict: boolean): Formula {
  const coversAll = active.some((inner) => inner.items || (inner !== owner && inner.unevaluatedItems));
  if (coversAll || !owner.unevaluatedItems) return true;
  const from = Math.max(0, ...active.map((inner) => inner.prefixItems?.length ?? 0));
  const allowed = anyOf([owner.unevaluatedItems, ...active.flatMap((inner) => inner.contains ?? [])]);
  return { op: 'maxCount', from, claim: claimOf(allowed, strict, true), count: 0 };
}
