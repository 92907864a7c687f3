import { readdirSync, symlinkSync } from 'node:fs';
import { load } from 'js-yaml';
import { describe, expect, it } from 'vitest';
import { branch, CHECK, FIELDS, SPEC, user } from '../helpers/branch.js';
import { Folder, repository } from '../helpers/cli.js';
import { api, INTEGER, STRING } from '../helpers/specs.js';

describe('check --base', () => {
  it('fails on a break in a referenced file, until it is accepted, and again on another break or on expiry', () => {
    const repo = branch().commit({
      ...user({ ...FIELDS, id: STRING }),
      'specdelta.yaml': '# Owned by the API team\nfailOn: error # not lower\n',
    });
    const check = (date = '2030-01-01') => repo.run([...CHECK, '--date', date]);
    expect(check()).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/api\/user\.yaml:4:5: error: .*"user\.id"/),
    });

    expect(
      repo.run([
        'accept',
        SPEC,
        '--base',
        'main',
        '--reason',
        'Agreed: #12',
        '--until',
        '2030-06-30',
        '--date',
        '2030-01-01',
      ]).code,
    ).toBe(0);
    expect(repo.read('specdelta.yaml')).toMatch(/^# Owned by the API team\nfailOn: error # not lower\n/);
    expect(load(repo.read('specdelta.yaml')).accepted).toEqual([
      {
        id: expect.any(String),
        description: expect.stringContaining('user.id'),
        reason: 'Agreed: #12',
        until: '2030-06-30',
        spec: SPEC,
        once: expect.any(String),
      },
    ]);
    expect(check()).toMatchObject({ code: 0, stdout: expect.stringContaining('Accepted until 2030-06-30') });
    for (const command of ['changelog', 'migration'])
      expect(repo.run([command, SPEC, '--base', 'main']).stdout).toContain('user.id');

    repo.commit(user({ age: INTEGER, email: STRING, name: STRING, id: { ...STRING, description: 'Opaque' } }));
    expect([check().code, check('2030-06-30').code]).toEqual([0, 0]);
    expect(check('2030-07-01')).toMatchObject({ code: 1, stderr: expect.stringContaining('expired on 2030-06-30') });
    repo.write(user({ id: STRING, name: STRING }));
    expect(check().code).toBe(1);
    repo.write(user({ ...FIELDS, id: { type: 'boolean' } }));
    expect(check().code).toBe(1);

    repo.write(user(FIELDS));
    expect(check()).toMatchObject({ code: 0, stderr: expect.stringContaining('stale') });
    expect(repo.run(['accept', SPEC, '--base', 'main', '--prune']).code).toBe(0);
    expect([load(repo.read('specdelta.yaml')).accepted, readdirSync(repo.path).sort()]).toEqual([
      [],
      ['.git', 'api', 'specdelta.yaml'],
    ]);
  });

  it("does not blame the branch for others' commits", () => {
    const repo = branch().commit({ 'notes.txt': 'unrelated' });
    repo.git('checkout', 'main');
    repo.commit(user({ ...FIELDS, phone: STRING })).git('checkout', 'feature');
    expect(repo.run(CHECK).code).toBe(0);
    expect(repo.run(['check', `main:${SPEC}`, SPEC]).code).toBe(1);
  });

  it('works from a subfolder, with annotations from the top of the repository', () => {
    const repo = branch().write(user({ id: INTEGER, name: STRING }));
    const run = (...args) => repo.run(['check', ...args, '--format', 'github'], { cwd: 'api' });
    for (const args of [
      ['openapi.yaml', '--base', 'main'],
      ['main:openapi.yaml', 'openapi.yaml'],
      [`main:${SPEC}`, 'openapi.yaml'],
    ]) {
      expect(run(...args)).toMatchObject({
        code: 1,
        stdout: expect.stringMatching(/^::error file=api\/user\.yaml,line=1,/),
      });
    }
  });

  it('passes a new spec with a notice, but follows a renamed one and fails a deleted one', () => {
    const repo = branch().commit({ 'other.yaml': api() });
    expect(repo.run(['check', 'other.yaml', '--base', 'main'])).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('new since main'),
    });
    repo.git('mv', SPEC, 'api/renamed.yaml');
    repo.write(user({ id: INTEGER }));
    expect([repo.run(['check', 'api/renamed.yaml', '--base', 'main']).code, repo.run(CHECK).code]).toEqual([1, 1]);
    expect(repo.run(['check', 'typo.yaml', '--base', 'main'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('no such file'),
    });
  });

  it("takes several specs, and keeps each one's accepted changes to itself", () => {
    const served = api({ paths: { '/health': { get: {} } } });
    const repo = repository({ 'a.yaml': served, 'b.yaml': served }).write({ 'a.yaml': api(), 'b.yaml': api() });
    repo.run(['accept', 'a.yaml', '--base', 'main', '--reason', 'Unused']);
    const { code, stdout } = repo.run(['check', 'a.yaml', 'b.yaml', '--base', 'main', '--format', 'json']);
    expect([code, JSON.parse(stdout).map(({ changes }) => changes[0].accepted?.reason)]).toEqual([
      1,
      ['Unused', undefined],
    ]);
    expect(repo.run(['accept', 'b.yaml', '--base', 'main', '--prune']).stdout).toBe('Nothing to drop.\n');
  });

  it('follows a spec that changed its format, or whose linked folder moved', () => {
    const served = api({ paths: { '/health': { get: {} } } });
    const repo = repository({ 'old/spec.yaml': served, 'v1/a.yaml': { ...served, info: {} } });
    symlinkSync('v1', repo.at('current'));
    repo.commit().git('rm', '--quiet', 'old/spec.yaml', 'current');
    repo.write({ 'openapi.json': JSON.stringify(api()), 'v2/a.yaml': api() });
    symlinkSync('v2', repo.at('current'));
    expect(['openapi.json', 'current/a.yaml'].map((spec) => repo.run(['check', spec, '--base', 'HEAD']).code)).toEqual([
      1, 1,
    ]);
  });

  it('refuses a spec that git ignores, and passes a first commit', () => {
    const repo = new Folder().write({ '.gitignore': 'built.yaml', 'built.yaml': api(), 'a.yaml': api() });
    repo.git('init');
    expect(['built.yaml', 'a.yaml'].map((spec) => repo.run(['check', spec, '--base', 'HEAD']).code)).toEqual([2, 0]);
  });

  it('ties an acceptance made with REV:path to its spec, and never drops an expiry unasked', () => {
    const served = api({ paths: { '/health': { get: {} } } });
    const repo = repository({ 'a.yaml': served, 'b.yaml': served }).write({ 'a.yaml': api(), 'b.yaml': api() });
    const accept = (...flags) => repo.run(['accept', 'main:a.yaml', 'a.yaml', '--reason', 'Unused', ...flags]).code;
    expect([accept('--date', '2030-01-01', '--until', '2030-02-01'), accept('--date', '2030-03-01')]).toEqual([0, 2]);
    expect(
      ['a.yaml', 'b.yaml'].map((spec) => repo.run(['check', spec, '--base', 'main', '--date', '2030-01-01']).code),
    ).toEqual([0, 1]);
  });

  it('says how to fetch what a shallow clone lacks', () => {
    const source = branch().commit({ 'notes.txt': 'one' });
    const clone = new Folder();
    clone.git('clone', '--depth', '1', '--branch', 'feature', `file://${source.path}`, '.');
    const { code, stderr } = clone.run(['check', SPEC, '--base', 'origin/main']);
    expect([code, stderr]).toEqual([2, expect.stringContaining('shallow clone')]);
    clone.git(.../"git (fetch[^"]*)"/.exec(stderr)[1].split(' '));
    expect(clone.run(['check', SPEC, '--base', 'origin/main']).code).toBe(0);
  });

  it('never takes a revision for an option or for shell code', () => {
    const repo = branch();
    for (const base of ['--output=leak', '$(touch leak)'])
      expect(repo.run(['check', SPEC, `--base=${base}`]).stderr).toContain('not found');
    expect(repo.git('status', '--short')).toBe('');
  });
});
