import type { Use } from '../../compare/schemas/graph/pair.js';
import type { Operation } from '../../model/operation.js';
import type { Change } from '../../rules/change.js';
import { remember } from '../../support/collections.js';
import type { Sender } from '../clients.js';
import { BODY, keyOfParameter, keyOfResponse } from '../usage/declared-names.js';
import type { UsageNode } from '../usage/usage-node.js';
import type { Check } from './checks.js';
import type { EditGraph } from './edit-graph.js';
import { atMostExposed, Impact, weakenByOutcome } from './impact.js';
import type { AffectedCalls, OperationChecks } from './operation-checks.js';
import { type ImpactCount, SummaryWalk } from './summary-walk.js';

/** What a summary holds of one sender's calls to one operation. */
export interface Counted {
  operation: Operation;
  root: UsageNode;
  sender: Sender;
}

/** Two fields may have been sent by the same calls, so a change gets the largest count and not the sum. */
export function judgeSummary(counted: Counted, planned: OperationChecks, graph: EditGraph): Map<Change, AffectedCalls> {
  const { root, sender } = counted;
  const total = root.calls.of(sender);
  const found = new Map<Change, AffectedCalls>();
  const mark = (change: Change, [impact, calls]: ImpactCount): void => {
    if (impact === Impact.clear || calls === 0) return;
    const affected = remember(found, change, () => ({ breaks: 0, exposed: 0 }));
    const key = impact === Impact.breaks ? 'breaks' : 'exposed';
    affected[key] = Math.max(affected[key], Math.min(calls, total));
  };
  const markRequest = (change: Change, [impact, calls]: ImpactCount): void =>
    mark(change, [weakenByOutcome(sender, impact), calls]);
  for (const { change, check } of planned.checks) {
    if (check.on !== 'response') for (const found of judgeRequests(check, counted)) markRequest(change, found);
    else if (sender.isPact) for (const found of judgeExpectations(check, counted)) mark(change, found);
  }
  for (const { use, pair } of [...planned.requestUses, ...(sender.isPact ? planned.responseUses : [])]) {
    const walk = new SummaryWalk(graph, use, sender, pair.side === 'request' ? markRequest : mark);
    const way = nodesDownTo(use, counted);
    const node = way?.at(-1);
    if (!way || !node) {
      walk.exposeBelow(pair, total);
      continue;
    }
    for (const { unrecorded } of way) walk.exposeBelow(pair, unrecorded.of(sender));
    walk.exposeDefaults(pair, root.lacking(way[0] as UsageNode, sender));
    if (use.isPartial && use.subject.kind !== 'parameter') walk.exposeBelow(pair, node.calls.of(sender));
    else walk.visit(pair, node, true);
  }
  return found;
}

/** The nodes from the operation down to a body or a parameter. */
function nodesDownTo(
  { subject, parameters, mediaTypes, statuses }: Use,
  { operation, root }: Counted,
): UsageNode[] | undefined {
  const holder = subject.kind === 'parameter' ? root : root.field(statuses ? keyOfResponse(statuses[0]) : BODY);
  const node = holder?.field(parameters ? keyOfParameter(parameters[0], operation) : (mediaTypes?.[0] ?? ''));
  return holder && node && (holder === root ? [node] : [holder, node]);
}

function judgeRequests(check: Exclude<Check, { on: 'response' }>, { operation, root, sender }: Counted): ImpactCount[] {
  const total = root.calls.of(sender);
  if (check.on === 'operation' || check.on === 'call')
    return [[check.on === 'call' ? Impact.exposed : check.impact, total]];
  const unknown = atMostExposed(Math.max(check.sent, check.omitted) as Impact);
  const node = root.field(check.on === 'body' ? BODY : keyOfParameter(check.slot, operation));
  if (!node) {
    // A summary counts the calls with any undeclared query parameter, so the rest are known to lack this one.
    const isCounted =
      check.on === 'parameter' && check.slot.in === 'query' && check.sent !== Impact.breaks && !hasObjectsInQuery(root);
    const without = isCounted ? root.lacking(root.other(), sender) : 0;
    return [
      [check.omitted, without],
      [unknown, total - without],
    ];
  }
  const sent = check.on === 'body' && check.mediaType ? node.field(check.mediaType) : node;
  return [
    [check.sent, sent?.calls.of(sender) ?? 0],
    [check.omitted, root.lacking(node, sender)],
    [unknown, Math.max(node.unrecorded.of(sender), sent?.unrecorded.of(sender) ?? total)],
  ];
}

/** The fields of an exploded object stand in the query under their own names, which are not counted as undeclared. */
function hasObjectsInQuery({ fields }: UsageNode): boolean {
  return [...fields].some(
    ([key, node]) => key.startsWith('query') && (node.fields.size > 0 || node.others !== undefined),
  );
}

function judgeExpectations(
  check: Extract<Check, { on: 'response' }>,
  { operation, root, sender }: Counted,
): ImpactCount[] {
  const { statuses, header, mediaType, impact } = check;
  const key = header ? keyOfParameter({ in: 'header', name: header }, operation) : mediaType;
  return statuses.flatMap((status): ImpactCount[] => {
    const response = root.field(keyOfResponse(status));
    const node = key === undefined ? response : response?.field(key);
    return [
      [impact, node?.calls.of(sender) ?? 0],
      [Impact.exposed, Math.max(response?.unrecorded.of(sender) ?? 0, node?.unrecorded.of(sender) ?? 0)],
    ];
  });
}
