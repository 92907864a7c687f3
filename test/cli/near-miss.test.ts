import { expect, it } from 'vitest';
import { follow, refusal, serving } from '../helpers/branch.js';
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
  ['check --base v1.0.0..HEAD', 'check v1.0.0..HEAD'],
  ['check --base=v1.0.0..HEAD', 'check v1.0.0..HEAD'],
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

it('suggests no branch for an empty or an unlike name', () => {
  const repo = shop();
  repo.git('branch', 'ci');
  expect(repo.run(['check', '--base', ''])).toMatchObject(refusal(/--base is empty[^\n]*\n$/));
  expect(repo.run(['check', '--base', 'qa'])).toMatchObject(refusal(/"qa" not found[^\n]*\n$/));
});

it.each([
  ['check --base main', ['--depth', '1'], 1],
  ['check --base main', ['--single-branch'], 1],
  ['history', ['--depth', '1'], 0],
])('tells "%s" what to fetch after a clone with %j', (typed, flags, code) => {
  const clone = new Folder();
  clone.git('clone', ...flags, '--branch', 'feature', `file://${shop().path}`, '.');
  follow(clone, clone.run(typed.split(' ')));
  expect(clone.run(typed.split(' '))).toMatchObject({ code, stdout: expect.stringContaining('/b') });
});

it('says that two files of a repository are OLD and NEW, if their titles differ', () => {
  const billing = { ...serving('/x'), info: { title: 'Billing', version: '1' } };
  const repo = shop().write({ 'billing.yaml': billing, 'next.yaml': serving('/a') });
  expect(repo.run(['check', 'billing.yaml', 'openapi.yaml']).stderr).toMatch(/billing\.yaml as the old.*add --base/);
  expect(repo.run(['check', 'openapi.yaml', 'next.yaml']).stderr).toBe('');
});

it('says how to edit an acceptance, and that the pasted reason needs it', () => {
  const repo = shop();
  expect(repo.run(['accept', '--reason', 'Why this is fine']).stdout).toContain('a reason of your own');
  expect(repo.run(['accept', '--reason', 'Unused']).stdout).toMatch(/^Nothing to accept\..*give its --id/);
});

it.each([
  ['diff --html', '--format html'],
  ['diff -f md', '--format markdown'],
  ['-v', '--version'],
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
