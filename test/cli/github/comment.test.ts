import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { BIN, ENV, repository } from '../../helpers/cli.js';
import { object, request, STRING } from '../../helpers/specs.js';
import { commitOf, runAction, serving } from './runner.js';
import { BOT, FORBIDDEN, standIn, TOKEN } from './stand-in.js';

const PERSON = { login: 'reviewer', type: 'User' };

function pullRequest(old = serving('a', 'b'), next = serving('a')) {
  const repo = repository(old);
  repo.git('update-ref', 'refs/remotes/origin/main', 'main');
  return repo.commit(next);
}

const run = (repo, github, inputs = {}) =>
  runAction(repo, { inputs: { token: TOKEN, ...inputs }, payload: { pull_request: { number: 7 } }, env: github.env });
const writes = ({ requests }) => requests.map(({ method }) => method).filter((method) => method !== 'GET');

describe('the comment', () => {
  it('has the break, its proof, and a line that accepts it, and is then kept up to date', async () => {
    const named = (maxLength) => ({ "it's here.yaml": request(object({ name: { ...STRING, maxLength } })) });
    const [repo, github] = [pullRequest(named(9), named(3)), await standIn()];
    const inputs = { specs: "it's here.yaml", args: '--ignore-descriptions\n--header=X-Key: hush-hush' };
    expect((await run(repo, github, inputs)).code).toBe(1);
    const [{ body }] = github.comments;
    expect(body).toMatch(/from 9 to 3.*Valid before, rejected now: \\?\{"name"/s);
    expect(body).not.toContain('hush-hush');

    await run(repo, github, inputs);
    expect(writes(github)).toEqual(['POST']);

    const [, line] = /```sh\n(.*)\n```/.exec(body);
    execFileSync('bash', ['--norc', '-c', `specdelta() { node "$0" "$@"; }; ${line}`, BIN], {
      cwd: repo.path,
      env: ENV,
    });
    expect((await run(repo, github, inputs)).code).toBe(0);
    expect(github.comments).toMatchObject([{ body: expect.stringMatching(/Passed.*Accepted/s) }]);
    expect(github.comments[0].body).not.toContain('specdelta accept');
  });

  it('repeats in that line the flags that decide the changes', async () => {
    const [repo, github] = [pullRequest(serving('v1/a', 'v1/b'), serving('v2/a')), await standIn()];
    await run(repo, github, {
      compose: 'true',
      args: '--map-prefix=/v1=/v2\n--exclude=/x/*\n--exclude=/y\n--no-config',
    });
    expect(github.comments[0].body).toContain(
      "accept openapi.yaml --base origin/main --compose --map-prefix /v1=/v2 --exclude '/x/*' --exclude /y --no-config --id c",
    );
  });

  it('is not made without a token, or for nothing, but never keeps an old verdict', async () => {
    const [repo, github] = [pullRequest(), await standIn()];
    await run(repo, github, { token: '' });
    expect(github.requests).toEqual([]);
    await run(repo.commit(serving('a', 'b', 'c')), github);
    expect(github.comments).toEqual([]);
    await run(repo.commit(serving('a')), github);
    await run(repo.commit(serving('a', 'b')), github);
    expect(github.comments).toMatchObject([{ body: expect.stringContaining('Passed') }]);
    expect((await run(repo.commit({ 'openapi.yaml': 'a: [' }), github)).code).toBe(2);
    expect(github.comments).toMatchObject([{ body: expect.stringMatching(/could not run.*openapi\.yaml/s) }]);
  });

  it("is found on a later page, past others' copies of its marker and other specs' comments", async () => {
    const [repo, github] = [
      pullRequest({ ...serving('a', 'b'), 'other.yaml': serving('z')['openapi.yaml'] }),
      await standIn(),
    ];
    await run(repo.commit({ 'other.yaml': serving()['openapi.yaml'] }), github, { specs: 'other.yaml' });
    await run(repo, github);
    const [other, { body }] = structuredClone(github.comments);
    const chatter = Array.from({ length: 230 }, (_, id) => ({ id, user: id % 2 ? PERSON : null, body }));
    github.comments.unshift(...chatter);
    await run(repo.commit(serving('a', 'b')), github);
    expect(writes(github)).toEqual(['POST', 'POST', 'PATCH']);
    expect(github.comments.slice(230)).toMatchObject([other, { user: BOT, body: expect.stringContaining('Passed') }]);
  });

  it.each([{ args: '--exclude=/b' }, { config: 'lax.yaml' }, { base: 'HEAD' }, { 'fail-on': 'never' }])(
    'is not shared with a job that has %j',
    async (inputs) => {
      const [repo, github] = [pullRequest().write({ 'lax.yaml': 'exclude: [/b]' }), await standIn()];
      await run(repo, github);
      const [failure] = structuredClone(github.comments);
      expect((await run(repo, github, inputs)).code).toBe(0);
      expect(github.comments[0]).toEqual(failure);
    },
  );

  it('stays one comment when a secret or the commit of the base changes, and keeps its marker', async () => {
    const [repo, github] = [pullRequest(), await standIn()];
    for (const secret of ['one', 'two']) {
      const [base, head] = [{ sha: commitOf(repo) }, { sha: commitOf(repo.commit(serving(secret))) }];
      const inputs = { token: TOKEN, base: base.sha, args: `--header=X-Key: ${secret}` };
      await runAction(repo, { inputs, payload: { pull_request: { number: 7, base, head } }, env: github.env });
    }
    // Comments on open pull requests were made under this marker.
    const marker = `<!-- specdelta ${createHash('sha256').update('openapi.yaml').digest('hex').slice(0, 12)} -->`;
    expect(github.comments).toMatchObject([
      { body: expect.stringMatching(`^${marker}[^]*Checked at ${commitOf(repo)}`) },
    ]);
  });

  it("is found when the token is a person's", async () => {
    const [repo, github] = [pullRequest(), await standIn({ user: PERSON })];
    await run(repo, github);
    await run(repo.commit(serving()), github);
    expect(writes(github)).toEqual(['POST', 'PATCH']);
  });

  it('is made anew if it is deleted meanwhile', async () => {
    const [repo, github] = [
      pullRequest(),
      await standIn({ interrupt: ({ method }) => (method === 'PATCH' ? { status: 404 } : undefined) }),
    ];
    await run(repo, github);
    await run(repo.commit(serving()), github);
    expect(writes(github)).toEqual(['POST', 'PATCH', 'POST']);
  });

  it('fits, however many breaks there are', async () => {
    const names = Array.from({ length: 600 }, (_, index) => `${(index * 7919).toString(36)}${'x'.repeat(60)}`);
    const github = await standIn();
    await run(pullRequest(serving(...names), serving()), github);
    expect(github.comments).toMatchObject([
      { body: expect.stringContaining('specdelta accept openapi.yaml --base origin/main') },
    ]);
  });
});

describe('when GitHub refuses', () => {
  const limited = (headers) => ({ status: 403, headers, body: { message: 'API rate limit exceeded' } });

  it.each([
    ['a fork', ({ method }) => (method === 'GET' ? undefined : FORBIDDEN), /403.*pull-requests: write.*fork/, 2],
    [
      'a limit that ends in an hour',
      () => limited({ 'x-ratelimit-remaining': 0, 'x-ratelimit-reset': Math.ceil(Date.now() / 1000) + 3600 }),
      /rate limit/,
      1,
    ],
    ['a limit with no headers', () => limited({}), /rate limit is used up/, 1],
    ['a page that is no list', () => ({ status: 200 }), /not a list/, 1],
    ['an outage', () => ({ status: 502 }), /502/, 4],
    [
      'an answer that quotes the token',
      () => ({ status: 401, body: { message: `Bad ${TOKEN}` } }),
      /401 \(Bad \*\*\*\)/,
      1,
    ],
  ])('%s is told of, and the verdict stands', async (_, interrupt, cause, calls) => {
    const github = await standIn({ interrupt });
    const { code, stderr, summary, outputs } = await run(pullRequest(), github);
    expect([code, outputs.breaking, github.requests.length]).toEqual([1, 'true', calls]);
    expect([stderr, summary]).toEqual([
      expect.stringMatching(cause),
      expect.stringContaining('comment was not written'),
    ]);
  });

  it('a passing verdict stands too, and no host is guessed', async () => {
    const github = await standIn({ interrupt: () => FORBIDDEN });
    expect((await run(pullRequest(), github, { 'fail-on': 'never' })).code).toBe(0);
    expect((await run(pullRequest(), { env: {} })).stderr).toContain('GITHUB_API_URL');
  });

  it.each(['GET', 'PATCH'])('one 502 for a %s leaves no old verdict standing', async (failing) => {
    let outages = 0;
    const github = await standIn({
      interrupt: ({ method }) => (method === failing && outages && outages-- ? { status: 502 } : undefined),
    });
    const repo = pullRequest();
    await run(repo, github);
    await run(repo.commit(serving('a', 'b')), github);
    outages = 1;
    await run(repo.commit(serving('a')), github);
    expect(github.comments).toMatchObject([{ body: expect.stringContaining('Failed') }]);
  });

  it('a comment that was made in spite of a 502 is not made twice', async () => {
    const interrupt = ({ method, body }) =>
      method === 'POST' && github.comments.push({ id: 1, user: BOT, ...body }) ? { status: 502 } : undefined;
    const github = await standIn({ interrupt });
    const { stderr } = await run(pullRequest(), github);
    expect([github.comments.length, stderr]).toEqual([1, '']);
  });

  it('a short limit is waited out', async () => {
    const github = await standIn({
      interrupt: (_, seen) => (seen.length === 2 ? { status: 429, headers: { 'retry-after': 1 } } : undefined),
    });
    await run(pullRequest(), github);
    const [, refused, repeated] = github.requests;
    expect([github.comments.length, repeated.time - refused.time >= 990]).toEqual([1, true]);
  });

  it('a redirect is followed with its method, but the token stays with the API', async () => {
    const moved =
      (to) =>
      ({ path }) =>
        path.includes('/repos/')
          ? { status: 301, headers: { location: `${to()}/repositories/1/issues/7/comments` } }
          : undefined;
    const renamed = await standIn({ interrupt: moved(() => renamed.root) });
    await run(pullRequest(), renamed);
    expect(renamed.comments).toHaveLength(1);

    const elsewhere = await standIn();
    const { stderr } = await run(pullRequest(), await standIn({ interrupt: moved(() => elsewhere.root) }));
    expect([stderr, elsewhere.requests]).toEqual([expect.stringContaining('another host'), []]);
  });
});
