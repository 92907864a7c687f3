import { readFileSync } from 'node:fs';
import { load } from 'js-yaml';
import { describe, expect, it } from 'vitest';
import { branch, SPEC, user } from '../../helpers/branch.js';
import { repository } from '../../helpers/cli.js';
import { api, INTEGER, object, response, STRING } from '../../helpers/specs.js';
import { ACTION, commitOf, runAction, serving } from './runner.js';

function pullRequest(files) {
  const repo = repository(files);
  repo.git('update-ref', 'refs/remotes/origin/main', 'main');
  repo.git('checkout', '-b', 'feature');
  return repo;
}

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

  it('never puts an input into a script', async () => {
    for (const { run } of ACTION.runs.steps) expect(run).not.toContain('${{');
    const repo = branch();
    const inputs = { specs: '$(touch leak); touch leak', base: '`touch leak`' };
    expect((await runAction(repo, { inputs })).code).toBe(2);
    expect(repo.git('status', '--short')).toBe('');
  });

  it('sets each output that it declares, whatever the verdict', async () => {
    const repo = pullRequest({ 'openapi.yaml': response(object({ a: STRING, b: STRING, c: STRING }, ['a'])) });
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

it('has a pre-commit hook that sees a break in any file of the spec', () => {
  const [{ entry, args, pass_filenames, always_run }] = load(readFileSync('.pre-commit-hooks.yaml', 'utf8'));
  const [command, ...words] = entry.split(' ');
  expect([command, pass_filenames, always_run]).toEqual(['specdelta', false, true]);
  const repo = repository({ 'openapi.yaml': api({ paths: { '/a': { $ref: 'a.yaml' } } }), 'a.yaml': { get: {} } });
  const hook = () => repo.run([...words, ...args]).code;
  expect(hook()).toBe(0);
  repo.write({ 'a.yaml': { put: {} } }).git('add', '--all');
  expect(hook()).toBe(1);
});
