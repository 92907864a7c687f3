import { StringDecoder } from 'node:string_decoder';
import { isObject, type Json } from '../../support/json.js';
import type { Call } from '../call.js';
import { AccessLog } from './access-log.js';
import { JsonLog } from './json-log.js';
import type { Sink } from './sink.js';
import { parseQuietly, textOf } from './values.js';

const LONGEST_LINE = 8 * 2 ** 20;

/** Reads a log whose lines may be of any of the known kinds. */
export class LogReader {
  private readonly access = new AccessLog();
  private readonly json: JsonLog;

  constructor(clientHeader: string | undefined) {
    this.json = new JsonLog(clientHeader);
  }

  line(text: string): Call | undefined {
    if (text[0] === '{') return this.record(parseQuietly(text));
    // Container runtimes and syslog put a prefix before the record.
    return this.access.read(text) ?? (text.includes('{"') ? this.line(text.slice(text.indexOf('{"'))) : undefined);
  }

  record(value: Json | undefined): Call | undefined {
    if (!isObject(value)) return undefined;
    // Docker and log shippers wrap the line that the server wrote.
    const wrapped = textOf(value.log ?? value.message ?? value.textPayload);
    return this.json.read(value) ?? (wrapped ? this.line(wrapped) : undefined);
  }
}

/** `head` is the start of the same bytes. It is read twice, since later records show what earlier ones leave out. */
export async function readLines(head: string, bytes: AsyncIterable<Buffer>, log: LogReader, sink: Sink): Promise<void> {
  for (const line of head.split('\n')) if (line.includes('{"')) log.line(line);
  const decoder = new StringDecoder();
  let [number, rest, isTooLong] = [0, '', false];
  const take = (line: string): void => {
    number++;
    const call = isTooLong ? undefined : log.line(line);
    if (call) sink.call(call);
    else if (isTooLong || line.trim()) sink.unreadable('line', number);
    isTooLong = false;
  };
  for await (const chunk of bytes) {
    const lines = decoder.write(chunk).split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop() as string;
    for (const line of lines) take(line);
    if (rest.length > LONGEST_LINE) [rest, isTooLong] = ['', true];
  }
  take(rest + decoder.end());
}
