import { rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { changesOf, refusal, serving } from '../../helpers/branch.js';
import { Folder, repository } from '../../helpers/cli.js';
import { api, INTEGER, json, STRING } from '../../helpers/specs.js';

const GLOB = 'apis/*.yaml';
const titled = (title, ...paths) => ({ ...serving(...paths), info: { title, version: '1.0.0' } });
const users = (...paths) => ({ 'apis/users.yaml': titled('Users', ...paths) });
const orders = (...paths) => ({ 'apis/orders.yaml': titled('Orders', ...paths) });
const services = () => repository({ ...users('/users', '/carts'), ...orders('/orders') });
const changes = (folder, ...args) => changesOf(folder.run([...args, '--format', 'json']));
const MOVED = { ...users('/users'), ...orders('/orders', '/carts') };

describe('a quoted glob', () => {
  it('is expanded in each revision, so a deleted spec is seen', () => {
    const repo = services();
    rmSync(repo.at('apis/orders.yaml'));
    repo.commit({
      'apis/bills.yaml': titled('Bills', '/bills', '/bills/{id}', '/bills/{id}/lines', '/taxes', '/refunds'),
    });
    for (const args of [
      ['check', GLOB, '--base', 'HEAD~'],
      ['diff', '**/*.{yml,yaml}', '--base', 'HEAD~'],
      ['check', `HEAD~:${GLOB}`, GLOB],
      ['diff', `HEAD~:${GLOB}`, GLOB],
    ])
      expect(changes(repo, ...args).filter((change) => change.startsWith('error'))).toEqual([
        'error endpoint-removed GET /orders',
      ]);
    expect(repo.run(['check', '*.yaml', '--base', 'HEAD~'], { cwd: 'apis' }).code).toBe(1);
    expect(repo.run(['accept', GLOB, '--base', 'HEAD~', '--reason', 'Closed']).code).toBe(0);
    expect(repo.run(['check', GLOB, '--base', 'HEAD~']).code).toBe(0);
    rmSync(repo.at('apis'), { recursive: true });
    expect(repo.run(['check', GLOB, '--base', 'HEAD~', '--compose']).code).toBe(1);
  });

  it('takes a renamed spec for one spec', () => {
    const repo = services();
    repo.git('mv', 'apis/users.yaml', 'apis/people.yaml');
    expect(changes(repo, 'check', GLOB, '--base', 'main')).toEqual([]);
  });

  it('skips other kinds of file, but not a spec that is broken, untracked or no spec any more', () => {
    const repo = services().write({ 'apis/name.yaml': STRING, 'apis/node_modules/x/a.yaml': serving('/x') });
    const check = () => repo.run(['check', 'apis/**/*.yaml', '--base', 'main']);
    expect(check().code).toBe(0);
    repo.write({ 'apis/orders.yaml': { moved: 'elsewhere' } });
    expect(check().code).toBe(1);
    repo.write({ 'apis/orders.yaml': 'paths: [' });
    expect(check()).toMatchObject(refusal(/apis\/orders\.yaml:/));
    repo.write({ ...orders('/orders'), 'apis/new.yaml': titled('New') });
    expect(check()).toMatchObject(refusal(/apis\/new\.yaml: git does not track/));
  });

  it('must match a spec, and only one where one is written about', () => {
    const repo = services();
    expect(repo.run(['check', GLOB, 'spec/*.yaml', '--base', 'main'])).toMatchObject(
      refusal(/spec\/\*\.yaml: matches no spec/),
    );
    for (const args of [
      ['changelog', GLOB, '--base', 'main'],
      ['history', GLOB, '--commits'],
      ['diff', GLOB, 'apis/users.yaml'],
    ])
      expect(repo.run(args)).toMatchObject(refusal(/--compose/));
    expect(repo.run(['check', GLOB, '--base', 'main', '-o', 'apis/users.yaml'])).toMatchObject(refusal(/overwritten/));
  });

  it("leaves a file's own brackets, and git's braces, alone", () => {
    const repo = repository({ '[id]/{v}.yaml': serving('/a') }).commit({ 'a.yaml': serving() });
    expect(repo.run(['check', 'HEAD^{commit}:a.yaml', '[id]/{v}.yaml']).code).toBe(0);
    rmSync(repo.at('[id]'), { recursive: true });
    expect(repo.run(['check', '[id]/{v}.yaml', '--base', 'main']).code).toBe(1);
  });
});

describe('--compose', () => {
  it('makes no change of an endpoint that moves between files', () => {
    const repo = services().write(MOVED);
    expect(repo.run(['check', GLOB, '--base', 'main']).code).toBe(1);
    for (const args of [
      [GLOB, '--base', 'main'],
      [...Object.keys(MOVED), '--base', 'main'],
      [`main:${GLOB}`, GLOB],
    ])
      expect(changes(repo, 'diff', '--compose', ...args)).toEqual([]);
    repo.write({ 'specdelta.yaml': { base: 'main' } });
    expect(changes(repo, 'diff', '--compose', ...Object.keys(MOVED))).toEqual([]);
  });

  it('follows one file that is split into several, in two folders and in git', () => {
    const whole = titled('Shop', '/users', '/orders', '/carts', '/gone');
    const gone = ['error endpoint-removed GET /gone'];
    expect(
      changes(new Folder().write({ 'all.yaml': whole, ...MOVED }), 'check', 'all.yaml', GLOB, '--compose'),
    ).toEqual(gone);
    const repo = repository({ 'apis/all.yaml': whole });
    rmSync(repo.at('apis/all.yaml'));
    const found = changes(repo.commit(MOVED), 'check', GLOB, '--base', 'HEAD~', '--compose');
    expect(found.filter((change) => !change.startsWith('info'))).toEqual(gone);
  });

  it('writes one changelog, guide and history, and accepts a break', () => {
    const repo = services();
    repo.git('tag', 'v1');
    repo.commit(MOVED, 'Move').git('tag', 'v2');
    repo.commit({ ...users('/teams'), 'apis/bills.yaml': titled('Bills', '/bills') }, 'Rework');
    const run = (command, ...flags) => repo.run([command, GLOB, '--compose', ...flags]);
    const mentioned = ({ stdout }) => [...new Set(stdout.match(/GET \/\w+/g))].sort();
    const all = ['GET /bills', 'GET /teams', 'GET /users'];
    expect(mentioned(run('changelog', '--base', 'v1'))).toEqual(all);
    expect(mentioned(run('migration', '--base', 'v1'))).toContain('GET /users');
    expect(mentioned(run('history'))).toEqual(all);
    expect(run('history').stdout.match(/^## \w+/gm)).toEqual(['## Unreleased', '## v2', '## v1']);
    expect(run('history', '--commits').stdout.match(/(?<=^## \w+ )\w+/gm)).toEqual(['Rework', 'Start']);
    expect([
      run('check', '--base', 'v1'),
      run('accept', '--base', 'v1', '--reason', 'Agreed'),
      run('check', '--base', 'v1'),
    ]).toMatchObject([{ code: 1 }, { code: 0 }, { code: 0, stderr: '' }]);
  });

  it('exits 2 for one endpoint in two files, and names both', () => {
    const repo = services().write(orders('/orders', '/carts'));
    const args = ['check', GLOB, '--base', 'main', '--compose'];
    expect(repo.run(args)).toMatchObject(
      refusal(/GET \/carts is in both apis\/orders\.yaml:\d+ and apis\/users\.yaml:\d+/),
    );
    expect(repo.run([...args, '--exclude', '/carts']).code).toBe(0);
    expect(repo.commit().run(['history', GLOB, '--compose', '--commits'])).toMatchObject(refusal(/is in both/));
  });

  it('tells an edit once where the glob also matches files that others refer to', () => {
    const parts = (id) => ({
      'apis/common.yaml': api({ components: { responses: { Id: json(id) } } }),
      'apis/paths.yaml': {
        paths: { '/b': { get: { responses: { 200: { $ref: 'common.yaml#/components/responses/Id' } } } } },
      },
    });
    const root = api({ servers: [{ url: '/v1' }], paths: { '/b': { $ref: 'paths.yaml#/paths/~1b' } } });
    const repo = repository({ 'apis/root.yaml': root, ...parts(STRING) }).write(parts(INTEGER));
    expect(changes(repo, 'diff', GLOB, '--base', 'main', '--compose')).toEqual(['error type-changed GET /b']);
  });
});

describe('--include', () => {
  it('stops the gate when it selects no operation in any spec', () => {
    const repo = services().write(users('/carts'));
    const check = (...flags) => repo.run(['check', GLOB, '--base', 'main', ...flags]);
    expect(check('--include', 'users')).toMatchObject(refusal(/"users" matches no operation/));
    expect(check('--include', '/users', '--exclude', '/**')).toMatchObject(refusal(/is excluded/));
    expect(check('--include', '/orders')).toMatchObject({ code: 0, stderr: '' });
    expect(check('--include', '/users', '--include', '/typo')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('"/typo"'),
    });
    expect(repo.run(['diff', 'apis/users.yaml', '--base', 'main', '--include', 'users']).code).toBe(0);
  });
});

describe('--map-prefix', () => {
  it('is repeatable, and refuses what is no mapping', () => {
    const folder = new Folder().write({
      'a.yaml': serving('/v1/a', '/beta/b', '/v1/gone'),
      'b.yaml': serving('/v2/a', '/b'),
    });
    const args = ['check', 'a.yaml', 'b.yaml', '--map-prefix', '/v1=/v2', '--map-prefix'];
    expect(changes(folder, ...args, '/beta=/')).toEqual(['error endpoint-removed GET /v1/gone']);
    expect(folder.run(['check', 'a.yaml', 'a.yaml', '--map-prefix', '/typo=/v2'])).toMatchObject(refusal(/"\/typo"/));
    expect(folder.run([...args, '/beta'])).toMatchObject(refusal(/as in \/api\/v1=\/api\/v2/));
    expect(folder.run([...args, '/v1=/v3'])).toMatchObject(refusal(/mapped already/));
  });
});
