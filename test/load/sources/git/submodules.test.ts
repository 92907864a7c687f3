import { describe, expect, it } from 'vitest';
import { changesOf, FIELDS, follow, refusal, serving } from '../../../helpers/branch.js';
import { Folder, repository } from '../../../helpers/cli.js';
import { api, object, response, STRING } from '../../../helpers/specs.js';

const LOCAL = ['-c', 'protocol.file.allow=always'];
const userWith = (fields) => ({ 'user.yaml': object(fields, Object.keys(fields)) });
const BREAK = { ...userWith({ ...FIELDS, id: STRING }), 'openapi.yaml': serving('/a') };
const check = (folder, spec, ...flags) => folder.run(['check', spec, '--base', 'main', ...flags]);

/** A branch that moves the submodule `shared` to a commit with `edit`. */
function bumped(edit = BREAK) {
  const shared = repository({ ...userWith(FIELDS), 'openapi.yaml': serving('/a', '/b') });
  const repo = repository({ 'api.yaml': response({ $ref: 'shared/user.yaml' }) });
  repo.git(...LOCAL, 'submodule', 'add', `file://${shared.path}`, 'shared');
  repo.commit().git('checkout', '-b', 'feature');
  shared.commit(edit);
  repo.git('-C', 'shared', 'pull');
  return repo.commit({}, 'Bump');
}

function cloneOf(repo, ...flags) {
  const clone = new Folder();
  clone.git(...LOCAL, 'clone', ...flags, repo.path, '.');
  clone.git('branch', 'main', 'origin/main');
  return clone;
}

describe('a submodule', () => {
  it('is read at the commit that the base pins, with annotations from the outer repository', () => {
    const repo = bumped();
    for (const [spec, file] of [
      ['api.yaml', 'shared/user.yaml'],
      ['shared/openapi.yaml', 'shared/openapi.yaml'],
    ]) {
      for (const args of [
        [spec, '--base', 'main'],
        [`main:${spec}`, spec],
      ]) {
        expect(repo.run(['check', ...args, '--format', 'github'])).toMatchObject({
          code: 1,
          stdout: expect.stringContaining(`::error file=${file},`),
        });
      }
    }
    expect(changesOf(check(repo, '*/openapi.yaml', '--format', 'json'))).toEqual(['error endpoint-removed GET /b']);
  });

  it('has its own past for those who work inside it, and for a tag of its own', () => {
    const repo = bumped();
    repo.git('-C', 'shared', 'tag', 'v1', 'HEAD~');
    expect(repo.run(['check', 'openapi.yaml', '--base', 'main'], { cwd: 'shared' }).code).toBe(0);
    expect(repo.run(['check', 'shared/openapi.yaml', '--base', 'v1']).code).toBe(1);
    // The submodule has this branch too, but it is not the one meant.
    expect(repo.run(['check', 'shared/openapi.yaml', '--base', 'origin/main'])).toMatchObject(refusal(/not found/));
  });

  it.each([
    ['is not checked out', [], /git submodule update --init/],
    [
      'lacks the older commit',
      ['--recurse-submodules', '--shallow-submodules'],
      /git -C shared fetch origin [\da-f]{40}/,
    ],
  ])('that %s exits 2, with a command that fetches it', (_, flags, advice) => {
    const clone = cloneOf(bumped(), ...flags);
    const results = ['api.yaml', 'shared/openapi.yaml'].map((spec) => check(clone, spec));
    expect(results).toMatchObject([refusal(advice), refusal(advice)]);
    expect(clone.run(['history', 'api.yaml', '--commits'])).toMatchObject(refusal(advice));
    follow(clone, results[0]);
    expect(check(clone, 'api.yaml').code).toBe(1);
  });

  it('is not taken for empty in two files either', () => {
    expect(cloneOf(bumped()).run(['check', 'api.yaml', 'api.yaml'])).toMatchObject(refusal(/submodule shared/));
  });

  it('is a warning when an older commit is checked out than the branch pins', () => {
    const repo = bumped();
    repo.git('-C', 'shared', 'checkout', 'HEAD~');
    expect(check(repo, 'api.yaml').stdout).toMatch(/warning: Not compared: the submodule "shared"/);
  });

  it('is followed when it moves, when a spec moves in it, and when its files are taken in', () => {
    const repo = bumped(userWith(FIELDS));
    repo.git('mv', 'shared', 'vendor');
    repo.commit().write({ 'vendor/openapi.yaml': serving('/a') });
    expect(check(repo, 'vendor/openapi.yaml').code).toBe(1);
    repo.git('mv', 'vendor', 'shared');
    repo.git('-C', 'shared', 'mv', 'openapi.yaml', 'renamed.yaml');
    expect(check(repo, 'shared/renamed.yaml').code).toBe(1);
    repo.git('rm', '--force', 'shared');
    repo.commit({ 'shared/user.yaml': BREAK['user.yaml'] });
    expect(check(repo, 'api.yaml').code).toBe(1);
  });

  it('is read inside another, from a hook, and refers to files around it', () => {
    const inner = bumped();
    inner.commit({ 'own.yaml': response({ $ref: '../name.yaml' }) }).git('checkout', 'main');
    const repo = repository({ 'name.yaml': STRING, 'top.yaml': api() });
    repo.git(...LOCAL, 'submodule', 'add', inner.path, 'inner');
    repo.git(...LOCAL, 'submodule', 'update', '--init', '--recursive');
    repo.commit().git('-C', 'inner', 'checkout', 'feature');
    repo.git('-C', 'inner', 'submodule', 'update');
    const env = { GIT_DIR: repo.at('.git'), GIT_INDEX_FILE: repo.at('.git/index') };
    expect(repo.run(['check', 'inner/api.yaml', '--base', 'HEAD', '--format', 'github'], { env })).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('file=inner/shared/user.yaml,'),
    });
    expect(check(repo, 'inner/own.yaml')).toMatchObject({ code: 0, stderr: expect.stringContaining('new since') });
  });

  it('shows in a history', () => {
    const repo = bumped();
    repo.git('tag', 'v1', 'main');
    expect(repo.run(['history', 'api.yaml', '--commits']).stdout).toMatch(/## \w+ Bump.*Breaking Changes.*\bid\b/s);
    expect(repo.run(['history', 'shared/openapi.yaml']).stdout).toMatch(/## Unreleased.*GET \/b.*## v1/s);
  });
});
