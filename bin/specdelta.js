#!/usr/bin/env node
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
let cli;
try {
  cli = require('../dist/cli.cjs');
} catch (error) {
  // Exit 1 would read as a failed gate.
  console.error(`specdelta: cannot start (${error.message.split('\n')[0]}). In a clone, run "npm ci" first.`);
  process.exit(2);
}
await cli.main(process.argv.slice(2), require('../package.json').version);
