import type { Analysis } from '../../diff/differ.js';
import { realPath } from '../../load/sources/files.js';
import { oneLine } from '../../report/escape.js';
import { count } from '../../rules/words.js';
import { InputError } from '../../support/errors.js';
import type { VerdictOptions } from '../../traffic/options.js';
import { DEFAULT_MIN_CALLS, type TrafficFlags } from '../flags/traffic.js';
import { showProgress } from '../progress.js';

type TrafficSettings = TrafficFlags & { output?: string };

/** Runs the comparisons and, given `--traffic`, adds the verdicts. Mistakes in the flags show before the specs are read. */
export async function withTraffic<T extends Analysis>(
  specs: string[],
  flags: TrafficSettings,
  compare: () => Promise<T[]>,
): Promise<T[]> {
  const options = await trafficOptions(specs, flags);
  const comparisons = await compare();
  if (!options) return comparisons;
  const diffs = await (await import('../../traffic/traffic.js')).withVerdicts(comparisons, options);
  return comparisons.map((comparison, index) => ({ ...comparison, diff: diffs[index] }));
}

/** Nothing without `--traffic`. */
export async function trafficOptions(specs: string[], flags: TrafficSettings): Promise<VerdictOptions | undefined> {
  const { traffic, client, clientHeader, trafficField, trafficHost, allowUnused, minCalls, output } = flags;
  if (minCalls !== undefined && !allowUnused) throw new InputError('--min-calls needs --allow-unused');
  if (!traffic) {
    const given = {
      '--client': client,
      '--client-header': clientHeader,
      '--traffic-field': trafficField,
      '--traffic-host': trafficHost,
      '--allow-unused': allowUnused,
    };
    const [stray] = Object.entries(given).find(([, value]) => value !== undefined) ?? [];
    if (stray) throw new InputError(`${stray} needs --traffic`);
    return undefined;
  }
  if (traffic.includes('-') && specs.includes('-'))
    throw new InputError('standard input can be a spec or a recording, not both');
  const { filesAt } = await import('../../traffic/read/files.js');
  const files = (await Promise.all(traffic.map(filesAt))).flat();
  if (output && files.some((file) => file !== '-' && realPath(file) === realPath(output)))
    throw new InputError('is one of the recordings, and would be overwritten', { file: output });
  return {
    traffic,
    client,
    clientHeader,
    trafficField,
    trafficHost,
    minCalls: allowUnused ? (minCalls ?? DEFAULT_MIN_CALLS) : undefined,
    onProgress: (file, calls) => showProgress(oneLine(`Reading ${file}: ${count(calls, 'call')}`)),
  };
}
