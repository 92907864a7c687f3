import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, it } from 'vitest';
import * as library from '../../src/index.js';
import { Folder, V1, V2 } from '../helpers/cli.js';

// The files in fixtures/stored were written by release 0.1.0. They stand for what users keep, and are never regenerated.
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
