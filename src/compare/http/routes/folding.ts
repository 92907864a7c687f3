import type { Operation } from '../../../model/operation.js';
import { parseTemplate, type Segment, templateSegments, variableValuesIn } from '../../../model/paths.js';
import { asText } from '../../../model/serialise.js';
import type { Parameter } from '../../../model/types.js';
import { type Alternative, alternativesOf } from '../../../schema/alternatives.js';
import { Kind } from '../../../schema/kinds.js';
import { matches } from '../../../schema/patterns/pattern.js';
import { type Both, both } from '../../../support/both.js';
import { unlessUndecided } from '../../../support/budget.js';
import { groupBy, remember, sole } from '../../../support/collections.js';
import { listedValues } from '../../schemas/naming/describe-schema.js';
import { baseAddress, looseTemplate } from './variables.js';

/** A variable of one operation, and the text that another has in its place. */
interface Filling {
  name: string;
  text: string;
  parameter?: Parameter;
}

const knownSegments = new WeakMap<Operation, Segment[]>();

function segmentsIn(operation: Operation): Segment[] {
  return remember(knownSegments, operation, () => {
    const base = operation.servers[0]?.base;
    return [...(base ? templateSegments(parseTemplate(base)) : []), ...templateSegments(operation.template)];
  });
}

/** How `plain` fills in variables of `general`, if that is all that tells their URLs apart. */
function fillingsOf(general: Operation, plain: Operation): Filling[] | undefined {
  const [own, other] = [segmentsIn(general), segmentsIn(plain)];
  if (general.method !== plain.method || own.length !== other.length) return undefined;
  const fillings: Filling[] = [];
  for (const [index, { text, variables }] of own.entries()) {
    const segment = other[index] as Segment;
    if (text === segment.text) continue;
    const values = variables.length && !segment.variables.length ? variableValuesIn(text, segment.text) : undefined;
    if (!values) return undefined;
    fillings.push(...variables.map(({ name }, position) => ({ name, text: values[position] ?? '' })));
  }
  const parameterOf = ({ name }: Filling): Parameter | undefined =>
    general.messages.parameters.find((one) => one.in === 'path' && one.name === name);
  return fillings.length ? fillings.map((filling) => ({ ...filling, parameter: parameterOf(filling) })) : undefined;
}

function listedTexts(parameter: Parameter | undefined): string[] | undefined {
  return parameter && listedValues(parameter.schema)?.map(asText);
}

function isListed({ text, parameter }: Filling): boolean {
  return listedTexts(parameter)?.includes(text) === true;
}

function mayBeTaken({ text, parameter }: Filling): boolean {
  const takes = (alternative: Alternative): boolean => {
    if (alternative.values) return alternative.values.map(asText).includes(text);
    if (alternative.kinds & Kind.number && /^\d+$/.test(text)) return true;
    const fits = (pattern: string): boolean => unlessUndecided(() => matches(pattern, text), false);
    return (
      (alternative.kinds & Kind.string) !== 0 &&
      !alternative.all('format').length &&
      alternative.all('pattern').every(fits)
    );
  };
  return !parameter || alternativesOf(parameter.schema).some(takes);
}

/** Indexes the endpoints, to find the templates that could serve a plain path: `/pots/{id}` for `/pots/new`. */
function templatesAmong(endpoints: readonly Operation[]): (plain: Operation) => Operation[] {
  const keyOf = (operation: Operation, mask: string): string =>
    `${operation.method} ${segmentsIn(operation)
      .map(({ text }, index) => (mask[index] === '1' ? '{}' : text))
      .join('/')}`;
  const maskOf = (operation: Operation): string =>
    segmentsIn(operation)
      .map(({ variables }) => Number(variables.length > 0))
      .join('');
  const templates = endpoints.filter(({ template }) => template.names.length);
  const byMask = groupBy(templates, maskOf);
  const masks = groupBy(byMask.keys(), ({ length }) => length);
  // Only the few masks that are asked for are indexed.
  const indexes = new Map<string, Map<string, Operation[]>>();
  const indexOf = (mask: string): Map<string, Operation[]> =>
    remember(indexes, mask, () => groupBy(byMask.get(mask) ?? [], (operation) => keyOf(operation, mask)));
  return (plain) =>
    (masks.get(segmentsIn(plain).length) ?? []).flatMap((mask) => indexOf(mask).get(keyOf(plain, mask)) ?? []);
}

