import { existsSync } from 'node:fs';
import type { Analysis } from '../../diff/differ.js';
import { realPath } from '../../load/sources/files.js';
import { oneLine } from '../../report/escape.js';
import { count } from '../../rules/words.js';
import { InputError } from '../../support/errors.js';
import type { VerdictOptions } from '../../traffic/options.js';
import { DEFAULT_MIN_CALLS, type TrafficFlags } from '../flags/traffic.js';
import { showProgress } from '../progress.js';

type Flags = TrafficFlags & { output?: string };

/** Runs the comparisons and, given `--traffic`, adds the verdicts. Mistakes in the flags show before the specs are read. */
export async function withTraffic<T extends Analysis>(
  specs: string[],
  flags: Flags,
  compare: () => Promise<T[]>,
): Promise<T[]> {
  const options = trafficOptions(specs, flags);
  const comparisons = await compare();
  if (!options) return comparisons;
  const diffs = await (await import('../../traffic/traffic.js')).withVerdicts(comparisons, options);
  return comparisons.map((comparison, index) => ({ ...comparison, diff: diffs[index] }));
}

/** Nothing without `--traffic`. */
export function trafficOptions(specs: string[], flags: Flags): VerdictOptions | undefined {
  const { traffic, client, clientHeader, allowUnused, minCalls, output } = flags;
  if (minCalls !== undefined && !allowUnused) throw new InputError('--min-calls needs --allow-unused');
  if (!traffic) {
    const given = { '--client': client, '--client-header': clientHeader, '--allow-unused': allowUnused };
    const [idle] = Object.entries(given).find(([, value]) => value !== undefined) ?? [];
    if (idle) throw new InputError(`${idle} needs --traffic`);
    return undefined;
  }
  if (traffic.includes('-') && specs.includes('-'))
    throw new InputError('standard input can be a spec or a recording, not both');
  for (const file of traffic.filter((one) => one !== '-')) {
    if (!existsSync(file)) throw new InputError('no such file', { file });
    if (output && realPath(file) === realPath(output))
      throw new InputError('is one of the recordings, and would be overwritten', { file: output });
  }
  return {
    traffic,
    client,
    clientHeader,
    minCalls: allowUnused ? (minCalls ?? DEFAULT_MIN_CALLS) : undefined,
    onProgress: (file, calls) => showProgress(oneLine(`Reading ${file}: ${count(calls, 'call')}`)),
  };
}
