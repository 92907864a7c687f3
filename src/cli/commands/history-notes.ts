import type { Diff } from '../../diff/diff.js';
import { releaseBlocks } from '../../report/notes/changelog.js';
import { type Block, type ProseFormat, renderProse } from '../../report/notes/prose.js';
import type { Flags, Settings } from '../config/settings.js';

/** The flags that say how a history is written. */
export interface HistoryNotesFlags extends Flags {
  format: ProseFormat;
}

/** A tag, a commit, or what came after the last tag. With neither `diff` nor `fault` it is the first version. */
export interface Release {
  name: string;
  /** Absent for what is unreleased. */
  date?: string;
  /** What changed since the release before. */
  diff?: Diff;
  /** Why its description could not be read. */
  fault?: string;
}

/** The changelog of releases that come newest first. */
export async function writeHistory(
  releases: readonly Release[],
  settings: Settings<HistoryNotesFlags>,
): Promise<string> {
  const blocksOf = ({ name, date, diff, fault }: Release): Block[] => {
    const heading = date ? `${name} (${date})` : name;
    if (diff) return releaseBlocks(diff, { ...settings, release: heading }, 2);
    const note = fault ? `Skipped, because the description could not be read: ${fault}` : 'First version.';
    return [{ heading, level: 2 }, { paragraph: [note] }];
  };
  const body: Block[] = releases.length ? releases.flatMap(blocksOf) : [{ paragraph: ['No changes.'] }];
  return renderProse([{ heading: 'Changelog', level: 1 }, ...body], settings.format);
}
