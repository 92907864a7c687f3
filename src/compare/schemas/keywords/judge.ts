import type { Alternative } from '../../../schema/alternatives.js';
import { partsWithoutSiblings } from '../../../schema/declared-fields.js';
import { Kind } from '../../../schema/kinds.js';
import { ANY, allOf, NEVER, not, type Schema, schemaOf } from '../../../schema/schema.js';
import { isInhabited, type Verdict } from '../../../schema/solve/containment.js';
import { type Both, both } from '../../../support/both.js';
import type { Direction, EditPlace, Effect } from '../../edit.js';
import { type Edge, oriented, type SchemaEdit, type ValueStep } from '../graph/pair.js';
import type { KeywordVisit } from '../graph/visit.js';
import { isImpossible } from '../malformed/impossible.js';

export type Judgement = Pick<SchemaEdit, Direction> & { effect: Effect };

export type EvidentEffect = Record<Direction, boolean>;

interface JudgeOptions {
  /** The answer from comparing the two limits as numbers, used when the solver gives up, as on a huge `maxItems`. */
  evident?: EvidentEffect;
  /** More that the values are known to meet, such as their format's pattern. It is costly, so it only re-checks a break. */
  implied?: (alternative: Alternative) => Schema[];
  /** Limits the question to the values that clients really send. */
  assuming?: (direction: Direction) => Schema;
}

/**
 * What replacing one constraint by another does: whether a value of the old alternative breaks the new constraint, and the
 * reverse. A schema is the sum of its constraints, so asking this of each that changed misses nothing.
 */
export function judgeConstraint(
  visit: KeywordVisit,
  constraints: Both<Schema | undefined>,
  options: JudgeOptions = {},
): Judgement {
  const kinds = schemaOf({ kinds: visit.kinds });
  const judgement: Judgement = { effect: { narrows: false, widens: false } };
  for (const direction of ['narrows', 'widens'] as const) {
    const [own] = oriented(visit.alternatives, direction);
    const [kept = ANY, broken] = oriented(constraints, direction);
    if (!broken) continue;
    const among = options.assuming ? [kinds, options.assuming(direction)] : [kinds];
    const breaksAmong = (values: Schema): Verdict =>
      isInhabited(visit.context.solver, { within: [values, ...among], outside: [broken] });
    // A schema that takes nothing would make every edit look harmless, so there the constraint is judged alone.
    const verdict =
      breaksAmong(own.context) || (isImpossible(visit, direction === 'narrows' ? 0 : 1) && breaksAmong(kept));
    if (verdict && options.implied?.(own).some((values) => breaksAmong(allOf(own.context, values)) === false)) continue;
    judgement.effect[direction] = typeof verdict === 'object' ? (options.evident?.[direction] ?? verdict) : verdict;
    if (verdict === true || typeof judgement.effect[direction] === 'object')
      judgement[direction] = allOf(...among, not(broken));
  }
  return judgement;
}

/** Judges the replacement of one constraint by another, and reports it unless the set of valid values stays as it was. */
export function reportConstraint(
  visit: KeywordVisit,
  constraints: Both<Schema | undefined>,
  edit: SchemaEdit,
  { reshapes, ...options }: JudgeOptions & Pick<Effect, 'reshapes'> = {},
): void {
  const { effect, ...values } = judgeConstraint(visit, constraints, options);
  if (!effect.narrows && !effect.widens) return;
  visit.report({ near: visit.alternatives[1].at, ...edit, ...values, effect: { ...effect, reshapes } });
}

/** Where each version writes the first of these keys that it has. */
export function placesOfKeys({ alternatives }: KeywordVisit, ...keys: string[]): Pick<EditPlace, 'old' | 'new'> {
  return { old: alternatives[0].written(...keys), new: alternatives[1].written(...keys) };
}

/** For `implied`: an alternative with the fields and items that its `context` leaves out, unless they contradict it. */
export function withContents({ context }: KeywordVisit): (alternative: Alternative) => Schema[] {
  return ({ schema, isInterdependent }) =>
    !isInterdependent && isInhabited(context.solver, { within: [schema] }) === true ? [schema] : [];
}

/** For `assuming`: an object that declares its fields has no others. */
export function declaredNamesOnly({ context, alternatives }: KeywordVisit, direction: Direction): Schema {
  const [own] = oriented(alternatives, direction);
  const needsOthers = own.all('minProperties').some((least) => least > own.fieldNames.length);
  const isModel = !own.values && own.fieldNames.some((name) => own.declares(name) && !own.field(name).isNever);
  if (needsOthers || !isModel) return ANY;
  // A value may have the fields of several variants of an `anyOf`.
  const isExclusive = own.choices.every(({ union }) => union.keyword === 'oneOf');
  return context.declared.onlyNames(isExclusive ? partsWithoutSiblings(own) : [own.schema]);
}

export function withField(name: string): Schema {
  return schemaOf({ kinds: Kind.object, required: [name] });
}

export function withoutFields(names: readonly string[]): Schema {
  return schemaOf({ properties: new Map(names.map((name) => [name, NEVER])) });
}

/** Goes on to a field or item. Where the alternatives may rule that place out or tie it to others, the edge has a precondition. */
export function linkInner(visit: KeywordVisit, schemas: Both<Schema>, step: ValueStep): void {
  const [old, next] = visit.alternatives;
  const mayInterfere = visit.alternatives.some(
    (alternative) =>
      alternative.isInterdependent ||
      alternative.all('maxProperties').length > 0 ||
      alternative.all('maxItems').includes(0),
  );
  const precondition: Edge['precondition'] = (direction) =>
    isImpossible(visit, direction === 'narrows' ? 0 : 1)
      ? undefined
      : { within: [oriented(visit.alternatives, direction)[0].context] };
  const at =
    step.to === 'field'
      ? () => both(visit.alternatives, (alternative) => alternative.placeOfField(step.name))
      : undefined;
  visit.link(schemas, {
    step,
    at,
    isRequired: step.to === 'field' && visit.alternatives.some(({ required }) => required.has(step.name)),
    parentSchemas: [old.schema, next.schema],
    precondition: mayInterfere ? precondition : undefined,
  });
}
