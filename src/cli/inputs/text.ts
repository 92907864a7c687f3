import { decodeFile } from '../../load/parse/decode.js';
import { parseSource } from '../../load/parse/parse.js';
import { requireData } from '../../load/parse/recognise.js';
import type { Source } from '../../load/source.js';
import { readFile } from '../../load/sources/files.js';
import type { Notice } from '../../support/errors.js';
import { printNotices } from '../io.js';

/** The text of a file that is no spec. Its words may reach consumers, so a guessed encoding gets a notice. */
export async function readText(file: string, name = file): Promise<string> {
  const notices: Notice[] = [];
  const { text } = decodeFile(await readFile(file, name), name, notices, { wanted: 'text' });
  printNotices(notices);
  return text;
}

/** A YAML or JSON file that is no spec. */
export async function readData(file: string, notices: Notice[] = []): Promise<Source> {
  const text = await readText(file);
  requireData(text, file, 'YAML or JSON');
  return parseSource(text, '', file, notices);
}
