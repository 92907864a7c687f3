import { type Command, InvalidArgumentError } from 'commander';
import { PROFILES } from '../../rules/options.js';
import { addLoadOptions } from './reading.js';
import { addTrafficOptions } from './traffic.js';
import { addSwitch, choice, collect, parseDate, parseNumber } from './values.js';

/** What every command that compares two versions takes. */
export function addCompareOptions(command: Command): Command {
  command
    .option('-o, --output <file>', 'write the result to a file')
    .optionsGroup('Comparing:')
    .option('--config <file>', 'the config file (default: the nearest specdelta.yaml)')
    .option('--no-config', 'read no config file')
    .option(
      '--include <pattern>',
      'only these operations: a path glob, tag:NAME, an x- marker or an operationId; repeatable',
      collect,
    )
    .option('--exclude <pattern>', 'not these operations; repeatable', collect)
    .option('--compose', 'take all the named specs, or all that a glob matches, as one API')
    .option('--generate <command>', 'run this in each revision to build the spec', parseCommand)
    .option('--map-prefix <old=new>', 'read old paths under one prefix as under another; repeatable', collectPrefix)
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
    .argument(
      '[specs...]',
      'OLD and NEW, each a file, a quoted glob, - for stdin, a URL or REV:path; or files with --base',
    )
    .option('--base <rev>', 'compare with the spec as it was where HEAD left this revision');
  return addTrafficOptions(addCompareOptions(addSwitch(command, 'validate', 'validate both specs first')));
}

/** An unset shell variable must not turn the build off. */
function parseCommand(value: string): string {
  if (!value.trim()) throw new InvalidArgumentError('It must be a shell command.');
  return value;
}

function collectPrefix(value: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, from, to] = /^([^=]*)=([^=]*)$/.exec(value) ?? [];
  if (from === undefined || to === undefined || from + to === '')
    throw new InvalidArgumentError('It must be two path prefixes, as in /api/v1=/api/v2.');
  if (Object.hasOwn(earlier, from) && earlier[from] !== to)
    throw new InvalidArgumentError(`${from} is mapped already.`);
  return { ...earlier, [from]: to };
}
