import { existsSync } from 'node:fs';
import { readFile } from '../../load/sources/files.js';
import { ChangelogGenerator } from '../../report/notes/changelog.js';
import { insertRelease } from '../../report/notes/changelog-file.js';
import { specNameOf } from '../../report/report.js';
import { groupBy } from '../../support/collections.js';
import { digestOf } from '../../support/digest.js';
import { InputError } from '../../support/errors.js';
import { type Settings, settingsFor } from '../config/settings.js';
import { type DiffToWrite, diffsFor, type ProseFlags } from '../inputs/prose-input.js';
import { type NotesFlags, templateFor } from '../inputs/template.js';
import { Exit, type ExitCode, emit, printMessage, printNotices, writeAtomically } from '../io.js';

export interface ChangelogFlags extends NotesFlags, ProseFlags {
  release?: string;
  update?: string;
}

export async function runChangelog(inputs: string[], flags: ChangelogFlags): Promise<ExitCode> {
  const { update, release } = flags;
  if (update !== undefined && flags.format !== 'markdown') throw new InputError('--update writes Markdown only');
  const settings = await settingsFor(flags);
  const template = await templateFor(flags);
  const diffs = await diffsFor(inputs, flags, { ...settings, evidence: 'none' });
  const showsDate = template !== undefined || flags.format === 'json';
  const git = showsDate && flags.date === undefined ? await import('../inputs/release-date.js') : undefined;
  const notesOf = ({ diff }: DiffToWrite): string => {
    // One release name would not tell the sections of several APIs apart.
    const heading =
      release !== undefined && diffs.length > 1 ? `${diff.new.title ?? specNameOf(diff)} ${release}` : release;
    const generator = new ChangelogGenerator({
      ...settings,
      release: heading,
      releaseDate: flags.date ?? git?.dateInGit(diff, release),
      isSection: update !== undefined,
    });
    return template === undefined ? generator.generate(diff) : generator.render(diff, template, flags.template);
  };
  if (update === undefined) {
    emit(diffs.map(notesOf).join('\n'), settings.output);
    return Exit.fine;
  }
  let content: Buffer = existsSync(update) ? await readFile(update, update) : Buffer.from('# Changelog\n');
  if (content.includes(0))
    throw new InputError('cannot be updated: it is UTF-16 or binary; save it as UTF-8', { file: update });
  // The title is part of a section's key, since several APIs may share one changelog.
  const sections = groupBy(diffs, (one) =>
    `${one.diff.new.title ?? ''} ${release ?? releaseKey(one, settings.profile)}`.trim(),
  );
  for (const [key, same] of [...sections].reverse())
    content = insertRelease(content, key, same.map(notesOf).join('\n'), /\.mdx$/i.test(update));
  writeAtomically(update, content);
  printMessage(`Updated ${update}`);
  return Exit.fine;
}

/** Where the version never changes it cannot tell releases apart, and the next one would overwrite this one. */
function releaseKey({ diff, idsInWireOrder }: DiffToWrite, profile: Settings['profile']): string {
  const { old, new: next, changes } = diff;
  if (next.version !== undefined && next.version !== old.version) return next.version;
  const message = 'info.version did not change, so the section is known by its changes; name it with --release';
  printNotices([{ message, location: { pointer: '', file: next.source } }]);
  // Changelogs hold keys that were made when `wire` was the default.
  const ids = (profile !== 'sdk' && idsInWireOrder) || changes.map(({ id }) => id);
  return digestOf(ids.join(), 12);
}
