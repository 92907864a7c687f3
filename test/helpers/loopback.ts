import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

// The machine's own proxy must not come between a test and its server.
for (const name of Object.keys(process.env)) if (/^(https?|no)_proxy$/i.test(name)) delete process.env[name];

/** A server on the loopback address that lasts for one test, and keeps the requests that it gets. */
export async function serve(answer = (_request, reply) => reply.writeHead(404).end()) {
  const requests = [];
  const server = createServer((request, reply) => {
    requests.push(request);
    answer(request, reply);
  });
  await new Promise((done) => server.listen(0, '127.0.0.1', done));
  onTestFinished(() => server.close().closeAllConnections());
  const host = `127.0.0.1:${server.address().port}`;
  return { server, requests, host, origin: `http://${host}` };
}
