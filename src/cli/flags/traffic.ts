import { type Command, InvalidArgumentError } from 'commander';
import { TRAFFIC_FIELDS, type TrafficOptions } from '../../traffic/options.js';
import { collect } from './values.js';

export const DEFAULT_MIN_CALLS = 100;

export interface TrafficFlags {
  traffic?: string[];
  client?: string;
  clientHeader?: string;
  trafficField?: TrafficOptions['trafficField'];
  trafficHost?: string[];
  allowUnused?: boolean;
  minCalls?: number;
}

export function addTrafficOptions(command: Command): Command {
  return command
    .optionsGroup('Recorded traffic:')
    .option(
      '--traffic <path>',
      'a log, HAR, pact or usage summary; a folder, a glob or - for stdin; repeatable',
      collect,
    )
    .option(
      '--traffic-field <part=name>',
      `where a record keeps its ${TRAFFIC_FIELDS.join(', ')}; repeatable`,
      addField,
    )
    .option('--traffic-host <host>', "another name of the API's host; * for any; repeatable", collect)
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

function addField(value: string, earlier: TrafficFlags['trafficField'] = {}): TrafficFlags['trafficField'] {
  const [, written, name] = /^(\w+)=(.+)$/.exec(value) ?? [];
  const part = TRAFFIC_FIELDS.find((known) => known === written);
  if (!part) throw new InvalidArgumentError(`It must be PART=NAME, where PART is one of ${TRAFFIC_FIELDS.join(', ')}.`);
  if (earlier[part] !== undefined) throw new InvalidArgumentError(`The ${part} is named twice.`);
  return { ...earlier, [part]: name };
}

function parseCount(value: string): number {
  if (!/^\d{1,15}$/.test(value)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(value);
}
