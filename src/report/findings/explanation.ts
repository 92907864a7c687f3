import type { Change } from '../../rules/change.js';
import { count, shorten } from '../../rules/words.js';
import { childOf, fromPointer, isObject, type Json } from '../../support/json.js';
import { acceptanceOf, listEndpoints } from '../report.js';
import { usageOf } from './usage-text.js';

const WHOLE_IF_WITHIN = 100;
const LONG_STRING = 60;
const LONG_LIST = 6;

function proofLabel({ side }: Change): string {
  return side === 'request' ? 'Valid before, rejected now' : 'May now be returned';
}

/** The counterexample on one line, cut down to the part that matters. */
export function proofOf(change: Change): string | undefined {
  const { counterexample } = change;
  if (!counterexample) return undefined;
  const value = counterexample.value as Json;
  const path = fromPointer(counterexample.pointer ?? '');
  const whole = JSON.stringify(value);
  const shown = whole.length <= WHOLE_IF_WITHIN ? whole : along(value, path);
  const isMissing = path.reduce<Json | undefined>(childOf, value) === undefined;
  const name = counterexample.in === 'body' || counterexample.in === 'schema' ? '' : `${counterexample.name} = `;
  return `${proofLabel(change)}: ${name}${shown}${isMissing ? ` (no ${JSON.stringify(path.at(-1))})` : ''}`;
}

function along(value: Json, [key, ...rest]: string[]): string {
  const inner = key === undefined ? undefined : childOf(value, key);
  if (key === undefined || inner === undefined) return brief(value);
  const others = Object.keys(value as object).length > 1 ? ',…' : '';
  return Array.isArray(value)
    ? `[${along(inner, rest)}${others}]`
    : `{${JSON.stringify(key)}:${along(inner, rest)}${others}}`;
}

function brief(value: Json): string {
  const text = JSON.stringify(value);
  if (typeof value === 'string' && value.length > LONG_STRING) {
    return `${JSON.stringify(shorten(value, 20))} (${count([...value].length, 'character')})`;
  }
  if (text.length <= WHOLE_IF_WITHIN) return text;
  if (Array.isArray(value))
    return `[${brief(value[0] ?? null)},…]${value.length > LONG_LIST ? ` (${count(value.length, 'item')})` : ''}`;
  const [[key, first] = ['', null]] = isObject(value) ? Object.entries(value) : [];
  return `{${JSON.stringify(key)}:${brief(first)},…}`;
}

/** What follows a change's description wherever there is room for a few lines. */
export function explanationOf(change: Change): string[] {
  const lines = [
    change.headline ? undefined : listEndpoints(change),
    change.reason,
    proofOf(change),
    usageOf(change),
    acceptanceOf(change),
  ];
  return lines.filter((line): line is string => Boolean(line));
}
