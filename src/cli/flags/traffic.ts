import { type Command, InvalidArgumentError } from 'commander';
import { collect } from './values.js';

export const DEFAULT_MIN_CALLS = 100;

export interface TrafficFlags {
  traffic?: string[];
  client?: string;
  clientHeader?: string;
  allowUnused?: boolean;
  minCalls?: number;
}

export function addTrafficOptions(command: Command): Command {
  return command
    .optionsGroup('Recorded traffic:')
    .option('--traffic <file>', 'a HAR, an access log, a pact or a usage summary; - for stdin; repeatable', collect)
    .option('--client <name>', 'only the clients whose name starts so')
    .option('--client-header <name>', 'the request header that names a client (default: User-Agent)');
}

export function addUnusedOptions(command: Command): Command {
  return command
    .optionsGroup('Recorded traffic:')
    .option('--allow-unused', 'let through what no recorded call is touched by')
    .option(
      '--min-calls <count>',
      `the matched calls that --allow-unused needs (default: ${DEFAULT_MIN_CALLS})`,
      parseCount,
    );
}

function parseCount(value: string): number {
  if (!/^\d{1,15}$/.test(value)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(value);
}
