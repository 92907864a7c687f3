import { dump } from 'js-yaml';
import { describe, expect, it } from 'vitest';
import { Folder, repository } from '../../helpers/cli.js';
import { serve } from '../../helpers/loopback.js';
import { checkout, pullRequest, runAction, serving } from './runner.js';
import { standIn, TOKEN } from './stand-in.js';

const OLD = serving('a', 'b')['openapi.yaml'];
const removedB = { code: 1, stdout: expect.stringMatching(/^::error .*GET \/b/) };

/** Runs on pull request 7, with a token. */
const commenting = (repo, github, inputs, pull = {}) =>
  runAction(repo, {
    inputs: { token: TOKEN, ...inputs },
    payload: { pull_request: { number: 7, ...pull } },
    env: github.env,
  });

describe('the input "old"', () => {
  it.each(['pull_request', 'push'])('names a file, on a %s, with no repository', async (event) => {
    const folder = new Folder().write({ 'old.yaml': OLD, ...serving('a'), 'specdelta.yaml': 'base: main' });
    expect(await runAction(folder, { event, inputs: { old: 'old.yaml' } })).toMatchObject(removedB);
  });

  it('names a URL, whose secrets stay out of the comment', async () => {
    const [{ host }, github] = [await serve((_, reply) => reply.end(dump(OLD))), await standIn()];
    const old = `http://me:hush@${host}/spec?key=hush`;
    expect(await commenting(new Folder().write(serving('a')), github, { old })).toMatchObject(removedB);
    expect(github.comments[0].body).toContain(`accept http://${host}/spec openapi.yaml`);
    expect(github.comments[0].body).not.toContain('hush');
  });

  it.each(['v1:openapi.yaml', 'release:openapi.yaml', 'HEAD~1:openapi.yaml'])('fetches %s', async (old) => {
    const origin = repository(serving('a', 'b'));
    origin.git('tag', 'v1');
    origin.git('branch', 'release');
    const clone = checkout(origin.commit(serving('a')), 'refs/heads/main');
    expect(await runAction(clone, { event: 'release', inputs: { old } })).toMatchObject(removedB);
  });

  it.each([{ base: 'main' }, { generate: 'true' }, { specs: 'a.yaml\nb.yaml' }])(
    'is refused with %j',
    async (inputs) => {
      expect(await runAction(new Folder(), { inputs: { old: 'old.yaml', ...inputs } })).toMatchObject({
        code: 2,
        stderr: expect.stringContaining('the "old" input'),
      });
    },
  );
});

describe('the input "changelog"', () => {
  it('publishes compatible changes, in the summary and the comment', async () => {
    const [repo, github] = [pullRequest(serving('a')), await standIn()];
    await commenting(repo, github, { changelog: 'true' });
    repo.commit(serving('a', 'fresh'));
    expect((await commenting(repo, github, {})).summary).not.toContain('/fresh');
    expect(github.comments).toEqual([]);
    const { code, summary } = await commenting(repo, github, { changelog: 'true' });
    const notes = repo.run(['changelog', 'openapi.yaml', '--base', 'main']).stdout;
    expect([code, notes]).toEqual([0, expect.stringContaining('GET /fresh')]);
    for (const text of [summary, github.comments[0].body]) expect(text).toContain(notes);
  });

  it('cuts notes that a comment has no room for', async () => {
    const names = Array.from({ length: 400 }, (_, index) => `${(index * 7919).toString(36)}${'é'.repeat(200)}`);
    const github = await standIn();
    const { summary } = await commenting(pullRequest(serving()).commit(serving(...names)), github, {
      changelog: 'true',
    });
    expect(github.comments).toMatchObject([{ body: expect.stringContaining('left out for length') }]);
    expect(summary).toContain(`GET /${names.at(-1).slice(0, 20)}`);
  });

  it('must be true or false', async () => {
    expect((await runAction(pullRequest(serving('a')), { inputs: { changelog: 'yes' } })).code).toBe(2);
  });
});

describe('the input "waive-label"', () => {
  const inputs = { 'waive-label': 'breaking ok' };
  const labels = [{ name: 'docs' }, { name: 'Breaking OK' }];
  const broken = () => pullRequest(serving('a', 'b')).commit(serving('a'));

  it('passes a pull request with that label, with the same findings and outputs', async () => {
    const [repo, github] = [broken(), await standIn()];
    const plain = await commenting(repo, github, inputs, { labels: [{ name: 'breaking' }] });
    expect(plain).toMatchObject(removedB);
    const waived = await commenting(repo, github, inputs, { labels });
    expect(waived).toMatchObject({ code: 0, stdout: plain.stdout, outputs: plain.outputs });
    expect(github.comments).toHaveLength(1);
    for (const text of [waived.summary, github.comments[0].body]) expect(text).toMatch(/label "breaking ok".*GET \/b/s);
  });

  it('does not pass a check that could not run', async () => {
    const repo = broken().commit({ 'openapi.yaml': 'a: [' });
    expect((await commenting(repo, await standIn(), inputs, { labels })).code).toBe(2);
  });

  it('holds in a merge queue, given a token to read the labels with', async () => {
    const [repo, { env }] = [broken(), await standIn({ labels })];
    const payload = { merge_group: { base_ref: 'main', head_ref: 'refs/heads/gh-readonly-queue/main/pr-7-abc123' } };
    const run = (token) => runAction(repo, { event: 'merge_group', inputs: { ...inputs, token }, payload, env });
    expect([await run(TOKEN), await run('')]).toMatchObject([
      { code: 0 },
      { code: 1, stderr: expect.stringContaining('no "token"') },
    ]);
  });
});
