import { dump } from 'js-yaml';
import { afterEach, expect, it, vi } from 'vitest';
import { loadSpec } from '../../../../src/index.js';
import { proxyFor } from '../../../../src/load/sources/http/proxy.js';
import { serve } from '../../../helpers/loopback.js';
import { api } from '../../../helpers/specs.js';

const serveSpec = () => serve((_, reply) => reply.end(dump(api())));
afterEach(() => vi.unstubAllEnvs());

it('sends http through HTTP_PROXY, with its password', async () => {
  const [home, proxy] = [await serveSpec(), await serveSpec()];
  vi.stubEnv('HTTP_PROXY', `me:100%@${proxy.host}`);
  await loadSpec(`${home.origin}/spec?v=2`);
  expect(home.requests).toEqual([]);
  expect(proxy.requests.map(({ url, headers }) => [url, headers.host, headers['proxy-authorization']])).toEqual([
    [`${home.origin}/spec?v=2`, home.host, `Basic ${btoa('me:100%')}`],
  ]);
});

it('tunnels https through HTTPS_PROXY, and names the proxy that refuses', async () => {
  const [home, proxy] = [await serve(), await serve()];
  const tunnels = [];
  proxy.server.on('connect', ({ url, headers }, socket) => {
    tunnels.push([url, headers['x-key']]);
    socket.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n');
  });
  vi.stubEnv('HTTPS_PROXY', `http://me:secret@${proxy.host}`);
  await expect(loadSpec(`https://${home.host}/spec`, { headers: { 'X-Key': 'key' } })).rejects.toThrow(
    new RegExp(`through the proxy ${proxy.origin}: .*407`),
  );
  expect(tunnels).toEqual([[home.host, undefined]]);
});

it('chooses the route anew after a redirect', async () => {
  const [far, proxy] = [await serveSpec(), await serveSpec()];
  const near = await serve((_, reply) => reply.writeHead(302, { location: far.origin }).end());
  vi.stubEnv('HTTP_PROXY', proxy.origin);
  vi.stubEnv('NO_PROXY', near.host);
  await loadSpec(near.origin);
  expect([near, proxy, far].map(({ requests }) => requests.length)).toEqual([1, 1, 0]);
});

it.each([
  ['*', 'api.corp.test', true],
  ['corp.test', 'api.corp.test', true],
  ['other.test, .CORP.test', 'corp.test', true],
  ['*.corp.test', 'api.corp.test', true],
  ['corp.test', 'notcorp.test', false],
  ['corp.test:443', 'corp.test', true],
  ['corp.test:8443', 'corp.test', false],
  ['127.0.0.0/8', '127.1.2.3', true],
  ['127.0.0.0/16', '127.1.2.3', false],
  ['2.3', '127.1.2.3', false],
  ['::1', '[::1]:8443', true],
  ['[::1]:8443', '[::1]:8443', true],
])('NO_PROXY=%s exempts %s: %s', (NO_PROXY, host, isExempt) => {
  expect(proxyFor(new URL(`https://${host}`), { https_proxy: 'proxy.test', NO_PROXY }) === undefined).toBe(isExempt);
});

it('refuses a proxy that it cannot speak to, without printing it', () => {
  expect(() => proxyFor(new URL('https://corp.test'), { HTTPS_PROXY: 'socks5://me:secret@proxy.test' })).toThrow(
    /^HTTPS_PROXY is not the http or https URL of a proxy$/,
  );
});
