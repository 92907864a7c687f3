import type { Cursor } from '../../load/cursor.js';
import { isDefined } from '../../support/collections.js';
import type { Json } from '../../support/json.js';

const MAX_EXAMPLES = 5;

/** The examples that a parameter or a media type gives beside its schema. */
export function writtenExamples(at: Cursor): Json[] {
  const holders = [at, ...at.entries('content').slice(0, 1)];
  const found = holders.flatMap((holder) => {
    const named = [...holder.entries('examples'), ...holder.entries('x-examples')].map((example) => example.resolve());
    const values = named.map((example) => example.raw('dataValue') ?? example.raw('value'));
    return [holder.raw('example'), holder.raw('x-example'), ...values];
  });
  return found.filter(isDefined).slice(0, MAX_EXAMPLES).flatMap(withParsed);
}

/** Many descriptions write a JSON example as a string. */
function withParsed(example: Json): Json[] {
  if (typeof example !== 'string' || !/^\s*[{[]/.test(example)) return [example];
  try {
    return [JSON.parse(example), example];
  } catch {
    return [example];
  }
}
