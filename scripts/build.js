import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { bundleCli, INLINED_IN_CLI } from './bundle-cli.js';
import { esbuildPlugin } from './inline-assets.js';

/** A user's bundler would pick the CommonJS build of these, whose `require` calls fail in a bundle. */
const INLINED_IN_LIBRARY = ['jsonc-parser', 'liquidjs'];

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const allBut = (inlined) => Object.keys(dependencies).filter((name) => !inlined.includes(name));

function licenceOf(name) {
  const folder = join('node_modules', name);
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} is bundled under this licence:\n\n${readFileSync(join(folder, file), 'utf8').trim()}\n`;
}

const shared = { bundle: true, platform: 'node', target: 'node20', format: 'esm', plugins: [esbuildPlugin] };
const files = await bundleCli({ ...shared, external: allBut(INLINED_IN_CLI) }, 'dist');
const library = await build({
  ...shared,
  entryPoints: ['src/index.ts'],
  outfile: 'dist/index.js',
  external: allBut(INLINED_IN_LIBRARY),
  mainFields: ['module', 'main'],
  write: false,
});
for (const { path, text } of library.outputFiles) files.set(path, text);
files.set('dist/licenses.txt', [...INLINED_IN_CLI, ...INLINED_IN_LIBRARY].map(licenceOf).join('\n\n'));

// What an earlier build left must not be packed. `tsc` writes the types.
const stale = existsSync('dist') ? readdirSync('dist').filter((name) => name !== 'types') : [];
for (const name of stale) rmSync(join('dist', name), { recursive: true });
mkdirSync('dist', { recursive: true });
for (const [path, text] of files) writeFileSync(path, text);
