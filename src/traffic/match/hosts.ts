import type { Server } from '../../model/types.js';
import { rememberUpTo, unique } from '../../support/collections.js';
import { escapeRegex } from '../../support/text.js';
import { type Call, isHttpCall } from '../call.js';

const MOST_CACHED = 5000;
/** Addresses and names that only a private network resolves: where a test, a proxy or a pod reaches the API. */
const PRIVATE = /^([\d.]+|\[.*\]|[^.]*)$|\.(local|localhost|localdomain|internal|svc|lan)$/;

/** Tells calls to the API from calls to other hosts. Ports are not compared, since proxies change them. */
export class Hosts {
  /** Absent where the description does not say where it is served. */
  private readonly pattern?: RegExp;
  private readonly known = new Map<string, boolean>();

  constructor(servers: readonly (Server | undefined)[], aliases: readonly string[]) {
    const given = aliases.map((alias) => hostnameOf(alias.toLowerCase()).split('*').map(escapeRegex).join('.*'));
    if (servers.length && servers.every((server) => server?.origin))
      this.pattern = new RegExp(`^(?:${unique([...(servers as Server[]).flatMap(patternsOf), ...given]).join('|')})$`);
  }

  includes(call: Call): boolean {
    if (!isHttpCall(call)) return false;
    const { host } = call;
    const { pattern } = this;
    if (!host || !pattern) return true;
    return rememberUpTo(MOST_CACHED, this.known, host, () =>
      [PRIVATE, pattern].some((one) => one.test(hostnameOf(host))),
    );
  }
}

export function hostnameOf(origin: string): string {
  return origin.replace(/^[^/]*\/\/|\/.*$/g, '').replace(/\.?(:(\d*|\{.*\}))?$/, '');
}

/** The host with its variables filled in, and with any value for those that list none, as for `{tenant}.example.com`. */
function patternsOf({ origin, template }: Server): string[] {
  const written = hostnameOf(template?.url ?? '');
  const isOpen = template?.variables.some(({ name, values }) => !values && written.includes(`{${name}}`));
  const names = [hostnameOf(origin), ...(isOpen ? [written.toLowerCase()] : [])];
  return names.map((name) =>
    name
      .split(/\{[^}]*\}/)
      .map(escapeRegex)
      .join('.+'),
  );
}
