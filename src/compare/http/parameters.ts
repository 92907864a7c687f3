import { isJson, URL_ENCODED } from '../../model/media-type.js';
import { parameterKey } from '../../model/messages.js';
import type { Parameter } from '../../model/types.js';
import { alternativesOf } from '../../schema/alternatives.js';
import { Kind } from '../../schema/kinds.js';
import type { Schema } from '../../schema/schema.js';
import { type Both, both } from '../../support/both.js';
import { split } from '../../support/collections.js';
import { compareAnnotations, compareLifecycle, lifecycleOf } from '../annotations.js';
import type { Edit, Effect } from '../fact.js';
import type { Use } from '../schemas/graph/pair.js';
import { candidateOf, describeType, kindsOf, listedValues } from '../schemas/naming/describe-schema.js';
import { layersOfReferable, type Scope } from '../scope.js';
import type { Subject } from '../subject.js';
import { findTwins } from '../twins.js';
import { pathPairs } from './path-parameters.js';
import { compareSerialisation, flagEdit } from './serialisation.js';

/** Parameters are a request's; headers are a response's or a multipart part's. */
export interface ParameterList {
  kind: 'parameter' | 'header';
  use?: Pick<Use, 'statuses' | 'isPartial'>;
  /** A version whose list is incomplete, because a reference in it leads nowhere. */
  isIncomplete?: Both<boolean>;
}

export function compareParameters(scope: Scope, lists: Both<Parameter[]>, list: ParameterList): void {
  const [before, after] = withObjectsSpread(lists);
  const isPath = (parameter: Parameter): boolean => parameter.in === 'path';
  const { kept, ...rest } = split(
    before.filter((one) => !isPath(one)),
    after.filter((one) => !isPath(one)),
    parameterKey,
  );
  // A parameter that went into the path is part of the endpoint's move.
  const isNowInPath = ({ name }: Parameter): boolean =>
    after.some((one) => isPath(one) && one.name === name) &&
    !before.some((one) => isPath(one) && one.name === name) &&
    scope.operations?.[0].template.shape !== scope.operations?.[1].template.shape;
  const [removed, added] = [
    list.isIncomplete?.[1] ? [] : rest.removed.filter((one) => !isNowInPath(one)),
    list.isIncomplete?.[0] ? [] : rest.added,
  ];
  const moves = split(removed, added, (parameter) => parameter.name.toLowerCase());
  const twins = findTwins(moves.removed, moves.added, (parameter) => {
    const candidate = candidateOf(parameter.name, parameter.schema, layersOfReferable(parameter));
    return { ...candidate, shape: `${parameter.in} ${candidate.shape}` };
  });
  const replaced = [...moves.kept, ...twins];
  for (const pair of replaced) reportReplacement(scope, pair, list);
  for (const parameter of removed)
    if (!replaced.some(([old]) => old === parameter)) reportRemoval(scope, parameter, list);
  for (const parameter of added)
    if (!replaced.some(([, next]) => next === parameter)) reportAddition(scope, parameter, list);
  for (const pair of [...pathPairs(scope, [before, after]), ...kept]) compareParameter(scope, pair, list);
  for (const pair of replaced) compareValue(scope, pair, list);
}

/** An exploded object in the query is the same bytes as its fields listed one by one, as Swagger must write it. */
function withObjectsSpread(lists: Both<Parameter[]>): Both<Parameter[]> {
  return both([0, 1] as const, (index) =>
    lists[index].flatMap((parameter) => {
      const { style, explode, mediaType } = parameter.serialisation;
      const isSpread =
        parameter.in === 'query'
          ? style === 'form' && explode && !mediaType
          : parameter.in === 'querystring' && mediaType === URL_ENCODED;
      if (!isSpread || lists[index ? 0 : 1].some((other) => parameterKey(other) === parameterKey(parameter)))
        return [parameter];
      const [alternative, ...others] = alternativesOf(parameter.schema);
      if (!alternative?.fieldNames.length || others.length) return [parameter];
      return alternative.fieldNames.map((name): Parameter => {
        const at = alternative.placeOfField(name) ?? parameter.at;
        const required = parameter.required && alternative.required.has(name);
        const serialisation = { ...parameter.serialisation, mediaType: undefined };
        return {
          ...parameter,
          written: at,
          at,
          name,
          in: 'query',
          required,
          serialisation,
          schema: alternative.field(name),
        };
      });
    }),
  );
}

function subjectOf(parameter: Parameter, { kind }: ParameterList): Subject {
  return { kind, in: kind === 'parameter' ? parameter.in : undefined, name: parameter.name };
}

/** A required thing that comes narrows what is valid; one that goes leaves a hole in it. */
function requirementEffect(wasRequired: boolean, isRequired: boolean): Effect {
  return { narrows: isRequired, widens: wasRequired, reshapes: true };
}

