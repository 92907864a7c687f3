import { serialisationOfField } from '../../../model/encodings.js';
import type { Encoding, Media, Parameter } from '../../../model/types.js';
import { type Alternative, alternativesOf } from '../../../schema/alternatives.js';
import { Kind } from '../../../schema/kinds.js';
import { conjoin, Schema } from '../../../schema/schema.js';
import type { VersionIndex } from '../../../support/both.js';
import { type Both, both, eachVersion } from '../../../support/both.js';
import { compact, sole, split } from '../../../support/collections.js';
import { isObjectSchema, withObjectsSpread } from './spreading.js';

/** A form is written as a query is, so its field `filter[port]` is also the field `port` of a `deepObject`. */
export function withFormsSpread(media: Both<Media>, strict: VersionIndex): Both<Media> {
  if (!media.some(({ encodings }) => [...encodings.values()].some(({ isStyled }) => isStyled))) return media;
  const [old, next] = both(media, ({ schema }) => plainObject(schema));
  if (!old || !next) return media;
  const { removed, added } = split(old.fieldNames, next.fieldNames, String);
  if (removed.length === 0 && added.length === 0) return media;
  const objects = [old, next] as const;
  const fields = eachVersion((index) => fieldsAsParameters(objects[index], media[index]));
  const spread = withObjectsSpread(fields, strict);
  const shared = ([before, after]: Both<Parameter[]>): number => split(before, after, ({ name }) => name).kept.length;
  if (shared(spread) <= shared(fields)) return media;
  return eachVersion((index) => formWithFields(spread[index], objects[index], media[index]));
}

function plainObject(schema: Schema): Alternative | undefined {
  const object = sole(alternativesOf(schema));
  const isCounted = object?.all('minProperties').length || object?.all('maxProperties').length;
  return object?.kinds === Kind.object && !object.isInterdependent && !isCounted ? object : undefined;
}

function fieldsAsParameters(object: Alternative, { at: media, encodings }: Media): Parameter[] {
  return object.fieldNames.map((name) => {
    const [at, schema] = [object.placeOfField(name) ?? media, object.field(name)];
    const serialisation = serialisationOfField(encodings.get(name), isObjectSchema(schema));
    return { written: at, at, name, in: 'query', required: object.required.has(name), serialisation, schema };
  });
}

function formWithFields(fields: Parameter[], object: Alternative, media: Media): Media {
  const rest = object.all('additionalProperties');
  const keywords = compact({
    kinds: Kind.object,
    properties: new Map(fields.map(({ name, schema }) => [name, schema])),
    required: fields.filter(({ required }) => required).map(({ name }) => name),
    additionalProperties: rest.length ? conjoin(rest) : undefined,
  });
  const encodingOf = ({ name, at, serialisation }: Parameter): [string, Encoding][] => {
    const own = media.encodings.get(name);
    if (object.fieldNames.includes(name)) return own ? [[name, own]] : [];
    return [[name, { at, serialisation, isStyled: true, headers: [], encodings: new Map() }]];
  };
  return { ...media, schema: new Schema(keywords, media.schema.at), encodings: new Map(fields.flatMap(encodingOf)) };
}
