import type { Operation } from '../../model/operation.js';
import { readBareSchemes } from '../../model/servers.js';
import type { Server } from '../../model/types.js';
import { type Both, both } from '../../support/both.js';
import { split, uniqueBy } from '../../support/collections.js';
import type { Edit } from '../fact.js';

const urlOf = (server: Server): string => server.origin + server.base || '/';

/** Where an endpoint is served. A prefix counts the same in the server's URL as in the path. */
export function compareServers(operations: Both<Operation>, isMoved: boolean): Edit[] {
  const prefixes = isMoved
    ? (['', ''] as const)
    : differingPrefixes(both(operations, (operation) => operation.template.shape));
  const declared = both(operations, (operation) => operation.servers);
  const [before, after] = both([0, 1] as const, (index) => {
    const servers = declared[index].length ? declared[index] : [{ at: operations[index].at, origin: '', base: '' }];
    return uniqueBy(
      servers.map((server) => ({ ...server, base: (server.base + prefixes[index]).replace(/\/$/, '') })),
      urlOf,
    );
  });
  const [first, primary] = [before[0] as Server, after[0] as Server];
  const isRebased = !before.some((old) => after.some((next) => next.base === old.base));
  const isSame = (a: Server, b: Server): boolean =>
    (isRebased || a.base === b.base) && isSameOrigin(a.origin, b.origin);
  const removed = before.filter((old) => !after.some((next) => isSame(old, next)));
  const added = after.filter((next) => !before.some((old) => isSame(old, next)));
  const edits = compareBareSchemes(operations, first.base);
  if (isRebased) {
    const unstated = declared.some((servers) => servers.length === 0) && prefixes.join('') === '';
    const details = { unstated: unstated || undefined };
    edits.push({
      kind: 'base-path-changed',
      before: first.base || '/',
      after: primary.base || '/',
      details,
      old: first.at,
      new: primary.at,
    });
  }
  const place = { old: removed[0]?.at, new: added[0]?.at, near: primary.at };
  const [gone, fresh] = both([removed, added], (servers) => servers.map(urlOf).sort().join(', '));
  if (gone && fresh) edits.push({ kind: 'server-changed', before: gone, after: fresh, ...place });
  else if (gone)
    edits.push({ kind: 'server-removed', before: gone, details: { replacement: urlOf(primary) }, ...place });
  else if (fresh) edits.push({ kind: 'server-added', after: fresh, ...place });
  else if (first.origin && !declared[1].length && !isRebased)
    edits.push({ kind: 'server-removed', before: urlOf(first), old: first.at });
  return edits;
}

function compareBareSchemes(operations: Both<Operation>, base: string): Edit[] {
  const [old, next] = both(operations, ({ at, dialect }) => readBareSchemes(at, dialect));
  if (!old || !next) return [];
  const urls = both([old, next], (list) => list.items().map(({ value }) => `${value}://{host}${base}`));
  const { removed, added } = split(...urls, String);
  const [before, after] = both([removed, added], (list) => list.sort().join(', ') || undefined);
  if (!before && !after) return [];
  const kind = before && after ? 'server-changed' : before ? 'server-removed' : 'server-added';
  return [{ kind, before, after, old, new: next }];
}

/** A relative URL, or a host without a scheme, stands for wherever the description is served. */
function isSameOrigin(a: string, b: string): boolean {
  return a === b || !a || !b || (a.startsWith('//') && b.endsWith(a)) || (b.startsWith('//') && a.endsWith(b));
}

function differingPrefixes(shapes: Both<string>): Both<string> {
  const [a, b] = both(shapes, (shape) => shape.split('/'));
  while (a.length > 1 && b.length > 1 && a.at(-1) === b.at(-1)) {
    a.pop();
    b.pop();
  }
  return [a.join('/'), b.join('/')];
}
