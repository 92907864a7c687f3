import { dirname, join, relative } from 'node:path';
import type { Diff } from '../../diff/diff.js';
import type { Analysis } from '../../diff/differ.js';
import { pathInWorkTree, realPath, slashed } from '../../load/sources/files.js';
import { isExpired } from '../../rules/accepted.js';
import { type Change, isOpenBreak } from '../../rules/change.js';
import { unique } from '../../support/collections.js';
import { InputError, type Notice } from '../../support/errors.js';
import { type AcceptedEntry, acceptedFolder, CONFIG_NAMES } from './config.js';
import type { Settings } from './settings.js';
import type { AcceptanceHistory, Base, EntryUse } from './spent.js';
import { acceptedStepsOf } from './steps.js';

type AcceptanceSettings = Pick<Settings, 'configFile' | 'accepted' | 'acceptedDir' | 'date' | 'fetchHistory'>;

/** The config's entries, sorted by what they mean for one comparison. */
export interface AcceptanceState {
  /** For a spec compared with its own past: its path from the config file's folder, which ties accepted changes to it. */
  spec?: string;
  base?: Base;
  /** The entries that are about this spec and not known to be spent. */
  live: AcceptedEntry[];
  /** Those that match nothing in it, and never will. */
  stale: AcceptedEntry[];
  /** Those that count once and are in the base: spent, or merged ahead of their breaks. */
  merged: AcceptedEntry[];
}

async function historyFor(
  base: Base,
  settings: Pick<AcceptanceSettings, 'configFile' | 'acceptedDir'>,
): Promise<AcceptanceHistory> {
  const { configFile = '.' } = settings;
  const configs = [configFile, ...CONFIG_NAMES.map((name) => join(dirname(configFile), name))];
  return new (await import('./spent.js')).AcceptanceHistory(base, [...configs, acceptedFolder(settings) ?? []].flat());
}

/** Compares with the entries that count. `paths` are the spec's files, then where they were before. */
export async function withAcceptances(
  analyse: (accepted: readonly AcceptedEntry[]) => Analysis,
  { paths, base }: { paths: readonly string[]; base?: Base },
  settings: AcceptanceSettings,
): Promise<Analysis & AcceptanceState> {
  const { spec, accepted } = acceptancesFor(paths, settings);
  const first = analyse(accepted);
  const changes = new Map(first.diff.changes.map((change) => [change.id, change]));
  const history = base && accepted.some(({ once }) => once) ? await historyFor(base, settings) : undefined;
  const merged = accepted.filter(({ once }) => once && history?.holds(once));
  const renewed = new Set(
    accepted.filter((entry) => !merged.includes(entry) && !isExpired(entry, settings.date)).map(({ id }) => id),
  );
  const spent = new Map<AcceptedEntry, string>();
  for (const entry of merged) {
    const change = changes.get(entry.id);
    if (!history || !entry.once || !change) continue;
    // The break was accepted again, so it does not matter whether the older entry is spent.
    if (renewed.has(entry.id)) {
      spent.set(entry, '');
      continue;
    }
    settings.fetchHistory?.();
    const use = await history.useOf(entry.id, entry.once, change);
    if (use !== 'waiting') spent.set(entry, whyItDoesNotCount(use));
  }
  const live = accepted.filter((entry) => !spent.has(entry));
  const unmatched = live.filter((entry) => entry.once && !merged.includes(entry) && !changes.has(entry.id));
  const stepwise =
    history && unmatched.length ? await stepwiseBreaks(first.diff.changes, unmatched, history, settings.date) : [];
  const implied = [...stepwise.map(asOneEntry), ...(base ? await broughtByMerge(first.diff.changes, base) : [])];
  const analysis = spent.size || implied.length ? analyse([...live, ...implied]) : first;
  const isStale = (entry: AcceptedEntry): boolean =>
    !changes.has(entry.id) &&
    (spec !== undefined || !entry.spec) &&
    !merged.includes(entry) &&
    !stepwise.some(({ parts }) => parts.includes(entry));
  return {
    ...analysis,
    diff: withSpentReasons(analysis.diff, spent),
    spec,
    base,
    live,
    stale: accepted.filter(isStale),
    merged,
  };
}

/** Entries for the breaks that the branch being merged made itself. */
async function broughtByMerge(
  changes: readonly Change[],
  { repository, commit, merging, changesBetween }: Base,
): Promise<AcceptedEntry[]> {
  const open = changes.filter(isOpenBreak);
  const fork = merging && open.length ? repository.ask('merge-base', commit, merging) : undefined;
  if (!merging || !fork) return [];
  const theirs = new Set((await changesBetween(fork, merging)).map(({ id }) => id));
  const reason = `It comes with the merge of ${merging.slice(0, 7)}`;
  return open.filter(({ id }) => theirs.has(id)).map(({ id }) => ({ id, reason }));
}

