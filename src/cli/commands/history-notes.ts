import type { Diff } from '../../diff/diff.js';
import { pathInWorkTree } from '../../load/sources/files.js';
import { type HistoryNotes, notesOf } from '../../report/notes/data.js';
import { type Block, renderProse } from '../../report/notes/prose.js';
import { blocksOf, type Outline, outlineOf } from '../../report/notes/release.js';
import { renderTemplate } from '../../report/notes/template.js';
import { digestOf } from '../../support/digest.js';
import type { Settings } from '../config/settings.js';
import { type NotesFlags, templateFor } from '../inputs/template.js';
import type { Timeline } from '../inputs/timeline.js';

/** The flags that say how a history is written. */
export type HistoryNotesFlags = NotesFlags;

/** A tag, a commit, or what came after the last tag. With neither `diff` nor `fault` it is the first version. */
export interface Release {
  name: string;
  commit: string;
  /** Absent for what is unreleased. */
  date?: string;
  /** What changed since the release before. */
  diff?: Diff;
  /** Why its description could not be read. */
  fault?: string;
}

const TITLE = 'Changelog';

/** The changelog of releases that come newest first. */
export async function writeHistory(
  releases: readonly Release[],
  timeline: Timeline,
  settings: Settings<HistoryNotesFlags>,
): Promise<string> {
  const { format, groupByTag } = settings;
  const outline = ({ name, date, diff, fault }: Release): Outline => {
    const title = date ? `${name} (${date})` : name;
    if (diff) return outlineOf(diff, { groupByTag, release: title });
    const summary = fault ? `Skipped, because the description could not be read: ${fault}` : 'First version.';
    return { title, summary, sections: [] };
  };
  const data = (): HistoryNotes => {
    const root = timeline.repository.demand(['rev-list', '--first-parent', '--max-parents=0', 'HEAD', '--']);
    return {
      title: TITLE,
      id: idOf(timeline, `since ${root}`),
      date: settings.date,
      releases: releases.map((release) => ({
        ...notesOf(outline(release), release.diff, release.name, release.date),
        id: idOf(timeline, release.date ? release.commit : `unreleased since ${root}`),
      })),
    };
  };
  const template = await templateFor(settings);
  if (template !== undefined) return renderTemplate(template, data(), settings.template);
  if (format === 'json') return `${JSON.stringify(data(), null, 2)}\n`;
  const blocks = releases.flatMap((release) => blocksOf(outline(release), 2, groupByTag));
  const body: Block[] = blocks.length ? blocks : [{ paragraph: ['No changes.'] }];
  return renderProse([{ heading: TITLE, level: 1 }, ...body], format);
}

/** A feed reader shows an entry again if its id changes. So a spec counts by its first name, and never by its title. */
function idOf({ repository, subjects }: Timeline, part: string): string {
  const firstNames = subjects.flatMap((names) => names.slice(-1));
  const paths = firstNames.map((name) => repository.pathOf(pathInWorkTree(name))).sort();
  return digestOf([...paths, part].join('\n'), 32);
}
