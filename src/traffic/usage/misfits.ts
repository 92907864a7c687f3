import type { Parameter } from '../../model/types.js';
import type { Alternative } from '../../schema/alternatives.js';
import { kindsIn } from '../../schema/alternatives.js';
import { kindOf } from '../../schema/kinds.js';
import { type Keywords, pick, type Schema, schemaOf } from '../../schema/schema.js';
import { isObject, type Json } from '../../support/json.js';
import { holdsRedaction, isRedacted } from '../call.js';
import type { BodyReading } from '../match/bodies.js';
import { ABSENT, type Reading } from '../match/matched-call.js';
import { valueFor } from '../match/parameters.js';
import { accepts, likelyAlternatives } from '../match/validity.js';

// Every cause is put together from these words and from names that the description declares.

const LIMITS: (keyof Keywords)[] = [
  ...(['minimum', 'maximum', 'multipleOf', 'minLength', 'maxLength', 'pattern', 'format'] as const),
  ...(['minItems', 'maxItems', 'uniqueItems', 'minProperties', 'maxProperties'] as const),
];

interface Fault {
  path: string;
  problem: string;
}

export function nameOfParameter({ in: place, name }: Pick<Parameter, 'in' | 'name'>): string {
  return `${place === 'header' || place === 'cookie' ? place : `${place} parameter`} "${name}"`;
}

export function parameterMisfit(parameter: Parameter, reading: Reading): string | undefined {
  if (reading === ABSENT && parameter.required) return `${nameOfParameter(parameter)} is required and missing`;
  if (typeof reading === 'symbol' || (reading.value === '' && parameter.allowEmptyValue)) return undefined;
  const fault = faultIn(parameter.schema, valueFor(reading, parameter.schema), '', false);
  return fault && `${nameOfParameter(parameter)}${fault.path && ` at "${fault.path}"`} ${fault.problem}`;
}

/** A pact's response lists only what its consumer reads, so it `isPartial`. */
export function bodyMisfit(
  { isSent, media, reading, isMalformed }: BodyReading,
  isDeclared: boolean,
  isPartial: boolean,
): string | undefined {
  if (!isSent) return undefined;
  if (isMalformed) return 'the body is not valid JSON';
  if (media === null)
    return isDeclared ? 'the media type of the body is not declared' : 'there is a body, and none is declared';
  if (!media || typeof reading === 'symbol') return undefined;
  const fault = faultIn(media.schema, valueFor(reading, media.schema), '', isPartial);
  return fault && `${fault.path ? `field "${fault.path}"` : 'the body'} ${fault.problem}`;
}

function faultIn(schema: Schema, value: Json, path: string, isPartial: boolean): Fault | undefined {
  if (isRedacted(value) || accepts(schema, value) !== false) return undefined;
  // What is left out or blanked out may be all that is wrong with an object or a list.
  const isInconclusive = typeof value === 'object' && (isPartial || holdsRedaction(value));
  const [alternative, ...others] = likelyAlternatives(schema, value);
  if (value === null) return { path, problem: 'is null' };
  if (!alternative)
    return { path, problem: kindsIn(schema) & kindOf(value) ? 'fits none of its variants' : 'has the wrong type' };
  if (others.length) return isInconclusive ? undefined : { path, problem: 'fits none of its variants' };
  const own = ownProblem(alternative, value);
  if (own) return { path, problem: own };
  const inner = typeof value === 'object' ? faultInside(alternative, value, path, isPartial) : undefined;
  return inner ?? (isInconclusive ? undefined : { path, problem: 'does not fit its schema' });
}

function ownProblem({ parts }: Alternative, value: Json): string | undefined {
  const fails = (key: keyof Keywords): boolean =>
    parts.some(({ keywords }) => key in keywords && accepts(schemaOf(pick(keywords, [key])), value) === false);
  if (fails('kinds')) return 'has the wrong type';
  if (fails('values')) return 'is not among the values of its enum';
  const limit = LIMITS.find(fails);
  return limit && `fails its ${limit}`;
}

function faultInside(
  alternative: Alternative,
  value: Json & object,
  path: string,
  isPartial: boolean,
): Fault | undefined {
  const below = (name: string): string => (path ? `${path}.${name}` : name);
  const missing =
    isPartial || !isObject(value) ? undefined : [...alternative.required].find((name) => !Object.hasOwn(value, name));
  if (missing !== undefined) return { path: below(missing), problem: 'is required and missing' };
  for (const [key, inner] of Object.entries(value)) {
    const isNamed = alternative.declares(key);
    if (isObject(value) && !isNamed && alternative.field(key).isNever)
      return { path, problem: 'has a field that is not declared' };
    const fault = isObject(value)
      ? faultIn(alternative.field(key), inner, below(isNamed ? key : '*'), isPartial)
      : faultIn(alternative.item(Number(key)), inner, `${path}[]`, isPartial);
    if (fault) return fault;
  }
  return undefined;
}
