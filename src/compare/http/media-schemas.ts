import type { Media } from '../../model/types.js';
import { type Alternative, alternativesOf, kindsIn } from '../../schema/alternatives.js';
import { Kind } from '../../schema/kinds.js';
import { ANY, anyOf, pick, Schema, schemaOf } from '../../schema/schema.js';
import { type Both, both, eachVersion } from '../../support/both.js';
import { unique } from '../../support/collections.js';
import { hasTypedValues, isEventStream, isFileType, isStream, isTable, JSON_TYPE } from '../../support/media-type.js';
import { storedTypes } from '../change-id.js';
import { HARMFUL } from '../edit.js';
import type { Carrier } from '../schemas/graph/pair.js';
import { typeKey, typeOfSchema } from '../schemas/naming/describe-schema.js';
import type { Scope } from '../scope.js';
import { isStructured } from './text.js';

type BodyUse = Parameters<Scope['compareSchemas']>[2];

const EVENT_FIELDS = ['data', 'event', 'id', 'retry'];
const ANY_BYTES = schemaOf({ kinds: Kind.string });

/**
 * Compares the schemas of a body. A file or a stream has no JSON type, so the same bytes may be described as a string,
 * as one item, as a list of items or by `itemSchema`.
 */
export function compareMediaSchemas(scope: Scope, media: Both<Media>, carrier: Carrier, use: BodyUse): void {
  const wholes = both(media, ({ schema }) => schema);
  const isOutsideJson = media.every(({ type }) => isFileType(type) || isStream(type));
  // An unknown media type may be JSON under another name, and so may an object as `text/plain`.
  const mayBeJson = ({ type, schema }: Media): boolean =>
    hasTypedValues(type) || (type.startsWith('text/plain') && isStructured(schema));
  if (isOutsideJson ? !media.every(showsStructure) : !media.some((one) => mayBeJson(one) || showsStructure(one))) {
    compareAsBytes(scope, media, carrier, use);
    return;
  }
  const isSequence = media.every(({ type }) => isStream(type) || isTable(type));
  const hasItemSchema = media.some(({ itemSchema }) => itemSchema);
  if (!isSequence && !hasItemSchema) {
    scope.compareSchemas(wholes, carrier, use);
    return;
  }
  const written = both(media, ({ itemSchema, schema }) => itemSchema ?? asList(schema)?.item(0) ?? schema);
  const items = media.every(({ type }) => isEventStream(type)) ? comparableEvents(scope, written) : written;

  const leavesItToItems = ({ itemSchema, ...whole }: Media): boolean =>
    itemSchema !== undefined && (isSequence ? !showsStructure(whole) : whole.schema.isAny);
  const isRestated = hasItemSchema
    ? media.some(leavesItToItems)
    : items !== written || !asList(wholes[0]) !== !asList(wholes[1]);
  scope.compareSchemas(isRestated ? both(wholes, listLimitsOf) : wholes, carrier, use);
  if (hasItemSchema || isRestated) scope.compareSchemas(items, carrier, { ...use, isPartial: true });
}

/** `string`, a bare `object`, a list of bytes or of a file's lines, and no schema at all say only that there are bytes. */
function showsStructure({ type, schema, itemSchema }: Pick<Media, 'type' | 'schema' | 'itemSchema'>): boolean {
  const isPiece = (item: Alternative): boolean =>
    item.all('format').some((name) => /^(byte|binary|u?int8)$/.test(name)) ||
    (item.kinds === Kind.string && isFileType(type));
  const isStructure = (one: Alternative): boolean =>
    !(one.kinds & (Kind.string | Kind.array | Kind.object)) ||
    one.fieldNames.length > 0 ||
    one.all('additionalProperties').some((values) => !values.isAny) ||
    one.all('items').some((items) => !items.isAny && !alternativesOf(items).every(isPiece));
  return itemSchema !== undefined || alternativesOf(schema).some(isStructure);
}

/** Where one version shows no structure, only limits on the bytes can be compared: a length, a pattern or base64. */
function compareAsBytes(scope: Scope, media: Both<Media>, carrier: Carrier, use: BodyUse): void {
  const keepsWhole =
    typeKey(media[0].schema) === typeKey(media[1].schema) && media.some(({ itemSchema }) => itemSchema);
  const described = both(media, ({ itemSchema, schema }) => itemSchema ?? (keepsWhole ? ANY : schema));
  const retyping = storedTypes(...both(described, typeOfSchema));
  const isString = (schema: Schema): boolean => kindsIn(schema) === Kind.string;
  const strings = both(media, ({ schema }) => (isString(schema) ? schema : ANY_BYTES));
  const isRespelt = retyping.before !== retyping.after || media.some(showsStructure);
  if (!isRespelt) scope.compareSchemas(described, carrier, use);
  else if (strings.some(hasLimits)) scope.compareSchemas(strings, carrier, use);
  if (!isRespelt || (described.every(isString) && strings.some(hasLimits))) return;
  // The items of a stream are JSON, so there clients may rely on what only one version says.
  const side = scope.side ?? 'request';
  const stricter = media[side === 'request' ? 1 : 0];
  const isInDoubt = isStream(stricter.type) && showsStructure(stricter);
  const harm = isInDoubt && { undecided: 'only one version describes the items of the stream' };
  const [old, next] = eachVersion((version) => described[version].at ?? media[version].at);
  if (harm || retyping.before !== retyping.after)
    scope.report(use.subject, {
      ...retyping,
      effect: { narrows: false, widens: false, [HARMFUL[side]]: harm },
      old,
      new: next,
    });
}

function hasLimits(string: Schema): boolean {
  return alternativesOf(string).some(
    (one) =>
      one.values !== undefined ||
      (['minLength', 'maxLength', 'pattern'] as const).some((keyword) => one.all(keyword).length > 0) ||
      one.all('format').some((format) => /^(byte|base\d)/.test(format)),
  );
}

/** Before 3.2, authors describe the JSON in a server-sent event's `data`. From 3.2 they describe the event around it. */
function comparableEvents({ context, side = 'response' }: Scope, items: Both<Schema>): Both<Schema> {
  const [old, next] = eachVersion((version) => {
    const events = alternativesOf(items[version]);
    const isEvent = (one: Alternative): boolean =>
      one.declares('data') && one.fieldNames.every((name) => EVENT_FIELDS.includes(name));
    if (!events.some(isEvent)) return { spelling: 'payload', payload: items[version] };
    const data = events.filter(isEvent).map((event) => event.field('data'));
    const embedded = data.flatMap(alternativesOf).flatMap((one) => one.written('contentSchema') ?? []);
    const payloads = embedded.map((at) => context.apis[version].schema(at, side));
    return {
      spelling: payloads.length ? 'embedded' : 'event',
      payload: anyOf(unique(payloads.length ? payloads : data)),
    };
  });
  const isRespelt =
    old.spelling !== next.spelling &&
    [old, next].every(({ payload }) => showsStructure({ type: JSON_TYPE, schema: payload }));
  return isRespelt ? [old.payload, next.payload] : items;
}

function asList(schema: Schema): Alternative | undefined {
  const [alternative] = alternativesOf(schema);
  return alternative?.all('items').length ? alternative : undefined;
}

/** What a schema says of a list other than what its items are. */
function listLimitsOf(schema: Schema): Schema {
  const parts = alternativesOf(schema)[0]?.parts ?? [];
  const limits = parts.map(({ keywords }) => pick(keywords, ['minItems', 'maxItems', 'uniqueItems']));
  return new Schema(Object.assign({ kinds: Kind.array }, ...limits));
}
