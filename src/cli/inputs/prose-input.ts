import type { Diff } from '../../diff/diff.js';
import type { ProseFormat } from '../../report/notes/prose.js';
import { requireDiff } from '../../report/notes/saved-diff.js';
import { InputError } from '../../support/errors.js';
import type { Flags, Settings } from '../config/settings.js';
import type { TrafficFlags } from '../flags/traffic.js';
import { tellNotices } from '../io.js';
import { type Comparison, compareInputs } from './comparison.js';
import { readData } from './text.js';

/** The flags that `changelog` and `migration` share. */
export interface DiffFlags extends Flags, TrafficFlags {
  fromDiff?: string;
}

export interface ProseFlags extends DiffFlags {
  format: ProseFormat;
}

/** The diff to write about: a saved one, or a fresh comparison. */
export async function diffFor(inputs: string[], flags: DiffFlags, settings: Settings<DiffFlags>): Promise<Diff> {
  const file = flags.fromDiff;
  if (file !== undefined) {
    if (inputs.length) throw new InputError('name specs or --from-diff, not both');
    if (flags.traffic) throw new InputError('--traffic needs the specs, not --from-diff');
    return requireDiff((await readData(file)).value, file);
  }
  const [{ diff }] = (await compareInputs(inputs, flags, settings)) as [Comparison];
  tellNotices(diff.notices);
  return diff;
}
