import type { Analysis } from '../../diff/differ.js';
import { requireDiff } from '../../report/notes/saved-diff.js';
import { specNameOf } from '../../report/report.js';
import { listOf } from '../../rules/words.js';
import { InputError } from '../../support/errors.js';
import type { Flags, Settings } from '../config/settings.js';
import type { TrafficFlags } from '../flags/traffic.js';
import { printNotices } from '../io.js';
import { compareInputs } from './comparison.js';
import { hasSpecExtension, isGlob } from './patterns.js';
import { readData } from './text.js';

/** The flags that `changelog` and `migration` share. */
export interface ProseFlags extends Flags, TrafficFlags {
  fromDiff?: string;
}

/** A saved diff has only its own order. */
export type DiffToWrite = Pick<Analysis, 'diff'> & Partial<Pick<Analysis, 'idsInWireOrder'>>;

/** The diffs to write about: a saved one, or a fresh one for each spec. Of several specs, those with no change are left out. */
export async function diffsFor(
  inputs: string[],
  flags: ProseFlags & { format: string; template?: string },
  settings: Settings<ProseFlags>,
): Promise<DiffToWrite[]> {
  const file = flags.fromDiff;
  if (file !== undefined) {
    if (inputs.length) throw new InputError('name specs or --from-diff, not both');
    if (flags.traffic) throw new InputError('--traffic needs the specs, not --from-diff');
    return [{ diff: requireDiff((await readData(file)).value, file) }];
  }
  const diffs = await compareInputs(inputs, flags, settings);
  if (diffs.length > 1 && inputs.some((input) => isGlob(input) || hasSpecExtension(input)))
    throw new InputError(
      `that is ${diffs.length} specs: add --compose to take them as one API, or name one of them, or their folder to write about each`,
    );
  printNotices(diffs.flatMap(({ diff }) => diff.notices));
  const changed = diffs.filter(({ diff }) => diff.changes.length > 0);
  const canBeJoined = flags.template === undefined && (flags.format === 'markdown' || flags.format === 'plain');
  if (changed.length > 1 && !canBeJoined)
    throw new InputError(
      `${listOf(
        changed.map(({ diff }) => specNameOf(diff)),
        3,
      )} changed, and this format holds one API: name one spec, or add --compose to take several as one`,
    );
  return changed.length ? changed : diffs.slice(0, 1);
}
