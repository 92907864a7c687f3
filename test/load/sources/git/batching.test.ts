import { describe, expect, it } from 'vitest';
import { changesOf, serving } from '../../../helpers/branch.js';
import { Folder, repository } from '../../../helpers/cli.js';
import { api, INTEGER, object, request, response, STRING } from '../../../helpers/specs.js';

const each = (count, make) => Object.fromEntries(Array.from({ length: count }, (_, index) => make(index)));

/** How many git processes a run starts. */
function processesOf(repo, args) {
  const log = new Folder();
  expect(repo.run(args, { env: { GIT_TRACE: log.at('trace') } }).stdout).toContain('/p0');
  return log.read('trace').match(/built-in: git/g).length;
}

describe('the number of git processes', () => {
  const split = (count) =>
    repository({
      '.gitattributes': '*.png filter=lfs\n',
      'openapi.yaml': api({ paths: each(count, (index) => [`/p${index}`, { $ref: `p${index}/path.yaml` }]) }),
      ...each(count, (index) => [`p${index}/path.yaml`, { get: {} }]),
    }).commit({ '.gitattributes': '', 'p0/path.yaml': { put: {} } });
  const many = (count) =>
    repository(each(count, (index) => [`s${index}/api.yaml`, serving(`/p${index}`)])).commit({
      's0/api.yaml': serving(),
    });

  it.each([
    [split, ['check', 'openapi.yaml', '--base', 'HEAD~']],
    [split, ['history', 'openapi.yaml', '--commits']],
    [many, ['check', '*/api.yaml', '--base', 'HEAD~']],
    [many, ['check', 'HEAD~:*/api.yaml', '*/api.yaml']],
    [many, ['check', 'HEAD~..HEAD']],
  ])('does not grow with the files (%#)', (make, args) => {
    // The batch is started again after any pause, such as loading a part of the program.
    expect(processesOf(make(20), args)).toBeLessThanOrEqual(processesOf(make(2), args) + 2);
  });
});

describe('a file that is parsed once for two revisions', () => {
  const check = (repo) => repo.run(['check', 'openapi.yaml', '--base', 'HEAD', '--format', 'json']);

  it("refers to each revision's own files", () => {
    const repo = repository({
      'openapi.yaml': response({ $ref: 'user.yaml' }),
      'user.yaml': object({ id: { $ref: 'id.yaml' } }),
      'id.yaml': INTEGER,
    });
    expect(changesOf(check(repo.write({ 'id.yaml': STRING })))).toEqual(['error type-changed POST /things']);
  });

  it('does so too where the reference stands for a plain value', () => {
    const repo = repository({
      'openapi.yaml': request({ enum: { $ref: 'colours.yaml' } }),
      'colours.yaml': ['red', 'blue'],
    });
    expect(changesOf(check(repo.write({ 'colours.yaml': ['red'] })))).toEqual([expect.stringMatching(/^error enum/)]);
  });

  it('is still compared under a mapped prefix', () => {
    const repo = repository({ 'openapi.yaml': serving('/v1/a', '/v1/b', '/v2/a') });
    expect(repo.run(['check', 'openapi.yaml', '--base', 'HEAD', '--map-prefix', '/v1=/v2'])).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/HEAD:openapi\.yaml.*GET \/v1\/b/),
    });
  });

  it('still warns of what neither revision can read', () => {
    const repo = repository({ 'openapi.yaml': response({ $ref: null }) });
    expect(changesOf(check(repo))).toEqual(['warning not-compared']);
  });

  it('has its own name in each', () => {
    const { old, new: next } = JSON.parse(check(repository({ 'openapi.yaml': serving('/a') })).stdout);
    expect([old.source, next.source]).toEqual(['HEAD:openapi.yaml', 'openapi.yaml']);
  });
});

it('reads a repository whose ids are SHA-256', () => {
  const repo = new Folder();
  repo.git('init', '--object-format=sha256');
  repo.commit({ 'api/openapi.yaml': serving('/a') }).write({ 'api/openapi.yaml': serving() });
  expect(repo.run(['check', 'api/openapi.yaml', '--base', 'HEAD']).code).toBe(1);
});
