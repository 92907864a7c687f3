import { serialisationOfField } from '../../../model/encodings.js';
import { parameterKey } from '../../../model/messages.js';
import { FORM_STYLE, isSpreadObject } from '../../../model/serialise.js';
import type { Parameter } from '../../../model/types.js';
import { type Alternative, alternativesOf, kindsIn } from '../../../schema/alternatives.js';
import { Kind } from '../../../schema/kinds.js';
import { conjoin, Schema } from '../../../schema/schema.js';
import type { VersionIndex } from '../../../support/both.js';
import { type Both, eachVersion } from '../../../support/both.js';
import { sole, unique } from '../../../support/collections.js';
import { URL_ENCODED } from '../../../support/media-type.js';

/** A parameter, or a field of one that stands as a parameter. */
interface SpreadParameter extends Parameter {
  /** It is required only when one of these is sent too: the other fields of its optional object. */
  requiredBeside?: string[];
  /** It is what is left of a map whose named fields were spread. */
  isRemainder?: boolean;
}

export function isObjectSchema(schema: Schema): boolean {
  return kindsIn(schema) === Kind.object;
}

/** Whether the URL or the cookies hold only its fields, and not its name. */
function isNameless(parameter: Parameter): boolean {
  const { in: place, serialisation } = parameter;
  if (place === 'querystring') return serialisation.mediaType?.startsWith(URL_ENCODED) === true;
  return (place === 'query' || place === 'cookie') && isSpreadObject(parameter);
}

/**
 * An object in the query is the same bytes as its fields listed one by one: `port` if it is exploded, `filter[port]` if it
 * is a `deepObject`. Where the versions spell it differently, both are given as those fields. `strict` is the version
 * whose demands must be met.
 */
export function withObjectsSpread(lists: Both<Parameter[]>, strict: VersionIndex): Both<Parameter[]> {
  const lacking = [lackingIn(lists[1], lists[0]), lackingIn(lists[0], lists[1])] as const;
  if (lacking.every((list) => list.length === 0)) return lists;
  let members: Both<SpreadParameter[]> = eachVersion((index) => {
    // A map in the receiving version also takes the parameters that only the sending version lists.
    const foreign = index === strict ? lacking[index ? 0 : 1].filter((one) => !isNameless(one)) : [];
    return lists[index].flatMap((one) =>
      lacking[index].includes(one) && isNameless(one) ? spreadExploded(one, foreign) : one,
    );
  });
  for (let deeper = spreadBrackets(members); deeper; deeper = spreadBrackets(members)) members = deeper;
  const other = members[strict ? 0 : 1];
  const isDemanded = ({ name, requiredBeside = [] }: SpreadParameter): boolean =>
    other.some((one) => requiredBeside.includes(one.name)) &&
    !other.some((one) => one.name === name && one.requiredBeside);
  return eachVersion((index) =>
    members[index].map((one) =>
      index === strict && one.requiredBeside && isDemanded(one) ? { ...one, required: true } : one,
    ),
  );
}

/** The key that pairs parameters. An exploded object's name is never sent, so a lone one in each version is the same one. */
export function pairingKey(lists: Both<Parameter[]>): (parameter: Parameter) => string {
  const isAlone = (parameter: Parameter): boolean =>
    lists.every((list) => list.filter((one) => one.in === parameter.in && isNameless(one)).length === 1);
  return (parameter) => (isNameless(parameter) && isAlone(parameter) ? parameter.in : parameterKey(parameter));
}

/** The parameters of `own` that `others` lack. */
function lackingIn(others: Parameter[], own: Parameter[]): Parameter[] {
  const keys = new Set(others.map(parameterKey));
  return own.filter((parameter) => !keys.has(parameterKey(parameter)));
}

function spreadExploded(parameter: Parameter, foreign: Parameter[]): SpreadParameter[] {
  const place = parameter.in === 'cookie' ? 'cookie' : 'query';
  // A bare `type: object` is usually a `deepObject` with its style left out, so it does not count as a map.
  const isMap = alternativesOf(parameter.schema).some((object) => object.all('additionalProperties').length);
  const wanted = isMap ? foreign.filter((one) => one.in === place).map(({ name }) => name) : [];
  return spread(parameter, wanted, (name, schema) => {
    const { media } = parameter;
    const serialisation = media
      ? serialisationOfField(media.encodings.get(name), isObjectSchema(schema))
      : parameter.serialisation;
    return { name, in: place, serialisation, allowEmptyValue: media ? undefined : parameter.allowEmptyValue };
  });
}

