import { readFileSync } from 'node:fs';
import { load } from 'js-yaml';
import { describe, expect, it } from 'vitest';
import { serving } from '../helpers/branch.js';
import { repository } from '../helpers/cli.js';
import { api } from '../helpers/specs.js';

const [HOOK] = load(readFileSync('.pre-commit-hooks.yaml', 'utf8'));
const [COMMAND, ...WORDS] = HOOK.entry.split(' ');
const runHook = (repo) => repo.run([...WORDS, ...HOOK.args]);

it('runs before a commit only, where HEAD is still the version before', () => {
  expect(HOOK.stages).toEqual(['pre-commit']);
});

it('sees a break in any file of the spec', () => {
  expect([COMMAND, HOOK.pass_filenames, HOOK.always_run]).toEqual(['specdelta', false, true]);
  const repo = repository({ 'openapi.yaml': api({ paths: { '/a': { $ref: 'a.yaml' } } }), 'a.yaml': { get: {} } });
  expect(runHook(repo).code).toBe(0);
  repo.write({ 'a.yaml': { put: {} } }).git('add', '--all');
  expect(runHook(repo).code).toBe(1);
});

describe('during a merge', () => {
  /** main has removed /b and added /theirs. The branch has added /ours, and is merging main. */
  function merging(...resolved) {
    const repo = repository({ 'openapi.yaml': serving('/a', '/b') });
    repo.git('branch', 'feature');
    repo.commit({ 'openapi.yaml': serving('/a', '/theirs') }).git('checkout', 'feature');
    repo
      .commit({ 'openapi.yaml': serving('/a', '/b', '/ours') })
      .git('merge', '--no-commit', '--strategy=ours', 'main');
    return repo.write({ 'openapi.yaml': serving(...resolved) });
  }
  const againstMain = (repo) => repo.run(['check', 'openapi.yaml', '--base', 'main']);

  it("does not blame the other branch's break", () => {
    const repo = merging('/a', '/ours', '/theirs');
    expect(runHook(repo)).toMatchObject({ code: 0, stdout: expect.stringMatching(/GET \/b.*with\s+the\s+merge/s) });
    expect(againstMain(repo).code).toBe(0);
  });

  it('fails what the resolution itself takes away', () => {
    expect([merging('/ours', '/theirs'), merging('/a', '/theirs')].map((repo) => runHook(repo).code)).toEqual([1, 1]);
    expect(againstMain(merging('/a', '/ours'))).toMatchObject({ code: 1, stdout: expect.stringContaining('/theirs') });
  });
});
