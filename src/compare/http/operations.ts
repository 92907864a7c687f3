import type { Cursor } from '../../load/cursor.js';
import { isReservedHeader } from '../../model/messages.js';
import type { Operation } from '../../model/operation.js';
import { requirementsAt, schemesOf } from '../../model/security.js';
import { Kind } from '../../schema/kinds.js';
import { schemaOf } from '../../schema/schema.js';
import { type Both, both } from '../../support/both.js';
import { split } from '../../support/collections.js';
import { compareAnnotations, compareKey, compareLifecycle, lifecycleOf } from '../annotations.js';
import { notCompared, storedCallback } from '../change-id.js';
import type { Edit } from '../edit.js';
import { compareArguments, compareMessageTypes } from '../generated-code.js';
import { addedType } from '../schemas/naming/describe-schema.js';
import { Scope } from '../scope.js';
import type { Subject } from '../subject.js';
import { compareBodies } from './content.js';
import { findMovedHooks } from './moved-operations.js';
import { followParametersAndBody } from './moved-parameters.js';
import { compareParameters } from './parameters.js';
import type { EndpointSuccessor } from './replacements.js';
import { compareResponses } from './responses.js';
import { mayServe } from './routes/folding.js';
import { newBareAuthorization, parametersBesideKeys, securityWithKeys } from './security/api-keys.js';
import { compareSecurity } from './security/security.js';
import { reportPassedOver } from './unread.js';

export const ENDPOINT: Subject = { kind: 'endpoint' };

/** Compares two versions of an operation. `ancestors` has the operations above a callback, to stop one that refers back. */
export function compareOperation(
  scope: Scope,
  operations: Both<Operation>,
  replacement?: () => EndpointSuccessor,
  ancestors: unknown[] = [],
): void {
  const { context } = scope;
  const [old, next] = operations;
  const hasSameLists = hasSameParameters(scope, operations);
  const isAsItWas = hasSameLists && hasSameMessages(scope, operations);
  // An API key may be written as a parameter or as a scheme, so skip either comparison only if both are unchanged.
  const isAskedAlike = hasSameLists && hasSameSecurity(scope, operations);
  if (!isAskedAlike) {
    for (const { edit, credentials } of compareSecurity(securityWithKeys(operations)))
      scope.on(old.requestSide).report(ENDPOINT, edit, { credentials });
  }
  scope.report(ENDPOINT, compareAnnotations(context, old.pathItems, next.pathItems));
  if (isAsItWas) return;
  reportFolding(scope, operations);

  const tags = split(old.tags, next.tags, String);
  const edits: Edit[] = [
    ...compareAnnotations(context, [old.at], [next.at]),
    ...compareKey('operation-id-changed', 'operationId', [old.at], [next.at]),
    ...(tags.added.length + tags.removed.length ? compareKey('tags-changed', 'tags', [old.at], [next.at]) : []),
  ];
  scope.report(ENDPOINT, edits);
  for (const edit of compareLifecycle(context, [old.at, ...old.pathItems], [next.at, ...next.pathItems])) {
    if (edit.kind === 'deprecated') edit.details = { ...edit.details, ...replacement?.() };
    scope.report({ kind: 'endpoint', name: next.label }, edit);
  }

  const messages = both(operations, (operation) => operation.messages);
  const request = scope.on(old.requestSide);
  reportPassedOver(
    request,
    ENDPOINT,
    both(messages, ({ misshapen }) => misshapen),
  );
  const earlierFacts = context.facts.length;
  if (!isAskedAlike) compareOwnParameters(request, operations);
  if (context.options.generatedCode) {
    scope.report(ENDPOINT, compareArguments(operations, context.facts.slice(earlierFacts)));
    compareMessageTypes(scope, operations);
  }
  compareBodies(
    request,
    both(messages, ({ body }) => body),
  );
  if (!hasSameLists) followParametersAndBody(request, operations);
  compareResponses(
    scope.on(old.responseSide),
    both(messages, ({ responses }) => responses),
  );
  if (ancestors.includes(old.at.value)) return;
  if (ancestors.length < MAX_CALLBACK_DEPTH) compareCallbacks(scope, operations, [...ancestors, old.at.value]);
  else if (!context.samePart(old.at.get('callbacks'), next.at.get('callbacks'))) {
    const why = `callbacks are followed only ${MAX_CALLBACK_DEPTH} levels deep`;
    scope.report(ENDPOINT, { ...notCompared(['callbacks', next.label], why), new: next.at });
  }
}

const MAX_CALLBACK_DEPTH = 4;

