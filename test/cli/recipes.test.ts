import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { load } from 'js-yaml';
import { describe, expect, it } from 'vitest';
import { BIN, ENV, repository } from '../helpers/cli.js';
import { api } from '../helpers/specs.js';

const MANUAL = readFileSync('docs/ci.md', 'utf8');

/** The fenced blocks under a heading of the manual. */
function blocksOf(heading, language) {
  const [section] = MANUAL.slice(MANUAL.indexOf(`\n## ${heading}\n`) + 1).split('\n## ');
  return [...section.matchAll(/^```(\w+)\n(.*?)^```$/gms)]
    .filter((block) => block[1] === language)
    .map((block) => block[2]);
}

const follow = (repo, script) =>
  spawnSync('bash', ['--norc', '-ec', `specdelta() { node "$0" "$@"; }\n${script}`, BIN], {
    cwd: repo.path,
    env: ENV,
    encoding: 'utf8',
  });
const serving = (version, ...paths) =>
  api({ info: { title: 'Shop', version }, paths: Object.fromEntries(paths.map((path) => [path, { get: {} }])) });

describe('the release recipe', () => {
  const [recipe] = blocksOf('A release', 'sh');
  function release(version, ...tags) {
    const repo = repository({ 'openapi.yaml': serving('1.0.0', '/a', '/b') });
    repo.git('tag', 'v1.0.0');
    repo.commit({ 'openapi.yaml': serving(version, '/a') });
    for (const tag of tags) repo.git('tag', tag);
    return repo;
  }

  it.each([[[]], [['v1.1.0']], [['v1.1.0', 'latest']]])(
    'fails a break in a minor version, on a commit tagged %j',
    (tags) => {
      expect(follow(release('1.1.0', ...tags), recipe)).toMatchObject({
        status: 1,
        stdout: expect.stringContaining('GET /b'),
      });
    },
  );

  it('writes the notes and the guide of a major version', () => {
    const repo = release('2.0.0', 'v2.0.0');
    expect(follow(repo, recipe).status).toBe(0);
    for (const file of ['CHANGELOG.md', 'MIGRATION.md']) expect(repo.read(file)).toContain('GET /b');
  });
});

it('accepts, merges, releases and prunes', () => {
  const [accept, prune] = ['--reason Agreed', '--prune'].map(
    (flags) => `specdelta accept openapi.yaml --base origin/main ${flags}`,
  );
  const repo = repository({
    'openapi.yaml': serving('1', '/a', '/b'),
    'specdelta.yaml': 'acceptedDir: .specdelta/accepted',
  });
  repo.git('update-ref', 'refs/remotes/origin/main', 'main');
  expect(follow(repo.write({ 'openapi.yaml': serving('2', '/a') }), accept).stdout).toMatch(
    /Wrote \.specdelta\/accepted\/c/,
  );
  repo.commit().git('tag', 'v2');
  repo.git('update-ref', 'refs/remotes/origin/main', 'main');
  expect(follow(repo, prune).stdout).toMatch(/Deleted \.specdelta\/accepted\/c/);
});

it.each(['a merge request', 'a merged result'])("the GitLab job judges %s by the branch's own edits", (kind) => {
  const { script } = load(blocksOf('GitLab CI', 'yaml')[0])['breaking-changes'];
  const codeFor = (...paths) => {
    // Since the branch began, main has lost /a and gained /c.
    const repo = repository({ 'openapi.yaml': serving('1', '/a', '/b') });
    const head = () => repo.git('rev-parse', 'HEAD').trim();
    const variables = [`CI_MERGE_REQUEST_DIFF_BASE_SHA=${head()}`];
    const isMerged = kind === 'a merged result';
    if (isMerged) repo.commit({ 'openapi.yaml': serving('1', '/b', '/c') });
    variables.push(`CI_MERGE_REQUEST_TARGET_BRANCH_SHA=${isMerged ? head() : ''}`);
    repo.commit({ 'openapi.yaml': serving('1', isMerged ? '/c' : '/a', ...paths) });
    return follow(repo, [...variables, script.at(-1).replace('node_modules/.bin/', '')].join('\n')).status;
  };
  expect([codeFor('/b', '/new'), codeFor()]).toEqual([0, 1]);
});

it('keeps the pre-commit recipe to commits', () => {
  expect(load(blocksOf('A pre-commit hook', 'yaml')[0]).repos[0].hooks[0].stages).toEqual(['pre-commit']);
});

it('documents each input and output of the action', () => {
  const { inputs, outputs } = load(readFileSync('action.yml', 'utf8'));
  const firstCells = MANUAL.match(/^\| [^|]*/gm).join('');
  expect(Object.keys({ ...inputs, ...outputs }).filter((name) => !firstCells.includes(`\`${name}\``))).toEqual([]);
});
