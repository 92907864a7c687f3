import type { Body, Media } from '../../model/types.js';
import { alternativesOf, kindsIn } from '../../schema/alternatives.js';
import { Kind, type Kinds } from '../../schema/kinds.js';
import { type Both, both } from '../../support/both.js';
import { split, unique } from '../../support/collections.js';
import { deepEqual } from '../../support/json.js';
import {
  covers,
  isForm,
  isJson,
  isMultipart,
  isXml,
  JSON_TYPE,
  MULTIPART,
  URL_ENCODED,
} from '../../support/media-type.js';
import { compareAnnotations } from '../annotations.js';
import { storedList } from '../change-id.js';
import type { Edit } from '../edit.js';
import { requirementEdit } from '../edit.js';
import { carrierOfMediaTypes } from '../schemas/graph/carrier.js';
import { layersOfReferable, placeOfKey, type Scope } from '../scope.js';
import type { Subject } from '../subject.js';
import { compareEncodings } from './encodings.js';
import { compareMediaSchemas } from './media-schemas.js';
import { withFormsSpread } from './parameters/flat-forms.js';
import { compareParameters } from './parameters.js';
import { isRawBytes, isStructured } from './text.js';
import { isUnreadable } from './unread.js';

const BODY_SUBJECT: Subject = { kind: 'body' };

export function compareBodies(outer: Scope, [old, next]: Both<Body | undefined>): void {
  const typesOf = (body: Body): string => storedList(body.content.map(({ type }) => type));
  if (old && next) {
    if (!outer.context.old.isSwagger && outer.context.samePart(old.written, next.written)) return;
    const scope = outer.inside([old, next]);
    if (isUnreadable(scope, BODY_SUBJECT, [old, next], ['request body'])) return;
    scope.report(BODY_SUBJECT, compareAnnotations(scope.context, layersOfReferable(old), layersOfReferable(next)));
    if (old.required !== next.required && old.required !== undefined && next.required !== undefined)
      scope.report(BODY_SUBJECT, { ...requirementEdit(next.required), ...placeOfKey([old, next], 'required') }, {});
    compareContent(scope, [old.content, next.content]);
  } else if (next) {
    const required = next.required !== false;
    outer.report(
      BODY_SUBJECT,
      {
        kind: 'body-added',
        after: typesOf(next),
        details: { required },
        effect: { narrows: required, widens: false },
        new: next.written,
      },
      {},
    );
  } else if (old) {
    const edit: Edit = {
      kind: 'body-removed',
      before: typesOf(old),
      effect: { narrows: false, widens: true, reshapes: true },
      old: old.written,
      near: outer.operations?.[1].at,
    };
    outer.report(BODY_SUBJECT, edit, { mediaTypes: [old.content[0]?.type, undefined] });
  }
}

export function compareContent(scope: Scope, [before, after]: Both<Media[]>, statuses?: Both<string>): void {
  const { kept, removed, added } = split(before, after, (media) => media.type);
  const pairs: Both<Media>[] = [...kept];
  const gone = removed.filter((old) => {
    // A client that could receive `image/*` can receive `image/png`.
    const narrower = (next: Media): boolean => scope.side === 'response' && includes(old, next);
    const successors = [narrowest(after, old) ?? [], added.filter(narrower)].flat();
    pairs.push(...unique(successors).map((next) => [old, next] as const));
    const isRestated = kept.some(([other, next]) => narrower(next) && (old.schema.isAny || isWrittenAlike(old, other)));
    return successors.length === 0 && !isRestated;
  });
  for (const next of added) {
    const range = pairs.some((pair) => pair[1] === next) ? undefined : narrowest(before, next);
    if (range) pairs.push([range, next]);
    else pairs.push(...formerBodies(gone, next));
    if (gone.length === 0 && !before.some(({ type }) => type === next.type))
      scope.report(BODY_SUBJECT, { kind: 'media-type-added', after: next.type, new: next.at });
  }
  for (const old of gone) {
    const isRecoded = after.some(({ type }) => covers(old.type, type) || covers(type, old.type));
    const named = (media: Media): string => (isRecoded ? withCharset(media) : media.type);
    const edit: Edit = {
      kind: 'media-type-removed',
      before: old.type,
      after: unique(after.map(named)),
      shown: isRecoded ? { before: [named(old)], after: unique(after.map(named)) } : undefined,
      old: old.at,
      near: after[0]?.at ?? scope.operations?.[1].at,
    };
    scope.report(BODY_SUBJECT, edit, statuses ? undefined : { mediaTypes: [old.type, (added[0] ?? after[0])?.type] });
  }
  for (const pair of pairs) compareMedia(scope, withFormsSpread(pair, scope.side === 'response' ? 0 : 1), statuses);
}

