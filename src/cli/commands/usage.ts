import { type LoadOptions, loadSpec } from '../../load/load.js';
import { realPath } from '../../load/sources/files.js';
import { usageJson, usageReport } from '../../report/usage-report.js';
import { InputError } from '../../support/errors.js';
import { summariseUsage } from '../../traffic/traffic.js';
import type { TrafficFlags } from '../flags/traffic.js';
import { specsInWorkTree } from '../inputs/search.js';
import { trafficOptions } from '../inputs/traffic.js';
import { Exit, type ExitCode, emit, printNotices } from '../io.js';
import { showProgress } from '../progress.js';

export interface UsageFlags extends TrafficFlags, LoadOptions {
  format?: 'text' | 'json';
  output?: string;
}

export async function runUsage(named: string | undefined, flags: UsageFlags): Promise<ExitCode> {
  const [input = '', ...others] = await specsInWorkTree(named === undefined ? [] : [named], flags);
  if (others.length) throw new InputError('name one of the specs');
  const { format, output } = flags;
  const options = await trafficOptions([input], flags);
  if (!options) throw new InputError('name a recording with --traffic');
  if (output && input !== '-' && realPath(input) === realPath(output))
    throw new InputError('is the spec, and would be overwritten', { file: output });
  showProgress('Reading the spec');
  const spec = await loadSpec(input, flags);
  const summary = await summariseUsage(spec, options);
  printNotices([...spec.notices, ...summary.notices]);
  emit(format === 'json' ? usageJson(summary) : usageReport(summary), output);
  return Exit.fine;
}
