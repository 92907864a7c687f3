import type { Cursor } from '../../load/cursor.js';
import type { Response } from '../../model/types.js';
import { type Both, both } from '../../support/both.js';
import { split } from '../../support/collections.js';
import { deepEqual, type Json } from '../../support/json.js';
import { compareAnnotations } from '../annotations.js';
import { contentLikeness } from '../schemas/moves/nested-values.js';
import { layersOfReferable, type Scope } from '../scope.js';
import type { Subject } from '../subject.js';
import { compareContent } from './content.js';
import { compareParameters } from './parameters.js';
import { isUnreadable } from './unread.js';

const LINK_KEYS = ['operationId', 'operationRef', 'parameters', 'requestBody', 'server'];

const is2xx = ({ status }: Response): boolean => status.startsWith('2');
const isBodiless = ({ status }: Response): boolean => /^(1..|204|304)$/.test(status);
const responseSubject = ({ status }: Response): Subject => ({ kind: 'response', name: status });

/** A switch of protocols is a success, and so is a redirect where no other is listed. A 304 only answers a conditional request. */
function successesOf(responses: Response[]): Response[] {
  const pattern = responses.some(is2xx) ? /^2|^101$/ : /^101$|^3(?!04)/;
  return responses.filter(({ status }) => pattern.test(status));
}

export function compareResponses(scope: Scope, lists: Both<Response[]>): void {
  const [before, after] = lists;
  const { kept, removed, added } = split(before, after, (response) => response.status);
  const pairs: Both<Response>[] = [...kept];
  const successes = new Set(lists.flatMap(successesOf));
  const isSuccess = (response: Response): boolean => successes.has(response);
  const isUncovered = (
    response: Response,
    own: Response[],
    others: Response[],
    pair: (cover: Response) => Both<Response>,
  ): boolean => {
    const cover = coverOf(scope, response, own, others);
    // A 404 that is newly listed beside an unchanged `default` only documents more, so the two are not compared.
    const isRestated = !own.some(({ status }) => status === cover?.status);
    const isInRange = cover?.status !== 'default' && response.content.length > 0;
    if (cover && (isSuccess(response) || isRestated || isInRange)) pairs.push(pair(cover));
    return !cover;
  };
  const gone = removed.filter((old) => isUncovered(old, before, after, (cover) => [old, cover]));
  const fresh = added.filter((next) => isUncovered(next, after, before, (cover) => [cover, next]));
  const [lost, won] = both([gone, fresh], (all) =>
    all.filter((response) => isSuccess(response) && !pairs.flat().includes(response)),
  );
  const lone = lost.length === 1 && won.length === 1 ? ([lost[0], won[0]] as Both<Response>) : undefined;
  const swap = lone && is2xx(lone[0]) === is2xx(lone[1]) ? lone : undefined;
  if (swap) {
    scope.report(responseSubject(swap[0]), {
      kind: 'status-changed',
      before: swap[0].status,
      after: swap[1].status,
      old: swap[0].written,
      new: swap[1].written,
    });
    // A body that comes with the new status, or that HTTP forbids under it, is part of that one edit.
    if (swap[0].content.length > 0 && !isBodiless(swap[1])) pairs.push(swap);
    else compareHeaders(scope.inside(swap), swap);
  } else pairs.push(...lost.flatMap((old) => won.map((next) => [old, next] as const)).filter(haveLikeBodies));
  // A client that handled 200 and 204 works on when only 200 is left, unless the only body went or another success came.
  const isSpare = (old: Response): boolean =>
    scope.side === 'response' &&
    !won.length &&
    kept.some(
      ([, next]) =>
        isSuccess(next) && next.status[0] === old.status[0] && (next.content.length > 0 || old.content.length === 0),
    );
  for (const old of removed.filter((response) => response !== swap?.[0])) {
    const details = {
      success: lost.includes(old) && !isSpare(old),
      replacement:
        after
          .filter(isSuccess)
          .map(({ status }) => status)
          .join(', ') || undefined,
    };
    scope.report(responseSubject(old), {
      kind: 'status-removed',
      before: old.status,
      details: details.success ? details : { success: false },
      old: old.written,
      near: scope.operations?.[1].at.get('responses'),
    });
  }
  for (const next of added.filter((response) => response !== swap?.[1])) {
    scope.report(responseSubject(next), {
      kind: 'status-added',
      after: next.status,
      details: { success: won.includes(next) && is2xx(next) && before.some(isSuccess) },
      new: next.written,
    });
  }
  for (const pair of pairs) compareResponse(scope, pair);
}

