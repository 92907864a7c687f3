import type { Cursor } from '../load/cursor.js';
import { type Alternative, alternativesOf } from '../schema/alternatives.js';
import { ALL_KINDS, Kind } from '../schema/kinds.js';
import type { Schema } from '../schema/schema.js';
import { unique } from '../support/collections.js';
import { isForm, isMultipart, JSON_TYPE, MULTIPART, normaliseMediaType, OCTET_STREAM } from '../support/media-type.js';
import { FORM_STYLE, readSerialisation } from './serialise.js';
import type { Dialect, Encoding, Parameter, Serialisation } from './types.js';

/** The key of `itemEncoding` among the encodings. Those of `prefixEncoding` are `[0]`, `[1]` and so on. */
export const OTHER_ITEMS = '[]';

const STYLE_KEYS = ['style', 'explode', 'allowReserved'];

/** The encodings of a body or a part of this media type, without the fields that OpenAPI says to ignore there. */
export function readEncodings(
  owner: Cursor,
  type: string,
  dialect: Dialect,
  headersOf: (encoding: Cursor) => Parameter[],
): Map<string, Encoding> {
  if (!isForm(type)) return new Map();
  const hasParts = isMultipart(type);
  const isIgnored = hasParts && dialect.isLegacy;
  const read = (at: Cursor): Encoding => {
    const contentType = at.text('contentType');
    const isStated = STYLE_KEYS.some((key) => at.raw(key) !== undefined) && (!hasParts || type.startsWith(MULTIPART));
    const written = readSerialisation(at, 'query', dialect);
    // Nothing in a part is percent-encoded.
    const style = isStated ? { ...written, allowReserved: written.allowReserved && !hasParts } : undefined;
    return {
      at,
      contentType,
      serialisation: (!isIgnored && style) || FORM_STYLE,
      isStyled: isStated && !isIgnored,
      ignoredStyle: isIgnored ? style : undefined,
      headers: hasParts ? headersOf(at) : [],
      encodings: readEncodings(at, statedTypes({ contentType })?.find(isForm) ?? '', dialect, headersOf),
    };
  };
  const encodings = new Map(owner.entries('encoding').map((at) => [at.key, read(at)]));
  if (!hasParts) return encodings;
  for (const at of owner.get('prefixEncoding').items()) encodings.set(`[${at.key}]`, read(at));
  if (owner.find('itemEncoding')) encodings.set(OTHER_ITEMS, read(owner.get('itemEncoding')));
  return encodings;
}

export function statedTypes(encoding: Pick<Encoding, 'contentType'> | undefined): string[] | undefined {
  return encoding?.contentType?.split(',').map(normaliseMediaType);
}

/** The content types of values that are given none. */
export function defaultContentTypes(schema: Schema): string[] {
  return unique(alternativesOf(schema).map(defaultContentType));
}

/** The same for a field, where a list is one part for each item. */
export function defaultFieldTypes(schema: Schema): string[] {
  const typesOf = (alternative: Alternative): string[] =>
    alternative.kinds === Kind.array ? defaultContentTypes(alternative.item(0)) : [defaultContentType(alternative)];
  return unique(alternativesOf(schema).flatMap(typesOf));
}

function defaultContentType(alternative: Alternative): string {
  const { kinds } = alternative;
  const isUntyped = (kinds | Kind.null) === ALL_KINDS;
  const isEncoded = alternative.all('format').some((format) => format === 'binary' || format === 'byte');
  if (isUntyped || isEncoded || alternative.written('contentEncoding')) return OCTET_STREAM;
  return kinds & (Kind.object | Kind.array) ? JSON_TYPE : 'text/plain';
}

/** How a form's field becomes text. Without a style an object is JSON, and a list repeats the field's name. */
export function serialisationOfField(encoding: Encoding | undefined, isObject: boolean): Serialisation {
  if (encoding?.isStyled) return encoding.serialisation;
  return isObject ? { ...FORM_STYLE, mediaType: statedTypes(encoding)?.[0] ?? JSON_TYPE } : FORM_STYLE;
}
