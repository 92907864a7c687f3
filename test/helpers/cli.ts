import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { dump } from 'js-yaml';
import { onTestFinished } from 'vitest';

export const BIN = resolve('bin/specdelta.js');
export const V1 = resolve('fixtures/v1.yaml');
export const V2 = resolve('fixtures/v2.yaml');

/** Nothing of the machine's own git settings or CI variables reaches a test. */
export const ENV = {
  PATH: process.env.PATH,
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_CONFIG_SYSTEM: '/dev/null',
  GIT_AUTHOR_NAME: 'Test',
  GIT_AUTHOR_EMAIL: 'test@example.com',
  GIT_COMMITTER_NAME: 'Test',
  GIT_COMMITTER_EMAIL: 'test@example.com',
  GIT_COMMITTER_DATE: '2030-01-01T12:00:00Z',
};

const MAX_RUN_MS = 100_000;
let thread: ReturnType<typeof startThread> | undefined;

function startThread() {
  const { port1, port2 } = new MessageChannel();
  const isDone = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(resolve('test/helpers/cli-thread.js'), {
    workerData: { root: resolve('.'), port: port2, isDone },
    transferList: [port2],
    execArgv: [],
    // As small as a process's, so that deep recursion overflows here too.
    resourceLimits: { stackSizeMb: 1.1 },
  });
  worker.unref();
  return { worker, port: port1, isDone };
}

function runInThread(args, cwd, env) {
  thread ??= startThread();
  const { worker, port, isDone } = thread;
  // A thread has no working folder of its own.
  const home = process.cwd();
  process.chdir(cwd);
  Atomics.store(isDone, 0, 0);
  port.postMessage({ args, env });
  Atomics.wait(isDone, 0, 0, MAX_RUN_MS);
  process.chdir(home);
  const reply = receiveMessageOnPort(port)?.message ?? { error: new Error(`no answer from: ${args.join(' ')}`) };
  if (!reply.error) return reply;
  worker.terminate();
  thread = undefined;
  throw reply.error;
}

/** Whether a run uses what only a process has: standard streams that others can open, or settings read as Node starts. */
function needsProcess(args, env, spawnOptions) {
  return (
    Object.keys(spawnOptions).length > 0 ||
    Object.keys(env).some((name) => /^(NODE_|TZ$|LANG$|LC_)/.test(name)) ||
    args.some((arg) => /^--generate|\/dev\//.test(arg))
  );
}

/** A scratch folder that is removed when the test ends. */
export class Folder {
  constructor(readonly path = realpathSync(mkdtempSync(join(tmpdir(), 'specdelta-')))) {
    onTestFinished(() => rmSync(path, { recursive: true, force: true }));
  }

  at(name) {
    return join(this.path, name);
  }

  /** Objects are written as YAML. */
  write(files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.at(name)), { recursive: true });
      writeFileSync(
        this.at(name),
        typeof content === 'string' || Buffer.isBuffer(content) ? content : dump(content, { noRefs: true }),
      );
    }
    return this;
  }

  read(name) {
    return readFileSync(this.at(name), 'utf8');
  }

  /** Runs the command line, in this process if it can. Other options than `cwd` and `env` are those of `spawnSync`. */
  run(args, { cwd = '.', env = {}, ...options } = {}) {
    return needsProcess(args, env, options)
      ? this.spawn(args, { cwd, env, ...options })
      : runInThread(args, this.at(cwd), { ...ENV, ...env });
  }

  /** The same, always as a process. */
  spawn(args, { cwd = '.', env = {}, ...options } = {}) {
    const settings = { cwd: this.at(cwd), env: { ...ENV, ...env }, encoding: 'utf8', maxBuffer: 2 ** 28, ...options };
    const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], settings);
    return { code: status, stdout, stderr };
  }

  /** For tests that must keep a server answering meanwhile. */
  start(args) {
    const child = spawn(process.execPath, [BIN, ...args], { cwd: this.path, env: ENV });
    const result = { stdout: '', stderr: '' };
    for (const stream of ['stdout', 'stderr']) child[stream].on('data', (chunk) => (result[stream] += chunk));
    return new Promise((done) => child.on('close', (code) => done({ code, ...result })));
  }

  git(...args) {
    return execFileSync('git', args, { cwd: this.path, env: ENV, encoding: 'utf8', stdio: 'pipe' });
  }

  commit(files = {}, message = 'Edit') {
    this.write(files).git('add', '--all');
    this.git('commit', '--allow-empty', '--message', message);
    return this;
  }
}

export function repository(files) {
  const folder = new Folder();
  folder.git('init', '--initial-branch', 'main');
  return folder.commit(files, 'Start');
}
