import { isObject } from '../../support/json.js';
import type { Recording } from '../options.js';
import { readDocument, readHar, readRecordList, readRecordRun } from './document.js';
import { LogReader, readLines } from './lines.js';
import type { Sink } from './sink.js';
import { bytesOf, nameOf, peek } from './text.js';
import { parseQuietly } from './values.js';

const HEAD_BYTES = 2 ** 20;
const HAR = /^\s*\{[^{]*"log"\s*:\s*\{[\s\S]*?"(entries|creator|pages)"\s*:/;
/** One record's last line and the next one's first, as `jq` prints them. */
const INDENTED_RECORDS = /\n\}\r?\n\{/;
/** The keys that a pact or a summary starts with. */
const DOCUMENT = /"(consumer|provider)"\s*:\s*\{|"interactions"\s*:\s*\[|"specdelta-usage"/;

/** Streams a recording of any kind into the sink. Its content tells the kind. */
export async function readRecording(recording: Recording, clientHeader: string | undefined, sink: Sink): Promise<void> {
  const file = nameOf(recording);
  const [start, bytes] = await peek(bytesOf(recording), HEAD_BYTES);
  const head = start.toString('utf8', 0, HEAD_BYTES);
  const log = new LogReader(clientHeader);
  if (/^\s*\[\s*\{/.test(head)) return readRecordList(bytes, file, log, sink);
  const [first = '', second = ''] = head.trimStart().split(/\s*[\r\n]/, 2);
  const isRecord = (line: string): boolean => isObject(parseQuietly(line));
  // A log may start with a record that is no call.
  if (first[0] !== '{' || log.line(first) || (second && isRecord(first))) return readLines(head, bytes, log, sink);
  if (HAR.test(head)) return readHar(bytes, file, sink);
  if (INDENTED_RECORDS.test(head) && !DOCUMENT.test(head)) return readRecordRun(bytes, file, log, sink);
  // Or with one that was cut short.
  const isLog = first.length > 1 && (second ? isRecord(second) : !DOCUMENT.test(first));
  return isLog ? readLines(head, bytes, log, sink) : readDocument(bytes, file, sink);
}
