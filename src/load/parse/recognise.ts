import { InputError, type Notice } from '../../support/errors.js';
import { isObject, type Json, type JsonObject } from '../../support/json.js';
import type { Source } from '../source.js';

export const OPENAPI_DESCRIPTION = 'an OpenAPI description';

const OTHER_TEXTS: [RegExp, string][] = [
  [/^\s*(<!--[^>]*>\s*)?<(!doctype html|html|head|body)/i, 'an HTML page'],
  [/^\s*<[?a-z]/i, 'an XML document'],
  [/^\s*(```|~~~)/, 'Markdown; remove the code fence around it'],
  [/^#%RAML/, 'a RAML description'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer; run "git lfs pull"'],
  [/^syntax\s*=\s*"proto/, 'a Protocol Buffers file'],
];

const OTHER_DOCUMENTS: [(document: JsonObject) => unknown, string][] = [
  [(document) => Array.isArray(document.item) && document.info, 'a Postman collection'],
  [(document) => document.asyncapi, 'an AsyncAPI description'],
  [(document) => document.swaggerVersion, 'a Swagger 1.x description; convert it to 2.0 or later'],
  [(document) => document.apiVersion && document.kind, 'a Kubernetes manifest'],
  [(document) => document.formatVersion && document.changes, 'a saved specdelta diff'],
  [(document) => document._type === 'export', 'an Insomnia export'],
  [(document) => isObject(document.log) && document.log.entries, 'an HTTP archive (HAR)'],
  [(document) => document.$schema ?? document.properties, 'a JSON Schema'],
  [(document) => document.name && (document.dependencies ?? document.scripts), 'a package.json'],
];

const FRAGMENT_KEYS = ['paths', 'components', 'webhooks', 'definitions'];

/** The file is well formed, and is some other kind of document. */
export class NotOpenApiError extends InputError {}

/** Refuses a text that is plainly neither YAML nor JSON, saying what it looks like. */
export function requireData(text: string, file: string | undefined, wanted = OPENAPI_DESCRIPTION): void {
  const head = text.slice(0, 500);
  const other = OTHER_TEXTS.find(([pattern]) => pattern.test(head))?.[1];
  if (other) throw new InputError(`not ${wanted}: it looks like ${other}`, { file, line: 1, column: 1 });
}

/** Refuses a document that is no OpenAPI description, saying what it looks like. */
export function requireOpenApi(source: Source, notices: Notice[]): void {
  const { value } = source;
  const refusal = (reason: string, path: string[] = []): InputError => new InputError(reason, source.locate(path));
  if (value === null) throw refusal('the file is empty');
  const version = declaredVersion(value);
  const other = version === undefined ? recogniseDocument(value) : undefined;
  if (other || !isObject(value))
    throw new NotOpenApiError(`not ${OPENAPI_DESCRIPTION}: it looks like ${other}`, source.locate([]));
  for (const key of FRAGMENT_KEYS) {
    if (!isObject(value[key] ?? {})) throw refusal(`"${key}" must be a mapping`, [key]);
  }
  const notice = (message: string): void => void notices.push({ message, location: source.locate([]) });
  if (version === undefined) notice('No "openapi" or "swagger" key: read as a fragment of an OpenAPI description');
  else if (!/^(2(\.0)?|3(\.[0-2])?)(\.\d+|$)/.test(String(version))) {
    notice(`Unknown OpenAPI version "${String(version)}": read by the rules of the nearest known one`);
  }
}

/** A mapping under `openapi` or `swagger` holds a tool's settings, as in Spring's `application.yml`. */
export function declaredVersion(document: Json | undefined): Json | undefined {
  const version = isObject(document) ? (document.openapi ?? document.swagger) : undefined;
  return isObject(version) ? undefined : version;
}

function recogniseDocument(value: Json): string | undefined {
  if (!isObject(value)) return Array.isArray(value) ? 'a list' : 'plain text';
  const known = OTHER_DOCUMENTS.find(([test]) => test(value))?.[1];
  if (known || FRAGMENT_KEYS.some((key) => key in value)) return known;
  const keys = Object.keys(value).slice(0, 4).join(', ') || 'none';
  return `other data, with no "openapi", "swagger", "paths" or "components" key (its keys: ${keys})`;
}
