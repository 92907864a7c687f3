import type { Alternative } from '../../../schema/alternatives.js';
import { ALL_KINDS, Kind, type Kinds, kindOf, SINGLE_KINDS } from '../../../schema/kinds.js';
import { anyOf, type Schema, schemaOf } from '../../../schema/schema.js';
import { isInhabitedAs } from '../../../schema/solve/containment.js';
import { claimOf } from '../../../schema/solve/formula.js';
import type { Json } from '../../../support/json.js';
import type { Direction } from '../../edit.js';
import { oriented } from '../graph/pair.js';
import type { Visit } from '../graph/visit.js';

const stringsMatching = (pattern: string): Schema => schemaOf({ kinds: Kind.string, pattern });
const from = (value: number): Schema => schemaOf({ kinds: Kind.integer, minimum: { value, exclusive: false } });

/** Ranges of values, each with the texts that write them. */
const AS_TEXT: [range: Schema, text: Schema][] = [
  [schemaOf({ kinds: Kind.integer }), stringsMatching('^-?(0|[1-9][0-9]{0,18})$')],
  [from(0), stringsMatching('^(0|[1-9][0-9]{0,18})$')],
  [from(1), stringsMatching('^[1-9][0-9]{0,18}$')],
  [schemaOf({ kinds: Kind.fraction }), stringsMatching('^-?[0-9]+\\.[0-9]+$')],
  [schemaOf({ kinds: Kind.boolean }), schemaOf({ values: ['true', 'false'] })],
];

const ANY_STRING = schemaOf({ kinds: Kind.string });
const DIGITS = schemaOf({ pattern: '^[0-9]+$' });
const SIGNED_DIGITS = schemaOf({ pattern: '^-?[0-9]+$' });
const NUMERAL = schemaOf({ pattern: '^-?[0-9]+(\\.[0-9]+)?([eE][+-]?[0-9]+)?$' });
const COUNTING_NUMBER = from(0);

/** The kinds whose values the other version takes all the same, since in a URL or a form everything is text. */
export function kindsWithSameBytes(
  { context: { solver }, pair }: Visit,
  direction: Direction,
  kinds: Kinds,
  own: Alternative[],
): Kinds {
  if (pair.carrier === 'json') return 0;
  const [, other] = oriented(pair.schemas, direction);
  const takes = (value: Json): boolean => solver.meets(claimOf(other, false), value) === true;
  const isWithin = (within: Schema[], outer: Schema): boolean =>
    isInhabitedAs(solver, { within, outside: [outer] }, false) === false;
  // A parameter of no stated type is whatever text was written.
  const isUntyped = own.some((alternative) => (alternative.kinds | Kind.null) === ALL_KINDS);
  if (pair.carrier === 'parameter' && isUntyped && isWithin([ANY_STRING], other)) return kinds;
  const isCovered = (kind: Kinds): boolean => {
    if (kind === Kind.null) return pair.carrier === 'parameter';
    const ofKind = own.filter((alternative) => alternative.kinds & kind);
    if (kind & (Kind.array | Kind.object)) return false;
    if (ofKind.every((alternative) => alternative.values)) {
      const values = ofKind
        .flatMap((alternative) => alternative.values ?? [])
        .filter((value) => kindOf(value) === kind);
      return values.every((value) => takes(typeof value === 'string' ? fromText(value) : String(value)));
    }
    if (kind === Kind.string) {
      const strings = [anyOf(ofKind.map((alternative) => alternative.context)), ANY_STRING];
      // In `[integer, string]` with a pattern of digits, the strings are the same bytes as the numbers.
      const numbers = own.reduce((sum, alternative) => sum | (alternative.kinds & Kind.number), 0);
      if (numbers && isWithin(strings, numbers & Kind.fraction ? NUMERAL : SIGNED_DIGITS)) return true;
      return (
        (isWithin(strings, DIGITS) && isWithin([COUNTING_NUMBER], other)) ||
        (isWithin(strings, SIGNED_DIGITS) && isWithin([schemaOf({ kinds: Kind.integer })], other))
      );
    }
    const values = [anyOf(ofKind.map((alternative) => alternative.context)), schemaOf({ kinds: kind })];
    return AS_TEXT.some(([range, text]) => isWithin(values, range) && isWithin([text], other));
  };
  return SINGLE_KINDS.filter((kind) => kind & kinds && isCovered(kind)).reduce((sum, kind) => sum | kind, 0);
}

function fromText(text: string): Json {
  if (text === 'true' || text === 'false') return text === 'true';
  return String(Number(text)) === text ? Number(text) : text;
}
