import type { Cursor } from '../load/cursor.js';
import { remember, unique } from '../support/collections.js';
import { isObject } from '../support/json.js';
import { escapeRegex } from '../support/text.js';
import { joinSegments, parseTemplate } from './paths.js';
import type { Dialect, Server, ServerTemplate, ServerVariable } from './types.js';

export const MAX_URLS_PER_SERVER = 2000;
const NO_SERVERS: Server[] = [];
const serversByOwner = new WeakMap<object, Server[]>();

/** The servers in force, given the places that may override them, innermost first. Variables are filled in. */
export function readServers(overriding: Cursor[], { root, isSwagger }: Dialect): Server[] {
  const key = isSwagger ? 'schemes' : 'servers';
  const owner = [...overriding, root].find((at) => listAt(at, key).length);
  if (isSwagger)
    return remember(serversByOwner, (owner ?? root).value as object, () => swaggerServers(owner ?? root, root));
  if (!owner) return NO_SERVERS;
  return remember(serversByOwner, owner.value as object, () =>
    listAt(owner, key).flatMap((at) => expandServer(at.resolve())),
  );
}

/** A lone server whose author forgot the list is a list of one. */
function listAt(owner: Cursor, key: string): Cursor[] {
  const list = owner.find(key)?.resolve();
  return list && isObject(list.value) && list.find('url') ? [list] : (list?.items() ?? []);
}

export function urlOf({ origin, base }: Pick<Server, 'origin' | 'base'>): string {
  return origin + base || '/';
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
  if (!at) return NO_SERVERS;
  if (!host) return [serverAt(base, at)];
  const schemes = owner.strings('schemes').map((scheme) => `${scheme}:`);
  return (schemes.length ? schemes : ['']).map((scheme) =>
    serverAt(`${scheme}//${host}/${base.replace(/^\//, '')}`, at),
  );
}

function expandServer(server: Cursor): Server[] {
  const [url, at] = [server.text('url') ?? '', server.get('url')];
  const variables = server
    .entries('variables')
    .filter(({ key }) => url.includes(`{${key}}`))
    .map((variable): ServerVariable => {
      const listed = variable.strings('enum');
      const values = listed.length ? unique([variable.text('default') ?? [], listed].flat()) : undefined;
      return { at: variable, name: variable.key, values };
    });
  if (variables.length === 0) return [serverAt(url, at)];
  let urls = [url];
  for (const variable of variables) {
    const values = variable.values ?? [usualValue(variable)];
    urls = urls
      .flatMap((one) => values.map((value) => fillVariable(one, variable, value)))
      .slice(0, MAX_URLS_PER_SERVER + 1);
  }
  const template = { ...templateOf(url, variables, at), isCut: urls.length > MAX_URLS_PER_SERVER };
  return urls.slice(0, MAX_URLS_PER_SERVER).map((one) => ({ ...serverAt(one, at), template }));
}

function usualValue({ at, name, values }: ServerVariable): string {
  return values?.[0] ?? at.text('default') ?? `{${name}}`;
}

function fillVariable(url: string, { name }: ServerVariable, value: string): string {
  return url.split(`{${name}}`).join(value);
}

function templateOf(url: string, variables: ServerVariable[], at: Cursor): Omit<ServerTemplate, 'isCut'> {
  const withDefaults = (chosen: ServerVariable[]): Server =>
    serverAt(
      chosen.reduce((text, variable) => fillVariable(text, variable, usualValue(variable)), url),
      at,
    );
  // A variable that starts the URL, or holds slashes, is more than one segment's text.
  const isWide = (variable: ServerVariable): boolean =>
    url.startsWith(`{${variable.name}}`) || /^$|\//.test(usualValue(variable));
  const piece = (text: string, index: number): string => {
    const variable = index % 2 ? variables.find(({ name }) => `{${name}}` === text) : undefined;
    if (!variable) return escapeRegex(text);
    return variable.values ? `(?:${variable.values.map(escapeRegex).join('|')})` : isWide(variable) ? '.*' : '[^/]*';
  };
  const pieces = url.replace(/\/$/, '').split(/(\{[^{}]*\})/);
  return {
    url,
    variables,
    usual: urlOf(withDefaults(variables)),
    pattern: variables.every(({ values }) => values) ? undefined : `^${pieces.map(piece).join('')}$`,
    base: parseTemplate(withDefaults(variables.filter(isWide)).base),
  };
}

function serverAt(url: string, at: Cursor): Server {
  const [, origin = '', path = ''] =
    /^((?:[^/]*:)?\/\/[^/]*|[\w-]+(?:\.[\w-]+)+(?::\d+)?)?(.*)$/s.exec(url.trim()) ?? [];
  const base = path.split('/').filter((segment) => segment && segment !== '.');
  return {
    at,
    origin: origin.toLowerCase().replace(/^(https:.*):443$|^(http:.*):80$/, '$1$2'),
    base: joinSegments(base),
  };
}
