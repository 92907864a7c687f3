#!/usr/bin/env node
// CommonJS, by the package.json beside it: starting Node's ES module loader is a tenth of a small diff.
const { version } = require('../package.json');

let cli;
try {
  cli = require('../dist/cli.cjs');
} catch (error) {
  // Exit 1 would read as a failed gate.
  console.error(`specdelta: cannot start (${error.message.split('\n')[0]}). In a clone, run "npm ci" first.`);
  process.exit(2);
}
cli.main(process.argv.slice(2), version);