function reportAddition(scope: Scope, parameter: Parameter, list: ParameterList): void {
  const { required, schema, written } = parameter;
  const details = { required, values: listedValues(schema) };
  const edit: Edit = {
    kind: `${list.kind}-added`,
    after: describeType(schema),
    details,
    effect: requirementEffect(false, required),
    new: written,
  };
  scope.report(subjectOf(parameter, list), edit, { parameters: [undefined, parameter] });
}

function reportRemoval(scope: Scope, parameter: Parameter, list: ParameterList): void {
  const { required, schema, written } = parameter;
  const edit: Edit = {
    kind: `${list.kind}-removed`,
    before: describeType(schema),
    details: { required },
    effect: requirementEffect(required, false),
    lifecycle: lifecycleOf(layersOfReferable(parameter)),
    old: written,
    near: scope.operations?.[1].at,
  };
  scope.report(subjectOf(parameter, list), edit, { parameters: [parameter, undefined] });
}

function reportReplacement(scope: Scope, parameters: Both<Parameter>, list: ParameterList): void {
  const [old, next] = parameters;
  const isMove = old.in !== next.in;
  const edit: Edit = {
    kind: isMove ? 'parameter-moved' : 'parameter-renamed',
    before: isMove ? old.in : old.name,
    after: isMove ? next.in : next.name,
    details: { required: next.required, replacement: next.name },
    effect: requirementEffect(old.required, next.required),
    lifecycle: lifecycleOf(layersOfReferable(old)),
    old: old.written,
    new: next.written,
  };
  scope.report(subjectOf(old, list), edit, { parameters });
}

export function compareParameter(outer: Scope, parameters: Both<Parameter>, list: ParameterList): void {
  const [old, next] = parameters;
  if (old.name === next.name && old.required === next.required && outer.context.samePart(old.written, next.written))
    return;
  const scope = outer.inside(parameters);
  const subject = subjectOf(next, list);
  if (scope.isUnreadable(subject, parameters)) return;
  const layers = both(parameters, layersOfReferable);
  const place = (key: string): Partial<Edit> => ({
    old: old.at.find(key) ?? old.at,
    new: next.at.find(key) ?? next.at,
  });
  scope.report(subject, [
    ...compareAnnotations(scope.context, ...layers),
    ...compareLifecycle(scope.context, ...layers),
  ]);
  if (old.required !== next.required) {
    const details = next.required ? { values: listedValues(next.schema) } : undefined;
    const effect = requirementEffect(old.required, next.required);
    const kind = next.required ? 'became-required' : 'became-optional';
    scope.report(
      subject,
      { kind, before: old.required, after: next.required, details, effect, ...place('required') },
      { parameters: [undefined, next] },
    );
  }
  const edits = compareSerialisation([old.serialisation, next.serialisation], [old.schema, next.schema]);
  if (old.allowEmptyValue !== next.allowEmptyValue) edits.push(flagEdit('allowEmptyValue', next.allowEmptyValue));
  scope.report(
    subject,
    edits.map((edit) => ({ ...edit, ...place(edit.details?.keyword ?? 'style') })),
    { parameters },
  );
  compareValue(scope, parameters, list);
}

function compareValue(scope: Scope, parameters: Both<Parameter>, list: ParameterList): void {
  const [old, next] = parameters;
  const subject = subjectOf(next, list);
  const carrier = parameters.some(({ serialisation }) => isJson(serialisation.mediaType ?? '')) ? 'json' : 'parameter';
  const isSent = scope.side !== 'response';
  const item = carrier === 'parameter' ? (isSent ? soleItem(old, next) : soleItem(next, old)) : undefined;
  if (!item) {
    scope.compareSchemas([old.schema, next.schema], carrier, { ...list.use, subject, parameters });
    return;
  }
  const [before, after] = both(parameters, ({ schema }) => describeType(schema));
  scope.report(subject, {
    kind: 'type-changed',
    before,
    after,
    effect: { narrows: !isSent, widens: isSent },
    old: old.schema.at,
    new: next.schema.at,
  });
  scope.compareSchemas(isSent ? [old.schema, item] : [item, next.schema], carrier, {
    ...list.use,
    subject,
    parameters,
    isPartial: true,
  });
}

/** `?bay=4` is also a list of one, so a single value fits a list of such values. */
function soleItem(single: Parameter, list: Parameter): Schema | undefined {
  const lists = alternativesOf(list.schema);
  const [alternative] = lists;
  const isScalar = !(kindsOf(alternativesOf(single.schema)) & (Kind.array | Kind.object));
  if (
    !isScalar ||
    !alternative ||
    lists.length > 1 ||
    kindsOf(lists) !== Kind.array ||
    list.serialisation.style === 'deepObject'
  )
    return undefined;
  const takesOne =
    alternative.all('minItems').every((least) => least <= 1) && alternative.all('maxItems').every((most) => most >= 1);
  return takesOne && !alternative.isInterdependent ? alternative.item(0) : undefined;
}
