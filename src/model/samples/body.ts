import { alternativesOf } from '../../schema/alternatives.js';
import { variantOf } from '../../schema/examples/improve.js';
import { ANY, type Schema } from '../../schema/schema.js';
import type { Solver } from '../../schema/solve/solver.js';
import { compact } from '../../support/collections.js';
import { isObject, type Json } from '../../support/json.js';
import { isForm, isJson, isMultipart, isXml } from '../../support/media-type.js';
import { serialisationOfField } from '../encodings.js';
import { asText, toPairs } from '../serialise.js';
import type { Media } from '../types.js';
import type { Sample, SampleFormField } from './sample.js';
import { toXml } from './xml.js';

/** A request must name one type where the description gives a range. */
const TYPES_IN_RANGES = new Map([
  ['image/*', 'image/png'],
  ['audio/*', 'audio/mpeg'],
  ['video/*', 'video/mp4'],
  ['text/*', 'text/plain'],
  ['multipart/*', 'multipart/form-data'],
]);

type SampleBody = Pick<Sample, 'mediaType' | 'body' | 'text' | 'file' | 'form'>;

/** A value as a body of one media type. */
export function sampleBody(
  solver: Solver,
  media: Pick<Media, 'type' | 'schema' | 'encodings'>,
  body: Json,
): SampleBody {
  const { type, schema } = media;
  const isUpload =
    typeof body === 'string' && (isBinary(schema) || (!isTextType(type) && !isJson(type) && !isForm(type)));
  const mediaType = concreteType(type, isUpload);
  if (isUpload) return { mediaType, body, file: true };
  if (isForm(type) && isObject(body)) {
    const alternative = variantOf(solver, schema, body);
    const form = Object.entries(body).flatMap(([name, value]) =>
      isMultipart(type)
        ? multipartFields(name, value, alternative?.declares(name) ? alternative.field(name) : undefined, media)
        : urlEncodedFields(name, value, media),
    );
    return { mediaType, body, form };
  }
  return compact({ mediaType, body, text: bodyText(solver, mediaType, schema, body) });
}

function isTextType(type: string): boolean {
  return isXml(type) || /^text\/|json|yaml|graphql|jwt|sdp/.test(type);
}

function bodyText(solver: Solver, type: string, schema: Schema, body: Json): string | undefined {
  if (isXml(type) && typeof body === 'object') return toXml(solver, schema, body);
  const isLines = /ndjson|jsonl/.test(type) && typeof body === 'object';
  return isLines ? [body].flat().map(asText).join('\n') : undefined;
}

function concreteType(type: string, isFile: boolean): string {
  if (!type.includes('*')) return type;
  return TYPES_IN_RANGES.get(type) ?? (isFile ? 'application/octet-stream' : 'application/json');
}

function isBinary(schema: Schema): boolean {
  const alternatives = alternativesOf(schema);
  return alternatives.some((alternative) => alternative.all('format').includes('binary'));
}

function urlEncodedFields(name: string, value: Json, { encodings }: Pick<Media, 'encodings'>): SampleFormField[] {
  const pairs = toPairs(name, value, serialisationOfField(encodings.get(name), isObject(value)));
  return pairs.length ? pairs.map(([key, text]) => ({ name: key, value: text })) : [{ name, value: '' }];
}

/** A list is one part for each item, and an object is JSON, unless the encoding names a style. */
function multipartFields(
  name: string,
  value: Json,
  schema: Schema | undefined,
  media: Pick<Media, 'encodings'>,
): SampleFormField[] {
  const encoding = media.encodings.get(name);
  const written = encoding?.contentType?.split(',')[0]?.trim();
  const item =
    Array.isArray(value) && schema
      ? (alternativesOf(schema)
          .find((one) => one.all('items').length)
          ?.item(0) ?? ANY)
      : schema;
  const isUpload = item !== undefined && (isBinary(item) || (written ? !isTextType(written) : item.isAny));
  if (encoding?.isStyled && !isUpload) return urlEncodedFields(name, value, media);
  const isOneDocument = written !== undefined && isJson(written) && !isUpload;
  return (Array.isArray(value) && value.length && !isOneDocument ? value : [value]).map((part) => {
    if (isUpload && typeof part === 'string')
      return compact({ name, value: 'FILE', file: true, type: written && concreteType(written, true) });
    const isDocument = isOneDocument || (typeof part === 'object' && part !== null);
    const type = written ? concreteType(written, false) : isDocument ? 'application/json' : undefined;
    return compact({ name, value: isDocument ? JSON.stringify(part) : asText(part), type });
  });
}
