import { existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import { workTreeOf } from '../../load/sources/files.js';
import { oneLine } from '../../report/escape.js';
import { reachOf } from '../../report/report.js';
import { isExpired } from '../../rules/accepted.js';
import { type Change, isBreaking } from '../../rules/change.js';
import { compact } from '../../support/collections.js';
import { InputError } from '../../support/errors.js';
import { staleEntries } from '../config/acceptances.js';
import { type AcceptedEntry, CONFIG_NAMES, findConfig } from '../config/config.js';
import { editAccepted } from '../config/config-edit.js';
import { type Flags, settingsFor } from '../config/settings.js';
import { compareInputs } from '../inputs/comparison.js';
import { Exit, type ExitCode, emit, tellNotices } from '../io.js';

export interface AcceptFlags extends Flags {
  reason?: string;
  id?: string[];
  until?: string;
  prune?: boolean;
}

export async function runAccept(inputs: string[], flags: AcceptFlags): Promise<ExitCode> {
  const { reason, id: ids, until, prune } = flags;
  if (!reason?.trim() && (!prune || ids || until))
    throw new InputError('say why the change is accepted, with --reason TEXT');
  if (prune && (flags.include || flags.exclude))
    throw new InputError('--prune cannot go with --include or --exclude: it would drop the entries that they hide');
  const file = flags.config || (findConfig() ?? relative('.', join(workTreeOf('.') ?? '.', CONFIG_NAMES[0] ?? '')));
  const settings = { ...(await settingsFor({ ...flags, config: existsSync(file) && file })), configFile: file };
  if (until !== undefined && until < settings.date) throw new InputError(`--until ${until} is in the past`);
  const comparisons = await compareInputs(inputs, flags, settings, true);
  tellNotices(comparisons.flatMap(({ diff }) => diff.notices));

  const changes = comparisons.flatMap(({ diff, spec }) => diff.changes.map((change) => ({ change, spec })));
  const known = changes.map(({ change }) => change.id);
  const unknown = ids?.find((id) => !known.includes(id));
  if (unknown) throw new InputError(`no change has the id "${unknown}"; "specdelta check" shows the ids`);
  const isChosen = (change: Change): boolean =>
    ids ? ids.includes(change.id) : isBreaking(change) && !change.accepted;
  const added = changes.flatMap(({ change, spec }): AcceptedEntry[] =>
    reason && isChosen(change) ? [compact({ id: change.id, description: describe(change), reason, until, spec })] : [],
  );
  const lapsed = settings.accepted?.find(
    (entry) => added.some(({ id }) => id === entry.id) && isExpired(entry, settings.date),
  );
  if (lapsed && !until)
    throw new InputError(
      `the acceptance of ${lapsed.id} expired on ${lapsed.until}: renew it with --until, or delete its "until" line`,
    );
  const dropped = prune ? staleEntries(comparisons) : [];
  if (added.length + dropped.length) await editAccepted(file, added, dropped);
  const lines = [
    ...added.map(({ id, description }) => `Accepted ${id}: ${description}`),
    ...dropped.map(({ id, description }) => `Dropped ${id}${description ? `: ${description}` : ''}`),
  ];
  const closing = lines.length ? `Wrote ${file}.` : `Nothing to ${reason ? 'accept' : 'drop'}.`;
  emit(`${[...lines, closing].map(oneLine).join('\n')}\n`, settings.output);
  return Exit.fine;
}

function describe(change: Change): string {
  return change.headline || change.endpoints.length === 0
    ? change.description
    : `${change.description} (${reachOf(change)})`;
}
