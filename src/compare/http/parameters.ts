import type { Part } from '../../load/gaps.js';
import { parameterKey } from '../../model/messages.js';
import type { Parameter } from '../../model/types.js';
import { type Both, both } from '../../support/both.js';
import { split } from '../../support/collections.js';
import { deepEqual, type Json } from '../../support/json.js';
import { compareAnnotations, compareLifecycle, lifecycleOf } from '../annotations.js';
import { notCompared } from '../change-id.js';
import type { Edit } from '../edit.js';
import { requirementEdit, requirementEffect } from '../edit.js';
import { findRenames } from '../renames.js';
import type { Use } from '../schemas/graph/pair.js';
import { addedType, listedValues, removedType } from '../schemas/naming/describe-schema.js';
import { layersOfReferable, placeOfKey, type Scope } from '../scope.js';
import type { Subject } from '../subject.js';
import { compareEncodings } from './encodings.js';
import { findMovedParameters } from './moved-parameters.js';
import { pathPairs } from './parameters/path.js';
import { pairingKey, withObjectsSpread } from './parameters/spreading.js';
import { compareParameterWriting, compareValue } from './parameters/values.js';
import { isUnreadable } from './unread.js';

/** Parameters are a request's; headers are a response's or a multipart part's. */
export interface ParameterList {
  kind: 'parameter' | 'header';
  use?: Pick<Use, 'statuses' | 'isPartial'>;
  /** A version whose list is incomplete, because a reference in it leads nowhere. */
  isIncomplete?: Both<boolean>;
}

export function compareParameters(scope: Scope, lists: Both<Parameter[]>, list: ParameterList): void {
  const [before, after] = withObjectsSpread(lists, scope.side === 'response' ? 0 : 1);
  const isPath = (parameter: Parameter): boolean => parameter.in === 'path';
  const named = split(
    before.filter((one) => !isPath(one)),
    after.filter((one) => !isPath(one)),
    parameterKey,
  );
  const { kept: nameless, ...rest } = split(named.removed, named.added, pairingKey([before, after]));
  // A parameter that went into the path is part of the endpoint's move.
  const isNowInPath = ({ name }: Parameter): boolean =>
    after.some((one) => isPath(one) && one.name === name) &&
    !before.some((one) => isPath(one) && one.name === name) &&
    scope.operations?.[0].template.address !== scope.operations?.[1].template.address;
  const [removed, added] = [
    list.isIncomplete?.[1] ? [] : rest.removed.filter((one) => !isNowInPath(one)),
    list.isIncomplete?.[0] ? [] : rest.added,
  ];
  if (list.isIncomplete?.[0])
    for (const one of rest.added.filter(({ required }) => required)) reportMaybeNewParameter(scope, one, list);
  const moves = split(removed, added, (parameter) => parameter.name.toLowerCase());
  const candidates = both([moves.removed, moves.added], (all) =>
    all.map((parameter) => ({ ...parameter, layers: layersOfReferable(parameter), parameter })),
  );
  const renames = findRenames(scope.context, scope.side ?? 'request', candidates);
  const replaced = [...moves.kept, ...renames.map((rename) => both(rename, ({ parameter }) => parameter))];
  for (const pair of replaced) reportReplacement(scope, pair, list);
  for (const parameter of removed)
    if (!replaced.some(([old]) => old === parameter)) reportRemoval(scope, parameter, list);
  for (const parameter of added)
    if (!replaced.some(([, next]) => next === parameter)) reportAddition(scope, parameter, list);
  for (const pair of [...pathPairs(scope, [before, after]), ...named.kept, ...nameless])
    compareParameter(scope, pair, list);
  for (const pair of replaced) compareReplacement(scope, pair, list);
  const isLeft = (one: Parameter): boolean => !replaced.flat().includes(one);
  const unpaired = both([rest.removed, rest.added], (all) => all.filter(isLeft));
  for (const pair of findMovedParameters([before, after], unpaired))
    compareValue(scope, pair, { ...list.use, subject: parameterSubject(pair[1], list) });
}