/** A change that was made and accepted in several steps, such as two values that left one list in two pull requests. */
interface StepwiseBreak {
  id: string;
  parts: AcceptedEntry[];
}

/** `unmatched` are the entries that came after the base, and match no change. */
async function stepwiseBreaks(
  changes: readonly Change[],
  unmatched: AcceptedEntry[],
  history: AcceptanceHistory,
  date: string,
): Promise<StepwiseBreak[]> {
  const open = changes.filter(isOpenBreak);
  const entriesFor = (step: Change): AcceptedEntry[] =>
    unmatched.filter((entry) => entry.id === step.id && !isExpired(entry, date));
  const earlier = open.length ? await history.changesSince() : [];
  return open.flatMap((change) => {
    const parts = acceptedStepsOf(change, earlier, (step) => entriesFor(step).length > 0).flatMap(entriesFor);
    return parts.length ? { id: change.id, parts } : [];
  });
}

function asOneEntry({ id, parts }: StepwiseBreak): AcceptedEntry {
  const joined = (key: 'reason' | 'note'): string =>
    unique(parts.flatMap((part) => part[key] ?? [])).reduce(
      (all, next) => (all ? `${all}${/[.!?]$/.test(all) ? '' : ';'} ${next}` : next),
      '',
    );
  return {
    id,
    reason: joined('reason'),
    note: joined('note') || undefined,
    correction: parts.every(({ correction }) => correction),
    until: parts.flatMap(({ until }) => until ?? []).sort()[0],
  };
}

function whyItDoesNotCount(use: Exclude<EntryUse, 'waiting'>): string {
  return 'spentIn' in use
    ? `Its acceptance was spent in commit ${use.spentIn.slice(0, 7)}, so this is a new break.`
    : `Its acceptance may be spent, and does not count until it is accepted again: ${use.doubt}.`;
}

/** Adds why a change fails although the config has an entry for it. */
function withSpentReasons(diff: Diff, spent: ReadonlyMap<AcceptedEntry, string>): Diff {
  const reasons = new Map([...spent].map(([{ id }, why]) => [id, why]));
  const explained = (change: Change): Change => {
    const why = change.accepted ? undefined : reasons.get(change.id);
    return why ? { ...change, reason: `${change.reason ?? ''} ${why}`.trim() } : change;
  };
  return spent.size ? { ...diff, changes: diff.changes.map(explained) } : diff;
}

/** The entries that may be about a spec, given its file and then where it was before. `spec` is how entries name it. */
function acceptancesFor(
  paths: readonly string[],
  { configFile, accepted = [] }: Pick<Settings, 'configFile' | 'accepted'>,
): { spec?: string; accepted: AcceptedEntry[] } {
  const names = paths.map((path) => slashed(relative(realPath(dirname(configFile ?? '.')), pathInWorkTree(path))));
  const [spec] = names;
  return { spec, accepted: accepted.filter((entry) => !spec || !entry.spec || names.includes(entry.spec)) };
}

/** Entries that match nothing in any spec they could be about. */
export function staleEntries(comparisons: readonly Pick<AcceptanceState, 'stale'>[]): AcceptedEntry[] {
  const isStaleInAll = (entry: AcceptedEntry): boolean =>
    entry.spec !== undefined || comparisons.every(({ stale }) => stale.includes(entry));
  return [...new Set(comparisons.flatMap(({ stale }) => stale))].filter(isStaleInAll);
}

export function staleNotices(
  comparisons: readonly Pick<AcceptanceState, 'stale'>[],
  configFile: string | undefined,
): Notice[] {
  return staleEntries(comparisons).map(({ id, description, file }) => ({
    message: `The accepted change ${id}${description ? ` (${description})` : ''} is stale: it matches nothing. Run accept on the same specs with --prune to drop it`,
    location: file ? { pointer: '', file } : { pointer: '/accepted', file: configFile },
  }));
}

/** The merged entries that no check needs any more: expired, or spent as of the last tag, or of the base if it has none. */
export async function releasedEntries(
  comparisons: readonly AcceptanceState[],
  settings: AcceptanceSettings,
): Promise<AcceptedEntry[]> {
  const released: AcceptedEntry[] = [];
  for (const { base, merged } of comparisons) {
    if (!base || merged.length === 0) continue;
    const { repository } = base;
    if (repository.isShallow())
      throw new InputError('--prune needs the history and its tags: run "git fetch --unshallow --tags"');
    const tag = repository.ask('describe', '--tags', '--abbrev=0', base.commit);
    const history = await historyFor(
      { ...base, commit: tag ? repository.commitOf(`refs/tags/${tag}`) : base.commit },
      settings,
    );
    for (const entry of merged) {
      const { id, once = '' } = entry;
      const use = history.holds(once) ? await history.useOf(id, once) : 'waiting';
      if (isExpired(entry, settings.date) || (use !== 'waiting' && 'spentIn' in use)) released.push(entry);
    }
  }
  return released;
}
