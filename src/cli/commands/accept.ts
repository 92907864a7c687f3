import { existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import { workTreeOf } from '../../load/sources/files.js';
import { oneLine } from '../../report/escape.js';
import { REASON_PLACEHOLDER } from '../../report/findings/accept-line.js';
import { editsIn } from '../../report/findings/findings.js';
import { wrap } from '../../report/findings/wrap.js';
import { listEndpoints } from '../../report/report.js';
import { isExpired } from '../../rules/accepted.js';
import { type Change, isBreaking, isOpenBreak } from '../../rules/change.js';
import { count, listOf } from '../../rules/words.js';
import { compact } from '../../support/collections.js';
import { digestOf } from '../../support/digest.js';
import { InputError } from '../../support/errors.js';
import { releasedEntries, staleEntries } from '../config/acceptances.js';
import { acceptedFolder, CONFIG_NAMES, findConfig } from '../config/config.js';
import { type Addition, editAccepted } from '../config/config-edit.js';
import { type Flags, settingsFor } from '../config/settings.js';
import { type Comparison, compareInputs } from '../inputs/comparison.js';
import { isChangeId } from '../inputs/patterns.js';
import { Exit, type ExitCode, emit, printNotices, terminalStyle } from '../io.js';

export interface AcceptFlags extends Flags {
  reason?: string;
  note?: string;
  correction?: boolean;
  id?: string[];
  until?: string;
  prune?: boolean;
}

const MARK_LENGTH = 12;

export async function runAccept(args: string[], given: AcceptFlags): Promise<ExitCode> {
  // In `--id A B openapi.yaml` only their shape tells the further ids from the specs.
  const inputs = args.filter((arg) => !isChangeId(arg));
  const named = [...(given.id ?? []).flatMap((list) => list.split(',')), ...args.filter(isChangeId)];
  const flags = { ...given, id: named.length ? named : undefined };
  checkFlags(flags);
  const { reason, id: ids, until, prune } = flags;
  const configFile =
    flags.config || (findConfig() ?? relative('.', join(workTreeOf('.') ?? '.', CONFIG_NAMES[0] ?? '')));
  const settings = { ...(await settingsFor({ ...flags, config: existsSync(configFile) && configFile })), configFile };
  if (until !== undefined && until < settings.date) throw new InputError(`--until ${until} is in the past`);
  const comparisons = await compareInputs(inputs, flags, settings);
  printNotices(comparisons.flatMap(({ diff }) => diff.notices));

  const known = new Set(comparisons.flatMap(({ diff }) => diff.changes.flatMap(({ id, group }) => [id, group])));
  const unknown = ids?.find((id) => !known.has(id));
  if (unknown) throw new InputError(`no change has the id "${unknown}"; "specdelta check" shows the ids`);
  const added = reason ? comparisons.flatMap((one) => additionsFor(one, { ...flags, reason }, settings.date)) : [];
  const useless = prune ? [...staleEntries(comparisons), ...(await releasedEntries(comparisons, settings))] : [];
  const dropped = [...new Set(useless)];
  const files = await editAccepted({ configFile, folder: acceptedFolder(settings) }, added, dropped);

  const kept = prune ? comparisons.flatMap(({ merged }) => merged).filter((entry) => !dropped.includes(entry)) : [];
  const isOpen = (change: Change): boolean => isOpenBreak(change) && !added.some(({ entry }) => entry.id === change.id);
  const left = ids ? comparisons.flatMap(({ diff }) => editsIn(diff.changes.filter(isOpen))).length : 0;
  const hasAccepted = comparisons.some(({ diff }) => diff.changes.some(({ accepted }) => accepted));
  const howToEdit = reason && hasAccepted ? ' To edit what is accepted already, give its --id.' : '';
  const lines = [
    ...added.map(({ entry }) => `Accepted ${entry.id}: ${entry.description}`),
    ...dropped.map(({ id, description }) => `Dropped ${id}${description ? `: ${description}` : ''}`),
    ...(kept.length
      ? [`Kept ${count(kept.length, 'entry', 'entries')} that a release has yet to be checked with.`]
      : []),
    files.length
      ? `${added.length || files.includes(configFile) ? 'Wrote' : 'Deleted'} ${listOf(files, 1)}.`
      : `Nothing to ${reason ? 'accept' : 'drop'}.${howToEdit}`,
    ...(added.length && reason === REASON_PLACEHOLDER ? [`Put a reason of your own in place of "${reason}".`] : []),
    ...(left ? [`${count(left, 'error or warning is', 'errors or warnings are')} left.`] : []),
  ];
  const { width } = terminalStyle(settings.output);
  emit(`${lines.map((line) => wrap(oneLine(line), width, '  ')).join('\n')}\n`, settings.output);
  return Exit.fine;
}

function checkFlags({ reason, note, correction, id, until, prune, include, exclude }: AcceptFlags): void {
  const onlyPrunes = prune && [reason, note, correction, id, until].every((flag) => flag === undefined);
  if (!reason?.trim() && !onlyPrunes) throw new InputError('say why the change is accepted, with --reason TEXT');
  if (note?.trim() === '') throw new InputError('--note needs some words for consumers');
  if (prune && (include || exclude))
    throw new InputError('--prune cannot go with --include or --exclude: it would drop the entries that they hide');
}

function additionsFor(
  { diff, spec, base, live }: Comparison,
  { id: ids, reason, note, correction, until }: AcceptFlags & { reason: string },
  date: string,
): Addition[] {
  return chosenChanges(diff.changes, ids).map((change) => {
    const { id } = change;
    const entries = live.filter((entry) => entry.id === id);
    const lapsed = entries.every((entry) => isExpired(entry, date)) ? entries[0] : undefined;
    if (lapsed && !until)
      throw new InputError(
        `the acceptance of ${id} expired on ${lapsed.until}: renew it with --until, or delete its "until" line`,
      );
    const former = entries.findLast((entry) => (entry.spec === undefined) === (spec === undefined));
    const once = former?.once ?? (base && markOf([id, spec, base.commit, reason, note, correction, until]));
    return {
      entry: compact({ id, description: entryDescription(change), reason, note, correction, until, spec, once }),
      former,
    };
  });
}

/** A group stands for its errors and warnings. They are stored by their own ids, which outlast any regrouping. */
function chosenChanges(changes: readonly Change[], ids: string[] | undefined): Change[] {
  if (!ids) return changes.filter(isOpenBreak);
  const alarming = new Set(changes.filter(isBreaking).map(({ group }) => group));
  const isInGroup = (change: Change): boolean =>
    ids.includes(change.group ?? '') && (isBreaking(change) || !alarming.has(change.group));
  return changes.filter((change) => ids.includes(change.id) || isInGroup(change));
}

/**
 * The same break accepted on a later base, or in other words on another branch, gets another mark and so another file.
 * The leading letter keeps YAML from reading a number.
 */
function markOf(facts: unknown[]): string {
  return `a${digestOf(JSON.stringify(facts), MARK_LENGTH - 1)}`;
}

function entryDescription(change: Change): string {
  return change.headline || change.endpoints.length === 0
    ? change.description
    : `${change.description} (${listEndpoints(change)})`;
}
