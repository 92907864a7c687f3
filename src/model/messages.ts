import type { Cursor } from '../load/cursor.js';
import type { Side } from '../schema/read/reader.js';
import { uniqueBy } from '../support/collections.js';
import { normaliseMediaType } from './media-type.js';
import { swaggerBody, swaggerContent, swaggerDownload, swaggerSerialisation } from './swagger.js';
import type { Body, Dialect, Encoding, Media, Messages, Parameter, Response, Serialisation } from './types.js';

/** OpenAPI 3 says to ignore these as parameters: media types and security schemes describe them. */
export function isReservedHeader({ in: place, name }: Parameter): boolean {
  return place === 'header' && /^(accept|content-type|authorization)$/i.test(name);
}

export function readMessages(
  operation: Cursor,
  shared: Cursor,
  requestSide: Side,
  responseSide: Side,
  dialect: Dialect,
): Messages {
  const written = [operation.get('parameters'), shared].flatMap((list) => list.resolve().items());
  const readable = written.filter((parameter) => !parameter.brokenReference);
  const listed = uniqueBy(
    readable.map((parameter) => readParameter(parameter, requestSide, dialect)),
    (parameter) => (parameter.in === 'body' ? 'body' : parameterKey(parameter)),
  );
  const isPayload = (parameter: Parameter): boolean => parameter.in === 'body' || parameter.in === 'formdata';
  const isReserved = (parameter: Parameter): boolean => !dialect.isSwagger && isReservedHeader(parameter);
  for (const { name, at } of listed.filter((parameter) => isReserved(parameter) && parameter.required)) {
    dialect.notice(`The header parameter "${name}" is ignored, as OpenAPI demands`, at);
  }
  const requestBody = operation.find('requestBody');
  const responses = operation.entries('responses').filter(({ key }) => !key.startsWith('x-'));
  return {
    parameters: listed.filter((parameter) => !isPayload(parameter) && !isReserved(parameter)),
    unreadable: written.filter((parameter) => parameter.brokenReference),
    body: requestBody?.value
      ? readBody(requestBody, requestSide, dialect)
      : swaggerBody(listed.filter(isPayload), operation, requestSide, dialect),
    responses: responses.map((response) => readResponse(response, operation, responseSide, dialect)),
  };
}

/** What makes two parameters the same one. */
export function parameterKey(parameter: Pick<Parameter, 'in' | 'name'>): string {
  if (parameter.in === 'querystring') return parameter.in;
  return `${parameter.in} ${parameter.in === 'header' ? parameter.name.toLowerCase() : parameter.name}`;
}

export function readParameter(written: Cursor, side: Side, dialect: Dialect, header?: string): Parameter {
  const at = written.resolve();
  const place = header === undefined ? (at.text('in')?.toLowerCase() ?? 'query') : 'header';
  const media = at.entries('content')[0];
  const holder = media?.resolve() ?? at;
  const isSwaggerStyle = !holder.get('schema').exists && (dialect.isSwagger || at.get('type').exists);
  return {
    written,
    at,
    name: header ?? at.text('name') ?? '',
    in: place,
    required: place === 'path' || at.flag('required'),
    allowEmptyValue: at.flag('allowEmptyValue'),
    serialisation: isSwaggerStyle
      ? swaggerSerialisation(at, place)
      : { ...readSerialisation(at, place), mediaType: media && normaliseMediaType(media.key) },
    // A Swagger parameter or header carries its schema keywords itself.
    schema: dialect.schema(isSwaggerStyle ? at : holder.get('schema'), side),
  };
}

export function readSerialisation(at: Cursor, place: string): Serialisation {
  const style = at.text('style') ?? (place === 'path' || place === 'header' ? 'simple' : 'form');
  const explode = at.raw('explode') === undefined ? style === 'form' || style === 'cookie' : at.flag('explode');
  return { style, explode, allowReserved: at.flag('allowReserved') };
}

export function readBody(written: Cursor, side: Side, dialect: Dialect): Body {
  const at = written.resolve();
  return { written, at, required: at.flag('required'), content: readContent(at, side, dialect) };
}

export function readResponse(written: Cursor, operation: Cursor, side: Side, dialect: Dialect): Response {
  const at = written.resolve();
  return {
    written,
    at,
    status: written.key.replace(/^(\d)xx$/i, '$1XX'),
    content: at.get('schema').exists
      ? swaggerContent(at, 'produces', operation, side, dialect)
      : readContent(at, side, dialect),
    impliedContent: at.get('schema').exists ? undefined : swaggerDownload(written, operation, side, dialect),
    headers: readHeaders(at, side, dialect),
    links: at.entries('links'),
  };
}

function readHeaders(owner: Cursor, side: Side, dialect: Dialect): Parameter[] {
  const headers = owner.entries('headers').filter(({ key }) => key.toLowerCase() !== 'content-type');
  return headers.map((header) => readParameter(header, side, dialect, header.key));
}

function readContent(owner: Cursor, side: Side, dialect: Dialect): Media[] {
  const content = owner.entries('content').map((written): Media => {
    const at = written.resolve();
    const itemSchema = at.find('itemSchema');
    const encodingOf = (encoding: Cursor): Encoding => ({
      at: encoding,
      contentType: encoding.text('contentType'),
      serialisation: readSerialisation(encoding, 'query'),
      headers: readHeaders(encoding, side, dialect),
    });
    // 3.2 encodes the parts of a multipart stream by position; they get names that no field has.
    const encodings = [
      ...at.entries('encoding').map((encoding) => [encoding.key, encoding] as const),
      ...at
        .get('prefixEncoding')
        .items()
        .map((encoding) => [`[${encoding.key}]`, encoding] as const),
      ...(at.get('itemEncoding').exists ? [['[]', at.get('itemEncoding')] as const] : []),
    ];
    return {
      at,
      type: normaliseMediaType(written.key),
      schema: dialect.schema(at.get('schema'), side),
      itemSchema: itemSchema && dialect.schema(itemSchema, side),
      encodings: new Map(encodings.map(([name, encoding]) => [name, encodingOf(encoding)])),
    };
  });
  return uniqueBy(content, (media) => media.type);
}
