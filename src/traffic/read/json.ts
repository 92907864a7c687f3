import { JSONParser } from '@streamparser/json';
import { InputError } from '../../support/errors.js';
import type { Json } from '../../support/json.js';
import type { Text } from './text.js';
import { parseQuietly } from './values.js';

/** Pacts and summaries are read whole. */
const LARGEST_WHOLE = 256 * 2 ** 20;

export async function readWholeJson(text: Text, file: string): Promise<Json | undefined> {
  const chunks: string[] = [];
  let size = 0;
  for await (const chunk of text) {
    size += chunk.length;
    if (size > LARGEST_WHOLE) throw new InputError('is too large for a pact or a usage summary', { file });
    chunks.push(chunk);
  }
  const parsed = parseQuietly(chunks.join(''));
  // Read again only to find the place of the fault.
  if (parsed === undefined) await streamJson(chunks, file, ['$.kind'], () => {});
  return parsed;
}

/** Calls `take` with each value at one of the `paths`, such as `$.log.entries.*`. Documents may follow each other. */
export async function streamJson(
  text: Text | string[],
  file: string,
  paths: string[],
  take: (value: Json, key: string | number | undefined) => void,
): Promise<void> {
  const parser = new JSONParser({ paths, separator: '', keepStack: false, stringBufferSize: 2 ** 16 });
  const ready: Parameters<typeof take>[] = [];
  parser.onValue = ({ value, key }) => void ready.push([value as Json, key]);
  let offset = 0;
  for await (const chunk of text) {
    const bytes = Buffer.from(chunk);
    try {
      parser.write(bytes);
    } catch {
      // The parser's message quotes the recording.
      throw new InputError(`is not valid JSON, between bytes ${offset} and ${offset + bytes.length}`, { file });
    }
    offset += bytes.length;
    for (const [value, key] of ready.splice(0)) take(value, key);
  }
  try {
    if (!parser.isEnded) parser.end();
  } catch {
    throw new InputError(`the JSON ends early, after ${offset} bytes`, { file });
  }
}
