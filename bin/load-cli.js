import { createRequire } from 'node:module';

// Importing a built-in module would evaluate all its lazy exports.
const require = createRequire(import.meta.url);
const { existsSync, readFileSync } = require('node:fs');
const { Script } = require('node:vm');

const BUNDLE = new URL('../dist/cli.cjs', import.meta.url);
export const BYTECODE = new URL('../dist/cli.bytecode', import.meta.url);

/**
 * Runs the bundled command line from the bytecode that the build saved. V8 refuses bytecode from another version of
 * itself, and then compiles the source as usual.
 */
export function loadCli() {
  // A run is too short for eager optimising and inlining to pay for themselves. The flags are tuned for Node 20 alone.
  if (process.versions.v8.startsWith('11.3.'))
    require('node:v8').setFlagsFromString('--interrupt-budget=500000 --no-turbo-inlining');
  const cachedData = existsSync(BYTECODE) ? readFileSync(BYTECODE) : undefined;
  const script = new Script(readFileSync(BUNDLE, 'utf8'), { filename: BUNDLE.href, cachedData });
  const module = {};
  script.runInThisContext()(module, require, BUNDLE.href);
  return { main: module.exports.main, bytecode: () => script.createCachedData() };
}
