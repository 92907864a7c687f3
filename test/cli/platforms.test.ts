import { execFileSync } from 'node:child_process';
import { readFileSync, renameSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { splitGlob } from '../../src/cli/inputs/patterns.js';
import { refusal, serving } from '../helpers/branch.js';
import { ENV, Folder, repository } from '../helpers/cli.js';

it("keeps the scripts' line endings in a clone with core.autocrlf", () => {
  const files = Object.fromEntries(['.gitattributes', 'bin/action.sh'].map((name) => [name, readFileSync(name)]));
  const clone = new Folder();
  clone.git('clone', '--config=core.autocrlf=true', repository(files).path, '.');
  expect(clone.read('bin/action.sh')).not.toContain('\r');
});

it('takes backslashes in a glob for separators on Windows only', () => {
  expect(splitGlob('apis\\*\\v1.yaml', 'win32')).toEqual({ folder: 'apis/', pattern: '*/v1.yaml' });
  expect(splitGlob('apis/*\\[1].yaml', 'linux')).toEqual({ folder: 'apis/', pattern: '*\\[1].yaml' });
});

describe('an argument that Git Bash took for a file', () => {
  const check = (env, ...flags) =>
    new Folder()
      .write({ 'old.yaml': serving('/a', '/beta/b'), 'new.yaml': serving('/a', '/v1/b') })
      .run(['check', 'old.yaml', 'new.yaml', ...flags], { env: { MSYSTEM: 'MINGW64', ...env } });

  it.each([
    ['--exclude', 'C:/Program Files/Git/beta/**'],
    ['--map-prefix', 'C:/Program Files/Git/beta=/v1'],
  ])('is restored: %s %s', (...flags) => {
    expect(check({ EXEPATH: 'C:\\Program Files\\Git\\bin' }, ...flags).code).toBe(0);
  });

  it('is refused if it cannot be restored', () => {
    expect(check({}, '--exclude', 'B:/**')).toMatchObject(refusal(/MSYS_NO_PATHCONV=1/));
  });
});

it("gives a command to paste for a repository of another user's", () => {
  const home = new Folder();
  const cwd = "it's here";
  renameSync(repository({ 'openapi.yaml': serving('/a') }).path, home.at(cwd));
  const env = { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1', GIT_CONFIG_GLOBAL: home.at('config') };
  const check = () => home.run(['check', 'openapi.yaml', '--base', 'main'], { cwd, env });
  const { code, stderr } = check();
  expect([code, stderr]).toEqual([2, expect.stringMatching(/^[^\n]*git config --global[^\n]*\n$/)]);
  execFileSync('sh', ['-c', /git config .*/.exec(stderr)[0]], { cwd: home.path, env: { ...ENV, ...env } });
  expect(check().code).toBe(0);
});
