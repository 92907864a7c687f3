import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import type { Diff } from '../../diff/diff.js';
import { readFile } from '../../load/sources/files.js';
import { ChangelogGenerator } from '../../report/notes/changelog.js';
import { insertRelease } from '../../report/notes/changelog-file.js';
import { InputError } from '../../support/errors.js';
import { settingsFor } from '../config/settings.js';
import { type DiffFlags, diffFor } from '../inputs/prose-input.js';
import { type NotesFlags, templateFor } from '../inputs/template.js';
import { Exit, type ExitCode, emit, tell, writeAtomically } from '../io.js';

export interface ChangelogFlags extends NotesFlags, DiffFlags {
  release?: string;
  update?: string;
}

export async function runChangelog(inputs: string[], flags: ChangelogFlags): Promise<ExitCode> {
  const { update, release } = flags;
  if (update !== undefined && flags.format !== 'markdown') throw new InputError('--update writes Markdown only');
  const settings = await settingsFor(flags);
  const template = await templateFor(flags);
  const diff = await diffFor(inputs, flags, { ...settings, evidence: 'none' });
  const generator = new ChangelogGenerator(settings);
  const text = template === undefined ? generator.generate(diff) : generator.render(diff, template, flags.template);
  if (update === undefined) emit(text, settings.output);
  else {
    // The title is part of a section's key, since several APIs may share one changelog.
    const existing = existsSync(update) ? await readFile(update, update) : Buffer.from('# Changelog\n');
    if (existing.includes(0))
      throw new InputError('cannot be updated: it is UTF-16 or binary; save it as UTF-8', { file: update });
    writeAtomically(
      update,
      insertRelease(existing, `${diff.new.title ?? ''} ${release ?? releaseKey(diff)}`.trim(), text),
    );
    tell(`Updated ${update}`);
  }
  return Exit.fine;
}

/** Where the version never changes it cannot tell releases apart, and the next one would overwrite this one. */
function releaseKey({ old, new: next, changes }: Diff): string {
  if (next.version !== undefined && next.version !== old.version) return next.version;
  tell('notice: info.version did not change, so the section is known by its changes; name it with --release');
  return createHash('sha256')
    .update(changes.map(({ id }) => id).join())
    .digest('hex')
    .slice(0, 12);
}
