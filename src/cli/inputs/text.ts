import { decode } from '../../load/parse/decode.js';
import { readFile } from '../../load/sources/files.js';
import type { Notice } from '../../support/errors.js';
import { tellNotices } from '../io.js';

/** The text of a file that is no spec. Its words may reach consumers, so a guess at its encoding is told. */
export async function readText(file: string, name = file): Promise<string> {
  const notices: Notice[] = [];
  const text = decode(await readFile(file, name), name, notices);
  tellNotices(notices);
  return text;
}
