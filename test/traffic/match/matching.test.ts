import { expect, it } from 'vitest';
import { summariseUsage } from '../../../src/index.js';
import { har, log } from '../../helpers/recordings.js';
import { api, INTEGER, STRING } from '../../helpers/specs.js';

const get = (more = {}) => ({ get: more });
const taking = (name, schema, more = {}) => get({ parameters: [{ name, in: 'path', schema, ...more }] });
const spec = api({
  servers: [
    { url: 'https://api.example.com/api/v1' },
    {
      url: 'https://{tenant}.example.net/t/{zone}',
      variables: { tenant: { default: 'demo' }, zone: { default: 'eu' } },
    },
  ],
  paths: {
    '/': get(),
    '/users/{id}': { ...get(), delete: {} },
    '/users/me': get(),
    '/users/{id}.json': get(),
    '/users/{id}/orders': get(),
    '/caf\u00e9': get(),
    '/repos/{repo}/git/ref/{ref}': taking('ref', STRING),
    '/repos/{repo}/branches/{branch}/protection': taking('branch', STRING, { 'x-multi-segment': true }),
    '/pages/{number}': taking('number', INTEGER),
    '/pages/{slug}': taking('slug', { ...STRING, pattern: '^[a-z]+$' }),
    '/jobs/{job}:cancel': get(),
    '/jobs': get(),
    '/jobs?op=count': get(),
  },
});

const matched = async (recording) => {
  const { operations } = await summariseUsage(spec, { traffic: [recording, log('GET /')] });
  return operations.find(({ endpoint, calls }) => endpoint !== 'GET /' || calls > 1)?.endpoint;
};

it.each([
  ['GET /api/v1/users/7', 'GET /users/{id}'],
  ['GET /v1/users/7', 'GET /users/{id}'],
  ['GET /users/7?x=/', 'GET /users/{id}'],
  ['GET /t/us/users/7', 'GET /users/{id}'],
  ['GET /api/v1', 'GET /'],
  ['GET /users/me', 'GET /users/me'],
  ['GET /users/%6De', 'GET /users/me'],
  ['DELETE /users/me', 'DELETE /users/{id}'],
  ['HEAD /users/me', 'GET /users/me'],
  ['GET /users/7.json', 'GET /users/{id}.json'],
  ['GET //users/7/orders/', 'GET /users/{id}/orders'],
  ['GET /users/a%2Fb/orders', 'GET /users/{id}/orders'],
  ['GET /users/100%', 'GET /users/{id}'],
  ['GET /caf%C3%A9', 'GET /caf\u00e9'],
  ['GET /caf\\xC3\\xA9', 'GET /caf\u00e9'],
  ['GET /repos/r/git/ref/heads/fix/x', 'GET /repos/{repo}/git/ref/{ref}'],
  ['GET /repos/r/branches/fix/x/protection', 'GET /repos/{repo}/branches/{branch}/protection'],
  ['GET /pages/5', 'GET /pages/{number}'],
  ['GET /pages/about', 'GET /pages/{slug}'],
  ['GET /jobs/7%3Acancel', 'GET /jobs/{job}:cancel'],
  ['GET /jobs?x=1&op=count', 'GET /jobs?op=count'],
  ['GET /jobs?op=list', 'GET /jobs'],
  ['GET /API/v1/Users/7/ORDERS', 'GET /users/{id}/orders'],
  ['GET /Repos/r/git/ref/heads/x', 'GET /repos/{repo}/git/ref/{ref}'],
  ['POST /users/7?_method=delete', 'DELETE /users/{id}'],
  ['GET /users/7/unknown', undefined],
  ['POST /users/7', undefined],
  ['GET /api/v2/users/7', undefined],
])('matches %s to %s', async (line, endpoint) => {
  expect(await matched(log(line))).toBe(endpoint);
});

it.each([
  ['https://API.example.com:8443', true],
  ['https://acme.example.net', true],
  ['http://127.0.0.1:4010', true],
  ['http://users.default.svc.cluster.local', true],
  ['https://cdn.example.com', false],
  ['https://api.example.com.example.org', false],
  ['chrome-extension://abcdef', false],
])('takes %s for the API: %s', async (origin, isOwn) => {
  expect(await matched(har(`GET ${origin}/users/me`))).toBe(isOwn ? 'GET /users/me' : undefined);
});

it('ignores case only where the server did', async () => {
  expect(await matched(log({ line: 'GET /JOBS', status: 404 }))).toBeUndefined();
});

it('follows a header that overrides the method', async () => {
  const headers = { 'X-HTTP-Method-Override': 'DELETE' };
  expect(await matched(har({ line: 'POST /users/7', headers }))).toBe('DELETE /users/{id}');
});

it('fails when no call matches, and says why', async () => {
  const traffic = [har('GET https://cdn.example.com/users/me', 'GET /nothing')];
  await expect(summariseUsage(spec, { traffic })).rejects.toThrow(
    'no recorded call matched an operation of the spec (2 read, 1 of them to hosts that are not among its servers)',
  );
});
