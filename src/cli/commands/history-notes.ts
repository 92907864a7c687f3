import type { Diff } from '../../diff/diff.js';
import { type HistoryNotes, notesOf } from '../../report/notes/data.js';
import { type Block, renderProse } from '../../report/notes/prose.js';
import { blocksOf, type Outline, outlineOf } from '../../report/notes/release.js';
import { renderTemplate } from '../../report/notes/template.js';
import type { Settings } from '../config/settings.js';
import { type NotesFlags, templateFor } from '../inputs/template.js';

/** The flags that say how a history is written. */
export type HistoryNotesFlags = NotesFlags;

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

const TITLE = 'Changelog';

/** The changelog of releases that come newest first. */
export async function writeHistory(
  releases: readonly Release[],
  settings: Settings<HistoryNotesFlags>,
): Promise<string> {
  const { format, groupByTag } = settings;
  const outline = ({ name, date, diff, fault }: Release): Outline => {
    const title = date ? `${name} (${date})` : name;
    if (diff) return outlineOf(diff, { groupByTag, release: title });
    const summary = fault ? `Skipped, because the description could not be read: ${fault}` : 'First version.';
    return { title, summary, sections: [] };
  };
  const data = (): HistoryNotes => ({
    title: TITLE,
    date: settings.date,
    releases: releases.map((release) => notesOf(outline(release), release.diff, release.name, release.date)),
  });
  const template = await templateFor(settings);
  if (template !== undefined) return renderTemplate(template, data(), settings.template);
  if (format === 'json') return `${JSON.stringify(data(), null, 2)}\n`;
  const blocks = releases.flatMap((release) => blocksOf(outline(release), 2, groupByTag));
  const body: Block[] = blocks.length ? blocks : [{ paragraph: ['No changes.'] }];
  return renderProse([{ heading: TITLE, level: 1 }, ...body], format);
}
