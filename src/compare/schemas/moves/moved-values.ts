import { type Alternative, kindsIn, kindsOf } from '../../../schema/alternatives.js';
import { ALL_KINDS, CONTAINERS, Kind } from '../../../schema/kinds.js';
import type { Schema } from '../../../schema/schema.js';
import { claimOf } from '../../../schema/solve/formula.js';
import { type Both, both, eachVersion } from '../../../support/both.js';
import type { Visit } from '../graph/visit.js';
import {
  contentLikeness,
  fieldsIn,
  innermostElement,
  isListOfPage,
  isSameComponent,
  type NestedValue,
  payloadOf,
  valuesWithin,
} from './nested-values.js';

/*
 * An edit that carries a value to a new place is a break of its own, and may be accepted. So the value is compared at that
 * place too, or every later edit to it would pass.
 */

export const schemasOf = (values: Both<NestedValue>): Both<Schema> => both(values, ({ schema }) => schema);

/** Compares a value at its old place with the same value at its new one. */
export function linkMovedValue({ context, pair, link }: Visit, values: Both<NestedValue>): void {
  let [old, next] = values;
  // Of a list that moved with its items, compare the list too.
  while (old.outer && next.outer && isSameElementStep([old, next])) [old, next] = [old.outer, next.outer];
  const whole = [old, next].find(({ path }) => path.length === 0);
  const schemas = both([old, next], ({ schema }) => (whole ? schema.core : schema));
  // Where one of the two is the pair's own value, the pair has told of its null, its default and its description.
  const isNullTold = whole && context.solver.meets(claimOf(whole.schema, false), null);
  link(
    schemas,
    {
      step: { to: 'moved', paths: [old.path, next.path] },
      parentSchemas: pair.schemas,
      skipsAnnotations: whole && !isSameComponent(schemas),
    },
    isNullTold ? ALL_KINDS & ~Kind.null : ALL_KINDS,
  );
}

function isSameElementStep(values: Both<NestedValue>): boolean {
  const [before, after] = both(values, ({ path }) => path.at(-1)?.to);
  return before === after && before !== 'field';
}

/** Follows the values of the types that went into those of the types that came. */
export function followRetyped(visit: Visit, alternatives: Both<Alternative[]>): void {
  const kept = kindsOf(alternatives[0]) & kindsOf(alternatives[1]);
  const [old, next] = eachVersion((version) => {
    const [first, second] = alternatives[version].filter(({ kinds }) => !(kinds & kept));
    return kept ? (second ? undefined : first?.own) : visit.pair.schemas[version];
  });
  if (old && next)
    followReshaped(
      visit,
      both([old, next], (schema) => ({ schema, path: [] })),
    );
}

/** Follows a value that has another shape now: a list that became a page or a map, a single value a list, or the reverse. */
export function followReshaped(visit: Visit, values: Both<NestedValue>): void {
  const found = withMostFieldsInCommon(values) ?? evidentPayloads(values);
  if (found?.some(({ path }) => path.length)) linkMovedValue(visit, found);
}

/** One version's innermost element, and the value in the other version that has at least half of its fields. */
function withMostFieldsInCommon([old, next]: Both<NestedValue>): Both<NestedValue> | undefined {
  const elements = both([old, next], innermostElement);
  const [hasOldFields, hasNewFields] = both(elements, ({ schema }) => fieldsIn(schema).size > 0);
  const candidates = [
    ...(hasOldFields ? valuesWithin(next).map((inner) => [elements[0], inner] as const) : []),
    ...(hasNewFields ? valuesWithin(old).map((inner) => [inner, elements[1]] as const) : []),
  ];
  const scored = candidates.map((values) => ({ values, score: contentLikeness(schemasOf(values)) }));
  return scored.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score)[0]?.values;
}

/** With no fields to go by: the elements of two collections, or a plain value and the one in its wrapping. */
function evidentPayloads(values: Both<NestedValue>): Both<NestedValue> | undefined {
  const payloads = both(values, payloadOf);
  if (payloads.some(({ schema }) => schema.isAny)) return undefined;
  if (payloads.every(({ path }) => path.some(({ to }) => to !== 'field'))) return payloads;
  const [before, after] = both(payloads, ({ schema }) => kindsIn(schema));
  // With another type, only a field such as `value` shows that it is the same. A list's own change names its items' type.
  const isNamedSo = payloads.some(({ path }) =>
    path.some((step) => step.to === 'field' && isListOfPage(step.name, [])),
  );
  return !((before | after) & CONTAINERS) && (before & after || isNamedSo) ? payloads : undefined;
}
