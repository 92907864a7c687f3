import type { Side } from '../../schema/read/reader.js';
import { allOf, type Schema } from '../../schema/schema.js';
import { claimsOf, type Region } from '../../schema/solve/containment.js';
import { claimOf } from '../../schema/solve/formula.js';
import type { Both } from '../../support/both.js';
import { compact, uniqueBy } from '../../support/collections.js';
import { childOf, deepEqual, isExact, isObject, type Json, toPointer } from '../../support/json.js';
import type { Context } from '../context.js';
import { type Direction, HARMFUL } from '../fact.js';
import { type Edge, oriented, type SchemaEdit, through, type Use } from '../schemas/graph/pair.js';
import type { Reach, Reached } from '../schemas/graph/reach.js';
import { having } from '../schemas/keywords/judge.js';
import type { Evidence } from '../subject.js';
import { exampleFor } from './examples.js';

const MAX_PATH = 60;
const MAX_USES_TRIED = 3;
const MAX_PAYLOAD_CHARS = 200_000;

/** The whole body or parameter that shows an edit, and the nearest thing to it that the other version takes. */
export function proveEdit(context: Context, edit: SchemaEdit, side: Side, { uses }: Reach): Evidence {
  const direction = HARMFUL[side];
  const values = edit.effect?.[direction] ? edit[direction] : undefined;
  const tried = uniqueBy(uses, ({ from }) => from.pair.schemas.map((schema) => schema.id).join()).slice(
    0,
    MAX_USES_TRIED,
  );
  for (const { use, from } of tried) {
    const path = pathDown(from);
    const evidence = path && (values ? counterexample(context, edit, direction, values, use, from, path) : undefined);
    if (evidence) return evidence;
  }
  // Nothing is refused when an optional field goes, but a payload with it and one without still show what to do.
  const [first] = tried;
  const path = first && pathDown(first.from);
  if (!first || !path || edit.field === undefined || !/^field-(removed|renamed)$/.test(edit.kind)) return {};
  const before = find(
    context,
    { within: [first.from.pair.schemas[0], embed(path, 'narrows', having(edit.field))] },
    first.use,
  );
  return before === undefined
    ? {}
    : { example: illustrate(context, edit, 'narrows', before, first.use, first.from, path) };
}

function pathDown(from: Reached): Edge[] | undefined {
  const path: Edge[] = [];
  for (let step = from.down; step; step = step.to.down) path.push(step.edge);
  const isProvable = path.every(({ step }) => step.to !== 'related');
  return isProvable && path.length <= MAX_PATH ? path : undefined;
}

/** The whole values that hold one of `values` at the end of the path. */
function embed(path: Edge[], direction: Direction, values: Schema): Schema {
  return path.reduceRight(
    (inner, { step, parentSchemas }) => allOf(oriented(parentSchemas, direction)[0], through(step, inner)),
    values,
  );
}

/** A value of the region that can be shown. If it is to prove a break, the independent validator must agree. */
function find({ solver, verifier }: Context, region: Region, use: Use, like?: Json): Json | undefined {
  const answer = solver.ask(claimsOf(region, true), { name: use.parameters?.[0].name, like });
  if (answer.is !== 'found' || !isExact(answer.value) || JSON.stringify(answer.value).length > MAX_PAYLOAD_CHARS)
    return undefined;
  const [[own], [other] = []] = [region.within, region.outside];
  const isConfirmed =
    !own || !other || (verifier.accepts(own, answer.value) && verifier.accepts(other, answer.value) === false);
  return isConfirmed ? answer.value : undefined;
}

