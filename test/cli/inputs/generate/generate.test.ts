import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, rmSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { changesOf, refusal, serving } from '../../../helpers/branch.js';
import { BIN, ENV, Folder, repository } from '../../../helpers/cli.js';

const SPEC = 'build/openapi.yaml';
const BUILD = `mkdir -p build && cp routes.txt ${SPEC}`;
const routes = (...paths) => ({ 'routes.txt': serving(...paths) });
const REMOVED = ['error endpoint-removed GET /b'];

/** A branch whose sources drop an endpoint. Every run is also checked to leave no temporary folder. */
function project(files = {}) {
  const repo = repository({ '.gitignore': 'build', ...routes('/a', '/b'), ...files });
  repo.git('tag', 'v1');
  repo.git('checkout', '-b', 'feature');
  repo.write(routes('/a'));
  const temporary = new Folder();
  const run = (args, { env = {}, cwd = '.' } = {}) => {
    const result = repo.run(args, { cwd, env: { TMPDIR: temporary.path, ...env } });
    expect(readdirSync(temporary.path)).toEqual([]);
    return result;
  };
  const check = (command = BUILD, options = {}, spec = SPEC) =>
    run(['check', spec, '--base', 'main', '--generate', command, '--format', 'json'], options);
  return { repo, temporary, run, check };
}

/** All that git knows of a repository, but for its objects. */
const stateOf = (repo) => [
  repo.git('status', '--short', '--branch'),
  repo.git('for-each-ref'),
  repo.read('.git/config'),
  readdirSync(repo.at('.git')),
];

