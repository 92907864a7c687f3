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
import { Impact, impactIf } from './impact.js';

/** A recorded value, at the pair of schemas that describes it. */
export interface RecordedValue {
  value: Json;
  pair: Pair;
  isText: boolean;
  isInexact: boolean;
  /** Whether the new version refuses the whole if it refuses this part. Another variant of a union may take it. */
  isDecisive(): boolean;
}

type Judge = (edit: SchemaEdit, recorded: RecordedValue) => Impact;

const { clear, exposed, breaks } = Impact;
const isPresent: Judge = () => exposed;
const hasField: Judge = ({ field = '' }, { value }) => impactIf(isObject(value) && Object.hasOwn(value, field), breaks);
const either =
  (...judges: Judge[]): Judge =>
  (edit, recorded) =>
    Math.max(...judges.map((judge) => judge(edit, recorded))) as Impact;

/** What a value that a client sends shows of an edit. */
const SENT: Record<NonNullable<TrafficEvidence['sent']>, Judge> = {
  'has the field': hasField,
  'has the field, or is refused': either(hasField, isRefusedByEdit),
  'is refused': isRefusedByEdit,
  'is refused as a whole': isRefusedWhole,
  'is a removed value': isRemovedValue,
  'is not in the format': isNotInFormat,
  'has an old tag': hasOldTag,
  // A call that sends the value does not rely on its default.
  'is left out': () => clear,
  'is there': isPresent,
};

/** What a value that a pact expects shows of an edit, beyond that it is exposed. */
const EXPECTED: Record<NonNullable<TrafficEvidence['expected']>, Judge> = {
  'has the field': hasField,
  'has the old type': hasOldType,
};

export function isKnownEdit(kind: RuleId): boolean {
  return RULES[kind].traffic?.sent !== undefined;
}

export function judgeSent(edit: SchemaEdit, recorded: RecordedValue): Impact {
  const impact = SENT[RULES[edit.kind].traffic?.sent ?? 'is there'](edit, recorded);
  const [old, next] = recorded.pair.schemas;
  // A validator may refuse null in the new schema even where its author meant to allow it.
  return impact === clear && recorded.value === null && takesNull(old) && !takesNull(next) ? exposed : impact;
}

export function judgeExpected(edit: SchemaEdit, recorded: RecordedValue): Impact {
  const test = RULES[edit.kind].traffic?.expected;
  return (test ? EXPECTED[test] : canNoLongerCome)(edit, recorded);
}

/** The value as the new version reads the same bytes. */
export function reread({ value, pair, isText }: Pick<RecordedValue, 'value' | 'pair' | 'isText'>): Json {
  return isText ? typed(value, pair.schemas[1]) : value;
}

/** Ignores the value's fields, so that an invalid field does not hide what an edit does to another. */
function wasValid({
  value,
  pair: {
    schemas: [old],
  },
}: RecordedValue): boolean {
  return (
    accepts(old, value) || (!isScalar(value) && alternativesOf(old).some(({ context }) => accepts(context, value)))
  );
}

function isRefusedByEdit(edit: SchemaEdit, recorded: RecordedValue): Impact {
  const { value, pair, isInexact } = recorded;
  const { narrows, effect, field, kind } = edit;
  if (effect?.narrows === false) return clear;
  const ifAccepted = isInexact && field === undefined && kind !== 'type-changed' ? exposed : clear;
  const isLost = narrows && (accepts(narrows, value, true) || accepts(narrows, value));
  if (isLost === false || accepts(pair.schemas[1], reread(recorded), kind === 'variants-overlap')) return ifAccepted;
  const isOnlyCause = isScalar(value) && pair.edits.every((other) => other === edit || !other.effect?.narrows);
  const isRefused = accepts(pair.schemas[1], reread(recorded), kind === 'variants-overlap') === false;
  if (!statesType(pair.schemas[1], kind === 'type-changed' ? 0 : kindOf(value))) return exposed;
  return (isLost || isOnlyCause) && isRefused && wasValid(recorded) && recorded.isDecisive() ? breaks : exposed;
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
function isRefusedWhole(edit: SchemaEdit, recorded: RecordedValue): Impact {
  const { value, pair } = recorded;
  if (!accepts(pair.schemas[0], value)) return exposed;
  const impact = isRefusedByEdit(edit, recorded);
  // Another variant accepts the value, but the client meant the one that was removed.
  return impact === clear && edit.kind === 'variant-removed' && edit.narrows && accepts(edit.narrows, value)
    ? exposed
    : impact;
}

/** An `x-extensible-enum` refuses no value, but a client that sends a removed one still breaks. */
function isRemovedValue(edit: SchemaEdit, recorded: RecordedValue): Impact {
  if (edit.narrows) return isRefusedByEdit(edit, recorded);
  const isRemoved = edit.details?.removed?.some((removed) => deepEqual(removed, recorded.value));
  return isRemoved ? breaks : recorded.isInexact ? exposed : clear;
}

function isNotInFormat(edit: SchemaEdit, recorded: RecordedValue): Impact {
  const { value, isInexact } = recorded;
  const format = String(edit.after);
  if (edit.effect?.narrows === false || !(kindOf(value) & (Kind.string | Kind.number))) return clear;
  const rule = typeof value === 'string' ? isCheckable(format) && { format } : integerRange(format);
  const fits = rule ? accepts(schemaOf(rule), value) : undefined;
  if (fits === false && wasValid(recorded) && recorded.isDecisive()) return breaks;
  return fits && !isInexact ? clear : exposed;
}

function hasOldTag({ details, after, old, new: next }: SchemaEdit, { value, isInexact }: RecordedValue): Impact {
  if (!isObject(value)) return clear;
  if (details?.keyword === 'propertyName')
    return typeof after === 'string' && !Object.hasOwn(value, after) ? breaks : exposed;
  const tag = member(value, propertyOf(old) ?? '');
  if (tag !== undefined && details?.removed?.includes(tag)) return breaks;
  return !isInexact && next?.entries('mapping').some(({ key }) => key === tag) ? clear : exposed;
}

function hasOldType(edit: SchemaEdit, recorded: RecordedValue): Impact {
  return edit.effect?.widens === true && recorded.value !== null ? breaks : canNoLongerCome(edit, recorded);
}

/** A pact reads the value. It breaks if what it expects can no longer come. */
function canNoLongerCome({ narrows, field }: SchemaEdit, recorded: RecordedValue): Impact {
  const { value, pair } = recorded;
  const isLost = field === undefined && narrows && isScalar(value) && accepts(narrows, value);
  return isLost && accepts(pair.schemas[1], reread(recorded)) === false && recorded.isDecisive() ? breaks : exposed;
}
