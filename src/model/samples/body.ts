import { alternativesOf } from '../../schema/alternatives.js';
import { variantOf } from '../../schema/examples/improve.js';
import { ANY, type Schema } from '../../schema/schema.js';
import type { Solver } from '../../schema/solve/solver.js';
import { compact } from '../../support/collections.js';
import { isObject, type Json } from '../../support/json.js';
import { serialisationOfField } from '../encodings.js';
import { isForm, isJson, isMultipart, isXml } from '../media-type.js';
import { asText, toPairs } from '../serialise.js';
import type { Media } from '../types.js';
import type { FormField, Sample } from './sample.js';
import { toXml } from './xml.js';

/** A request must name one type where the description gives a range. */
const TYPES_IN_RANGES = new Map([
  ['image/*', 'image/png'],
  ['audio/*', 'audio/mpeg'],
  ['video/*', 'video/mp4'],
  ['text/*', 'text/plain'],
  ['multipart/*', 'multipart/form-data'],
]);

type Body = Pick<Sample, 'mediaType' | 'body' | 'text' | 'file' | 'form'>;

/** A value as a body of one media type. */
export function bodyOf(solver: Solver, media: Pick<Media, 'type' | 'schema' | 'encodings'>, body: Json): Body {
  const { type, schema } = media;
  const isUpload = typeof body === 'string' && (isBinary(schema) || (!isText(type) && !isJson(type) && !isForm(type)));
  const mediaType = concrete(type, isUpload);
  if (isUpload) return { mediaType, body, file: true };
  if (isForm(type) && isObject(body)) {
    const alternative = variantOf(solver, schema, body);
    const form = Object.entries(body).flatMap(([name, value]) =>
      isMultipart(type)
        ? partsOf(name, value, alternative?.declares(name) ? alternative.field(name) : undefined, media)
        : fieldsOf(name, value, media),
    );
    return { mediaType, body, form };
  }
  return compact({ mediaType, body, text: textOf(solver, mediaType, schema, body) });
}

function isText(type: string): boolean {
  return isXml(type) || /^text\/|json|yaml|graphql|jwt|sdp/.test(type);
}

function textOf(solver: Solver, type: string, schema: Schema, body: Json): string | undefined {
  if (isXml(type) && typeof body === 'object') return toXml(solver, schema, body);
  const isLines = /ndjson|jsonl/.test(type) && typeof body === 'object';
  return isLines ? [body].flat().map(asText).join('\n') : undefined;
}

function concrete(type: string, isFile: boolean): string {
  if (!type.includes('*')) return type;
  return TYPES_IN_RANGES.get(type) ?? (isFile ? 'application/octet-stream' : 'application/json');
}

function isBinary(schema: Schema): boolean {
  const alternatives = alternativesOf(schema);
  return alternatives.some((alternative) => alternative.all('format').includes('binary'));
}

function fieldsOf(name: string, value: Json, { encodings }: Pick<Media, 'encodings'>): FormField[] {
  const pairs = toPairs(name, value, serialisationOfField(encodings.get(name), isObject(value)));
  return pairs.length ? pairs.map(([key, text]) => ({ name: key, value: text })) : [{ name, value: '' }];
}

/** A list is one part for each item, and an object is JSON, unless the encoding names a style. */
function partsOf(name: string, value: Json, schema: Schema | undefined, media: Pick<Media, 'encodings'>): FormField[] {
  const encoding = media.encodings.get(name);
  const written = encoding?.contentType?.split(',')[0]?.trim();
  const item =
    Array.isArray(value) && schema
      ? (alternativesOf(schema)
          .find((one) => one.all('items').length)
          ?.item(0) ?? ANY)
      : schema;
  const isUpload = item !== undefined && (isBinary(item) || (written ? !isText(written) : item.isAny));
  if (encoding?.isStyled && !isUpload) return fieldsOf(name, value, media);
  const isOneDocument = written !== undefined && isJson(written) && !isUpload;
  return (Array.isArray(value) && value.length && !isOneDocument ? value : [value]).map((part) => {
    if (isUpload && typeof part === 'string')
      return compact({ name, value: 'FILE', file: true, type: written && concrete(written, true) });
    const isDocument = isOneDocument || (typeof part === 'object' && part !== null);
    const type = written ? concrete(written, false) : isDocument ? 'application/json' : undefined;
    return compact({ name, value: isDocument ? JSON.stringify(part) : asText(part), type });
  });
}
