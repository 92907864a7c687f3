import { rmSync } from 'node:fs';
import { build } from 'esbuild';
import { esbuildPlugin } from './inline-assets.js';

// Earlier builds saved V8 bytecode here, and a clone that has one must not pack it.
rmSync('dist/cli.bytecode', { force: true });
const shared = { bundle: true, platform: 'node', target: 'node20', packages: 'external', plugins: [esbuildPlugin] };
await build({ ...shared, entryPoints: ['src/index.ts'], outfile: 'dist/index.js', format: 'esm' });
await build({
  ...shared,
  entryPoints: ['src/cli/main.ts'],
  outfile: 'dist/cli.cjs',
  // CommonJS starts sooner: importing a built-in module evaluates all its lazy exports, and requiring it does not.
  format: 'cjs',
  banner: { js: '"use strict";const bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
  define: { 'import.meta.url': 'bundleUrl' },
  supported: { 'dynamic-import': false },
});
