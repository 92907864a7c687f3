import { type ChildProcess, type SpawnOptions, spawn } from 'node:child_process';
import { chmodSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { realPath } from '../../../load/sources/files.js';
import { messageOf } from '../../../support/errors.js';
import { printMessage } from '../../io.js';
import { stopProgress } from '../../progress.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
/** How long an interrupted command has to stop by itself. */
const GRACE_MS = 2000;
const STDERR = 2;
const HAS_GROUPS = process.platform !== 'win32';

/** How GitHub Actions runs a `run:` step with `shell: bash`. */
const RUN_STEP_FLAGS = ['--noprofile', '--norc', '-eo', 'pipefail', '-c'];

export interface ShellCommand {
  generate: string;
  /** No flag: the GitHub action runs the command as a `run:` step, and not in the system's shell. */
  generateInBash?: boolean;
}

/** Runs the user's commands and holds their temporary folder. Neither outlives specdelta, even on Ctrl-C. */
export class Shell {
  private folder?: string;
  private running?: { child: ChildProcess; ended: Promise<unknown> };
  private interruption?: Promise<never>;

  static async during<T>(work: (shell: Shell) => Promise<T>): Promise<T> {
    const shell = new Shell();
    const interrupt = (signal: NodeJS.Signals): void => {
      shell.interruption ??= shell.interrupt(signal);
    };
    const cleanUp = (): void => shell.cleanUp();
    for (const signal of SIGNALS) process.on(signal, interrupt);
    process.on('exit', cleanUp);
    try {
      return await work(shell);
    } finally {
      cleanUp();
      await shell.heedSignals();
      for (const signal of SIGNALS) process.off(signal, interrupt);
      process.off('exit', cleanUp);
    }
  }

  temporaryFolder(): string {
    this.folder ??= realPath(mkdtempSync(join(tmpdir(), 'specdelta-')));
    return this.folder;
  }

  /** Gives what went wrong, if anything did. All that the command prints goes to standard error. */
  async run(
    { generate: command, generateInBash }: ShellCommand,
    cwd: string,
    env: NodeJS.ProcessEnv,
  ): Promise<string | undefined> {
    await this.heedSignals();
    stopProgress();
    // In a process group of its own, the command can be stopped with all that it started.
    const options: SpawnOptions = { cwd, env, detached: HAS_GROUPS, stdio: ['ignore', STDERR, STDERR] };
    // A script must not go on after a line has failed: a later line could write a spec from stale sources.
    const stopsEarly = process.platform !== 'win32' && command.trim().includes('\n');
    const child = generateInBash
      ? spawn('bash', [...RUN_STEP_FLAGS, command], options)
      : spawn(stopsEarly ? `set -e; ${command}` : command, { ...options, shell: true });
    const ended = new Promise<string | undefined>((done) => {
      child.on('error', (error) => done(`could not be started: ${error.message}`));
      child.on('exit', (code, signal) =>
        done(code === 0 ? undefined : signal ? `was ended by ${signal}` : `exited with code ${code}`),
      );
    });
    this.running = { child, ended };
    const fault = await ended;
    await this.interruption;
    // A server that one revision left running would answer for the next.
    this.send('SIGKILL');
    this.running = undefined;
    return fault;
  }

  /** A signal that came during synchronous work is handled only once the event loop has polled again. */
  private async heedSignals(): Promise<void> {
    await setImmediate();
    await setImmediate();
    await this.interruption;
  }

  private async interrupt(signal: NodeJS.Signals): Promise<never> {
    this.send(signal);
    await Promise.race([this.running?.ended, setTimeout(GRACE_MS)]);
    this.cleanUp();
    // Dying of the signal tells a calling script to stop too. Process 1 of a container cannot, and goes on to exit.
    process.removeAllListeners(signal).kill(process.pid, signal);
    process.exit(128 + constants.signals[signal]);
  }

  private send(signal: NodeJS.Signals): void {
    const pid = this.running?.child.pid;
    try {
      if (pid !== undefined) process.kill(HAS_GROUPS ? -pid : pid, signal);
    } catch {
      // It has ended already.
    }
  }

  private cleanUp(): void {
    this.send('SIGKILL');
    const { folder } = this;
    this.folder = undefined;
    try {
      if (folder) remove(folder);
    } catch (error) {
      printMessage(`notice: the temporary checkout ${folder} could not be removed: ${messageOf(error)}`);
    }
  }
}

function remove(folder: string): void {
  const options = { recursive: true, force: true, maxRetries: 3 };
  try {
    rmSync(folder, options);
  } catch {
    // Some tools, Go's module cache among them, leave read-only folders.
    makeWritable(folder);
    rmSync(folder, options);
  }
}

function makeWritable(folder: string): void {
  chmodSync(folder, 0o700);
  for (const entry of readdirSync(folder, { withFileTypes: true }))
    if (entry.isDirectory()) makeWritable(join(folder, entry.name));
}
