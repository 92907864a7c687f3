import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

export const TOKEN = 'ghs_0123456789abcdef';
export const BOT = { login: 'github-actions[bot]', type: 'Bot' };
export const FORBIDDEN = { status: 403, body: { message: 'Resource not accessible by integration' } };

/**
 * The comments and labels of pull request 7 of acme/shop, served on loopback as GitHub's REST API documents them. `interrupt` may
 * answer a request in its place. `user` is whose token it is.
 */
export async function standIn({ comments = [], labels = [], user = BOT, interrupt = () => undefined } = {}) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const url = new URL(request.url, root);
    const seen = { method: request.method, path: url.pathname, time: Date.now() };
    requests.push(seen);
    const sent = await text(request);
    const body = sent && JSON.parse(sent);
    const reply = interrupt({ ...seen, body }, requests) ?? answer(request, url, body);
    response.writeHead(reply.status, { 'content-type': 'application/json', ...reply.headers });
    response.end(JSON.stringify(reply.body ?? {}));
  });

  function answer({ method, headers }, url, sent) {
    if (!headers['user-agent']) return { status: 403 };
    if (headers.authorization !== `Bearer ${TOKEN}`) return { status: 401, body: { message: 'Bad credentials' } };
    if (url.pathname === '/api/v3/user') return user.type === 'Bot' ? FORBIDDEN : { status: 200, body: user };
    if (sent && sent.body.length > 65_536) return { status: 422, body: { message: 'Validation Failed' } };
    const route = `${method} ${url.pathname.replace(/^\/api\/v3\/(repos\/acme\/shop|repositories\/1)\/issues\//, '')}`;
    if (route === 'GET 7/comments') return page(url);
    if (route === 'GET 7/labels') return { status: 200, body: labels };
    if (route === 'POST 7/comments') {
      comments.push({ id: 1000 + comments.length, user, body: sent.body });
      return { status: 201, body: comments.at(-1) };
    }
    const comment = comments.find(({ id }) => route === `PATCH comments/${id}`);
    if (!comment) return { status: 404, body: { message: 'Not Found' } };
    return { status: 200, body: Object.assign(comment, sent) };
  }

  function page({ searchParams }) {
    const size = Math.min(100, Number(searchParams.get('per_page') ?? 30));
    const number = Number(searchParams.get('page') ?? 1);
    const last = Math.ceil(comments.length / size);
    const link = (to, rel) => `<${root}/repositories/1/issues/7/comments?per_page=${size}&page=${to}>; rel="${rel}"`;
    const links = [
      ...(number > 1 ? [link(number - 1, 'prev')] : []),
      ...(number < last ? [link(number + 1, 'next'), link(last, 'last')] : []),
    ];
    const headers = links.length ? { link: links.join(', ') } : {};
    return { status: 200, headers, body: comments.slice((number - 1) * size, number * size) };
  }

  await new Promise((done) => server.listen(0, '127.0.0.1', done));
  onTestFinished(() => void server.close());
  const root = `http://127.0.0.1:${server.address().port}/api/v3`;
  return { root, comments, requests, env: { GITHUB_API_URL: root, GITHUB_REPOSITORY: 'acme/shop' } };
}
