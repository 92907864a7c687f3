import type { Operation } from '../../model/operation.js';
import { differingPrefixes, segmentsFit, segmentsOf, templateSegments } from '../../model/paths.js';
import { MAX_URLS_PER_SERVER, readBareSchemes, urlOf } from '../../model/servers.js';
import type { Server } from '../../model/types.js';
import { matches } from '../../schema/patterns/pattern.js';
import { type Both, both, eachVersion } from '../../support/both.js';
import { unlessUndecided } from '../../support/budget.js';
import { groupBy, remember, split, unique, uniqueBy } from '../../support/collections.js';
import { deepEqual } from '../../support/json.js';
import { notCompared, storedList } from '../change-id.js';
import type { Edit } from '../edit.js';
import { looseTemplate } from './routes/variables.js';

const NAMED_SERVERS = 3;
const knownServerEdits = new WeakMap<Server[], WeakMap<Server[], Map<string, Edit[]>>>();

/** Where an endpoint is served. A prefix counts the same in the server's URL as in the path. */
export function compareServers(operations: Both<Operation>, isMoved: boolean): Edit[] {
  const isInPlace = isMoved || operations[0].path === operations[1].path;
  const prefixes = isInPlace
    ? (['', ''] as const)
    : differingPrefixes(both(operations, (one) => templateSegments(looseTemplate(one)).map(({ text }) => text)));
  const declared = both(operations, (operation) => operation.servers);
  const compare = (): Edit[] => compareLists(declared, prefixes, operations);
  // Most operations share the description's servers, so the result is cached.
  const answers = remember(
    remember(knownServerEdits, declared[0], () => new WeakMap()),
    declared[1],
    () => new Map(),
  );
  const edits = declared.some((servers) => servers.length) ? remember(answers, prefixes.join(' '), compare) : compare();
  return [...compareBareSchemes(operations, (declared[0][0]?.base ?? '') + prefixes[0]), ...edits];
}

function compareLists(declared: Both<Server[]>, prefixes: Both<string>, operations: Both<Operation>): Edit[] {
  const lists = eachVersion((index): Server[] => {
    const servers = declared[index].length ? declared[index] : [{ at: operations[index].at, origin: '', base: '' }];
    return uniqueBy(
      servers.map((server) => ({ ...server, base: (server.base + prefixes[index]).replace(/\/$/, '') })),
      urlOf,
    );
  });
  const [before, after] = lists;
  const [first, primary] = [before[0] as Server, after[0] as Server];
  const [oldBases, newBases] = both(lists, (servers) => unique(servers.map(({ base }) => base)));
  const isRebased = !oldBases.some((old) => newBases.some((next) => isSameBase(old, next)));
  const [removed, added] = [missingFrom(after, before, isRebased), missingFrom(before, after, isRebased)];
  const edits = tooManyUrls(declared);
  if (isRebased) {
    const unstated = declared.some((servers) => servers.length === 0) && prefixes.join('') === '';
    const bases = { before: first.base || '/', after: primary.base || '/' };
    edits.push({
      kind: 'base-path-changed',
      ...bases,
      shown: basesOnOneHost(lists),
      details: { unstated: unstated || undefined },
      old: first.at,
      new: primary.at,
    });
  }
  const near = primary.at;
  if (removed.length + added.length) return [...edits, editOf([removed, added], near)];
  if (isRebased) return edits;
  if (first.origin && after.every(({ origin }) => !origin))
    return [...edits, { kind: 'server-removed', before: urlOf(first), details: { unstated: true }, old: first.at }];
  const onHosts = after.filter(({ origin }) => origin);
  if (primary.origin && before.every(({ origin }) => !origin)) return [...edits, editOf([[], onHosts], near)];
  return [...edits, ...compareOpenVariables(lists)];
}

/** The base paths on a host that both versions have, since their first servers may be unrelated. */
function basesOnOneHost(lists: Both<Server[]>): Edit['shown'] {
  const [pair] = split(...lists, ({ origin }) => origin).kept;
  return pair && { before: [pair[0].base || '/'], after: [pair[1].base || '/'] };
}

