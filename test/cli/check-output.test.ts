import { resolve } from 'node:path';
import { expect, it } from 'vitest';
import { serving } from '../helpers/branch.js';
import { Folder, V1, V2 } from '../helpers/cli.js';
import { api, json, object, STRING } from '../helpers/specs.js';

const ORDERS = ['old', 'new'].map((version) => resolve(`fixtures/orders-${version}.json`));

it('counts the harmless changes that it does not word, as diff does', () => {
  const [checked, listed] = ['check', 'diff'].map(
    (command) => /\d+ changes: .* [1-9]\d* info/.exec(new Folder().run([command, ...ORDERS]).stdout)[0],
  );
  expect(checked).toBe(listed);
});

it('counts the removal of a deprecated field as breaking, as the changelog does', () => {
  const { stdout } = new Folder().run(['check', V1, V2]);
  expect(stdout).toMatch(
    /^Breaking changes \(7\).*legacy_id.*\nPossibly breaking changes \(1\).*\nFailed\. 7 breaking/s,
  );
  expect(new Folder().run(['changelog', V1, V2]).stdout).toContain('\n7 breaking changes, 1 possibly breaking');
});

it('words a harmless change wherever it shows one', () => {
  const folder = new Folder().write({ 'old.yaml': serving('/a'), 'new.yaml': serving('/a', '/b') });
  const check = (...flags) => folder.run(['check', 'old.yaml', 'new.yaml', ...flags]);
  expect(check('--fail-on', 'info').stdout).toMatch(/new\.yaml:\d+:\d+: info: Endpoint GET \/b added/);
  const [{ id, description }] = JSON.parse(check('--format', 'json').stdout).changes;
  expect(description).toBe('Endpoint GET /b added');
  folder.write({ 'specdelta.yaml': { accepted: [{ id, reason: 'Agreed', until: '2020-01-01' }] } });
  expect(check().stderr).toContain(description);
});

it('proves a group once for the terminal, and each of its changes for annotations', () => {
  const limited = (maxLength) => {
    const body = (name) => ({ post: { requestBody: json({ $ref: `#/components/schemas/${name}` }) } });
    const schema = () => object({ name: { ...STRING, maxLength } });
    return api({ paths: { '/a': body('A'), '/b': body('B') }, components: { schemas: { A: schema(), B: schema() } } });
  };
  const folder = new Folder().write({ 'old.yaml': limited(9), 'new.yaml': limited(3) });
  const proofsIn = (format) =>
    folder.run(['check', 'old.yaml', 'new.yaml', '--format', format]).stdout.match(/Valid before, rejected now/g)
      .length;
  expect([proofsIn('text'), proofsIn('github')]).toEqual([1, 2]);
});
