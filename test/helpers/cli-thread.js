// Runs the built command line for `Folder.run`, which waits for the answer. A thread that stays is far cheaper than a process a run.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { workerData } from 'node:worker_threads';

const { root, port, isDone } = workerData;
const require = createRequire(join(root, 'dist', 'cli.cjs'));
const { version } = require('../package.json');
const compiled = new Map();

/** Each file is compiled once, and evaluated again for each run, so that no run sees what another has cached. */
function evaluate(name, modules) {
  const file = require.resolve(name);
  if (!compiled.has(file))
    compiled.set(file, new Function('module', 'require', '__filename', readFileSync(file, 'utf8')));
  if (!modules.has(file)) {
    modules.set(file, { exports: {} });
    const requireInRun = (imported) => (imported.startsWith('./') ? evaluate(imported, modules) : require(imported));
    compiled.get(file)(modules.get(file), requireInRun, file);
  }
  return modules.get(file).exports;
}

async function run({ args, env }) {
  const written = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    process[stream].removeAllListeners('error');
    process[stream].write = (text) => {
      written[stream] += text;
      return true;
    };
  }
  for (const name of Object.keys(process.env)) delete process.env[name];
  for (const [name, value] of Object.entries(env)) if (value !== undefined) process.env[name] = value;
  await evaluate('./cli.cjs', new Map()).main(args, version);
  process.removeAllListeners('uncaughtException').removeAllListeners('beforeExit');
  return { code: process.exitCode, ...written };
}

port.on('message', async (request) => {
  port.postMessage(await run(request).catch((error) => ({ error })));
  Atomics.store(isDone, 0, 1);
  Atomics.notify(isDone, 0);
});
