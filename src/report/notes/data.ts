import type { Diff } from '../../diff/diff.js';
import { placesOf } from '../../diff/groups/places.js';
import type { Change, Severity } from '../../rules/change.js';
import type { Line } from '../../rules/text.js';
import { commonTo, compact, unique } from '../../support/collections.js';
import { htmlOf, markdownOf, plainText } from '../telling/line.js';
import { SECTIONS, type SectionKey } from './entries.js';
import type { Outline } from './release.js';

/** What `changelog --format json` prints, and a template's variables. */
export interface ReleaseNotes {
  title: string;
  /** The release's own name: `--release`, the tag or commit, or else the new `info.version`. */
  name?: string;
  /** The day of the tag or commit, or the one that was given. */
  date?: string;
  /** In a history, stays the same when the commit gets another tag or the API another title. */
  id?: string;
  /** The API's `info.title`. */
  api?: string;
  summary: string;
  sections: NotesSection[];
}

export interface NotesSection {
  key: SectionKey;
  title: string;
  entries: NotesEntry[];
}

/** The same words in three forms, each escaped for its use. */
export interface Wording {
  /** Markdown. */
  text: string;
  plain: string;
  html: string;
}

export interface NotesEntry extends Wording {
  details: Wording[];
  /** The ids of its changes. */
  changes: string[];
  severity: Severity;
  type: Change['type'];
  tag: string;
  /** Those that take or return what changed, without those that only embed it. */
  endpoints: string[];
}

/** What `history --format json` prints. */
export interface HistoryNotes {
  title: string;
  /** The same for every history of one spec in one repository. */
  id?: string;
  /** The day on which it was written. */
  date: string;
  /** Newest first. */
  releases: ReleaseNotes[];
}

function wordingOf(line: Line): Wording {
  return { text: markdownOf(line), plain: plainText(line), html: htmlOf(line) };
}

function ownEndpoints(change: Change): string[] {
  const places = placesOf(change);
  return places.length ? places.flatMap(({ endpoints }) => endpoints) : change.endpoints;
}

/** A moved field is neither added nor removed, though its changes are. */
function entryType(changes: readonly Change[]): Change['type'] {
  return commonTo(changes, ({ type }) => type) ?? 'modified';
}

export function notesOf(
  { title, summary, sections }: Outline,
  diff?: Diff,
  name = diff?.new.version,
  date?: string,
): ReleaseNotes {
  return compact({
    title,
    name,
    date,
    api: diff?.new.title ?? diff?.old.title,
    summary,
    sections: sections.map(({ key, entries }) => ({
      key,
      title: SECTIONS[key],
      entries: entries.map(({ line, details, changes, tag }) => ({
        ...wordingOf(line),
        details: details.map(wordingOf),
        changes: changes.map(({ id }) => id),
        severity: changes[0]?.severity ?? 'info',
        type: entryType(changes),
        tag,
        endpoints: key === 'documentation' ? [] : unique(changes.flatMap(ownEndpoints)),
      })),
    })),
  });
}
