import { existsSync } from 'node:fs';
import { isMap, isSeq, parseDocument, YAMLSeq } from 'yaml';
import { decode } from '../../load/parse/decode.js';
import { readFile } from '../../load/sources/files.js';
import { InputError } from '../../support/errors.js';
import { writeAtomically } from '../io.js';
import type { AcceptedEntry } from './config.js';

/** Adds and drops accepted changes, keeping the file's comments. An entry for the same change is updated where it stands. */
export async function editAccepted(file: string, added: AcceptedEntry[], dropped: AcceptedEntry[]): Promise<void> {
  const text = existsSync(file) ? decode(await readFile(file, file), file, []) : 'version: 1\n';
  const document = parseDocument(text.replaceAll('\r\n', '\n'));
  const [fault] = document.errors;
  if (fault) throw new InputError(`cannot be edited: ${fault.message}`, { file });
  const present = document.get('accepted', true);
  const list = isSeq(present) ? present : new YAMLSeq();
  if (list !== present) {
    // `accepted:` with only comments below it is an empty value that holds them.
    list.commentBefore = (present as { comment?: string } | undefined)?.comment;
    document.set('accepted', list);
  }
  const isEntry = (node: unknown, { id, spec }: AcceptedEntry): boolean =>
    isMap(node) && node.get('id') === id && node.get('spec') === spec;
  list.items = list.items.filter((node) => !dropped.some((entry) => isEntry(node, entry)));
  for (const entry of added) {
    const node = list.items.find((item) => isEntry(item, entry));
    if (isMap(node)) for (const [key, value] of Object.entries(entry)) node.set(key, value);
    else list.add(document.createNode(entry));
  }
  list.flow = list.items.length === 0;
  const written = document.toString({ lineWidth: 0, flowCollectionPadding: /\[ \S/.test(text) });
  writeAtomically(file, text.includes('\r\n') ? written.replaceAll('\n', '\r\n') : written);
}