function counterexample(
  context: Context,
  edit: SchemaEdit,
  direction: Direction,
  values: Schema,
  use: Use,
  from: Reached,
  path: Edge[],
): Evidence | undefined {
  const [own, other] = oriented(from.pair.schemas, direction);
  const within = [own, embed(path, direction, values)];
  const declaredOnly = (): Json | undefined =>
    find(context, { within: [...within, context.declared.only([own])], outside: [other] }, use);
  const isAboutVariants =
    edit.needsDeclaredFields || edit.kind.startsWith('variant') || path.some((edge) => edge.precondition?.(direction));
  let value = isAboutVariants ? declaredOnly() : undefined;
  if (value === undefined && !edit.needsDeclaredFields) value = find(context, { within, outside: [other] }, use);
  if (value === undefined) return undefined;
  const parameter = use.parameters && oriented(use.parameters, direction)[0];
  const focus = [
    ...keysAlong(context, path, direction, values, value),
    ...(edit.field === undefined ? [] : [edit.field]),
  ];
  return {
    counterexample: compact({
      endpoint: use.route?.label ?? '',
      in: parameter?.in ?? (use.operations ? 'body' : 'schema'),
      name: parameter?.name ?? (use.operations ? undefined : use.subject.name),
      value,
      pointer: toPointer(focus),
      mediaType: use.mediaTypes && oriented(use.mediaTypes, direction)[0],
      status: use.statuses && oriented(use.statuses, direction)[0],
    }),
    example: illustrate(context, edit, direction, value, use, from, path),
  };
}

function keysAlong(context: Context, path: Edge[], direction: Direction, values: Schema, whole: Json): string[] {
  const keys: string[] = [];
  let value: Json | undefined = whole;
  for (const [index, { step }] of path.entries()) {
    let key = step.to === 'field' ? step.name : step.to === 'item' ? String(step.index) : undefined;
    if (step.to === 'values' && isObject(value)) {
      const inner = claimOf(embed(path.slice(index + 1), direction, values));
      key = Object.entries(value).findLast(([, item]) => context.solver.meets(inner, item))?.[0];
    }
    if (key === undefined) continue;
    keys.push(key);
    value = childOf(value, key);
  }
  return keys;
}

function illustrate(
  context: Context,
  edit: SchemaEdit,
  direction: Direction,
  value: Json,
  use: Use,
  from: Reached,
  path: Edge[],
): Evidence['example'] {
  const [, other] = oriented(from.pair.schemas, direction);
  const like = rewrite(value, keysAlong(context, path, direction, allOf(), value), edit, direction);
  // Held to the same path, the repair changes the edited place and does not just drop it.
  const opposite = direction === 'narrows' ? 'widens' : 'narrows';
  const isKept = edit.field !== undefined && edit.kind === 'became-optional';
  const onPath = embed(path, opposite, isKept && edit.field ? having(edit.field) : allOf());
  let repaired = find(context, { within: [other, onPath] }, use, like);
  if (repaired === undefined) repaired = find(context, { within: [other] }, use, like);
  if (repaired === undefined || deepEqual(value, repaired)) return undefined;
  const payloads: Both<Json> = oriented([value, repaired], direction);
  return exampleFor(context, use, payloads);
}

/** Applies a removal or a renaming to a payload, as a client would. */
function rewrite(value: Json, [key, ...rest]: string[], edit: SchemaEdit, direction: Direction): Json {
  if (Array.isArray(value))
    return value.map((item, index) => (String(index) === key ? rewrite(item, rest, edit, direction) : item));
  if (!isObject(value)) return value;
  const entries = Object.entries(value);
  if (key !== undefined)
    return Object.fromEntries(
      entries.map(([name, item]) => [name, name === key ? rewrite(item, rest, edit, direction) : item]),
    );
  if (edit.kind === 'field-removed' && direction === 'narrows')
    return Object.fromEntries(entries.filter(([name]) => name !== edit.field));
  // Another variant has no use for this one's fields.
  if (/^variant-(added|removed)$/.test(edit.kind)) return {};
  if (edit.kind !== 'field-renamed') return value;
  const [from, to] = oriented([String(edit.before), String(edit.after)], direction);
  return Object.fromEntries(entries.map(([name, item]) => [name === from ? to : name, item]));
}
