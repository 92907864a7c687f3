import { ChangelogGenerator, type ChangelogOptions } from '../../report/notes/changelog.js';
import type { Report } from '../../report/report.js';

const CUT_SHORT = '\n\nThe rest of the release notes is left out for length. `specdelta changelog` writes them all.\n';

/** The release notes of each spec that has any, in Markdown. */
export function releaseNotesOf({ outcomes }: Report, { groupByTag }: Pick<ChangelogOptions, 'groupByTag'>): string {
  const generator = new ChangelogGenerator({ groupByTag });
  const diffs = outcomes.map(({ diff }) => diff).filter((diff) => generator.notes(diff).sections.length > 0);
  return diffs.map((diff) => `\n${generator.generate(diff)}`).join('');
}

/** As many whole lines of the notes as fit. */
export function fitNotes(notes: string, maxBytes: number): string {
  const bytes = Buffer.from(notes);
  if (bytes.length <= maxBytes) return notes;
  const room = maxBytes - CUT_SHORT.length;
  return room < 0 ? '' : bytes.toString('utf8', 0, Math.max(0, bytes.lastIndexOf('\n', room))) + CUT_SHORT;
}
