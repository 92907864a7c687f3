import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { Folder, V1, V2 } from '../helpers/cli.js';

/** Loaded before the command line, to note what it asks of the engine and what it requires. */
const WATCHER = `
const [fs, v8, vm] = ['fs', 'v8', 'vm'].map((name) => require(name));
const engine = [];
v8.setFlagsFromString = (flags) => engine.push(flags);
vm.Script = class extends vm.Script {
  constructor(code, options) {
    super(code, options);
    if (options?.cachedData) engine.push('saved bytecode');
  }
};
process.on('exit', () => fs.writeFileSync('seen.json', JSON.stringify({ engine, files: Object.keys(require.cache) })));
`;

function plainDiff() {
  const folder = new Folder().write({ 'watcher.cjs': WATCHER });
  const { code } = folder.run(['diff', V1, V2], { env: { NODE_OPTIONS: '--require ./watcher.cjs' } });
  expect(code).toBe(0);
  return JSON.parse(folder.read('seen.json'));
}

it('uses no saved bytecode, which crashes other Node releases, and no engine flags', () => {
  expect(plainDiff().engine).toEqual([]);
});

it('loads nothing for a plain diff that only other commands and formats need', () => {
  const { files } = plainDiff();
  const packages = files.flatMap((file) => /node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file)?.[1] ?? []);
  const forSchemas = ['@cfworker/json-schema', '@eslint-community/regexpp', 'refa'];
  expect(packages.filter((name) => ![...forSchemas, 'diff'].includes(name))).toEqual([]);
  const code = files.map((file) => readFileSync(file, 'utf8')).join();
  expect(
    ['function compareApis', 'function formatHtml', 'function runHistory'].filter((text) => code.includes(text)),
  ).toEqual(['function compareApis']);
});
