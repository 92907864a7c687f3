import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { bundleCli } from './bundle-cli.js';
import { esbuildPlugin } from './inline-assets.js';

const shared = { bundle: true, platform: 'node', target: 'node20', format: 'esm', plugins: [esbuildPlugin] };
const files = await bundleCli(shared, 'dist');
const library = { entryPoints: ['src/index.ts'], outfile: 'dist/index.js', packages: 'external', write: false };
for (const { path, text } of (await build({ ...shared, ...library })).outputFiles) files.set(path, text);

// What an earlier build left must not be packed. `tsc` writes the types.
const stale = existsSync('dist') ? readdirSync('dist').filter((name) => name !== 'types') : [];
for (const name of stale) rmSync(join('dist', name), { recursive: true });
mkdirSync('dist', { recursive: true });
for (const [path, text] of files) writeFileSync(path, text);