function compareOwnParameters(request: Scope, operations: Both<Operation>): void {
  const { context } = request;
  const messages = both(operations, (operation) => operation.messages);
  const broken = split(messages[0].unreadable, messages[1].unreadable, (at) => at.brokenReference ?? '');
  for (const at of broken.added)
    request.report(ENDPOINT, { kind: 'reference-broken', after: at.brokenReference, new: at });
  reportPassedOver(
    request,
    ENDPOINT,
    both(messages, ({ repeated }) => repeated),
  );
  const isAllSwagger = context.old.isSwagger && context.next.isSwagger;
  const header = isAllSwagger ? undefined : newBareAuthorization(operations);
  if (header) {
    const effect = { narrows: { undecided: 'OpenAPI 3 says to ignore an Authorization parameter' }, widens: false };
    request.report(
      { kind: 'parameter', in: header.in, name: header.name },
      {
        kind: 'parameter-added',
        ...addedType(schemaOf({ kinds: Kind.string })),
        details: { required: true },
        effect,
        new: header.written,
      },
      { parameters: [undefined, header] },
    );
  }
  compareParameters(
    request,
    both(parametersBesideKeys(operations), (parameters) =>
      parameters.filter((one) => isAllSwagger || !isReservedHeader(one)),
    ),
    { kind: 'parameter', isIncomplete: [broken.removed.length > 0, broken.added.length > 0] },
  );
}

function hasSameParameters({ context }: Scope, [old, next]: Both<Operation>): boolean {
  const [before, after] = [old.parameterLists, next.parameterLists];
  return (
    old.path === next.path &&
    context.hasOneDialect &&
    before.length === after.length &&
    before.every((list, index) => context.same(list, after[index] as Cursor))
  );
}

/** Whether the operation is unchanged, apart from its parameters and security. */
function hasSameMessages({ context }: Scope, [old, next]: Both<Operation>): boolean {
  return (
    context.same(old.layers[0] as Cursor, next.layers[0] as Cursor) &&
    // A callback may name a security scheme, and `same` does not follow such names.
    !old.holderOf('callbacks').find('callbacks') &&
    ['x-sunset', 'x-stability-level'].every((key) => context.same(old.inherited(key), next.inherited(key))) &&
    (!context.old.isSwagger ||
      ['consumes', 'produces'].every((key) => context.same(context.old.root.get(key), context.next.root.get(key))))
  );
}

/** A quick test, which fails for a scheme named by URI, since that may be defined in any file. */
function hasSameSecurity({ context }: Scope, operations: Both<Operation>): boolean {
  const [requirements, schemes] = [
    both(operations, (one) => one.requirement),
    both(operations, (one) => schemesOf(one.dialect)),
  ];
  const isListed = (name: string): boolean => schemes[0].raw(name) !== undefined;
  return (
    context.same(...requirements) &&
    context.same(...schemes) &&
    requirementsAt(requirements[0]).every((requirement) => requirement.keys().every(isListed))
  );
}

/** `/pots/new` is gone, but the new `/pots/{id}` may still serve it. */
function reportFolding({ context, graph, route }: Scope, [old, next]: Both<Operation>): void {
  const isMoved = route?.label === old.label;
  if (!route || isMoved || old.kind !== 'endpoint' || !mayServe(next, old)) return;
  const details = {
    replacement: next.label,
    undecided: `${next.label} may serve it, but does not list it among its values`,
  };
  const edit: Edit = {
    kind: 'endpoint-removed',
    details,
    lifecycle: lifecycleOf([old.at, ...old.pathItems]),
    old: old.at,
    near: next.at,
  };
  new Scope(context, graph, { old, label: old.label, index: route.index }).report(
    { kind: 'endpoint', name: old.label },
    edit,
  );
}

/** A runtime expression may stand with or without braces, and names headers in any letter case. */
function callbackAddress({ method, path }: Operation): string {
  const url = path.startsWith('$') ? `{${path}}` : path;
  return `${method} ${url.replace(/\$(request|response)\.header\.[^}]*/g, (expression) => expression.toLowerCase())}`;
}

function compareCallbacks(scope: Scope, operations: Both<Operation>, ancestors: unknown[]): void {
  const [before, after] = both(operations, (operation) => operation.callbacks);
  // A callback's name never reaches the wire; its method and URL expression do.
  const exact = split(before, after, ({ name, operation }) => `${name} ${callbackAddress(operation)}`);
  const { kept, removed, added } = split(exact.removed, exact.added, ({ operation }) => callbackAddress(operation));
  for (const callback of removed) {
    const { at } = callback.operation;
    const before = storedCallback(callback);
    scope.report(ENDPOINT, {
      kind: 'callback-removed',
      before,
      lifecycle: lifecycleOf([at]),
      old: at,
      near: operations[1].at,
    });
  }
  for (const callback of added)
    scope.report(ENDPOINT, { kind: 'callback-added', after: storedCallback(callback), new: callback.operation.at });
  // A callback with another URL or method is told as gone, and is compared with what it became all the same.
  const moved = findMovedHooks([removed, added]);
  for (const [old, next] of [...exact.kept, ...kept, ...moved]) {
    const pair = [old.operation, next.operation] as const;
    compareOperation(new Scope(scope.context, scope.graph, scope.route, pair), pair, undefined, ancestors);
  }
}
