import type { Parameter } from '../../../model/types.js';
import { kindsIn } from '../../../schema/alternatives.js';
import { Kind } from '../../../schema/kinds.js';
import type { Schema } from '../../../schema/schema.js';
import { type Both, both } from '../../../support/both.js';
import { storedTypes } from '../../change-id.js';
import type { Edit, Effect } from '../../edit.js';
import type { Carrier, Use } from '../../schemas/graph/pair.js';
import { typeOfSchema } from '../../schemas/naming/describe-schema.js';
import type { Scope } from '../../scope.js';
import { compareMediaSchemas } from '../media-schemas.js';
import { compareEmptyValues, compareSerialisation } from '../serialisation.js';
import { isPlainText, isStructured, soleItem } from '../text.js';

/** How a parameter's value becomes text. */
export function compareParameterWriting(parameters: Both<Parameter>): Edit[] {
  const [old, next] = parameters;
  // A list of one is written as a single value is.
  const single = itemFor(old, next) ? old.schema : itemFor(next, old) && next.schema;
  return [
    ...compareSerialisation([old.serialisation, next.serialisation], [single ?? old.schema, single ?? next.schema]),
    ...compareEmptyValues([old.allowEmptyValue, next.allowEmptyValue]),
  ];
}

export function compareValue(
  scope: Scope,
  parameters: Both<Parameter>,
  place: Pick<Use, 'subject' | 'statuses' | 'isPartial'>,
): void {
  const [old, next] = parameters;
  const use = { ...place, parameters };
  const carrier = carrierOf(parameters);
  const isSent = scope.side !== 'response';
  const [given, taker] = isSent ? parameters : [next, old];
  const retype = (harm: Effect['narrows']): void => {
    const types = storedTypes(...both(parameters, ({ schema }) => typeOfSchema(schema)));
    const effect = isSent ? { narrows: harm, widens: true } : { narrows: true, widens: harm };
    scope.report(use.subject, { ...types, effect, old: old.schema.at, new: next.schema.at });
  };
  const item = itemFor(given, taker);
  if (item) {
    retype(false);
    scope.compareSchemas(isSent ? [old.schema, item] : [item, next.schema], carrier, { ...use, isPartial: true });
  } else if (isOneText(given) && isOnlyText(taker)) {
    retype({ undecided: 'its text is still valid, but may no longer be taken apart' });
  } else if (old.media && next.media) compareMediaSchemas(scope, [old.media, next.media], carrier, use);
  else scope.compareSchemas([old.schema, next.schema], carrier, use);
}

function itemFor(single: Parameter, list: Parameter): Schema | undefined {
  if (single.media || list.media || list.serialisation.style === 'deepObject') return undefined;
  return soleItem(single.schema, list.schema);
}

/** Whether it is a list or an object that is written as one value, such as `1,2` or JSON. */
function isOneText({ in: place, schema, serialisation: { style, explode, mediaType } }: Parameter): boolean {
  const isJoined = mediaType !== undefined || style === 'simple' || (!explode && /^form$|Delimited$/.test(style));
  return place !== 'querystring' && isJoined && isStructured(schema);
}

function isOnlyText({ schema, media }: Parameter): boolean {
  return !media && kindsIn(schema) === Kind.string && isPlainText(schema);
}

/** `5` is the same text in JSON and in a plain parameter, so only strings, lists and objects need JSON's types. */
function carrierOf(parameters: Both<Parameter>): Carrier {
  const isJsonText = ({ media, schema }: Parameter): boolean =>
    media !== undefined &&
    (media.type.includes('json') || (media.type.startsWith('text/plain') && isStructured(schema)));
  const isBare = ({ schema }: Parameter): boolean => (kindsIn(schema) & ~(Kind.number | Kind.boolean)) === 0;
  return parameters.every(isJsonText) || parameters.some((one) => isJsonText(one) && !isBare(one))
    ? 'json'
    : 'parameter';
}