/** The servers of `own` that no server of `others` covers. */
function missingFrom(others: Server[], own: Server[], isRebased: boolean): Server[] {
  const [urls, ownUrls] = both([others, own], (servers) => new Set(servers.map(urlOf)));
  // A variable without `enum` covers the values that were listed, unless its default changed.
  const patterns = others.flatMap(({ template }) =>
    template?.pattern && ownUrls.has(template.usual) ? template.pattern : [],
  );
  const isServed = (server: Server): boolean =>
    urls.has(urlOf(server)) ||
    others.some(
      (other) => isSameOrigin(server.origin, other.origin) && (isRebased || isSameBase(server.base, other.base)),
    ) ||
    unique(patterns).some((pattern) => unlessUndecided(() => matches(pattern, urlOf(server)), false));
  return own.filter((server) => !isServed(server));
}

function editOf(lists: Both<Server[]>, near: Server['at']): Edit {
  const [removed, added] = lists;
  const urls = both(lists, (servers) => servers.map(urlOf));
  const shown = { before: urlsOrTemplates(removed), after: urlsOrTemplates(added) };
  return { ...serverEdit(urls), shown, old: removed[0]?.at, new: added[0]?.at, near };
}

/** Lists a few URLs one by one, and many by the templates that they come from. */
function urlsOrTemplates(servers: Server[]): string[] {
  const groups = [
    ...groupBy(servers, (server) => (servers.length > NAMED_SERVERS && server.template) || server).values(),
  ];
  const names = groups.map(([server, ...others]) =>
    others.length ? `${server?.template?.url} (${others.length + 1} addresses)` : urlOf(server as Server),
  );
  return names.sort();
}

/** A server variable that gained or lost its `enum`. One that became a path parameter is compared there. */
function compareOpenVariables(lists: Both<Server[]>): Edit[] {
  const openOnlyIn = (own: Server[], others: Server[]): Server | undefined =>
    own.find((server) => {
      const sameUrl = others.filter((other) => urlOf(other) === urlOf(server));
      return server.template?.pattern && sameUrl.length > 0 && sameUrl.every((other) => !other.template?.pattern);
    });
  const [closed, opened] = [openOnlyIn(...lists), openOnlyIn(lists[1], lists[0])];
  const edits: Edit[] = [];
  if (closed)
    edits.push({ kind: 'server-removed', before: closed.template?.url, old: closed.at, near: lists[1][0]?.at });
  if (opened) edits.push({ kind: 'server-added', after: opened.template?.url, new: opened.at });
  return edits;
}

function tooManyUrls(declared: Both<Server[]>): Edit[] {
  const cut = both(declared, (servers) =>
    uniqueBy(
      servers.filter(({ template }) => template?.isCut),
      ({ template }) => template?.url ?? '',
    ),
  );
  const [before, after] = both(cut, (servers) => servers.map(({ at }) => at.parent?.value ?? null));
  const [server] = cut.flat();
  if (!server || deepEqual(before, after)) return [];
  const why = `its variables give more than ${MAX_URLS_PER_SERVER} URLs`;
  return [{ ...notCompared(['server', server.template?.url ?? ''], why), old: cut[0][0]?.at, new: cut[1][0]?.at }];
}

function compareBareSchemes(operations: Both<Operation>, base: string): Edit[] {
  const [old, next] = both(operations, ({ at, dialect }) => readBareSchemes(at, dialect));
  if (!old || !next) return [];
  const urls = both([old, next], (list) => list.items().map(({ value }) => `${value}://{host}${base}`));
  const { removed, added } = split(...urls, String);
  if (removed.length + added.length === 0) return [];
  return [{ ...serverEdit([removed, added]), shown: { before: removed.sort(), after: added.sort() }, old, new: next }];
}

/** For the URLs that went and those that came. */
function serverEdit(urls: Both<string[]>): Edit {
  const [before, after] = both(urls, (list) => storedList(list.toSorted()) || undefined);
  return { kind: before && after ? 'server-changed' : before ? 'server-removed' : 'server-added', before, after };
}

/** A relative URL, or a host without a scheme, stands for wherever the description is served. */
function isSameOrigin(a: string, b: string): boolean {
  return a === b || !a || !b || (a.startsWith('//') && b.endsWith(a)) || (b.startsWith('//') && a.endsWith(b));
}

/** A base has a `{}` in it where a variable moved between the path and the server's URL. */
function isSameBase(a: string, b: string): boolean {
  if (a === b || !(a + b).includes('{}')) return a === b;
  const [own, other] = [segmentsOf(a), segmentsOf(b)];
  return own.length === other.length && own.every((segment, index) => segmentsFit(segment, other[index] ?? ''));
}
