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

const files = sourcesIn('src');

/** Imports of types and `import()` count too. */
const importsOf = (file) =>
  [...readFileSync(join('src', file), 'utf8').matchAll(/'(\.[^']*)\.js'/g)].map(([, path]) =>
    join(dirname(file), `${path}.ts`),
  );

/** Each as `a -> b -> a`. */
function cyclesAmong(nodes, next) {
  const [cycles, done] = [[], new Set()];
  const visit = (node, way) => {
    if (way.includes(node)) cycles.push([...way.slice(way.indexOf(node)), node].join(' -> '));
    else if (!done.has(node)) {
      for (const other of new Set(next(node))) visit(other, [...way, node]);
      done.add(node);
    }
  };
  for (const node of nodes) visit(node, []);
  return cycles;
}

it('imports one way between folders', () => {
  const imports = files.flatMap((file) => importsOf(file).map((imported) => [file, imported]));
  expect(files.filter((file) => layerOf(file) < 0)).toEqual([]);
  expect(imports.length).toBeGreaterThan(files.length);
  expect(imports.filter(([file, imported]) => layerOf(imported) > layerOf(file))).toEqual([]);
});

it('has no import cycle', () => {
  const tangled = { a: ['b'], b: ['c'], c: ['b'] };
  expect(cyclesAmong(['a'], (node) => tangled[node])).toEqual(['b -> c -> b']);
  expect(cyclesAmong(files, importsOf)).toEqual([]);
});

it('lays the tests out as the source is', () => {
  const mirrored = new Set([...sourcesIn('src').map(dirname), 'helpers', 'browser', 'tools']);
  const isMirrored = (folder) => [...mirrored].some((known) => `${known}${sep}`.startsWith(`${folder}${sep}`));
  expect([...new Set(sourcesIn('test').map(dirname))].filter((folder) => !isMirrored(folder))).toEqual([]);
});
