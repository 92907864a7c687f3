import type { Use } from '../../compare/schemas/graph/pair.js';
import type { Operation } from '../../model/operation.js';
import type { Change } from '../../rules/change.js';
import { remember } from '../../support/collections.js';
import type { Sender } from '../clients.js';
import { BODY, keyOfParameter, keyOfResponse } from '../usage/outline.js';
import type { Place } from '../usage/place.js';
import type { Check } from './checks.js';
import type { EditGraph } from './edit-graph.js';
import { forRequestOf, inDoubt, Level } from './level.js';
import { type Finding, PlaceWalk } from './place-walk.js';
import type { Hits, Watch } from './watch.js';

/** What a summary holds of one sender's calls to one operation. */
export interface Counted {
  operation: Operation;
  root: Place;
  sender: Sender;
}

/** Counts at different places may be of the same calls, so the largest stands for them all. */
export function judgeSummary(counted: Counted, watch: Watch, graph: EditGraph): Map<Change, Hits> {
  const { root, sender } = counted;
  const total = root.calls.of(sender);
  const found = new Map<Change, Hits>();
  const mark = (change: Change, [level, calls]: Finding): void => {
    if (level === Level.clear || calls === 0) return;
    const hits = remember(found, change, () => ({ breaks: 0, exposed: 0 }));
    const key = level === Level.breaks ? 'breaks' : 'exposed';
    hits[key] = Math.max(hits[key], Math.min(calls, total));
  };
  const markRequest = (change: Change, [level, calls]: Finding): void =>
    mark(change, [forRequestOf(sender, level), calls]);
  for (const { change, check } of watch.checks) {
    if (check.on !== 'response') for (const finding of judgeRequests(check, counted)) markRequest(change, finding);
    else if (sender.isPact) for (const finding of judgeExpectations(check, counted)) mark(change, finding);
  }
  for (const { use, pair } of [...watch.requestUses, ...(sender.isPact ? watch.responseUses : [])]) {
    const walk = new PlaceWalk(graph, use, sender, pair.side === 'request' ? markRequest : mark);
    const way = placesOf(use, counted);
    const place = way?.at(-1);
    if (!way || !place) {
      walk.exposeBelow(pair, total);
      continue;
    }
    for (const { unrecorded } of way) walk.exposeBelow(pair, unrecorded.of(sender));
    walk.exposeDefaults(pair, root.lacking(way[0] as Place, sender));
    if (use.isPartial && use.subject.kind !== 'parameter') walk.exposeBelow(pair, place.calls.of(sender));
    else walk.visit(pair, place, true);
  }
  return found;
}

/** The places from the operation down to a body or a parameter. */
function placesOf(
  { subject, parameters, mediaTypes, statuses }: Use,
  { operation, root }: Counted,
): Place[] | undefined {
  const holder = subject.kind === 'parameter' ? root : root.field(statuses ? keyOfResponse(statuses[0]) : BODY);
  const place = holder?.field(parameters ? keyOfParameter(parameters[0], operation) : (mediaTypes?.[0] ?? ''));
  return holder && place && (holder === root ? [place] : [holder, place]);
}

function judgeRequests(check: Exclude<Check, { on: 'response' }>, { operation, root, sender }: Counted): Finding[] {
  const total = root.calls.of(sender);
  if (check.on === 'operation' || check.on === 'call')
    return [[check.on === 'call' ? Level.exposed : check.level, total]];
  const unknown = inDoubt(Math.max(check.sent, check.omitted) as Level);
  const place = root.field(check.on === 'body' ? BODY : keyOfParameter(check.slot, operation));
  if (!place) {
    // Undeclared names are counted, though not named, in the query alone.
    const isCounted =
      check.on === 'parameter' && check.slot.in === 'query' && check.sent !== Level.breaks && !hasObjectsInQuery(root);
    const without = isCounted ? root.lacking(root.other(), sender) : 0;
    return [
      [check.omitted, without],
      [unknown, total - without],
    ];
  }
  const sent = check.on === 'body' && check.mediaType ? place.field(check.mediaType) : place;
  return [
    [check.sent, sent?.calls.of(sender) ?? 0],
    [check.omitted, root.lacking(place, sender)],
    [unknown, Math.max(place.unrecorded.of(sender), sent?.unrecorded.of(sender) ?? total)],
  ];
}

/** An exploded object takes names that are not its own. */
function hasObjectsInQuery({ fields }: Place): boolean {
  return [...fields].some(
    ([key, place]) => key.startsWith('query') && (place.fields.size > 0 || place.others !== undefined),
  );
}

function judgeExpectations(check: Extract<Check, { on: 'response' }>, { operation, root, sender }: Counted): Finding[] {
  const { statuses, header, mediaType, level } = check;
  const key = header ? keyOfParameter({ in: 'header', name: header }, operation) : mediaType;
  return statuses.flatMap((status): Finding[] => {
    const response = root.field(keyOfResponse(status));
    const place = key === undefined ? response : response?.field(key);
    return [
      [level, place?.calls.of(sender) ?? 0],
      [Level.exposed, Math.max(response?.unrecorded.of(sender) ?? 0, place?.unrecorded.of(sender) ?? 0)],
    ];
  });
}
