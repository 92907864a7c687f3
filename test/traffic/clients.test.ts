import { expect, it } from 'vitest';
import { summariseUsage } from '../../src/index.js';
import { har, log } from '../helpers/recordings.js';
import { api } from '../helpers/specs.js';

const spec = api({ paths: { '/a': { get: {} } } });
const shownAs = async (name) => {
  const traffic = [har({ line: 'GET /a', headers: { 'X-Client': name } })];
  return (await summariseUsage(spec, { traffic, clientHeader: 'X-Client' })).clients[0].name;
};

it.each([
  ...['ios/4.2', 'billing-sync', 'Order Service (v2)', 'app/1.2.0.4', 'Chrome/120.0.6099.71', 'My%20App/1.0'],
  ...['@acme/sdk@1.2.3', 'AmazonAPIGateway', 'Apache-HttpClient/4.5.14', 'build/202601051200', 'Kasse-Zürich', '受注'],
  ...[
    'PostmanRuntime/7.36.0',
    'RestSharp/106.11.7.0',
    'OrderManagementService2',
    'task-runner',
    'k8s-cronjob',
    'Acme::Client/1.0',
    'web/1.4-9fceb02',
  ],
])('shows the name %s', async (name) => {
  expect(await shownAs(name)).toBe(name);
});

// Put together here, so that no scanner takes them for real keys.
const body = 'q7Rw2LmXv9TzB4nKd8HsY3pF';
it.each([
  ...['sk_live_', 'ghp_', 'xoxb-', 'glpat-', 'AIza', 'acme_', ''].map((prefix) => prefix + body),
  ...['sk_test_abc', 'Bearer abc', 'eyJhbGciOiJub25lIn0.e30.', 'aGVsbG8gd29ybGQ=', 'key=abc', '[Redacted]'],
  ...['9fceb02d0ae598e95dc970b74767f19372d61af8', 'app/9fceb02d0ae598e9', '0a1b2c3d-0000-4000-8000-00000000000a'],
  ...['kqWzXhTmRbLcVnPdYsGf', 'qzkxwvjhtrmplbdncgfsyaeuoi', '4155550123', '415-555-0123'],
  ...['job_192.0.2.45', 'job/192.0.2.45', 'job192.0.2.45', 'ip-10-0-3-17', 'job_2001:db8::1', '::1'],
  ...['pat@mail.example', 'pat%40mail.example', 'pat%2540mail.example', 'https://example.com'],
])('takes %s for no name', async (name) => {
  expect(await shownAs(name)).toBe('(unknown)');
});

it.each([
  ...['Authorization', 'Cookie', 'X-Api-Key', 'X-Forwarded-For', 'X-Real-IP', 'X-Credential', 'X-Bearer', 'X-CSRF'],
  ...[
    'X-Hub-Sig',
    'X-Client-Cert',
    'X-Amzn-Oidc-Data',
    'X-Envoy-External-Address',
    'CF-Connecting-IPv6',
    'X-User-Email',
  ],
])('refuses to name clients by %s', async (name) => {
  for (const options of [{ clientHeader: name }, { trafficField: { client: name } }])
    await expect(summariseUsage(spec, { traffic: [log('GET /a')], ...options })).rejects.toThrow('cannot name clients');
});

it('names clients by a field of the log', async () => {
  const traffic = [Buffer.from('method,url,status,app\nGET,/a,200,Till 2\nGET,/a,200,okhttp/4 (x)\nGET,/a,200,\n')];
  const { clients } = await summariseUsage(spec, { traffic, trafficField: { client: 'app' } });
  expect(clients.map(({ name }) => name)).toEqual(['(unknown)', 'Till 2', 'okhttp/4']);
});
