import type { Command } from 'commander';
import { parseNumber } from './values.js';

export function addLoadOptions(command: Command): Command {
  return command
    .optionsGroup('Reading:')
    .option('--allow-remote-refs', 'let $ref read http(s) URLs')
    .option('--ref-root <dir>', 'let $ref read files under this folder too')
    .option('--timeout <seconds>', 'time that one URL may take (default: 30)', parseNumber);
}
