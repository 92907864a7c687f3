import { chmodSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { branch, SPEC, user } from '../../helpers/branch.js';
import { ENV, Folder, repository } from '../../helpers/cli.js';
import { INTEGER, object, response, STRING } from '../../helpers/specs.js';
import { ACTION, commitOf, pullRequest, runAction, serving } from './runner.js';

describe('the action', () => {
  it('annotates, writes the job summary, and fails', async () => {
    const repo = branch().write(user({ id: INTEGER }));
    repo.git('update-ref', 'refs/remotes/origin/main', 'main');
    const run = (inputs) => runAction(repo, { inputs: { specs: `  ${SPEC} \r\n \n`, ...inputs } });
    expect(await run()).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('::error file=api/user.yaml'),
      summary: expect.stringMatching(/name.* removed/),
    });
    expect((await run({ args: '--ignore-descriptions\n--fail-on\nnever' })).code).toBe(0);
  });

  it('takes a spec among its args for the old version, outside a pull request', async () => {
    const repo = repository({ 'old.yaml': serving('a', 'b')['openapi.yaml'], ...serving('a') }).commit();
    const payload = { before: commitOf(repo, 'HEAD~'), ref: 'refs/heads/main' };
    const run = async (args) => (await runAction(repo, { event: 'push', payload, inputs: { args } })).code;
    expect([await run(''), await run('old.yaml')]).toEqual([0, 1]);
  });

  it("checks the config's specs by default, or openapi.yaml, or else all that git tracks", async () => {
    const [whole, cut] = [serving('a', 'b'), serving('a')].map((files) => files['openapi.yaml']);
    const repo = pullRequest({ 'api/shop.yaml': whole }).commit({ 'api/shop.yaml': cut });
    const codeWith = async (files) => (await runAction(repo.commit(files))).code;
    expect([
      await codeWith({}),
      await codeWith({ 'openapi.yaml': cut }),
      await codeWith({ 'specdelta.yaml': 'specs: [api/shop.yaml]' }),
    ]).toEqual([1, 0, 1]);
  });

  it('never puts an input into a script', async () => {
    for (const { run } of ACTION.runs.steps) expect(run).not.toContain('${{');
    const repo = branch();
    const inputs = { specs: '$(touch leak); touch leak', base: '`touch leak`' };
    expect((await runAction(repo, { inputs })).code).toBe(2);
    expect(repo.git('status', '--short')).toBe('');
  });

  it('sets each output that it declares, whatever the verdict', async () => {
    const retired = { ...STRING, deprecated: true };
    const repo = pullRequest({ 'openapi.yaml': response(object({ a: STRING, b: retired, c: retired }, ['a'])) });
    const outputs = async (inputs?) => (await runAction(repo, { inputs })).outputs;
    const quiet = await outputs();
    expect(quiet).toEqual({ breaking: 'false', errors: '0', warnings: '0', bump: 'none' });
    const { id } = ACTION.runs.steps.at(-1);
    expect(Object.entries(ACTION.outputs).map(([name, { value }]) => [name, value])).toEqual(
      Object.keys(quiet).map((name) => [name, `\${{ steps.${id}.outputs.${name} }}`]),
    );

    repo.write({ 'openapi.yaml': response(object({})) });
    const broken = { breaking: 'true', errors: '1', warnings: '2', bump: 'major' };
    expect([await outputs(), await outputs({ 'fail-on': 'never' })]).toEqual([broken, broken]);
    repo.run(['accept', 'openapi.yaml', '--base', 'main', '--reason', 'Agreed']);
    expect(await outputs()).toEqual({ ...quiet, bump: 'major' });
  });

  it('generates the spec, with a command that never sees the token', async () => {
    const repo = pullRequest({ 'source.yaml': serving('a', 'b')['openapi.yaml'], '.gitignore': 'build' });
    repo.commit({ 'source.yaml': serving('a')['openapi.yaml'] });
    const generate = 'mkdir -p build\nenv\ncp source.yaml build/openapi.yaml\n';
    const { code, stdout, stderr } = await runAction(repo, {
      inputs: { specs: 'build/openapi.yaml', generate, token: 'hush-hush' },
    });
    expect([code, stdout]).toEqual([1, expect.stringMatching(/^::error file=build\/openapi\.yaml,.*GET \/b/)]);
    expect(stderr).toContain('INPUT_SPECS=');
    expect(stderr).not.toContain('hush-hush');
    expect((await runAction(repo, { inputs: { specs: 'build/openapi.yaml', generate: 'exit 3' } })).code).toBe(2);
  });

  it.each(['false\ncp source.yaml out.yaml', 'false | cat\ncp source.yaml out.yaml', 'false; cp source.yaml out.yaml'])(
    'stops generating at the first failure: %j',
    async (generate) => {
      const repo = pullRequest({ 'source.yaml': serving('a')['openapi.yaml'] });
      expect(await runAction(repo, { inputs: { specs: 'out.yaml', generate } })).toMatchObject({
        code: 2,
        stderr: expect.stringContaining('exited with code 1'),
      });
    },
  );

  it('generates with bash, and leaves it the usual path conversion', async () => {
    const repo = pullRequest({ 'source.yaml': serving('a')['openapi.yaml'] });
    const generate = '[[ -z $MSYS_NO_PATHCONV$MSYS2_ARG_CONV_EXCL ]] && cp {source,out}.yaml';
    expect((await runAction(repo, { inputs: { specs: 'out.yaml', generate } })).code).toBe(0);
  });

  it('tells Git Bash to leave the arguments alone', async () => {
    const tools = new Folder().write({ node: '#!/bin/sh\necho "$MSYS_NO_PATHCONV $MSYS2_ARG_CONV_EXCL"' });
    chmodSync(tools.at('node'), 0o755);
    expect((await runAction(tools, { env: { PATH: `${tools.path}:${ENV.PATH}` } })).stdout).toBe('1 *\n');
  });

  it('trusts its workspace whoever owns it, and no other folder', async () => {
    const repo = pullRequest(serving('a', 'b')).commit(serving('a'));
    const run = (workspace) =>
      runAction(repo, { env: { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1', GITHUB_WORKSPACE: workspace } });
    expect((await run(repo.path)).code).toBe(1);
    expect(await run(new Folder().path)).toMatchObject({ code: 2, stderr: expect.stringContaining('safe.directory') });
  });

  it('composes the specs that a glob names', async () => {
    const part = (...names) => serving(...names)['openapi.yaml'];
    const repo = pullRequest({ 'apis/a.yaml': part('a', 'moved'), 'apis/b.yaml': part('b') });
    repo.commit({ 'apis/a.yaml': part('a'), 'apis/b.yaml': part('b', 'moved') });
    const codeWith = async (compose) => (await runAction(repo, { inputs: { specs: 'apis/*.yaml', compose } })).code;
    expect([await codeWith('true'), await codeWith('false'), await codeWith('please')]).toEqual([0, 1, 2]);
  });

  it('weighs the breaks by recorded traffic', async () => {
    const line = '192.0.2.1 - - [01/Jan/2030:12:00:00 +0000] "GET /a HTTP/1.1" 200 2 "-" "ios/4.2"\n';
    const repo = pullRequest({ ...serving('a', 'b'), 'one.log': line, 'two.log': line });
    const inputs = { traffic: 'one.log\ntwo.log\n', args: '--allow-unused\n--min-calls=2' };
    expect(await runAction(repo.commit(serving('a')), { inputs })).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^::notice .*Unused/),
    });
    expect(await runAction(repo.commit(serving('b')), { inputs })).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/^::error .*2 recorded calls.*ios\/4\.2/),
      summary: expect.stringContaining('ios/4.2'),
    });
  });
});