/** `/export/csv` is still served by an `/export/{kind}` that lists `csv`. */
export function foldedIntoLists(removed: readonly Operation[], current: readonly Operation[]): Both<Operation>[] {
  if (removed.length === 0) return [];
  const near = templatesAmong(current);
  return removed.flatMap((old): Both<Operation>[] => {
    const next = near(old).find((general) => fillingsOf(general, old)?.every(isListed));
    return next ? [[old, next]] : [];
  });
}

/** For a path whose end takes the rest of the URL, as Spring's `**`, `{*rest}` and `{path+}` do: the address before that. */
export function beforeWildcard({ path, template }: Operation): string | undefined {
  const hasWildcard = /\/(\*\*|\{([*+]\w*|\w+([*+]|:\.[*+]|=\*\*))\})$/.test(path);
  return hasWildcard ? template.address.slice(0, -2) : undefined;
}

/** Whether a template that lists no values may take the place of a plain path. */
export function mayServe(general: Operation, plain: Operation): boolean {
  const fillings = fillingsOf(general, plain);
  if (!fillings?.every(mayBeTaken) || fillings.every(isListed)) return false;
  const addressOf = (operation: Operation): string =>
    baseAddress(operation) + (beforeWildcard(operation) ?? looseTemplate(operation).address);
  if (addressOf(general) === addressOf(plain)) return false;
  const isInPattern = ({ text, parameter }: Filling): boolean =>
    parameter?.schema.core.keywords.pattern?.includes(text) === true;
  return fillings.every(isInPattern) || answersAlike([plain, general]);
}

/** Whether the successes of two operations share a type, and a field where they have fields. The rest is compared later. */
function answersAlike(operations: Both<Operation>): boolean {
  const [before, after] = both(operations, ({ messages }) =>
    messages.responses
      .filter(({ status }) => status.startsWith('2'))
      .flatMap(({ content }) => content.flatMap(({ schema }) => alternativesOf(schema))),
  );
  const isRelated = (a: Alternative, b: Alternative): boolean =>
    (a.kinds & b.kinds) !== 0 &&
    (!a.fieldNames.length || !b.fieldNames.length || a.fieldNames.some((name) => b.declares(name)));
  return before.length + after.length === 0 || before.some((old) => after.some((next) => isRelated(old, next)));
}

/** Only a new template can take a path's place: `/users/me` is gone though `/users/{id}` stays. */
export function foldedIntoOpen(removed: readonly Operation[], added: readonly Operation[]): Both<Operation>[] {
  const near = templatesAmong(added);
  return removed.flatMap((old): Both<Operation>[] => {
    const next = near(old).find((general) => mayServe(general, old));
    return next ? [[old, next]] : [];
  });
}

/** An enum value of a path variable that also has its own path, as `csv` has `/export/csv`. */
export interface Spelt extends Filling {
  operation: Operation;
}

export function spelledOut(general: Operation, candidates: readonly Operation[]): Spelt[] {
  return candidates.flatMap((operation) => {
    const only = sole(fillingsOf(general, operation) ?? []);
    return only && isListed(only) ? [{ ...only, operation }] : [];
  });
}

/** `/export/{kind}` split into `/export/csv` and `/export/pdf`. If the template is gone, every value needs a path. */
export function unfolded(
  old: readonly Operation[],
  removed: ReadonlySet<Operation>,
  added: readonly Operation[],
): Both<Operation>[] {
  if (added.length === 0) return [];
  const near = templatesAmong(old);
  const fitting = added.flatMap((plain) => near(plain).map((general) => ({ general, plain })));
  return [...groupBy(fitting, ({ general }) => general)].flatMap(([general, pairs]) => {
    const spelt = spelledOut(
      general,
      pairs.map(({ plain }) => plain),
    );
    const isWhole = (all: Spelt[]): boolean =>
      listedTexts(all[0]?.parameter)?.every((value) => all.some(({ text }) => text === value)) === true;
    const successors = removed.has(general)
      ? ([...groupBy(spelt, ({ name }) => name).values()].find(isWhole) ?? [])
      : spelt;
    return successors.map(({ operation }) => [general, operation] as const);
  });
}