/** A new media type carries the body of those that went: the ones in its own syntax, or else the first with a structure. */
function formerBodies(gone: Media[], next: Media): Both<Media>[] {
  const syntaxOf = ({ type }: Media): unknown =>
    [isJson, isXml, isMultipart].find((is) => is(type)) ?? type.split(';')[0];
  const alike = gone.filter((old) => syntaxOf(old) === syntaxOf(next));
  if (alike.length) return alike.map((old) => [old, next]);
  const old = gone.find(({ schema }) => isStructured(schema));
  // How a form's fields are written means nothing in another syntax.
  return old && isStructured(next.schema) ? [both([old, next], (media) => ({ ...media, encodings: new Map() }))] : [];
}

/** Whether one media type includes another. One character set does not include another, but UTF-8 includes ASCII. */
function includes(range: Media, media: Media): boolean {
  const isSameCharset = !range.charset || !media.charset || range.charset === media.charset;
  return (
    covers(range.type, media.type) && (isSameCharset || (range.charset === 'utf-8' && media.charset === 'us-ascii'))
  );
}

/** The most specific of those that include a media type. */
function narrowest(all: Media[], media: Media): Media | undefined {
  return all.filter((range) => includes(range, media)).sort((a, b) => b.type.length - a.type.length)[0];
}

function withCharset({ type, charset }: Media): string {
  return charset && !type.includes('charset=') ? `${type};charset=${charset}` : type;
}

function isWrittenAlike(a: Media, b: Media): boolean {
  return a.schema === b.schema || deepEqual(a.schema.at?.value, b.schema.at?.value);
}

function compareMedia(scope: Scope, media: Both<Media>, statuses?: Both<string>): void {
  const mediaTypes = both(media, ({ type }) => type);
  if (isUnreadable(scope, BODY_SUBJECT, media, ['media type', mediaTypes[1]])) return;
  const described = both(media, ({ at }) => (at.key === 'schema' ? [] : [at]));
  scope.report(BODY_SUBJECT, compareAnnotations(scope.context, ...described));
  const subject = /^[45]/.test(statuses?.[1] ?? '') ? { ...BODY_SUBJECT, error: true } : BODY_SUBJECT;
  // Two schemas that take anything may still name different XML elements.
  if (!media.every(isFile) || media.every(({ schema }) => schema.isAny))
    compareMediaSchemas(scope, media, carrierOfMediaTypes(both(media, travelsAs)), { subject, mediaTypes, statuses });
  for (const headers of compareEncodings(scope, media))
    compareParameters(scope, headers, { kind: 'header', use: { isPartial: true } });
}

function isFile({ type, schema, itemSchema }: Media): boolean {
  return !itemSchema && !(isJson(type) && type !== '*/*') && !isForm(type) && isRawBytes(schema);
}

/** The media type that decides how a body's values are written: JSON for an object sent as `text/plain`, say. */
function travelsAs({ type, schema, encodings }: Media): string {
  if (type.startsWith('text/plain')) return isStructured(schema) ? JSON_TYPE : type;
  if (!isForm(type)) return type;
  // A form writes objects as JSON, like multipart, unless a style splits them into fields or puts lists in brackets.
  if (![...encodings.values()].some(({ isStyled }) => isStyled)) return MULTIPART;
  const fieldsOf = (kind: Kinds): string[] =>
    alternativesOf(schema).flatMap((form) => form.fieldNames.filter((name) => kindsIn(form.field(name)) === kind));
  const objects = fieldsOf(Kind.object);
  const isTakenApart = objects.length > 0 && objects.every((name) => encodings.get(name)?.isStyled);
  const isDeep = (name: string): boolean => encodings.get(name)?.serialisation.style === 'deepObject';
  const hasBrackets = (objects.length ? fieldsOf(Kind.array) : [...encodings.keys()]).some(isDeep);
  return isTakenApart || hasBrackets ? URL_ENCODED : MULTIPART;
}
