import type { Cursor } from '../load/cursor.js';
import { remember, unique } from '../support/collections.js';
import type { Dialect, Server } from './types.js';

const MAX_URLS_PER_SERVER = 200;
const NONE: Server[] = [];
const known = new WeakMap<object, Server[]>();

/** The servers in force, given the places that may override them, innermost first. Variables are filled in. */
export function readServers(overriding: Cursor[], { root, isSwagger }: Dialect): Server[] {
  const key = isSwagger ? 'schemes' : 'servers';
  const owner = [...overriding, root].find((at) => (at.raw(key) as unknown[] | undefined)?.length);
  if (isSwagger) return remember(known, (owner ?? root).value as object, () => swaggerServers(owner ?? root, root));
  if (!owner) return NONE;
  return remember(known, owner.value as object, () =>
    owner
      .get(key)
      .resolve()
      .items()
      .flatMap((at) => expand(at.resolve())),
  );
}

/** The `schemes` of a Swagger description that names no host, and so has no server URL to carry them. */
export function readBareSchemes(operation: Cursor, { root, isSwagger }: Dialect): Cursor | undefined {
  if (!isSwagger || root.text('host')) return undefined;
  return [operation, root].find((at) => at.strings('schemes').length)?.get('schemes');
}

function swaggerServers(owner: Cursor, root: Cursor): Server[] {
  const at = root.find('basePath') ?? root.find('host');
  const host = root.text('host');
  const base = root.text('basePath') ?? '';
  if (!at) return NONE;
  if (!host) return [serverAt(base, at)];
  const schemes = owner.strings('schemes').map((scheme) => `${scheme}:`);
  return (schemes.length ? schemes : ['']).map((scheme) =>
    serverAt(`${scheme}//${host}/${base.replace(/^\//, '')}`, at),
  );
}

function expand(server: Cursor): Server[] {
  let urls = [server.text('url') ?? ''];
  for (const variable of server.entries('variables')) {
    const placeholder = `{${variable.key}}`;
    const values = unique([variable.text('default') ?? placeholder, ...variable.strings('enum')]);
    urls = unique(urls.flatMap((url) => values.map((value) => url.split(placeholder).join(value)))).slice(
      0,
      MAX_URLS_PER_SERVER,
    );
  }
  return urls.map((url) => serverAt(url, server.get('url')));
}

function serverAt(url: string, at: Cursor): Server {
  const [, origin = '', path = ''] =
    /^((?:[^/]*:)?\/\/[^/]*|[\w-]+(?:\.[\w-]+)+(?::\d+)?)?(.*)$/s.exec(url.trim()) ?? [];
  const base = path.split('/').filter((segment) => segment && segment !== '.');
  return {
    at,
    origin: origin.toLowerCase().replace(/^(https:.*):443$|^(http:.*):80$/, '$1$2'),
    base: base.map((segment) => `/${segment}`).join(''),
  };
}
