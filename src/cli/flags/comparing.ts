import type { Command } from 'commander';
import { PROFILES } from '../../rules/options.js';
import { addLoadOptions } from './reading.js';
import { addSwitch, choice, collect, parseDate, parseNumber } from './values.js';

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
