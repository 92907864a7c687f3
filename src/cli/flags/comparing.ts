import { type Command, InvalidArgumentError, Option } from 'commander';
import { isDate } from '../../rules/lifecycle.js';
import { PROFILES } from '../../rules/options.js';

export function parseDate(value: string): string {
  if (!isDate(value)) throw new InvalidArgumentError('It must be a date of the form YYYY-MM-DD.');
  return value;
}

function parseNumber(value: string): number {
  if (!/^\d{1,6}(\.\d+)?$/.test(value)) throw new InvalidArgumentError('It must be a number.');
  return Number(value);
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices);
}

/** A switch, with a hidden `--no-` form that overrides the config file. */
export function addSwitch(command: Command, name: string, description: string): Command {
  return command.option(`--${name}`, description).addOption(new Option(`--no-${name}`).hideHelp());
}

export function addLoadOptions(command: Command): Command {
  return command
    .optionsGroup('Reading:')
    .option('--allow-remote-refs', 'let $ref read http(s) URLs')
    .option('--ref-root <dir>', 'let $ref read files under this folder too')
    .option('--timeout <seconds>', 'time that one URL may take (default: 30)', parseNumber);
}

/** What every command that compares two versions takes. */
export function addCompareOptions(command: Command): Command {
  command
    .option('-o, --output <file>', 'write the result to a file')
    .optionsGroup('Comparing:')
    .option('--config <file>', 'the config file (default: the nearest specdelta.yaml)')
    .option('--no-config', 'read no config file')
    .option('--include <pattern>', 'only these operations: a path glob, tag:NAME or an x- marker; repeatable', collect)
    .option('--exclude <pattern>', 'not these operations; repeatable', collect)
    .addOption(choice('--profile <name>', 'sdk also fails on renamed generated code', PROFILES))
    .option('--date <date>', 'the day to take for today, as YYYY-MM-DD', parseDate)
    .option('--min-notice-days <days>', 'the least time from a deprecation to its sunset', parseNumber);
  addSwitch(command, 'ignore-descriptions', 'leave out descriptions, summaries, titles and examples');
  addSwitch(command, 'ignore-extensions', 'leave out x- keys');
  return addLoadOptions(command);
}

/** The same, for commands that take OLD and NEW. */
export function addPairOptions(command: Command): Command {
  command
    .argument('[specs...]', 'OLD and NEW, each a file, - for stdin, a URL or REV:path; or a file with --base')
    .option('--base <rev>', 'compare with the spec as it was where HEAD left this revision');
  return addCompareOptions(addSwitch(command, 'validate', 'validate both specs first'));
}
