import { StringDecoder } from 'node:string_decoder';
import { isObject, type Json } from '../../support/json.js';
import { addressOf, type Call } from '../call.js';
import { AccessLog } from './access-log.js';
import { JsonLog } from './json-log.js';
import type { Sink } from './sink.js';
import { parseQuietly, textOf } from './values.js';

const LONGEST_LINE = 8 * 2 ** 20;
const LONGEST_SEARCHED = 4096;
const METHOD = /\b(GET|HEAD|POST|PUT|PATCH|DELETE)\b/;
const TARGET = /[\s"=]((?:https?:\/)?\/[^\s"\\]*)/;

/** Reads a log whose lines may be of any of the known kinds. */
export class LogReader {
  private readonly access = new AccessLog();
  private readonly json: JsonLog;

  constructor(clientHeader: string | undefined) {
    this.json = new JsonLog(clientHeader);
  }

  line(text: string): Call | undefined {
    if (text[0] === '{') return this.record(parseQuietly(text) ?? parseQuietly(withJsonEscapes(text)));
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

/** Without `escape=json`, nginx writes quotes and other bytes as `\xHH`, which JSON does not have. */
function withJsonEscapes(text: string): string {
  return text.replace(/(?:\\x[\da-f]{2})+/gi, (bytes) =>
    JSON.stringify(Buffer.from(bytes.replaceAll('\\x', ''), 'hex').toString()).slice(1, -1),
  );
}

/** The call that an unreadable line seems to be of, unless the server could not read it either. */
function requestIn(line: string): Pick<Call, 'method' | 'path'> | undefined {
  const start = line.slice(0, LONGEST_SEARCHED);
  const method = METHOD.exec(start);
  if (!method || start.includes('" 400 ')) return undefined;
  const [, target = ''] = TARGET.exec(start.slice(method.index)) ?? TARGET.exec(start) ?? [];
  const path = addressOf(target)?.path;
  return path === undefined ? undefined : { method: method[0], path };
}

/** `head` is the start of the same bytes. It is read twice, since later records show what earlier ones leave out. */
export async function readLines(head: string, bytes: AsyncIterable<Buffer>, log: LogReader, sink: Sink): Promise<void> {
  const lineEnd = head.includes('\n') || !/\r./.test(head) ? '\n' : '\r';
  for (const line of head.split(lineEnd)) if (line.includes('{"')) log.line(line);
  const decoder = new StringDecoder();
  let [number, rest] = [0, ''];
  /** The start of a line that is too long to keep. */
  let overlong: string | undefined;
  const take = (line: string): void => {
    number++;
    const call = overlong ? undefined : log.line(line);
    if (call) sink.call(call);
    else if (overlong || line.trim()) sink.unreadable('line', number, requestIn(overlong ?? line));
    overlong = undefined;
  };
  for await (const chunk of bytes) {
    const lines = decoder.write(chunk).split(lineEnd);
    lines[0] = rest + lines[0];
    rest = lines.pop() as string;
    for (const line of lines) take(line);
    if (rest.length > LONGEST_LINE) [rest, overlong] = ['', overlong ?? rest];
  }
  take(rest + decoder.end());
}
