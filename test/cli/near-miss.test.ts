import { expect, it } from 'vitest';
import { serving } from '../helpers/branch.js';
import { Folder, repository } from '../helpers/cli.js';

function shop() {
  const repo = repository({ 'openapi.yaml': serving('/a', '/b', '/c') });
  repo.git('tag', 'v1.0.0');
  repo.git('checkout', '-b', 'feature');
  return repo.commit({ 'openapi.yaml': serving('/a') });
}

it.each([
  ['breaking a.yaml b.yaml', 'check a.yaml b.yaml'],
  ['a.yaml b.yaml', 'diff a.yaml b.yaml'],
  ['diff main HEAD -f json', 'diff main..HEAD -f json'],
  ['check openapi.yaml main', 'check openapi.yaml --base main'],
  ['check --base master', 'check --base main'],
  ['check --base=origin/main', 'check --base=main'],
  ['check --base mian', 'check --base main'],
  ['changelog 1.0.0..HEAD', 'changelog v1.0.0..HEAD'],
  ['diff main:openapi.yaml', 'diff main:openapi.yaml openapi.yaml'],
  ['history v1.0.0..HEAD', 'history --since v1.0.0'],
  ['rules cfdbb6338ef4', "accept --id cfdbb6338ef4 --reason 'Why this is fine'"],
  [
    'breaking https://me:secret@example.com/a?key=secret b.yaml --header Key:secret',
    "check https://example.com/a b.yaml --header 'Key: ...'",
  ],
])('answers "%s" with the right command', (typed, meant) => {
  const { code, stderr } = shop().run(typed.split(' '));
  expect([code, stderr.split('\n').at(-2)]).toEqual([2, `  specdelta ${meant}`]);
});

it('does not take one version for a misspelling of another', () => {
  expect(shop().run(['check', '--base', 'v1.1.0']).stderr).toMatch(/The latest tag here is v1\.0\.0\.\n$/);
});

it.each([
  ['diff --html', '--format html'],
  ['check --fail-on WARN', '--fail-on warning'],
])('answers "%s" with our flag', (typed, flag) => {
  expect(new Folder().run(typed.split(' '))).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`mean ${flag}?`),
  });
});

it('says how many are left after accept --id', () => {
  const repo = shop();
  const [{ id }] = JSON.parse(repo.run(['diff', '-f', 'json']).stdout).changes;
  expect(repo.run(['accept', id, '--reason', 'Unused']).stdout).toMatch(/\n1 error or warning is left\.\n$/);
});

it('still writes text to report.html, and names the flag for a page', () => {
  const repo = shop();
  expect(repo.run(['diff', '-o', 'report.html'])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('add --format html'),
  });
  expect(repo.read('report.html')).toMatch(/^Breaking changes/);
  expect(repo.run(['diff', '-o', 'report.html', '-f', 'text']).stderr).not.toContain('--format');
});

it('tells the ids after --id from the specs', () => {
  const repo = shop();
  const ids = JSON.parse(repo.run(['diff', '-f', 'json']).stdout).changes.map(({ id }) => id);
  expect(repo.run(['accept', '--id', ...ids, 'openapi.yaml', '--reason', 'Unused']).stdout).toMatch(
    /^Accepted.*\nAccepted.*\nWrote/,
  );
});
