import { alternativesOf, kindsIn } from '../../schema/alternatives.js';
import { Kind, kindOf } from '../../schema/kinds.js';
import type { Schema } from '../../schema/schema.js';
import { type Json, parseInteger } from '../../support/json.js';
import { isShallow, parseQuietly } from '../read/values.js';
import { accepts } from './validity.js';

const NUMBER = /^-?\d{1,40}(\.\d+)?(e[+-]?\d{1,2})?$/i;

/** JSON, unless it is nested too deeply to walk. */
export function parseJson(text: string): Json | undefined {
  const value = parseQuietly(text);
  return value !== undefined && isShallow(value) ? value : undefined;
}

/** Gives text from a URL, a header or a form the types that a schema asks for. Typed values are read afresh. */
export function typed(value: Json, schema: Schema): Json {
  const kinds = kindsIn(schema);
  let readings: Json[];
  if (typeof value !== 'object' || value === null) readings = scalarReadings(String(value ?? ''), kinds);
  else {
    const isList =
      Array.isArray(value) || (!(kinds & Kind.object) && Object.keys(value).every((key) => /^\d+$/.test(key)));
    const alternatives = alternativesOf(schema).filter((one) => one.kinds & (isList ? Kind.array : Kind.object));
    readings = alternatives.map((alternative) =>
      isList
        ? Object.values(value).map((item, index) => typed(item, alternative.item(index)))
        : Object.fromEntries(Object.entries(value).map(([name, item]) => [name, typed(item, alternative.field(name))])),
    );
  }
  if (typeof value === 'string' && kinds & Kind.array && !schema.isAny) readings.push(...listReadings(value, schema));
  if (readings.length === 1 && !(typeof value === 'string' && /^(null)?$/.test(value))) return readings[0] as Json;
  const valid = readings.find((reading) => accepts(schema, reading));
  if (valid !== undefined) return valid;
  if ((value === '' || value === 'null' || value === null) && accepts(schema, null)) return null;
  return readings.find((reading) => kindOf(reading) & kinds) ?? readings[0] ?? value;
}

function scalarReadings(text: string, kinds: number): Json[] {
  const readings: Json[] = [];
  if (kinds & Kind.string) readings.push(text);
  if (kinds & Kind.number && NUMBER.test(text)) readings.push(/^-?\d+$/.test(text) ? parseInteger(text) : Number(text));
  if (kinds & Kind.boolean && /^(true|false)$/i.test(text)) readings.push(text.length === 4);
  // A multipart field holds an object as JSON.
  const parsed = kinds & (Kind.object | Kind.array) && /^\s*[[{]/.test(text) ? parseJson(text) : undefined;
  return parsed === undefined ? readings : [...readings, parsed];
}

/** `tag=a` is also a list of one. */
function listReadings(text: string, schema: Schema): Json[] {
  const lists = alternativesOf(schema).filter(({ kinds }) => kinds & Kind.array);
  const items = lists.map((list) => list.item(0)).filter((item) => item.isAny || !(kindsIn(item) & Kind.array));
  return items.map((item) => [typed(text, item)]);
}