/** The id of a rename or move holds only the names, so all else that can break is told apart from it. */
function compareReplacement(scope: Scope, parameters: Both<Parameter>, list: ParameterList): void {
  const [old, next] = parameters;
  const subject = parameterSubject(next, list);
  if (next.required === (scope.side !== 'response')) compareRequired(scope, parameters, subject);
  if (old.in === next.in) reportWriting(scope, parameters, subject);
  compareValue(scope, parameters, { ...list.use, subject });
}

function parameterSubject(parameter: Parameter, { kind }: ParameterList): Subject {
  return { kind, in: kind === 'parameter' ? parameter.in : undefined, name: parameter.name };
}

function reportAddition(scope: Scope, parameter: Parameter, list: ParameterList): void {
  const { required, schema, written } = parameter;
  const details = { required, values: listedValues(schema) };
  const edit: Edit = {
    kind: `${list.kind}-added`,
    ...addedType(schema),
    details,
    effect: requirementEffect(false, required),
    new: written,
  };
  scope.report(parameterSubject(parameter, list), edit, { parameters: [undefined, parameter] });
}

function reportMaybeNewParameter(scope: Scope, parameter: Parameter, list: ParameterList): void {
  const why = 'it may or may not be the one behind a reference that led nowhere in the old version';
  const edit = notCompared(['required parameter', parameter.name], why);
  scope.report(parameterSubject(parameter, list), { ...edit, new: parameter.written });
}

function reportRemoval(scope: Scope, parameter: Parameter, list: ParameterList): void {
  const { required, schema, written } = parameter;
  const edit: Edit = {
    kind: `${list.kind}-removed`,
    ...removedType(schema),
    details: { required },
    effect: requirementEffect(required, false),
    lifecycle: lifecycleOf(layersOfReferable(parameter)),
    old: written,
    near: scope.operations?.[1].at,
  };
  scope.report(parameterSubject(parameter, list), edit, { parameters: [parameter, undefined] });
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
  scope.report(parameterSubject(old, list), edit, { parameters });
}

/** A parameter that was spread from an object inherits its style, so equal text alone does not prove it unchanged. */
function isSameParameter({ context }: Scope, [old, next]: Both<Parameter>): boolean {
  const isAlike =
    old.name === next.name && old.required === next.required && old.allowEmptyValue === next.allowEmptyValue;
  return (
    isAlike &&
    deepEqual({ ...old.serialisation } as Json, { ...next.serialisation } as Json) &&
    context.samePart(old.written, next.written) &&
    context.sameSchema(old.schema, next.schema)
  );
}

export function compareParameter(outer: Scope, parameters: Both<Parameter>, list: ParameterList): void {
  const [old, next] = parameters;
  if (isSameParameter(outer, parameters)) return;
  const scope = outer.inside(parameters);
  const subject = parameterSubject(next, list);
  const part: Part = [list.kind, next.name];
  if (isUnreadable(scope, subject, parameters, part)) return;
  if (old.media && next.media && isUnreadable(scope, subject, [old.media, next.media], part)) return;
  const layers = both(parameters, layersOfReferable);
  scope.report(subject, [
    ...compareAnnotations(scope.context, ...layers),
    ...compareLifecycle(scope.context, ...layers),
  ]);
  compareRequired(scope, parameters, subject);
  reportWriting(scope, parameters, subject);
  compareValue(scope, parameters, { ...list.use, subject });
  if (old.media && next.media) compareEncodings(scope, [old.media, next.media]);
}

function compareRequired(scope: Scope, parameters: Both<Parameter>, subject: Subject): void {
  const [old, next] = parameters;
  if (old.required === next.required) return;
  const details = next.required ? { values: listedValues(next.schema) } : undefined;
  const edit = { ...requirementEdit(next.required), details, ...placeOfKey(parameters, 'required') };
  scope.report(subject, edit, { parameters: [undefined, next] });
}

function reportWriting(scope: Scope, parameters: Both<Parameter>, subject: Subject): void {
  scope.report(
    subject,
    compareParameterWriting(parameters).map((edit) => ({
      ...edit,
      ...placeOfKey(parameters, edit.details?.keyword ?? 'style'),
    })),
    { parameters },
  );
}