function haveLikeBodies(responses: Both<Response>): boolean {
  const [old, next] = both(responses, ({ content }) => content[0]?.schema);
  return old !== undefined && next !== undefined && contentLikeness([old, next]) > 0;
}

/** The range or `default` that describes a status which is not listed itself. */
function coverOf({ context }: Scope, response: Response, own: Response[], others: Response[]): Response | undefined {
  const range = others.find(({ status }) => status === `${response.status.charAt(0)}XX`);
  const fallback = others.find(({ status }) => status === 'default');
  const standsBesideSuccess = successesOf(others).length > 0 || own.some(({ status }) => status === 'default');
  if (range || !fallback || !successesOf(own).includes(response) || !standsBesideSuccess) return range ?? fallback;
  if (!is2xx(response)) return undefined;
  // Beside a listed success, `default` is the error response, unless it has this one's body and no success took its place.
  const listed = successesOf(others);
  const isReplaced = listed.some(({ status }) => !own.some((one) => one.status === status));
  if (isReplaced || (listed.length > 0 && response.content.length === 0)) return undefined;
  const isAlike =
    response.content.length === fallback.content.length &&
    response.content.every((media, index) => {
      const other = fallback.content[index];
      return (
        other &&
        (context.sameSchema(media.schema, other.schema) || deepEqual(media.schema.at?.value, other.schema.at?.value))
      );
    });
  return isAlike ? fallback : undefined;
}

export function compareResponse(outer: Scope, responses: Both<Response>): void {
  const [old, next] = responses;
  // Swagger keeps a response's media types outside it.
  if (!outer.context.old.isSwagger && outer.context.samePart(old.written, next.written)) return;
  const scope = outer.inside(responses);
  const subject = responseSubject(next);
  if (isUnreadable(scope, subject, responses, ['response', next.status])) return;
  const statuses = both(responses, ({ status }) => status);
  if (old.status === next.status)
    scope.report(subject, compareAnnotations(scope.context, ...both(responses, layersOfReferable)));
  if (old.impliedContent && next.impliedContent)
    compareContent(scope, [old.impliedContent, next.impliedContent], statuses);
  else if (next.content.length || mayLoseBody(scope, responses))
    compareContent(scope, [old.content, next.content], statuses);
  compareHeaders(scope, responses);
  const links = split(old.links, next.links, (link) => link.key);
  for (const link of links.removed)
    scope.report(subject, { kind: 'link-removed', before: link.key, old: link, near: next.at });
  for (const link of links.added) scope.report(subject, { kind: 'link-added', after: link.key, new: link });
  for (const [oldLink, newLink] of links.kept) {
    const [before, after] = both([oldLink, newLink], targetOfLink);
    if (!deepEqual(before, after))
      scope.report(subject, {
        kind: 'link-changed',
        before,
        after,
        details: { keyword: newLink.key },
        old: oldLink,
        new: newLink,
      });
    scope.report(subject, compareAnnotations(scope.context, [oldLink.resolve()], [newLink.resolve()]));
  }
}

function compareHeaders(scope: Scope, [old, next]: Both<Response>): void {
  compareParameters(scope, [old.headers, next.headers], {
    kind: 'header',
    use: { statuses: [old.status, next.status] },
  });
}

/** HTTP gives some responses no body, so none is lost when a description stops showing one. */
function mayLoseBody({ operations }: Scope, [old, next]: Both<Response>): boolean {
  if (isBodiless(old) || operations?.[0].method === 'HEAD') return false;
  // A `default` of any media type and any schema promised no body.
  return !isBodiless(next) || old.content.some(({ type, schema }) => type !== '*/*' || !schema.isAny);
}

function targetOfLink(link: Cursor): Json {
  const members = link
    .resolve()
    .members()
    .filter(({ key }) => LINK_KEYS.includes(key));
  return Object.fromEntries(members.map(({ key, value }) => [key, value ?? null]));
}
