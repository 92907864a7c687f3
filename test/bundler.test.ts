import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { Folder } from './helpers/cli.js';

it.each([
  ['esm', 'use.mjs'],
  ['cjs', 'use.cjs'],
])('the library runs in a bundle of the format %s, away from node_modules', async (format, name) => {
  const folder = new Folder();
  const entryPoints = [resolve('scripts/use-in-bundle.js')];
  await build({ entryPoints, bundle: true, platform: 'node', format, outfile: folder.at(name), logLevel: 'error' });
  const run = spawnSync(process.execPath, [name], { cwd: folder.path, env: {}, encoding: 'utf8' });
  expect(run).toMatchObject({ stderr: '', stdout: 'The bundle runs.\n' });
});
