import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { type Document, isMap, isSeq, parseDocument, type YAMLMap, YAMLSeq } from 'yaml';
import { decodeFile } from '../../load/parse/decode.js';
import { readFile } from '../../load/sources/files.js';
import { unique } from '../../support/collections.js';
import { InputError, messageOf } from '../../support/errors.js';
import { writeAtomically } from '../io.js';
import type { AcceptedEntry } from './config.js';

const STAND_INS = 0x10f000;

export interface Addition {
  entry: AcceptedEntry;
  /** The entry that it updates, where that stands. */
  former?: AcceptedEntry;
}

/** Adds and drops accepted changes, keeping comments. New ones go into `folder`, if there is one. Returns the files touched. */
export async function editAccepted(
  { configFile, folder }: { configFile: string; folder?: string },
  added: readonly Addition[],
  dropped: readonly AcceptedEntry[],
): Promise<string[]> {
  const ownFile = ({ entry, former }: Addition): string | undefined =>
    former ? former.file : folder && join(folder, fileNameOf(entry));
  const [listed, unlisted] = [added.filter((one) => !ownFile(one)), dropped.filter(({ file }) => !file)];
  const touched: string[] = [];
  if (listed.length + unlisted.length) {
    await editYaml(configFile, 'version: 1\n', (document) => editList(document, listed, unlisted));
    touched.push(configFile);
  }
  for (const addition of added) {
    const file = ownFile(addition);
    if (!file) continue;
    await editYaml(file, '', (document) => update(document, addition.entry));
    touched.push(file);
  }
  for (const file of dropped.flatMap((entry) => entry.file ?? [])) {
    deleteEntryFile(file);
    touched.push(file);
  }
  return unique(touched);
}

/** Two specs may have the same change, and one spec may have it twice over the years. */
function fileNameOf({ id, once, spec }: AcceptedEntry): string {
  const suffix = once ?? spec?.replace(/[^\w-]+/g, '-');
  return `${id}${suffix ? `-${suffix}` : ''}.yaml`;
}

function editList(document: Document, added: readonly Addition[], dropped: readonly AcceptedEntry[]): void {
  const present = document.get('accepted', true);
  const list = isSeq(present) ? present : new YAMLSeq();
  if (list !== present) {
    // `accepted:` with only comments below it is an empty value that holds them.
    list.commentBefore = (present as { comment?: string } | undefined)?.comment;
    document.set('accepted', list);
  }
  const isEntry = (node: unknown, entry: AcceptedEntry): boolean =>
    isMap(node) && (['id', 'spec', 'once'] as const).every((key) => asRead(node.get(key)) === entry[key]);
  list.items = list.items.filter((node) => !dropped.some((entry) => isEntry(node, entry)));
  for (const { entry, former } of added) {
    const node = former && list.items.find((item) => isEntry(item, former));
    if (isMap(node)) update(node, entry);
    else list.add(document.createNode(entry));
  }
  list.flow = list.items.length === 0;
}

function update(node: Pick<YAMLMap, 'set'>, entry: AcceptedEntry): void {
  for (const [key, value] of Object.entries(entry)) node.set(key, value);
}

async function editYaml(file: string, initial: string, edit: (document: Document) => void): Promise<void> {
  const bytes = existsSync(file) ? await readFile(file, file) : Buffer.from(initial);
  const { text: decoded, isGuess } = decodeFile(bytes, file, [], { wanted: 'text' });
  const text = isGuess ? withStandIns(bytes) : decoded;
  const document = parseDocument(text.replaceAll('\r\n', '\n'));
  const [fault] = document.errors;
  if (fault) throw new InputError(`cannot be edited: ${fault.message}`, { file });
  edit(document);
  const written = document.toString({ lineWidth: 0, flowCollectionPadding: /\[ \S/.test(text) });
  const result = text.includes('\r\n') ? written.replaceAll('\n', '\r\n') : written;
  writeAtomically(file, isGuess ? withoutStandIns(result) : result);
}

/** A file's code page is unknown, so each of its bytes beyond ASCII goes through the edit as a private-use character. */
function withStandIns(bytes: Buffer): string {
  return bytes
    .toString('latin1')
    .replace(/[\x80-\xff]/g, (byte) => String.fromCodePoint(STAND_INS + byte.charCodeAt(0)));
}

function withoutStandIns(text: string): Buffer {
  const pieces = [...text].map((char) => {
    const byte = (char.codePointAt(0) ?? 0) - STAND_INS;
    return byte >= 0x80 && byte <= 0xff ? Buffer.of(byte) : Buffer.from(char);
  });
  return Buffer.concat(pieces);
}

/** A value of the document, as the config's reader has it. */
function asRead(value: unknown): unknown {
  return typeof value === 'string' ? decodeFile(withoutStandIns(value), '', []).text : (value ?? undefined);
}

function deleteEntryFile(file: string): void {
  try {
    rmSync(file);
  } catch (error) {
    throw new InputError(`cannot be deleted: ${messageOf(error)}`, { file });
  }
}
