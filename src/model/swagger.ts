import type { Cursor } from '../load/cursor.js';
import { Kind } from '../schema/kinds.js';
import { allowedKinds } from '../schema/read/letter.js';
import type { Side } from '../schema/read/reader.js';
import { allOf, schemaOf } from '../schema/schema.js';
import { uniqueBy } from '../support/collections.js';
import { charsetOf, isForm, JSON_TYPE, MULTIPART, normaliseMediaType, URL_ENCODED } from '../support/media-type.js';
import type { Body, Dialect, Encoding, Media, Parameter, Serialisation } from './types.js';

const DELIMITED_STYLES = new Map([
  ['ssv', 'spaceDelimited'],
  ['tsv', 'tabDelimited'],
  ['pipes', 'pipeDelimited'],
]);

export function swaggerSerialisation(at: Cursor, place: string): Serialisation {
  const format = at.text('collectionFormat') ?? (at.text('type') === 'array' ? 'csv' : 'multi');
  const isSimple = place === 'path' || place === 'header';
  const style = DELIMITED_STYLES.get(format) ?? (isSimple ? 'simple' : 'form');
  const inner: string[] = [];
  for (let items = at.get('items'); items.text('type') === 'array'; items = items.get('items'))
    inner.push(items.text('collectionFormat') ?? 'csv');
  return {
    style,
    explode: format === 'multi' && !isSimple,
    allowReserved: false,
    inner: inner.join(' of ') || undefined,
  };
}

function mediaTypes(
  key: 'consumes' | 'produces',
  operation: Cursor,
  { root }: Dialect,
): { at?: Cursor; types: Pick<Media, 'type' | 'charset'>[] } {
  const owner = operation.get(key).exists ? operation : root;
  const types = owner
    .strings(key)
    .map((written) => ({ type: normaliseMediaType(written), charset: charsetOf(written) }));
  return { at: owner.find(key), types: uniqueBy(types, ({ type }) => type) };
}

export function swaggerContent(
  holder: Cursor,
  key: 'consumes' | 'produces',
  operation: Cursor,
  side: Side,
  dialect: Dialect,
): Media[] {
  const { at = holder.get('schema'), types } = mediaTypes(key, operation, dialect);
  const schema = dialect.schema(holder.get('schema'), side);
  return (types.length ? types : [{ type: JSON_TYPE }]).map((one) => ({ at, ...one, schema, encodings: new Map() }));
}

/** A GET's 200 has a body even without a schema. Other responses may well have none, whatever `produces` says. */
export function swaggerDownload(written: Cursor, operation: Cursor, side: Side, dialect: Dialect): Media[] | undefined {
  const isDownload = dialect.isSwagger && written.key === '200' && operation.key.toLowerCase() === 'get';
  if (!isDownload || mediaTypes('produces', operation, dialect).types.length === 0) return undefined;
  return swaggerContent(written.resolve(), 'produces', operation, side, dialect);
}

/** The request body that `body` or `formData` parameters describe. */
export function swaggerBody(
  parameters: Parameter[],
  operation: Cursor,
  side: Side,
  dialect: Dialect,
): Body | undefined {
  const body = parameters.find((parameter) => parameter.in === 'body');
  const fields = parameters.filter((parameter) => parameter !== body);
  if (!body) {
    if (fields.length === 0) return undefined;
    const at = operation.get('parameters');
    const required = fields.some((field) => field.required) ? undefined : false;
    return { written: at, at, required, content: formContent(fields, operation, dialect) };
  }
  const { written, at, required, schema } = body;
  const content = swaggerContent(at, 'consumes', operation, side, dialect);
  if (fields.length === 0) return { written, at, required, content };
  // Swagger forbids a body beside form fields, but swaggo writes both for a handler that takes either.
  const [others, forms] = [content.filter(({ type }) => !isForm(type)), formContent(fields, operation, dialect)];
  // With no media type but a form, the body can only describe more of its fields, or else one more part.
  const rest = allowedKinds(schema) & Kind.object ? schema : schemaOf({ properties: new Map([[body.name, schema]]) });
  const withBody = (form: Media): Media => ({ ...form, schema: allOf(form.schema, rest) });
  return { written, at, required, content: others.length ? [...others, ...forms] : forms.map(withBody) };
}

function formContent(fields: Parameter[], operation: Cursor, dialect: Dialect): Media[] {
  const at = operation.get('parameters');
  const required = fields.filter((field) => field.required).map((field) => field.name);
  const properties = new Map(fields.map((field) => [field.name, field.schema]));
  const schema = schemaOf({ kinds: Kind.object, properties, required });
  const encodings = new Map(fields.map((field) => [field.name, swaggerEncoding(field)]));
  const forms = mediaTypes('consumes', operation, dialect).types.filter(({ type }) => isForm(type));
  const fallback = fields.some((field) => field.at.text('type') === 'file') ? MULTIPART : URL_ENCODED;
  return (forms.length ? forms : [{ type: fallback }]).map((one) => ({ at, ...one, schema, encodings }));
}

/** A field that repeats its name for each item is written as OpenAPI 3 writes one that has no style. */
function swaggerEncoding({ at, serialisation, allowEmptyValue }: Parameter): Encoding {
  const isStyled = !serialisation.explode || serialisation.inner !== undefined;
  return { at, serialisation, isStyled, allowEmptyValue, headers: [], encodings: new Map() };
}
