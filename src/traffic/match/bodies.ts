import { nestPairs, parseQuery, splitJoined } from '../../model/serialise.js';
import type { Media } from '../../model/types.js';
import { alternativesOf } from '../../schema/alternatives.js';
import { member, setMember } from '../../support/json.js';
import { isForm, isJson, normaliseMediaType } from '../../support/media-type.js';
import { type FormField, isRedacted, type Message } from '../call.js';
import { ABSENT, type MatchedCall, mediaFor, type Reading, UNKNOWN } from './matched-call.js';
import { parseJson } from './text-values.js';

/** A body, and the declared media type that it has, where that is known. */
export interface BodyReading {
  isSent: boolean | undefined;
  /** `null` if it has a type that is not declared. */
  media?: Media | null;
  reading: Reading;
  isMalformed?: boolean;
}

const LONG_NUMBER = /[:,[]\s*-?\d{16}/;

export function readRequestBody({ call, operation }: MatchedCall): BodyReading {
  const { body } = operation.messages;
  // A call that was served without a body that it must have was recorded without it.
  if (call.request.body === null && body?.required && call.consumer === undefined)
    return { isSent: undefined, reading: UNKNOWN };
  return readMessageBody(call.request, body?.content ?? [], call.examples?.has('body'));
}

export function readResponseBody({ call, response }: MatchedCall): BodyReading {
  if (!call.response) return { isSent: undefined, reading: UNKNOWN };
  const content = response?.content ?? [];
  if (call.response.body !== null) return readMessageBody(call.response, content);
  // A pact can expect a media type, or ask for one, and read nothing of the body.
  const type = call.response.headers.get('content-type') ?? call.request.headers.get('accept');
  const media =
    type && !/[,*]/.test(type) && mediaFor(content, { ...call.response, headers: new Map([['content-type', type]]) });
  return media ? { isSent: true, media, reading: ABSENT } : { isSent: false, reading: ABSENT };
}

function readMessageBody(message: Message, content: readonly Media[], isExample = false): BodyReading {
  const { body, headers } = message;
  if (body === null) return { isSent: false, reading: ABSENT };
  const written = headers.get('content-type');
  if (body === undefined || (isRedacted(body) && !/^[{"]|=/.test(body as string))) {
    const isSent = Number(headers.get('content-length')) > 0 || undefined;
    return { isSent, media: isSent && written ? mediaFor(content, message) : undefined, reading: UNKNOWN };
  }
  const media = mediaFor(content, message);
  if (!media) return { isSent: true, media: written === undefined ? undefined : null, reading: UNKNOWN };
  const type = written === undefined ? media.type : normaliseMediaType(written);
  if (typeof body === 'string' && isJson(type)) {
    const value = parseJson(body);
    if (value === undefined) return { isSent: true, media, reading: UNKNOWN, isMalformed: type !== '*/*' };
    const isInexact = isExample || LONG_NUMBER.test(body);
    return { isSent: true, media, reading: { value, isText: false, isInexact } };
  }
  if (typeof body === 'string' && type.startsWith('text/plain'))
    return { isSent: true, media, reading: { value: body, isText: true, isInexact: isExample } };
  const fields = typeof body !== 'string' ? body : isForm(type) ? fieldsOf(body, written ?? type) : undefined;
  return { isSent: true, media, reading: fields ? formOf(fields, media, isExample) : UNKNOWN };
}

function fieldsOf(text: string, type: string): FormField[] | undefined {
  // A logger that parsed a form wrote it as JSON, and what the bytes were is lost.
  if (!/^multipart\//i.test(type)) return text.startsWith('{') ? undefined : parseQuery(text);
  const [boundary] = /^--[^\r\n]+/m.exec(text) ?? [];
  const parts = boundary ? text.split(boundary).slice(1) : [];
  if (!parts.pop()?.startsWith('--')) return undefined;
  return parts.map((part) => {
    const [head = '', content = ''] = part.split(/\r?\n\r?\n(.*)/s);
    const [, quoted, bare = ''] = /[;\s]name=(?:"([^"]*)"|([^;\s]+))/i.exec(head) ?? [];
    return [quoted ?? bare, content.replace(/\r?\n$/, ''), /[;\s]filename\*?=/i.test(head)];
  });
}

function formOf(fields: FormField[], { schema, encodings }: Media, isExample: boolean): Reading {
  const holderOf = (name: string) => alternativesOf(schema).find((alternative) => alternative.declares(name));
  const value = nestPairs(fields, (name) => holderOf(name) !== undefined);
  for (const [name, { serialisation }] of encodings) {
    const [text, holder] = [member(value, name), holderOf(name)];
    if (text !== undefined && holder) setMember(value, name, splitJoined(text, serialisation, holder.field(name)));
  }
  return { value, isText: true, isInexact: isExample || fields.some(([, , isFile]) => isFile) };
}
