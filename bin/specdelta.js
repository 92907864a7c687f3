#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { loadCli } from './load-cli.js';

const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
let cli;
try {
  cli = loadCli();
} catch (error) {
  // Exit 1 would read as a failed gate.
  console.error(`specdelta: cannot start (${error.message}). In a clone, run "npm ci" first.`);
  process.exit(2);
}
await cli.main(process.argv.slice(2), version);
