import { eachVersion } from '../support/both.js';
import { sole } from '../support/collections.js';
/** Edits that leave the bytes as they were, and so are looked for only under `--profile sdk`. */

import type { Cursor } from '../load/cursor.js';
import { parameterKey } from '../model/messages.js';
import type { Operation } from '../model/operation.js';
import type { Parameter } from '../model/types.js';
import { type Both, both } from '../support/both.js';
import { split } from '../support/collections.js';
import { canonical } from '../support/json.js';
import type { Edit } from './edit.js';
import type { Scope } from './scope.js';
import type { Subject } from './subject.js';

/** `reported` has the edits that were found to the operation's parameters. */
export function compareArguments(operations: Both<Operation>, reported: readonly Edit[]): Edit[] {
  if (operations.some(({ kind, messages }) => kind !== 'endpoint' || messages.unreadable.length)) return [];
  const edit = (keyword: 'path' | 'required' | 'respelt', lists: Both<Parameter[]>): Edit => {
    const [before, after] = both(lists, (list) => list.map(({ name }) => name));
    const [old, next] = eachVersion((version) => lists[version][0]?.written ?? operations[version].at);
    return { kind: 'arguments-changed', before, after, details: { keyword }, old, new: next };
  };
  const declared = both(operations, inDeclaredOrder);
  const inPath = both(declared, (list) => list.filter((one) => one.in === 'path'));
  const others = both(declared, (list) => list.filter((one) => one.in !== 'path'));
  const required = both(others, (list) => list.filter((one) => one.required));
  // What came or went without a finding is sent as before: a query object for its fields, a scheme for an API key.
  const places = new Set(reported.flatMap((one) => [one.old?.value, one.new?.value]));
  const { removed, added } = split(...others, ({ key }) => key);
  const respelt = both([removed, added], (list) => list.filter(({ written }) => !places.has(written.value)));
  return [
    ...(isReordered(inPath) ? [edit('path', inPath)] : []),
    ...(isReordered(required) ? [edit('required', required)] : []),
    ...(respelt[0].length || respelt[1].some((one) => one.required) ? [edit('respelt', respelt)] : []),
  ];
}

/** Generators put the path item's parameters first. One in the path is known by its place in the URL, whatever its name. */
function inDeclaredOrder(operation: Operation): (Parameter & { key: string })[] {
  const own = operation.holderOf('parameters').find('parameters')?.resolve().value;
  const isOwn = ({ written }: Parameter): number => Number(written.parent?.value === own);
  const keyOf = (one: Parameter): string =>
    one.in === 'path' ? String(operation.template.names.indexOf(one.name)) : parameterKey(one);
  return operation.messages.parameters.map((one) => ({ ...one, key: keyOf(one) })).sort((a, b) => isOwn(a) - isOwn(b));
}

function isReordered([before, after]: Both<{ key: string }[]>): boolean {
  const positions = before.map(({ key }) => after.findIndex((one) => one.key === key)).filter((index) => index >= 0);
  return positions.some((position, index) => position < (positions[index - 1] ?? 0));
}

/** The inline types of an operation's parameters and bodies that became components. */
export function compareMessageTypes(scope: Scope, operations: Both<Operation>): void {
  const { kept } = split(...both(operations, writtenSchemas), ({ key }) => key);
  for (const [old, next] of kept) compareInlineTypes(scope, next.subject, [old.at, next.at]);
}

function writtenSchemas({ messages }: Operation): { key: string; subject: Subject; at: Cursor }[] {
  const { parameters, body, responses } = messages;
  const holders: (readonly [Subject, Cursor | undefined])[] = [
    ...parameters.map((one) => [{ kind: 'parameter', in: one.in, name: one.name }, one.at] as const),
    [{ kind: 'body' }, body?.content[0]?.at],
    ...responses.map(({ status, content }) => [{ kind: 'response', name: status }, content[0]?.at] as const),
  ];
  return holders.flatMap(([subject, at]) => (at ? { key: canonical(subject), subject, at: at.get('schema') } : []));
}

/** Generators make up a name for an inline object or enum, and take the component's name once it has one. */
export function compareInlineTypes(scope: Scope, subject: Subject, [old, next]: Both<Cursor>): void {
  if (!old.exists || !next.exists || old.target) return;
  const hasOwnType = (at: Cursor): boolean => at.raw('enum') !== undefined || at.raw('properties') !== undefined;
  const component = next.target ?? sole(next.get('allOf').items())?.target;
  if (component && hasOwnType(old) && !hasOwnType(next))
    scope.report(subject, { kind: 'inline-type-named', after: component.key, old, new: next });
  compareInlineTypes(scope, subject, [old.get('items'), next.get('items')]);
  for (const field of old.get('properties').members())
    compareInlineTypes(scope, fieldOf(subject, field.key), [field, next.get('properties').get(field.key)]);
}

function fieldOf({ schema, field: parent }: Subject, key: string): Subject {
  const field = parent === undefined ? key : `${parent}.${key}`;
  return { kind: 'field', name: schema === undefined ? field : `${schema}.${field}`, schema, field };
}
