import type { RuleId } from '../../compare/payloads.js';
import type { Pair, SchemaEdit } from '../../compare/schemas/graph/pair.js';
import { RULES } from '../../rules/catalogue.js';
import type { TrafficEvidence } from '../../rules/rule.js';
import { alternativesOf } from '../../schema/alternatives.js';
import { propertyOf } from '../../schema/discriminator.js';
import { integerRange, isCheckable } from '../../schema/formats.js';
import { Kind, type Kinds, kindOf } from '../../schema/kinds.js';
import { type Schema, schemaOf } from '../../schema/schema.js';
import { deepEqual, isObject, type Json, member } from '../../support/json.js';
import { typed } from '../match/text-values.js';
import { accepts, isScalar, takesNull } from '../match/validity.js';
import { Level, levelIf } from './level.js';

/** A recorded value, at the pair of schemas that describes it. */
export interface Sighting {
  value: Json;
  pair: Pair;
  isText: boolean;
  isInexact: boolean;
  /** Whether the new version refuses the whole if it refuses this part. Another variant of a union may take it. */
  isDecisive(): boolean;
}

type Judge = (edit: SchemaEdit, sighting: Sighting) => Level;

const { clear, exposed, breaks } = Level;
const present: Judge = () => exposed;
const having: Judge = ({ field = '' }, { value }) => levelIf(isObject(value) && Object.hasOwn(value, field), breaks);
const either =
  (...judges: Judge[]): Judge =>
  (edit, sighting) =>
    Math.max(...judges.map((judge) => judge(edit, sighting))) as Level;

/** What a value that a client sends shows of an edit. */
const SENT: Record<NonNullable<TrafficEvidence['sent']>, Judge> = {
  'has the field': having,
  'has the field, or is refused': either(having, refused),
  'is refused': refused,
  'is refused as a whole': refusedWhole,
  'is a removed value': unlisted,
  'is not in the format': misformatted,
  'has an old tag': mistagged,
  // It is the calls without the value that rely on its default.
  'is left out': () => clear,
  'is there': present,
};

/** What a value that a pact expects shows of an edit, beyond that it is exposed. */
const EXPECTED: Record<NonNullable<TrafficEvidence['expected']>, Judge> = {
  'has the field': having,
  'has the old type': retyped,
};

export function isKnownEdit(kind: RuleId): boolean {
  return RULES[kind].traffic?.sent !== undefined;
}

export function judgeSent(edit: SchemaEdit, sighting: Sighting): Level {
  const level = SENT[RULES[edit.kind].traffic?.sent ?? 'is there'](edit, sighting);
  const [old, next] = sighting.pair.schemas;
  // Of null, authors often mean something else than they write, and a server may go by what they wrote.
  return level === clear && sighting.value === null && takesNull(old) && !takesNull(next) ? exposed : level;
}

export function judgeExpected(edit: SchemaEdit, sighting: Sighting): Level {
  const test = RULES[edit.kind].traffic?.expected;
  return (test ? EXPECTED[test] : impossible)(edit, sighting);
}

/** The value as the new version reads the same bytes. */
export function reread({ value, pair, isText }: Pick<Sighting, 'value' | 'pair' | 'isText'>): Json {
  return isText ? typed(value, pair.schemas[1]) : value;
}

/** Without a look inside, so that a fault in one field does not hide what an edit does to another. */
function wasValid({
  value,
  pair: {
    schemas: [old],
  },
}: Sighting): boolean {
  return (
    accepts(old, value) || (!isScalar(value) && alternativesOf(old).some(({ context }) => accepts(context, value)))
  );
}

function refused(edit: SchemaEdit, sighting: Sighting): Level {
  const { value, pair, isInexact } = sighting;
  const { narrows, effect, field, kind } = edit;
  if (effect?.narrows === false) return clear;
  const spared = isInexact && field === undefined && kind !== 'type-changed' ? exposed : clear;
  const isLost = narrows && (accepts(narrows, value, true) || accepts(narrows, value));
  if (isLost === false || accepts(pair.schemas[1], reread(sighting), kind === 'variants-overlap')) return spared;
  const isOnlyCause = isScalar(value) && pair.edits.every((other) => other === edit || !other.effect?.narrows);
  const isRefused = accepts(pair.schemas[1], reread(sighting), kind === 'variants-overlap') === false;
  if (!statesType(pair.schemas[1], kind === 'type-changed' ? 0 : kindOf(value))) return exposed;
  return (isLost || isOnlyCause) && isRefused && wasValid(sighting) && sighting.isDecisive() ? breaks : exposed;
}

/**
 * `items` without a `type` is taken to mean an array, but a server that validates by the letter refuses no other type.
 * Variants that are meant for the `sent` kind need not say so.
 */
export function statesType(schema: Schema, sent: Kinds = 0): boolean {
  return alternativesOf(schema).every(
    ({ kinds, parts }) => kinds & sent || parts.some(({ letter }) => letter.kinds ?? letter.values),
  );
}

/** For edits that are judged on a value as a whole, which says nothing if the value has faults of its own. */
function refusedWhole(edit: SchemaEdit, sighting: Sighting): Level {
  const { value, pair } = sighting;
  if (!accepts(pair.schemas[0], value)) return exposed;
  const level = refused(edit, sighting);
  // By the letter another variant takes it, but its tag names the one that is gone.
  return level === clear && edit.kind === 'variant-removed' && edit.narrows && accepts(edit.narrows, value)
    ? exposed
    : level;
}

/** The values of an `x-extensible-enum` validate nothing, but one that is gone is gone. */
function unlisted(edit: SchemaEdit, sighting: Sighting): Level {
  if (edit.narrows) return refused(edit, sighting);
  const isRemoved = edit.details?.removed?.some((removed) => deepEqual(removed, sighting.value));
  return isRemoved ? breaks : sighting.isInexact ? exposed : clear;
}

function misformatted(edit: SchemaEdit, sighting: Sighting): Level {
  const { value, isInexact } = sighting;
  const format = String(edit.after);
  if (edit.effect?.narrows === false || !(kindOf(value) & (Kind.string | Kind.number))) return clear;
  const rule = typeof value === 'string' ? isCheckable(format) && { format } : integerRange(format);
  const fits = rule ? accepts(schemaOf(rule), value) : undefined;
  if (fits === false && wasValid(sighting) && sighting.isDecisive()) return breaks;
  return fits && !isInexact ? clear : exposed;
}

function mistagged({ details, after, old, new: next }: SchemaEdit, { value, isInexact }: Sighting): Level {
  if (!isObject(value)) return clear;
  if (details?.keyword === 'propertyName')
    return typeof after === 'string' && !Object.hasOwn(value, after) ? breaks : exposed;
  const tag = member(value, propertyOf(old) ?? '');
  if (tag !== undefined && details?.removed?.includes(tag)) return breaks;
  return !isInexact && next?.entries('mapping').some(({ key }) => key === tag) ? clear : exposed;
}

function retyped(edit: SchemaEdit, sighting: Sighting): Level {
  return edit.effect?.widens === true && sighting.value !== null ? breaks : impossible(edit, sighting);
}

/** A pact reads the value. It breaks if what it expects can no longer come. */
function impossible({ narrows, field }: SchemaEdit, sighting: Sighting): Level {
  const { value, pair } = sighting;
  const isLost = field === undefined && narrows && isScalar(value) && accepts(narrows, value);
  return isLost && accepts(pair.schemas[1], reread(sighting)) === false && sighting.isDecisive() ? breaks : exposed;
}
