import { uniqueBy } from '../../support/collections.js';
import type { Notice } from '../../support/errors.js';
import { canonical, fromPointer } from '../../support/json.js';
import type { Cursor } from '../cursor.js';

const TEXT = { type: 'string' };
const SWITCH = { type: 'boolean' };
/** JSON Schema 2020-12, with the keywords that OpenAPI adds at every depth. */
const DIALECT = {
  $dynamicAnchor: 'meta',
  $ref: 'https://json-schema.org/draft/2020-12/schema',
  properties: {
    discriminator: {
      type: 'object',
      required: ['propertyName'],
      properties: { propertyName: TEXT, mapping: { type: 'object', additionalProperties: TEXT } },
    },
    externalDocs: { type: 'object', required: ['url'], properties: { url: TEXT, description: TEXT } },
    xml: {
      type: 'object',
      properties: { name: TEXT, namespace: TEXT, prefix: TEXT, attribute: SWITCH, wrapped: SWITCH },
    },
  },
};
const KNOWN_DIALECT = /^https?:\/\/(json-schema\.org\/draft\/2020-12\/|spec\.openapis\.org\/oas\/3\.[12]\/dialect\/)/;

export interface SchemaFindings {
  faults: Notice[];
  /** A notice for each dialect that cannot be checked. */
  unchecked: Notice[];
}

/** Checks the schemas of a 3.1 description against its dialect. OpenAPI's own schema accepts any object as a schema. */
export async function checkSchemas(schemas: readonly Cursor[], root: Cursor): Promise<SchemaFindings> {
  const { Ajv2020 } = await import('ajv/dist/2020.js');
  const ajv = new Ajv2020({ allErrors: true, strict: false, validateFormats: false });
  const check = ajv.compile(DIALECT);
  const others: Cursor[] = [];
  const isChecked = (at: Cursor): boolean => {
    const declarations = [...at.ancestry().map((around) => around.get('$schema')), root.get('jsonSchemaDialect')];
    const dialect = declarations.find(({ value }) => typeof value === 'string');
    if (!dialect || KNOWN_DIALECT.test(String(dialect.value))) return true;
    others.push(dialect);
    return false;
  };
  const faults = [...new Map(schemas.map((at) => [at.value, at])).values()]
    .filter(isChecked)
    .flatMap((schema) => {
      check(schema.value);
      const errors = uniqueBy(check.errors ?? [], ({ instancePath }) => instancePath);
      // A keyword with several forms fails them all. The deepest complaint is the one about the form that was meant.
      return errors
        .filter((outer) => !errors.some(({ instancePath }) => instancePath.startsWith(`${outer.instancePath}/`)))
        .map((error) => ({ error, at: fromPointer(error.instancePath).reduce((at, key) => at.get(key), schema) }));
    })
    .filter(({ at }) => typeof at.value !== 'bigint' && !isBehindReference(at) && isChecked(at))
    .map(({ error: { message, params }, at: { location } }) => {
      const allowed = params.allowedValues as string[] | undefined;
      const complaint = allowed ? `must be one of ${allowed.join(', ')}` : message;
      return { message: `${location.pointer || 'The schema'} ${complaint}`, location };
    });
  const unchecked = uniqueBy(others, ({ value }) => String(value)).map(({ value, location }) => ({
    message: `Schemas in the dialect "${String(value)}" are not checked`,
    location,
  }));
  return { faults: uniqueBy(faults, canonical), unchecked };
}

/** Bundlers take a `$ref` for any value, such as the whole of `properties`. */
function isBehindReference(at: Cursor): boolean {
  return (at.key === '$ref' ? at.parent : at)?.target !== undefined;
}
