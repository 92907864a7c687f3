import { StringDecoder } from 'node:string_decoder';
import { InputError } from '../../support/errors.js';
import type { Json, JsonObject } from '../../support/json.js';
import type { Call } from '../call.js';
import { SUMMARY_KIND } from '../usage/summary.js';
import { dropsCredentials, readHarEntry } from './har.js';
import type { LogReader } from './lines.js';
import { isHttp, readInteraction } from './pact.js';
import type { Sink, Unit } from './sink.js';
import { objectOf, parseQuietly, textOf } from './values.js';

type Bytes = AsyncIterable<Buffer>;

/** Pacts and summaries are read whole. */
const LARGEST_WHOLE = 256 * 2 ** 20;

export const NOT_A_RECORDING = 'is not a HAR, an access log, a pact or a usage summary';

export async function readHar(bytes: Bytes, file: string, sink: Sink): Promise<void> {
  let [number, mayLackCredentials] = [0, false];
  await streamValues(bytes, file, ['$.log.creator', '$.log.entries.*'], (value, key) => {
    if (key === 'creator') mayLackCredentials = dropsCredentials(value);
    else deliver(readHarEntry(objectOf(value), mayLackCredentials), 'entry', ++number, sink);
  });
}

/** Log records as one JSON array, which is how cloud consoles export them. */
export async function readRecordList(bytes: Bytes, file: string, log: LogReader, sink: Sink): Promise<void> {
  let number = 0;
  await streamValues(bytes, file, ['$.*'], (value) => deliver(log.record(value), 'entry', ++number, sink));
}

/** Log records that follow each other, on as many lines as each takes. */
export async function readRecordRun(bytes: Bytes, file: string, log: LogReader, sink: Sink): Promise<void> {
  let number = 0;
  await streamValues(bytes, file, ['$'], (value) => deliver(log.record(value), 'entry', ++number, sink));
}

/** A pact or a usage summary. */
export async function readDocument(bytes: Bytes, file: string, sink: Sink): Promise<void> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of bytes) {
    size += chunk.length;
    if (size > LARGEST_WHOLE) throw new InputError('is too large for a pact or a usage summary', { file });
    chunks.push(chunk);
  }
  const parsed = parseQuietly(Buffer.concat(chunks).toString());
  // Read again only to find the place of the fault.
  if (parsed === undefined) await streamValues(chunks, file, ['$.kind'], () => {});
  const document = objectOf(parsed);
  if (document.kind === SUMMARY_KIND) sink.summary(document);
  else if (document.consumer && (document.interactions ?? document.messages)) readPact(document, sink);
  else throw new InputError(NOT_A_RECORDING, { file });
}

function readPact({ consumer, interactions }: JsonObject, sink: Sink): void {
  const name = textOf(objectOf(consumer).name) ?? '';
  for (const [index, interaction] of (Array.isArray(interactions) ? interactions.map(objectOf) : []).entries())
    if (isHttp(interaction)) deliver(readInteraction(interaction, name), 'interaction', index + 1, sink);
}

function deliver(call: Call | undefined, unit: Unit, number: number, sink: Sink): void {
  if (call) sink.call(call);
  else sink.unreadable(unit, number);
}

async function streamValues(
  bytes: Bytes | Buffer[],
  file: string,
  paths: string[],
  take: (value: Json, key: string | number | undefined) => void,
): Promise<void> {
  const { JSONParser } = await import('@streamparser/json');
  const separator = paths.includes('$') ? '' : undefined;
  const parser = new JSONParser({ paths, separator, keepStack: false, stringBufferSize: 2 ** 16 });
  // The parser refuses bytes that are not UTF-8, and one binary body would cost the whole recording.
  const decoder = new StringDecoder();
  const ready: Parameters<typeof take>[] = [];
  parser.onValue = ({ value, key }) => void ready.push([value as Json, key]);
  let offset = 0;
  for await (const chunk of bytes) {
    try {
      parser.write(Buffer.from(decoder.write(chunk)));
    } catch {
      // The parser's message quotes the recording.
      throw new InputError(`is not valid JSON, between bytes ${offset} and ${offset + chunk.length}`, { file });
    }
    offset += chunk.length;
    for (const [value, key] of ready.splice(0)) take(value, key);
  }
  try {
    if (!parser.isEnded) parser.end();
  } catch {
    throw new InputError(`the JSON ends early, after ${offset} bytes`, { file });
  }
}
