import { dirname, relative } from 'node:path';
import type { Diff } from '../../diff/diff.js';
import { pathInWorkTree, realPath, slashed } from '../../load/sources/files.js';
import type { Notice } from '../../support/errors.js';
import type { Comparison } from '../inputs/comparison.js';
import type { AcceptedEntry } from './config.js';
import type { Settings } from './settings.js';

/** The entries that may be about a spec, given its file and then where it was before. `spec` is how entries name it. */
export function acceptancesFor(
  paths: readonly string[],
  { configFile, accepted = [] }: Pick<Settings, 'configFile' | 'accepted'>,
): { spec?: string; accepted: AcceptedEntry[] } {
  const names = paths.map((path) => slashed(relative(realPath(dirname(configFile ?? '.')), pathInWorkTree(path))));
  const [spec] = names;
  return { spec, accepted: accepted.filter((entry) => !spec || !entry.spec || names.includes(entry.spec)) };
}

/** The entries that are about this spec and match nothing in it. */
export function unmatched(accepted: readonly AcceptedEntry[], diff: Diff, spec: string | undefined): AcceptedEntry[] {
  const ids = new Set(diff.changes.map((change) => change.id));
  return accepted.filter((entry) => !ids.has(entry.id) && (spec !== undefined || !entry.spec));
}

/** Entries that match nothing in any spec they could be about. */
export function staleEntries(comparisons: readonly Comparison[]): AcceptedEntry[] {
  const isStaleInAll = (entry: AcceptedEntry): boolean =>
    entry.spec !== undefined || comparisons.every(({ stale }) => stale.includes(entry));
  return [...new Set(comparisons.flatMap(({ stale }) => stale))].filter(isStaleInAll);
}

export function staleNotices(comparisons: readonly Comparison[], configFile: string | undefined): Notice[] {
  return staleEntries(comparisons).map(({ id, description }) => ({
    message: `The accepted change ${id}${description ? ` (${description})` : ''} is stale: it matches nothing. Run accept on the same specs with --prune to drop it`,
    location: { pointer: '/accepted', file: configFile },
  }));
}