/** Turns the `deepObject` `filter` into `filter[port]` and so on, one level deep, where the other version lists those. */
function spreadBrackets(lists: Both<SpreadParameter[]>): Both<SpreadParameter[]> | undefined {
  const isDeep = (one: Parameter): boolean => one.in === 'query' && one.serialisation.style === 'deepObject';
  const foreign = [lackingIn(lists[0], lists[1]), lackingIn(lists[1], lists[0])] as const;
  const below = ({ name }: Parameter, index: VersionIndex): Parameter[] =>
    foreign[index].filter((one) => one.in === 'query' && one.name.startsWith(`${name}[`));
  const holdsForeign = (parameter: SpreadParameter, index: VersionIndex): boolean => {
    const listed = below(parameter, index);
    const holds = ({ name }: SpreadParameter): boolean =>
      name !== parameter.name && listed.some((one) => one.name.startsWith(name));
    return listed.length > 0 && spreadDeepObject(parameter, listed).some(holds);
  };
  const holders = eachVersion((index) => lists[index].filter((one) => isDeep(one) && holdsForeign(one, index)));
  const names = new Set(holders.flat().map(({ name }) => name));
  if (names.size === 0) return undefined;
  return eachVersion((index) =>
    lists[index].flatMap((one) =>
      isDeep(one) && names.has(one.name) ? spreadDeepObject(one, below(one, index)) : one,
    ),
  );
}

function spreadDeepObject(parameter: SpreadParameter, below: Parameter[]): SpreadParameter[] {
  const repeated = below.find(({ name }) => name === `${parameter.name}[]`);
  if (repeated && !isObjectSchema(parameter.schema))
    return [{ ...parameter, name: repeated.name, serialisation: FORM_STYLE }];
  const wanted = below.flatMap(({ name }) => /^\[([^\]]+)\]/.exec(name.slice(parameter.name.length))?.[1] ?? []);
  return spread(parameter, wanted, (key, schema) => {
    const name = `${parameter.name}[${key}]`;
    // OpenAPI does not say how a list is written in a `deepObject`, so assume the other version's style.
    const { style, explode } = below.find((one) => one.name === name)?.serialisation ?? parameter.serialisation;
    return {
      name,
      serialisation: isObjectSchema(schema) ? parameter.serialisation : { ...parameter.serialisation, style, explode },
    };
  });
}

/** An object as parameters: its declared fields, and for a map also the `wanted` keys and one for all other keys. */
function spread(
  parameter: SpreadParameter,
  wanted: string[],
  place: (key: string, schema: Schema) => Partial<Parameter>,
): SpreadParameter[] {
  const object = sole(alternativesOf(parameter.schema));
  if (!object || !(object.kinds & Kind.object) || parameter.isRemainder) return [parameter];
  const rest = otherFields(object);
  const keys = unique([...object.fieldNames, ...(rest ? wanted : [])]);
  if (keys.length === 0) return [parameter];
  const fields = keys.map((key): SpreadParameter => {
    const [at, schema] = [
      object.placeOfField(key) ?? object.written('additionalProperties') ?? parameter.at,
      object.field(key),
    ];
    const required = parameter.required && object.required.has(key);
    return {
      ...parameter,
      written: at,
      at,
      media: undefined,
      required,
      requiredBeside: undefined,
      schema,
      ...place(key, schema),
    };
  });
  for (const [index, field] of fields.entries()) {
    if (!field.required && object.required.has(keys[index] ?? ''))
      field.requiredBeside = fields.filter((one) => one !== field).map(({ name }) => name);
  }
  if (!rest) return fields;
  const schema = new Schema({ kinds: Kind.object, additionalProperties: rest }, parameter.schema.at);
  return [...fields, { ...parameter, required: false, isRemainder: true, schema }];
}

/** The schema of an object's undeclared fields, if it is meant as a map. */
function otherFields(object: Alternative): Schema | undefined {
  const rest = conjoin(object.all('additionalProperties'));
  return rest.isNever || (rest.isAny && object.fieldNames.length) ? undefined : rest;
}
