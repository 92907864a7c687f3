import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, it } from 'vitest';
import * as library from '../../src/index.js';
import { Folder, V1, V2 } from '../helpers/cli.js';
import { api, json, object, STRING } from '../helpers/specs.js';

// The files in fixtures/stored were written by release 0.1.0, or by the one in their name. They stand for what users keep, and are never regenerated.
const CONFIG = resolve('fixtures/stored/config-v1.yaml');

it.each([
  [V1, V2],
  [resolve('fixtures/orders-old.json'), resolve('fixtures/orders-new.json')],
])('still honours the ids in a version 1 config', (old, next) => {
  const check = (...flags) => new Folder().run(['check', old, next, '--fail-on', 'warning', ...flags]).code;
  expect([check(), check('--config', CONFIG)]).toEqual([1, 0]);
});

it('still writes from a version 1 diff', () => {
  const diff = JSON.parse(readFileSync('fixtures/stored/diff-v1.json', 'utf8'));
  expect(new library.ChangelogGenerator().generate(diff)).toContain('**DELETE /users/\\{id\\}** — Endpoint removed');
  expect(new library.MigrationGenerator().generate(diff)).toContain('"role": "member"');
});

it('words a diff that 0.2.0 saved as it does a fresh one', () => {
  const saved = JSON.parse(readFileSync('fixtures/stored/diff-v1-0.2.0.json', 'utf8'));
  const [old, next] = ['old', 'new'].map((name) => readFileSync(`fixtures/orders-${name}.json`, 'utf8'));
  const fresh = new library.Differ({ profile: 'wire' }).compare(old, next);
  const guide = new library.MigrationGenerator({ includeExamples: false });
  expect(fresh.changes.map(({ id, group }) => [id, group])).toEqual(saved.changes.map(({ id, group }) => [id, group]));
  expect(guide.generate(saved)).toBe(guide.generate(fresh));
});

it('replaces the section that 0.2.0 wrote for a version that did not change', () => {
  const spec = (maximum, fields) => {
    const parameters = [{ name: 'limit', in: 'query', schema: { type: 'integer', maximum } }];
    const responses = { 200: json(object(fields)) };
    return { ...api({ paths: { '/a': { get: { parameters, responses } } } }), info: { title: 'Shop', version: '1' } };
  };
  const folder = new Folder().write({
    'old.json': JSON.stringify(spec(100, { id: STRING, note: STRING })),
    'new.json': JSON.stringify(spec(50, { id: STRING })),
    'CHANGES.md':
      '<!-- specdelta release Shop bd9fd53eed15 -->\n\nEarlier words\n\n<!-- end of specdelta release -->\n',
  });
  folder.run(['changelog', 'old.json', 'new.json', '--update', 'CHANGES.md']);
  expect(folder.read('CHANGES.md')).toMatch(/^<!-- specdelta release Shop bd9fd53eed15 -->\n\n## Shop 1\n/);
});

it('exports what it has promised', () => {
  expect(Object.keys(library).sort()).toEqual([
    'ChangelogGenerator',
    'Differ',
    'ExampleGenerator',
    'InputError',
    'MigrationGenerator',
    'applyGate',
    'compareWithTraffic',
    'hasFailed',
    'loadSpec',
    'summariseUsage',
  ]);
});
