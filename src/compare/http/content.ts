import { covers, isForm, isJson, normaliseMediaType } from '../../model/media-type.js';
import { readSerialisation } from '../../model/messages.js';
import type { Body, Media } from '../../model/types.js';
import { alternativesOf } from '../../schema/alternatives.js';
import { Kind } from '../../schema/kinds.js';
import { ANY, anyOf, type Schema } from '../../schema/schema.js';
import { type Both, both } from '../../support/both.js';
import { split, unique } from '../../support/collections.js';
import { compareAnnotations } from '../annotations.js';
import type { Edit } from '../fact.js';
import { carrierOf } from '../schemas/graph/carrier.js';
import { kindsOf } from '../schemas/naming/describe-schema.js';
import { layersOfReferable, type Scope } from '../scope.js';
import type { Subject } from '../subject.js';
import { compareParameters } from './parameters.js';
import { compareSerialisation } from './serialisation.js';

const BODY: Subject = { kind: 'body' };

export function compareBodies(outer: Scope, [old, next]: Both<Body | undefined>): void {
  const typesOf = (body: Body): string => body.content.map((media) => media.type).join(', ');
  if (old && next) {
    if (!outer.context.old.isSwagger && outer.context.samePart(old.written, next.written)) return;
    const scope = outer.inside([old, next]);
    if (scope.isUnreadable(BODY, [old, next])) return;
    scope.report(BODY, compareAnnotations(scope.context, layersOfReferable(old), layersOfReferable(next)));
    if (old.required !== next.required && old.required !== undefined && next.required !== undefined) {
      const effect = { narrows: next.required, widens: old.required, reshapes: true };
      const place = { old: old.at.find('required') ?? old.at, new: next.at.find('required') ?? next.at };
      scope.report(
        BODY,
        {
          kind: next.required ? 'became-required' : 'became-optional',
          before: old.required,
          after: next.required,
          effect,
          ...place,
        },
        {},
      );
    }
    compareContent(scope, [old.content, next.content]);
  } else if (next) {
    const required = next.required !== false;
    outer.report(
      BODY,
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
    outer.report(BODY, edit, { mediaTypes: [old.content[0]?.type, undefined] });
  }
}

export function compareContent(scope: Scope, [before, after]: Both<Media[]>, statuses?: Both<string>): void {
  const { kept, removed, added } = split(before, after, (media) => media.type);
  const widest = (all: Media[], type: string): Media | undefined =>
    all.filter((media) => covers(media.type, type)).sort((a, b) => b.type.length - a.type.length)[0];
  const pairs: Both<Media>[] = [...kept];
  const gone = removed.filter((old) => {
    // A client that could receive any type of a range can receive each of them.
    const successors = [
      widest(after, old.type) ?? [],
      scope.side === 'response' ? added.filter(({ type }) => covers(old.type, type)) : [],
    ].flat();
    pairs.push(...unique(successors).map((next) => [old, next] as const));
    return successors.length === 0;
  });
  for (const next of added) {
    const range = pairs.some((pair) => pair[1] === next) ? undefined : widest(before, next.type);
    if (range) pairs.push([range, next]);
    if (gone.length === 0) scope.report(BODY, { kind: 'media-type-added', after: next.type, new: next.at });
  }
  const offered = after.map((media) => media.type);
  for (const old of gone) {
    const edit: Edit = {
      kind: 'media-type-removed',
      before: old.type,
      after: offered,
      old: old.at,
      near: after[0]?.at ?? scope.operations?.[1].at,
    };
    scope.report(BODY, edit, statuses ? undefined : { mediaTypes: [old.type, (added[0] ?? after[0])?.type] });
  }
  for (const pair of pairs) compareMedia(scope, pair, statuses);
}

function compareMedia(scope: Scope, media: Both<Media>, statuses?: Both<string>): void {
  const [old, next] = media;
  const mediaTypes = both(media, ({ type }) => type);
  const described = both(media, ({ at }) => (at.key === 'schema' ? [] : [at]));
  scope.report(BODY, compareAnnotations(scope.context, ...described));
  const carrier = carrierOf(mediaTypes);
  const subject = /^[45]/.test(statuses?.[1] ?? '') ? { ...BODY, error: true } : BODY;
  // A stream is described whole by `schema` or item by item by `itemSchema`, and a version may switch between them.
  const isRestated =
    media.some(({ itemSchema, schema }) => itemSchema && schema.isAny) && media.some(({ itemSchema }) => !itemSchema);
  if (!isRestated && !media.every(isRawBytes))
    scope.compareSchemas([old.schema, next.schema], carrier, { subject, mediaTypes, statuses });
  if (old.itemSchema || next.itemSchema) {
    const items = both(media, ({ itemSchema, schema }) => itemSchema ?? itemsOf(schema));
    scope.compareSchemas(items, carrier, { subject, mediaTypes, statuses, isPartial: true });
  }
  for (const name of new Set([...old.encodings.keys(), ...next.encodings.keys()])) compareEncoding(scope, media, name);
}

/** A file body is `format: binary` in 3.0 and has no schema in 3.1. */
function isRawBytes({ type, schema }: Media): boolean {
  if ((isJson(type) && type !== '*/*') || isForm(type)) return false;
  return (
    schema.isAny ||
    alternativesOf(schema).every(
      (alternative) => alternative.all('format').includes('binary') && !alternative.all('maxLength').length,
    )
  );
}

function itemsOf(schema: Schema): Schema {
  const [alternative] = alternativesOf(schema);
  return alternative?.all('items').length ? alternative.item(0) : schema;
}

function compareEncoding(scope: Scope, media: Both<Media>, name: string): void {
  const encodings = both(media, (one) => one.encodings.get(name));
  if (encodings[0] && encodings[1] && scope.context.samePart(encodings[0].at, encodings[1].at)) return;
  const holders = both(media, ({ schema }) =>
    alternativesOf(schema).filter((alternative) => alternative.declares(name)),
  );
  if (!name.startsWith('[') && holders.some((alternatives) => alternatives.length === 0)) return;
  const fields = both(holders, (alternatives) =>
    alternatives.length ? anyOf(alternatives.map((alternative) => alternative.field(name))) : ANY,
  );
  const subject: Subject = { kind: 'field', name, field: name };
  const place = { old: encodings[0]?.at, new: encodings[1]?.at, near: media[1].at };
  const ways = both(
    [0, 1] as const,
    (index) => encodings[index]?.serialisation ?? readSerialisation(media[index].at.get('encoding').get(name), 'query'),
  );
  const edits = compareSerialisation(ways, fields);
  const types = both([0, 1] as const, (index) =>
    (encodings[index]?.contentType ?? defaultPartType(fields[index])).split(',').map(normaliseMediaType),
  );
  const takes = (range: string, type: string): boolean => range === 'application/octet-stream' || covers(range, type);
  const exceeds = (own: string[], other: string[]): boolean =>
    own.some((type) => !other.some((range) => takes(range, type)));
  const effect = { narrows: exceeds(types[0], types[1]), widens: exceeds(types[1], types[0]) };
  if (encodings.some((encoding) => encoding?.contentType) && (effect.narrows || effect.widens)) {
    edits.push({
      kind: 'serialization-changed',
      before: types[0].join(', '),
      after: types[1].join(', '),
      details: { keyword: 'contentType' },
      effect,
    });
  }
  scope.report(
    subject,
    edits.map((edit) => ({ ...edit, ...place })),
  );
  compareParameters(
    scope,
    both(encodings, (encoding) => encoding?.headers ?? []),
    { kind: 'header', use: { isPartial: true } },
  );
}

function defaultPartType(schema: Schema): string {
  const alternatives = alternativesOf(schema).flatMap((alternative) =>
    alternative.kinds === Kind.array ? alternativesOf(alternative.item(0)) : [alternative],
  );
  if (alternatives.some((alternative) => alternative.all('format').includes('binary')))
    return 'application/octet-stream';
  return kindsOf(alternatives) & Kind.object ? 'application/json' : 'text/plain';
}
