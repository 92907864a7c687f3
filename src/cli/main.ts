import { CommanderError } from 'commander';
import { printable } from '../report/escape.js';
import { commandLine } from '../report/findings/accept-line.js';
import { InputError, messageOf } from '../support/errors.js';
import { Exit, printMessage } from './io.js';
import { NearMiss, refuseOtherNames } from './near-miss.js';
import { buildProgram } from './program.js';
import { withoutSecrets } from './repeat.js';

/** Runs the command line and sets the exit code. Whatever goes wrong is exit 2, so a fault can never pass or fail a gate. */
export async function main(argv: string[], version: string): Promise<void> {
  process.exitCode = Exit.couldNotRun;
  // A reader that stops early, as `head` does, is no fault, and the gate's verdict stands.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => (error.code === 'EPIPE' ? undefined : fail(error)));
  process.stderr.on('error', () => undefined);
  process.on('uncaughtException', (error) => {
    fail(error);
    process.exit();
  });
  // By then all is written. Left to itself, Node would still take its heap apart.
  process.once('beforeExit', () => process.exit());
  try {
    const program = buildProgram(version, (code) => {
      process.exitCode = code;
    });
    refuseOtherNames(
      argv,
      program.commands.map((command) => command.name()),
    );
    await program.parseAsync(argv, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? Exit.fine : Exit.couldNotRun;
    else fail(error);
    if (error instanceof NearMiss) printMessage('Did you mean this?', commandLine(withoutSecrets(error.correct(argv))));
  }
}

function fail(error: unknown): void {
  process.exitCode = Exit.couldNotRun;
  const trace = process.env.SPECDELTA_DEBUG && error instanceof Error ? error.stack : undefined;
  const internal = `internal error: ${trace ?? `${messageOf(error)} (set SPECDELTA_DEBUG=1 for a trace)`}`;
  printMessage(printable(`specdelta: ${error instanceof InputError ? error.message : internal}`));
}
