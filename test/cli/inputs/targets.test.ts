import { renameSync, rmSync } from 'node:fs';
import { dump } from 'js-yaml';
import { describe, expect, it } from 'vitest';
import { changesOf, refusal, serving } from '../../helpers/branch.js';
import { Folder, repository } from '../../helpers/cli.js';

const JSON_OUT = ['--format', 'json'];
const REMOVED = ['error endpoint-removed GET /b'];
const titled = (title, ...paths) => ({ ...serving(...paths), info: { title, version: '1' } });

function feature(files = {}) {
  const repo = repository({ 'api/openapi.yaml': serving('/a', '/b'), ...files });
  repo.git('checkout', '-b', 'feature');
  return repo.commit({ 'api/openapi.yaml': serving('/a') });
}

describe('with no arguments', () => {
  it.each([
    [['check'], 1, 'GET /b'],
    [['check', 'api/openapi.yaml'], 1, 'GET /b'],
    [['check', '.', '--base', 'main'], 1, 'GET /b'],
    [['check', 'api/'], 1, 'GET /b'],
    [['diff'], 0, 'GET /b'],
    [['changelog'], 0, 'GET /b'],
    [['migration'], 0, 'GET /b'],
    [['accept', '--reason', 'Unused'], 0, 'Accepted'],
  ])('%j compares the branch with the default branch, and says so', (args, code, text) => {
    const stderr = 'Comparing api/openapi.yaml with main.\n';
    expect(feature().run(args)).toEqual({ code, stdout: expect.stringContaining(text), stderr });
  });

  it.each([
    [['history', '--commits'], 'GET /b'],
    [['validate'], 'api/openapi.yaml is'],
  ])('%j finds the spec too', (args, text) => {
    const stderr = 'Found api/openapi.yaml.\n';
    expect(feature().run(args)).toMatchObject({ stdout: expect.stringContaining(text), stderr });
  });

  it('refuses a spec that --generate did not write', () => {
    expect(feature().run(['check', '--generate', 'exit 0'])).toMatchObject(refusal(/was not written again/));
  });

  it('takes every tracked spec of either revision, and no other file', () => {
    const repo = feature({
      'gone/api.json': JSON.stringify({ paths: { '/gone': { get: {} } }, swagger: '2.0' }),
      '.well-known/spec.YML': serving('/dot'),
      'utf16.yaml': Buffer.from(`\ufeff${dump(serving('/wide'))}`, 'utf16le'),
      'package.json': JSON.stringify({ name: 'x', dependencies: { openapi: '3.0.0' } }),
      'fragment.yaml': { components: { schemas: { A: { example: { openapi: '3.1.0' } } } } },
      'chart.yaml': '{{ if x }}\ndata: [\n  spec: |\n    openapi: 3.0.0\n',
      'application.yml': { swagger: { enabled: true }, components: {} },
      'application-dev.yml': 'swagger:\n  version: @project.version@\n',
      'node_modules/x/openapi.yaml': serving('/vendored'),
    });
    rmSync(repo.at('gone'), { recursive: true });
    const { stdout } = repo.write({ 'draft.yaml': serving('/untracked') }).run(['check', ...JSON_OUT]);
    expect(JSON.parse(stdout).map((diff) => diff.old.source)).toEqual([
      'main:.well-known/spec.YML',
      'main:api/openapi.yaml',
      'main:utf16.yaml',
      'main:gone/api.json',
    ]);
    expect(changesOf(repo.run(['check', 'gone', ...JSON_OUT]))).toContain('error endpoint-removed GET /gone');
  });

  it('looks only below the current folder', () => {
    const repo = feature({ 'other[1]/openapi.yaml': serving('/x') });
    expect(repo.run(['check'], { cwd: 'other[1]' })).toMatchObject({
      code: 0,
      stderr: 'Comparing openapi.yaml with main.\n',
    });
  });

  it('follows a spec that moved', () => {
    const repo = feature();
    repo.git('mv', 'api', 'spec');
    expect(changesOf(repo.run(['check', ...JSON_OUT]))).toEqual(REMOVED);
  });

  it('says to stage a spec that moved without git', () => {
    const repo = feature();
    renameSync(repo.at('api'), repo.at('spec'));
    expect(repo.run(['check']).stderr).toContain('deleted since main. If it was moved, stage the new file');
    repo.git('rm', '-r', 'api');
    expect(repo.run(['check']).stderr).toMatch(/deleted since main\n$/);
  });

  it('says that a spec which was emptied is still there', () => {
    expect(feature().write({ 'api/openapi.yaml': '' }).run(['check'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Its file is still there'),
    });
  });

  it('never passes over a spec that does not parse', () => {
    expect(feature({ 'bad.yaml': 'openapi: 3.1.0\npaths: [' }).run(['check'])).toMatchObject(
      refusal(/bad\.yaml.*"specs" in specdelta\.yaml/s),
    );
  });

  it('exits 2 where there is nothing to compare', () => {
    expect(repository({ 'a.yaml': 'a: 1' }).run(['check'])).toMatchObject(refusal(/tracks no OpenAPI description/));
    expect(new Folder().run(['check'])).toMatchObject(refusal(/not in a git repository: name two specs/));
  });

  it("takes the config's specs, from its folder, and never as OLD and NEW", () => {
    const repo = feature({
      'b.yaml': serving('/x'),
      'c.yaml': serving('/y'),
      'specdelta.yaml': { specs: ['api/*.yaml', 'b.yaml'] },
    });
    expect(repo.run(['check'], { cwd: 'api' })).toMatchObject({
      code: 1,
      stderr: 'Comparing 2 specs (openapi.yaml and ../b.yaml) with main.\n',
    });
    expect(repo.run(['check', 'c.yaml']).code).toBe(0);
    expect(repo.write({ 'specdelta.yaml': { specs: 'b.yaml' } }).run(['check']).code).toBe(0);
    expect(repo.write({ 'specdelta.yaml': { specs: ['../x.yaml'] } }).run(['check'])).toMatchObject(
      refusal(/"specs" must stay inside/),
    );
  });

  it('writes notes for each spec that changed', () => {
    const repo = feature({ 'b.yaml': titled('Billing', '/x'), 'c.yaml': titled('Catalogue', '/y') });
    repo.write({ 'b.yaml': titled('Billing', '/x', '/z') });
    const { stdout } = repo.run(['changelog']);
    expect(['GET /b', 'GET /z', 'Catalogue'].map((text) => stdout.includes(text))).toEqual([true, true, false]);
    repo.run(['changelog', '--release', '2', '--update', 'CHANGELOG.md']);
    expect(repo.read('CHANGELOG.md')).toMatch(/GET \/b.*# Billing 2.*GET \/z/s);
    expect(repo.run(['changelog', '--format', 'html'])).toMatchObject(refusal(/name one spec, or add --compose/));
  });
});

describe('the default branch', () => {
  const baseIn = (repo) => /with (\S+?)\.\s/.exec(repo.run(['check']).stderr)?.[1];

  it("is the remote's HEAD, or else has a usual name, unless the config has a base", () => {
    const repo = feature();
    repo.git('branch', '-m', 'main', 'master');
    expect(baseIn(repo)).toBe('master');
    repo.git('remote', 'add', 'origin', repo.path);
    for (const name of ['main', 'stable']) repo.git('update-ref', `refs/remotes/origin/${name}`, 'master');
    expect(baseIn(repo)).toBe('origin/main');
    repo.git('symbolic-ref', 'refs/remotes/origin/HEAD', 'refs/remotes/origin/stable');
    expect(baseIn(repo)).toBe('origin/stable');
    expect(baseIn(repo.write({ 'specdelta.yaml': 'base: master' }))).toBe('master');
  });

  it('is never just the branch that CI checked out', () => {
    const clone = new Folder();
    const origin = feature();
    origin.git('checkout', 'main');
    clone.git('clone', '--depth', '1', '--branch', 'feature', `file://${origin.path}`, '.');
    expect(clone.run(['check'])).toMatchObject(refusal(/cannot tell which is the default branch.*shallow/));
  });

  it('points to the last tag when it has all of HEAD', () => {
    const repo = repository({ 'a.yaml': serving('/a') });
    repo.git('tag', 'v1');
    expect(repo.commit().run(['changelog']).stderr).toContain(
      'only uncommitted edits count; for a release, give v1..HEAD',
    );
  });
});

describe('A..B', () => {
  it('compares two revisions, whatever the work tree holds', () => {
    const repo = feature().write({ 'api/openapi.yaml': 'broken: [' });
    for (const args of [['main..HEAD'], ['main..'], ['main..feature', 'api/openapi.yaml'], ['api', 'HEAD~1..HEAD']])
      expect(changesOf(repo.run(['check', ...args, ...JSON_OUT]))).toEqual(REMOVED);
    expect(repo.run(['check', 'main..HEAD', '--base', 'main'])).toMatchObject(refusal(/name the revisions once/));
  });

  it('starts at A itself, and with three dots where B left it', () => {
    const repo = feature();
    repo.git('checkout', 'main');
    repo.commit({ 'api/openapi.yaml': serving('/a', '/b', '/later') });
    const exact = repo.run(['diff', 'main..feature', ...JSON_OUT]);
    expect(changesOf(exact)).toEqual([...REMOVED, 'error endpoint-removed GET /later']);
    expect(exact.stderr).toContain('main...feature leaves that out');
    expect(changesOf(repo.run(['diff', 'main...feature', ...JSON_OUT]))).toEqual(REMOVED);
  });

  it('follows a spec that moved between them', () => {
    const repo = feature();
    repo.git('mv', 'api', 'spec');
    repo.commit().git('checkout', 'main');
    for (const specs of [[], ['spec/openapi.yaml']])
      expect(changesOf(repo.run(['check', 'main..feature', ...specs, ...JSON_OUT]))).toEqual(REMOVED);
  });

  it('is not seen in a path', () => {
    const repo = feature({ 'a..b.yaml': serving('/x'), 'sub/.keep': '' });
    expect(repo.run(['check', 'a..b.yaml']).code).toBe(0);
    for (const path of ['..', '../api']) expect(repo.run(['check', path], { cwd: 'sub' }).code).toBe(1);
  });
});

it('pairs the specs of two folders by their names', () => {
  const repo = feature({ 'api/more.yaml': serving('/x'), 'api/notes.json': '{ not json' });
  repo.write({ 'old/openapi.yaml': serving('/a', '/b'), 'old/more.yaml': serving('/x') });
  for (const old of ['old', 'main:api'])
    expect(changesOf(repo.run(['diff', old, 'api/', ...JSON_OUT]))).toEqual(REMOVED);
});