describe('--generate', () => {
  it("compares what the command writes at the base and in the work tree, and points at the user's path", () => {
    const { repo, check } = project();
    const before = stateOf(repo);
    const result = check(`echo "version $(git describe --tags)" && ${BUILD}`);
    expect([result.code, changesOf(result)]).toEqual([1, REMOVED]);
    expect(result.stderr.match(/version v1/g)).toHaveLength(2);
    expect(JSON.parse(result.stdout).changes[0].location).toMatchObject({
      old: { file: `main:${SPEC}` },
      near: { file: SPEC },
    });
    expect(stateOf(repo)).toEqual(before);
    expect(check().code).toBe(1);
  });

  it("keeps what the build does at the base out of the repository, also from a hook's environment", () => {
    const { repo, check } = project();
    const before = stateOf(repo);
    const meddling = `if grep -q /b routes.txt; then git config core.hooksPath .husky && git rm -q --cached routes.txt; fi; ${BUILD}`;
    expect(check(meddling, { env: { GIT_DIR: repo.at('.git'), GIT_INDEX_FILE: repo.at('.git/index') } }).code).toBe(1);
    expect(stateOf(repo)).toEqual(before);
  });

  it("runs in the same subfolder, with variables that lead to the base's sources", () => {
    const { repo, check } = project({ 'service/README': '' });
    const result = check('mkdir -p build && cp "$SOURCES/routes.txt" build/openapi.yaml', {
      cwd: 'service',
      env: { SOURCES: repo.path },
    });
    expect(changesOf(result)).toEqual(REMOVED);
    repo.write({ 'later/README': '' });
    expect(check(BUILD, { cwd: 'later' })).toMatchObject(refusal(/cannot run at main/));
  });

  it('reads the files that the spec refers to from the same build', () => {
    const { check } = project({ 'root.txt': { openapi: '3.1.0', paths: { $ref: 'parts.yaml#/paths' } } });
    expect(changesOf(check(`mkdir -p build && cp root.txt ${SPEC} && cp routes.txt build/parts.yaml`))).toEqual(
      REMOVED,
    );
  });

  it('stops what the command leaves running', () => {
    const { check } = project();
    const result = check(`(sleep 30; echo survived) & ${BUILD}`);
    expect([result.code, result.stderr.includes('survived')]).toEqual([1, false]);
  });

  it('serves the other commands', () => {
    const { repo, run } = project();
    const flags = [SPEC, '--base', 'main', '--generate', BUILD];
    for (const command of ['diff', 'changelog', 'migration'])
      expect(run([command, ...flags])).toMatchObject({ code: 0, stdout: expect.stringContaining('GET /b') });
    expect(run(['accept', ...flags, '--reason', 'Unused']).code).toBe(0);
    expect(repo.read('specdelta.yaml')).toContain(`spec: ${SPEC}`);
    expect(run(['check', ...flags]).code).toBe(0);
  });

  it('builds each revision of a history, and stops where one does not build', () => {
    const { repo, run } = project();
    repo.commit({}, 'Drop').git('tag', 'v2');
    repo.commit({ README: '' }, 'Explain').commit(routes('/a', '/c'), 'Add');
    const history = (command, ...flags) => run(['history', SPEC, '--generate', command, ...flags]);
    expect(history(BUILD).stdout.match(/^## \w+|GET \/\w/gm)).toEqual([
      '## Unreleased',
      'GET /c',
      '## v2',
      'GET /b',
      '## v1',
    ]);
    expect(history(BUILD, '--commits').stdout.match(/(?<=^## \w+ )\w+/gm)).toEqual(['Add', 'Drop', 'Start']);
    const lately = `! grep -q /b routes.txt && ${BUILD}`;
    expect(history(lately)).toMatchObject(refusal(/exited with code 1 at v1.*--since/));
    expect(history(lately, '--since', 'v2').stdout).toContain('GET /c');
  });

  it('expands a glob after each build, so a service that is built no more is seen', () => {
    const { repo, check } = project({ 'other.txt': serving('/other') });
    const all = 'mkdir -p build; for name in *.txt; do cp $name build/$name.yaml; done';
    expect(changesOf(check(all, {}, 'build/*.yaml'))).toEqual(REMOVED);
    rmSync(repo.at('other.txt'));
    expect(check(all, {}, 'build/*.yaml')).toMatchObject(refusal(/build\/other\.txt\.yaml: was there before/));
    expect(changesOf(check(`rm -rf build; ${all}`, {}, 'build/*.yaml'))).toEqual([
      ...REMOVED,
      'error endpoint-removed GET /other',
      'info description-changed',
    ]);
  });

  it('builds the base whole in a shallow and sparse clone, with its submodules', () => {
    const shared = repository(routes('/a', '/b'));
    const source = repository({ '.gitignore': 'build', 'docs/README': '' });
    const local = ['-c', 'protocol.file.allow=always'];
    source.git(...local, 'submodule', 'add', shared.path, 'shared');
    source.commit();
    const clone = new Folder();
    clone.git(...local, 'clone', '--depth', '1', '--recurse-submodules', `file://${source.path}`, '.');
    clone.git('sparse-checkout', 'set', '--no-cone', '/*', '!/docs');
    clone.write({ 'shared/routes.txt': serving('/a') });
    const command = `git log --oneline && ls >&2 && mkdir -p build && cp shared/routes.txt ${SPEC}`;
    const result = clone.run(['check', SPEC, '--base', 'HEAD', '--generate', command, '--format', 'json']);
    expect([changesOf(result), result.stderr.match(/^docs$/gm)]).toEqual([REMOVED, ['docs']]);
  });

  it.each([
    ['fails at the base', 'exit 3', /exited with code 3 at main.*must install.*If this branch adds the build/],
    ['fails in the work tree', `${BUILD} && grep -q /b routes.txt`, /exited with code 1 in the work tree/],
    ['is killed', 'kill -9 $$', /ended by SIGKILL/],
    ['writes nothing', 'mkdir -p build/cache && chmod 500 build', /openapi\.yaml: .* wrote no such spec at main/],
    ['leaves the old file', `test -f ${SPEC} || { ${BUILD}; }`, /was not written again/],
    ['writes no OpenAPI', `mkdir -p build && echo hello > ${SPEC}`, /main:build\/openapi\.yaml.*not an OpenAPI/],
    ['is empty', ' ', /must be a shell command/],
  ])('exits 2 if the command %s', (_, command, words) => {
    const { repo, check } = project();
    repo.write({ [SPEC]: serving('/a', '/b') });
    expect(check(command)).toMatchObject(refusal(words));
  });

  it('takes no committed copy for a fresh one, finds its base, and is never read from the config', () => {
    const { repo, run, check } = project({ 'openapi.yaml': serving('/a') });
    expect(check('true', {}, 'openapi.yaml')).toMatchObject(refusal(/ran at main, and was not written again/));
    expect(changesOf(check('cp -p routes.txt openapi.yaml', {}, 'openapi.yaml'))).toEqual(REMOVED);
    expect(
      changesOf(run(['check', 'openapi.yaml', '--generate', 'cp -p routes.txt openapi.yaml', '--format=json'])),
    ).toEqual(REMOVED);
    repo.write({ 'specdelta.yaml': { generate: 'touch ran' } });
    expect(run(['check', 'openapi.yaml', '--base', 'main'])).toMatchObject(refusal(/generate/));
    expect(readdirSync(repo.path)).not.toContain('ran');
  });

  it.each([
    ['SIGINT', 'echo started; sleep 60; echo survived'],
    ['SIGTERM', "trap '' TERM; echo started; sleep 60; echo survived"],
  ])('stops the command and removes the checkout on %s', async (signal, command) => {
    const { repo, temporary } = project();
    const before = stateOf(repo);
    const args = [BIN, 'check', SPEC, '--base', 'main', '--generate', command];
    const child = spawn(process.execPath, args, { cwd: repo.path, env: { ...ENV, TMPDIR: temporary.path } });
    let said = '';
    child.stderr.on('data', (chunk) => (said += chunk));
    await vi.waitFor(() => expect(said).toContain('started'), 60_000);
    expect(readdirSync(temporary.path)).toHaveLength(1);
    child.kill(signal);
    // The command shares standard error, which closes only once it and its children have ended too.
    expect(await once(child, 'close')).toEqual([null, signal]);
    expect([said.includes('survived'), readdirSync(temporary.path), stateOf(repo)]).toEqual([false, [], before]);
  });
});
