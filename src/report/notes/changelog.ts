import type { Diff } from '../../diff/diff.js';
import { notesOf, type ReleaseNotes } from './data.js';
import { type ProseFormat, renderProse } from './prose.js';
import { blocksOf, outlineOf, type ReleaseOptions } from './release.js';
import { requireDiff } from './saved-diff.js';
import { renderTemplate } from './template.js';

export type NotesFormat = ProseFormat | 'json';

export interface ChangelogOptions extends ReleaseOptions {
  format?: NotesFormat;
  /** The day of the release, as YYYY-MM-DD, for the data and templates. */
  releaseDate?: string;
  /** Tells a template that its text goes into a changelog which has a title already. */
  isSection?: boolean;
}

/** Release notes for the people who call the API. */
export class ChangelogGenerator {
  constructor(private readonly options: ChangelogOptions = {}) {}

  generate(diff: Diff): string {
    const { format = 'markdown', groupByTag } = this.options;
    if (format === 'json') return `${JSON.stringify(this.notes(diff), null, 2)}\n`;
    // In Markdown a release is a section of a longer file; in HTML it is the page.
    const level = format === 'html' ? 1 : 2;
    return renderProse(blocksOf(outlineOf(requireDiff(diff), this.options), level, groupByTag), format);
  }

  /** The notes as data. */
  notes(diff: Diff): ReleaseNotes {
    return notesOf(outlineOf(requireDiff(diff), this.options), diff, this.options.release, this.options.releaseDate);
  }

  /** The notes through a Liquid template. `file` names it in errors. */
  render(diff: Diff, template: string, file?: string): string {
    const notes = this.notes(diff);
    // With `releases`, a template for a history serves one release too.
    return renderTemplate(template, { ...notes, releases: [notes], is_section: this.options.isSection }, file);
  }
}
