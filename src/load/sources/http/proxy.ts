import { BlockList, isIP } from 'node:net';
import { InputError } from '../../../support/errors.js';

type Environment = Readonly<Record<string, string | undefined>>;

/** The proxy that the environment names for a URL, by curl's rules. */
export function proxyFor(url: URL, environment: Environment = process.env): URL | undefined {
  const setting = (name: string): string => (environment[name.toLowerCase()] || environment[name] || '').trim();
  const variable = url.protocol === 'https:' ? 'HTTPS_PROXY' : 'HTTP_PROXY';
  const written = setting(variable);
  const exemptions = setting('NO_PROXY').match(/[^\s,]+/g) ?? [];
  if (!written || exemptions.some((entry) => exempts(entry.toLowerCase(), url))) return undefined;
  const address = written.includes('://') ? written : `http://${written}`;
  if (!/^https?:/i.test(address) || !URL.canParse(address))
    throw new InputError(`${variable} is not the http or https URL of a proxy`);
  return new URL(address);
}

/** An entry of `NO_PROXY` is `*`, a range of addresses, or a host with its subdomains and perhaps a port. */
function exempts(entry: string, url: URL): boolean {
  if (entry === '*') return true;
  const host = url.hostname.replace(/^\[|\]$|\.$/g, '');
  const [, network, bits] = /^(.+)\/(\d+)$/.exec(entry) ?? [];
  if (network) return isInRange(host, network, Number(bits));
  const [, name = entry, port] = isIP(entry) ? [] : (/^(.+):(\d+)$/.exec(entry) ?? []);
  if (port && port !== (url.port || (url.protocol === 'https:' ? '443' : '80'))) return false;
  const domain = name.replace(/^\*?\.|^\[|\]$|\.$/g, '');
  return host === domain || (!isIP(host) && host.endsWith(`.${domain}`));
}

function isInRange(host: string, network: string, bits: number): boolean {
  const version = isIP(host);
  if (!version || version !== isIP(network) || bits > (version === 4 ? 32 : 128)) return false;
  const family = version === 4 ? 'ipv4' : 'ipv6';
  const range = new BlockList();
  range.addSubnet(network, bits, family);
  return range.check(host, family);
}
