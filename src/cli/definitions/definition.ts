import type { Command } from 'commander';
import type { ExitCode } from '../io.js';

/** Takes a command's exit code. */
export type Finish = (code: ExitCode) => void;

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  specdelta ${line}`).join('\n')}`;
}

export function addCommand(program: Command, name: string, description: string, ...usage: string[]): Command {
  return program
    .command(name)
    .description(description)
    .addHelpText('after', examples(...usage));
}
