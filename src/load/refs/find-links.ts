import type { Json, JsonObject } from '../../support/json.js';
import { Cursor } from '../cursor.js';

/** Extensions that hold path items. All others are data. */
const PATH_EXTENSIONS = ['x-webhooks', 'x-ms-paths'];
/** Keywords whose value maps names of the author's choosing, so that `example` or `x-id` in it is a name. */
export const NAME_MAPS = new Set([
  ...['properties', 'patternProperties', 'dependentSchemas', 'dependencies', 'definitions', '$defs', 'schemas'],
  ...[...PATH_EXTENSIONS, 'paths', 'webhooks', 'pathItems', 'additionalOperations', 'callbacks', 'links', 'variables'],
  ...['parameters', 'requestBodies', 'responses', 'headers', 'content', 'mediaTypes', 'encoding', 'examples'],
  ...['securitySchemes', 'securityDefinitions', 'scopes', 'mapping'],
]);
/** Keywords whose value is data, where `$ref` is no reference. */
const DATA = new Set(['example', 'default', 'const', 'value', 'dataValue', 'description']);

/** Where text can only have been meant as a reference: under these keywords, and in these maps. */
const HOLDERS = new Set(['schema', 'items']);
const HOLDING_MAPS = new Set(['paths', 'properties', 'schemas', 'definitions', 'responses']);
const ADDRESS = /^#\/|^[^\s#]+\.(ya?ml|json)(#|$)/;

export interface FoundLink {
  at: Cursor;
  /** Whether the object is a map of names and not an object of keywords. */
  isNameMap: boolean;
}

export interface LinksFound {
  /** The objects that hold a reference or declare an `$id` or an anchor, or whose `type` is in capitals. */
  links: FoundLink[];
  /** The discriminators and the lists of security requirements, which name things without `$ref`. */
  nameReferrers: Cursor[];
  /** Meant as references, but not valid ones: an empty `$ref`, or the bare address that `!include` leaves. */
  malformedReferences: Cursor[];
}

export function findLinks(start: Cursor, startsAsNameMap: boolean): LinksFound {
  const found: FoundLink[] = [];
  const nameReferrers: Cursor[] = [];
  const malformedReferences: Cursor[] = [];
  const keys: (string | number)[] = [];
  // Cursors are made only along the paths to what is found.
  const cursors: Cursor[] = [start];
  const here = (): Cursor => {
    for (let depth = cursors.length - 1; depth < keys.length; depth++) {
      const parent = cursors[depth] as Cursor;
      const key = String(keys[depth]);
      cursors.push(new Cursor((parent.value as JsonObject)[key], start.source, start.targets, parent, key));
    }
    return cursors[keys.length] as Cursor;
  };
  const enter = (key: string | number, value: Json[] | JsonObject, isNameMap: boolean): void => {
    keys.push(key);
    visit(value, isNameMap);
    if (cursors.length > keys.length) cursors.pop();
    keys.pop();
  };
  const visit = (value: Json[] | JsonObject, isNameMap: boolean): void => {
    if (Array.isArray(value)) {
      for (let index = 0; index < value.length; index++) {
        const item = value[index];
        if (typeof item === 'object' && item !== null) enter(index, item, false);
      }
      return;
    }
    let listed = false;
    for (const key in value) {
      const item = value[key];
      if (typeof item === 'string') {
        const holds = isNameMap ? key !== '$ref' && HOLDING_MAPS.has(keys.at(-1) as string) : HOLDERS.has(key);
        if (holds && ADDRESS.test(item)) malformedReferences.push(here().get(key));
        if (listed || (key.charCodeAt(0) !== 0x24 && !(key === 'type' && isCapitalisedType(item)))) continue;
        found.push({ at: here(), isNameMap });
        listed = true;
      } else if (item === null) {
        if (key === '$ref' && !isNameMap) malformedReferences.push(here().get(key));
      } else if (typeof item === 'object') {
        if (isNameMap) enter(key, item, false);
        else if (key === 'discriminator' || (key === 'security' && Array.isArray(item))) {
          nameReferrers.push(here().get(key));
          enter(key, item, false);
        } else if (!isData(key, item)) enter(key, item, NAME_MAPS.has(key));
      }
    }
  };
  if (typeof start.value === 'object' && start.value !== null) visit(start.value, startsAsNameMap);
  return { links: found, nameReferrers, malformedReferences };
}

/** Whether only a schema or another object can stand at a place. */
export function holdsObject({ key, parent }: Cursor): boolean {
  return HOLDERS.has(key) || HOLDING_MAPS.has(parent?.key ?? '') || /^(all|any|one)Of$/.test(parent?.key ?? '');
}

export function isCapitalisedType(type: string): boolean {
  return type.charCodeAt(0) < 0x61 && /^(string|number|integer|boolean|object|array|null)$/i.test(type);
}

export function isData(key: string, value: Json): boolean {
  if (key === 'examples' || key === 'enum') return Array.isArray(value);
  return DATA.has(key) || (key.startsWith('x-') && !PATH_EXTENSIONS.includes(key));
}
