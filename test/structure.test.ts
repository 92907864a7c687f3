import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, it } from 'vitest';

const LAYERS = [
  'support',
  'load',
  'schema',
  'model',
  'compare',
  'rules',
  'diff',
  'traffic',
  'report',
  'cli',
  'index.ts',
];
const layerOf = (path) => LAYERS.indexOf(path.split(sep)[0]);
const sourcesIn = (folder) => readdirSync(folder, { recursive: true }).filter((name) => /\.(ts|css)$/.test(name));

it('imports one way between folders', () => {
  const files = sourcesIn('src');
  const imports = files.flatMap((file) =>
    [...readFileSync(join('src', file), 'utf8').matchAll(/'(\.[^']*\.js)'/g)].map(([, path]) => [
      file,
      join(dirname(file), path),
    ]),
  );
  expect(files.filter((file) => layerOf(file) < 0)).toEqual([]);
  expect(imports.length).toBeGreaterThan(files.length);
  expect(imports.filter(([file, imported]) => layerOf(imported) > layerOf(file))).toEqual([]);
});

it('lays the tests out as the source is', () => {
  const mirrored = new Set([...sourcesIn('src').map(dirname), 'helpers', 'browser', 'tools']);
  const isMirrored = (folder) => [...mirrored].some((known) => `${known}${sep}`.startsWith(`${folder}${sep}`));
  expect([...new Set(sourcesIn('test').map(dirname))].filter((folder) => !isMirrored(folder))).toEqual([]);
});
