import { existsSync } from 'node:fs';
import ATOM from '../../../templates/atom.liquid?inline';
import KEEP_A_CHANGELOG from '../../../templates/keep-a-changelog.liquid?inline';
import type { NotesFormat } from '../../report/notes/changelog.js';
import { InputError } from '../../support/errors.js';
import type { Flags } from '../config/settings.js';
import { readText } from './text.js';

/** Built in, because an installed package need not be a folder on disk: Yarn's Plug'n'Play keeps it zipped. */
const SHIPPED = new Map([
  ['atom', ATOM],
  ['keep-a-changelog', KEEP_A_CHANGELOG],
]);

/** The flags that `changelog` and `history` share. */
export interface NotesFlags extends Flags {
  format: NotesFormat;
  template?: string;
}

/** The text of the template that the flags name: a file, or else one that comes with specdelta. */
export async function templateFor({
  template,
  format,
}: Pick<NotesFlags, 'template' | 'format'>): Promise<string | undefined> {
  if (template === undefined) return undefined;
  if (format !== 'markdown')
    throw new InputError('a template decides the format: give --template or --format, not both');
  const shipped = existsSync(template) ? undefined : SHIPPED.get(template);
  return shipped ?? readText(template);
}
