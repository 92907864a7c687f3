import { rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { BYTECODE, loadCli } from '../bin/load-cli.js';

// Bytecode from an earlier build must not outlive its source.
rmSync(BYTECODE, { force: true });
const shared = { bundle: true, platform: 'node', target: 'node20', packages: 'external' };
await build({ ...shared, entryPoints: ['src/index.ts'], outfile: 'dist/index.js', format: 'esm' });
await build({
  ...shared,
  entryPoints: ['src/cli/main.ts'],
  outfile: 'dist/cli.cjs',
  format: 'cjs',
  // One function, which bin/load-cli.js calls. A lazy import becomes a lazy require.
  banner: { js: '(function (module, require, bundleUrl) {"use strict";' },
  footer: { js: '})' },
  define: { 'import.meta.url': 'bundleUrl' },
  supported: { 'dynamic-import': false },
});

// V8 compiles a function when it is first called, so the bytecode is saved after some real runs.
const cli = loadCli();
const SAMPLES = [
  ['fixtures/v1.yaml', 'fixtures/v2.yaml', '--format', 'text'],
  ['fixtures/orders-old.json', 'fixtures/orders-new.json', '--format', 'json'],
];
for (const args of SAMPLES) await cli.main(['diff', ...args, '--no-config', '--output', 'dist/sample'], '');
rmSync('dist/sample');
writeFileSync(BYTECODE, cli.bytecode());
