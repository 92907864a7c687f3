import { type Command, InvalidArgumentError, Option } from 'commander';
import { isDate } from '../../rules/lifecycle.js';

export function parseDate(value: string): string {
  if (!isDate(value)) throw new InvalidArgumentError('It must be a date of the form YYYY-MM-DD.');
  return value;
}

export function parseNumber(value: string): number {
  if (!/^\d{1,6}(\.\d+)?$/.test(value)) throw new InvalidArgumentError('It must be a number.');
  return Number(value);
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** Git Bash takes a URL path for a file's, and hands `/beta/**` to a program as `C:/Program Files/Git/beta/**`. */
export function asTypedInGitBash(value: string): string {
  const { MSYSTEM, EXEPATH } = process.env;
  if (!MSYSTEM) return value;
  const root = EXEPATH?.replaceAll('\\', '/').replace(/(\/usr)?\/bin$/, '');
  const typed = root ? value.replaceAll(`${root}/`, '/') : value;
  if (/(^|=)[A-Z]:\//.test(typed))
    throw new InvalidArgumentError('Git Bash has rewritten it; put MSYS_NO_PATHCONV=1 before the command.');
  return typed;
}

export function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices);
}

/** A switch, with a hidden `--no-` form that overrides the config file. */
export function addSwitch(command: Command, name: string, description: string): Command {
  return command.option(`--${name}`, description).addOption(new Option(`--no-${name}`).hideHelp());
}
