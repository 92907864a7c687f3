import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { NotesFormat } from '../../report/notes/changelog.js';
import { InputError } from '../../support/errors.js';
import type { Flags } from '../config/settings.js';
import { SHIPPED_TEMPLATES } from '../flags/shared.js';
import { readText } from './text.js';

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
  const isShipped = SHIPPED_TEMPLATES.includes(template) && !existsSync(template);
  // The program runs from dist/.
  const file = isShipped ? fileURLToPath(new URL(`../templates/${template}.liquid`, import.meta.url)) : template;
  return readText(file, template);
}
